"""The measures and the models' rules in plain Python, to check any solver's solutions by."""

from collections.abc import Collection, Sequence
from itertools import combinations, pairwise

from models.generate import Data

NUMERIC = ["deviation", "spread", "gini", "max_deviation", "off_mean", "range"]
MEASURES = [*NUMERIC, "balance", "balance_star"]


def measure_of(
    measure: str,
    x: Sequence[int],
    scale: int = 0,
    over: Collection[int] = (),
    weights: Sequence[int] = (),
) -> int | None:
    """None where the measure is not defined. A scale of 0 is the default one."""
    n, total = len(x), sum(x)
    off = [abs(n * v - total) for v in x]
    gaps = [abs(u - v) for u, v in combinations(x, 2)]
    values = over if measure == "balance_star" else x
    if any(v not in values or (measure == "gini" and v < 0) for v in x):
        return None
    counts = [sum(w for v, w in zip(x, weights or [1] * n) if v == u) for u in values]
    return {
        "deviation": sum(off),
        "spread": (scale or n * n) * sum(gap * gap for gap in gaps) // (n * n),
        "gini": (scale or 10000) * sum(gaps) // (n * max(1, total)),
        "max_deviation": max(off),
        "off_mean": sum(d != 0 for d in off),
        "range": max(x) - min(x),
        "balance": max(counts) - min(counts),
        "balance_star": max(counts) - min(counts),
    }[measure]


def require(condition: object, rule: str) -> None:
    if not condition:
        raise ValueError(f"a solution breaks a rule: {rule}")


def bacp(measure: str, data: Data, solution: Data) -> int | None:
    period, periods = solution["period"], range(1, data["periods"] + 1)
    load = [sum(c for c, q in zip(data["credit"], period, strict=True) if q == p) for p in periods]
    require(set(period) <= set(periods), "periods")
    require(
        all(period[b - 1] < period[a - 1] for a, b in data["prerequisite"]),
        "prerequisites",
    )
    require(all(data["min_load"] <= v <= data["max_load"] for v in load), "loads")
    require(
        all(data["min_courses"] <= period.count(p) <= data["max_courses"] for p in periods),
        "courses a period",
    )
    if measure in NUMERIC:
        return measure_of(measure, load)
    return measure_of(measure, period, over=periods, weights=data["credit"])


def nurses(measure: str, data: Data, solution: Data) -> int | None:
    staff = range(1, data["nurses"] + 1)
    rounds = [[p for p, nurse in enumerate(solution["nurse"]) if nurse == j] for j in staff]
    workload = [sum(data["acuity"][p] for p in seen) for seen in rounds]
    require(sum(map(len, rounds)) == len(data["acuity"]), "a nurse for each patient")
    require(
        all(data["min_patients"] <= len(r) <= data["max_patients"] for r in rounds),
        "patients",
    )
    require(all(len({data["zone"][p] for p in seen}) == 1 for seen in rounds), "one zone")
    require(max(workload) <= data["max_workload"], "workloads")
    return measure_of(measure, workload)


def shifts(measure: str, data: Data, solution: Data) -> int | None:
    days, tasks = data["days"], range(1, data["workers"] + 1)
    rota = [solution["task"][(w - 1) * days : w * days] for w in tasks]
    require(
        all(sorted(day) == list(tasks) for day in zip(*rota, strict=True)),
        "each task daily",
    )
    for row, available in zip(rota, data["available"], strict=True):
        require(all(t in can for t, can in zip(row, available, strict=True)), "availability")
    lists = [[row.count(t) for t in tasks] for row in rota] if measure in NUMERIC else rota
    return max(measure_of(measure, x, over=tasks) or 0 for x in lists)


def dispersion(measure: str, data: Data, solution: Data) -> int | None:
    shift = 1 - min(0, *(lo for lo, _ in data["lu"])) if measure == "gini" else 0
    pairs = zip(solution["x"], data["lu"], strict=True)
    require(all(lo <= v - shift <= hi for v, (lo, hi) in pairs), "bounds")
    return measure_of(measure, solution["x"], 100 if measure == "spread" else 0)


def jobshop(measure: str, data: Data, solution: Data) -> int | None:
    steps, agents = data["n_machs"], data["n_agents"]
    busy: dict[int, list[tuple[int, int]]] = {}
    work: dict[int, int] = {}
    utility = [0] * agents
    for job, (machines, durations) in enumerate(zip(data["mac"], data["dur"], strict=True)):
        starts = solution["start"][job * steps : (job + 1) * steps]
        spans = [(start, start + d) for start, d in zip(starts, durations, strict=True)]
        for machine, span in zip(machines, spans, strict=True):
            work[machine] = work.get(machine, 0) + span[1] - span[0]
            busy.setdefault(machine, []).extend([span] * solution["runs"][job])
        require(all(a[1] <= b[0] for a, b in pairwise(spans)), "the order of steps")
        utility[data["alloc"][job] - 1] += sum(durations) * solution["runs"][job]
    horizon = data.get("makespan", max(*work.values(), *map(sum, data["dur"]))) // 2
    for spans in busy.values():
        timeline = [(0, 0), *sorted(spans), (horizon, horizon)]
        require(all(a[1] <= b[0] for a, b in pairwise(timeline)), "machines and the horizon")
    best = data.get("best_utilisation", sum(work.values()) // 3)
    if data.get("max_efficiency"):
        most = 2000 if measure == "gini" else best * best // (25 * agents * agents)
        require(solution["cost"] <= most and solution["total"] == sum(utility), "dispersion")
    else:
        require(5 * sum(utility) >= 4 * best, "efficiency")
    return measure_of(measure, utility, 1 if measure == "spread" else 0)


def verify(model: str, measure: str, data: Data, solution: Data) -> int:
    """The objective of a solution, to be minimised. Raises ValueError if it is none."""
    rules = {rule.__name__: rule for rule in (bacp, nurses, shifts, dispersion, jobshop)}
    value = rules[model](measure, data, solution)
    require(value is not None and value <= solution["cost"], "the cost")
    return int(-solution["total"] if data.get("max_efficiency") else solution["cost"])
