"""The measures and the models' rules in plain Python, to check any solver's solutions by."""

from collections.abc import Callable, Collection, Sequence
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


def horizon_and_best(data: Data) -> tuple[int, int]:
    """A job shop's horizon and best utilisation, with the defaults of jobshop.mzn."""
    work: dict[int, int] = {}
    for machines, durations in zip(data["mac"], data["dur"], strict=True):
        for machine, duration in zip(machines, durations, strict=True):
            work[machine] = work.get(machine, 0) + duration
    makespan = data.get("makespan", max(*work.values(), *map(sum, data["dur"])))
    return makespan // 2, data.get("best_utilisation", sum(work.values()) // 3)


def jobshop(measure: str, data: Data, solution: Data) -> int | None:
    steps, agents = data["n_machs"], data["n_agents"]
    busy: dict[int, list[tuple[int, int]]] = {}
    utility = [0] * agents
    for job, (machines, durations) in enumerate(zip(data["mac"], data["dur"], strict=True)):
        starts = solution["start"][job * steps : (job + 1) * steps]
        spans = [(start, start + d) for start, d in zip(starts, durations, strict=True)]
        for machine, span in zip(machines, spans, strict=True):
            busy.setdefault(machine, []).extend([span] * solution["runs"][job])
        require(all(a[1] <= b[0] for a, b in pairwise(spans)), "the order of steps")
        utility[data["alloc"][job] - 1] += sum(durations) * solution["runs"][job]
    horizon, best = horizon_and_best(data)
    for spans in busy.values():
        timeline = [(0, 0), *sorted(spans), (horizon, horizon)]
        require(all(a[1] <= b[0] for a, b in pairwise(timeline)), "machines and the horizon")
    if data.get("max_efficiency"):
        most = 2000 if measure == "gini" else best * best // (25 * agents * agents)
        require(solution["cost"] <= most and solution["total"] == sum(utility), "dispersion")
    else:
        require(5 * sum(utility) >= 4 * best, "efficiency")
    return measure_of(measure, utility, 1 if measure == "spread" else 0)


def shares(owner: Sequence[int], people: int, size: Callable[[int, int], int]) -> list[int]:
    """The people's loads. They count from 1, and `size` takes an item and a person from 0."""
    require(set(owner) <= set(range(1, people + 1)), "people")
    return [sum(size(i, p) for i, o in enumerate(owner) if o == p + 1) for p in range(people)]


def tasks(measure: str, data: Data, solution: Data) -> int | None:
    worker = solution["worker"]
    require(all(w in able for w, able in zip(worker, data["qualified"], strict=True)), "skills")
    return measure_of(measure, shares(worker, data["workers"], lambda t, _: data["size"][t]))


def teams(measure: str, data: Data, solution: Data) -> int | None:
    side, count = solution["side"], data["teams"]
    sizes = shares(side, count, lambda *_: 1)
    require(all(count * size == len(data["skill"]) for size in sizes), "equal teams")
    require(all(side[a - 1] != side[b - 1] for a, b in data["rivals"]), "rivals")
    return measure_of(measure, shares(side, count, lambda p, _: data["skill"][p]))


def roster(measure: str, data: Data, solution: Data) -> int | None:
    days, burden = len(data["burden"]), data["burden"]
    rota = [solution["shift"][p * days : (p + 1) * days] for p in range(len(data["before"]))]
    for day in zip(*rota, strict=True):
        require([day.count(s) for s in (1, 2, 3)] == data["demand"], "demand")
    for row, leave in zip(rota, data["leave"], strict=True):
        require(not any(row[d - 1] for d in leave), "leave")
        require(all(a != 3 or b in (0, 3) for a, b in pairwise(row)), "nights")
        require(all(0 in row[d - 6 : d] for d in range(6, days + 1)), "rest")
    worked = [sum(burden[d][s - 1] for d, s in enumerate(row) if s) for row in rota]
    return measure_of(measure, [a + b for a, b in zip(data["before"], worked, strict=True)])


def goods(measure: str, data: Data, solution: Data) -> int | None:
    value = data["value"]
    require(len(solution["holder"]) == len(value), "a holder for each good")
    gain = shares(solution["holder"], len(value[0]), lambda g, p: value[g][p])
    require(100 * sum(gain) >= data["percent"] * sum(map(max, value)), "efficiency")
    return measure_of(measure, gain)


def verify(model: str, measure: str, data: Data, solution: Data) -> int:
    """The objective of a solution, to be minimised. Raises ValueError if it is none."""
    known = (bacp, nurses, shifts, dispersion, jobshop, tasks, teams, roster, goods)
    rules = {rule.__name__: rule for rule in known} | {"wards": nurses}
    value = rules[model](measure, data, solution)
    if value is None or value > solution.get("cost", value):
        raise ValueError("a solution breaks a rule: the cost")
    return int(-solution["total"] if data.get("max_efficiency") else solution.get("cost", value))
