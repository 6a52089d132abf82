"""The models in OR-Tools CP-SAT, as a careful modeller would write them, with its full portfolio."""

import time
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import Any

from ortools.sat.python import cp_model

from models.definitions import horizon_and_best
from models.generate import Data

Model = cp_model.CpModel
Reader = Callable[[cp_model.CpSolver], Data]
# The fewest with which it runs every kind of search that it has.
WORKERS = 8


def choose(model: Model, items: int, options: int) -> list[list[Any]]:
    """A Boolean for each item and option, of which each item has one."""
    rows = [[model.new_bool_var("") for _ in range(options)] for _ in range(items)]
    for row in rows:
        model.add_exactly_one(row)
    return rows


def chosen(solver: cp_model.CpSolver, rows: list[list[Any]], first: int = 1) -> list[int]:
    return [first + [solver.value(option) for option in row].index(1) for row in rows]


def weighted(weights: Sequence[int], rows: list[list[Any]], option: int) -> Any:
    return cp_model.LinearExpr.weighted_sum([row[option] for row in rows], weights)


def magnitude(model: Model, value: Any, most: int) -> Any:
    result = model.new_int_var(0, most, "")
    model.add_abs_equality(result, value)
    return result


def square(model: Model, value: Any, most: int) -> Any:
    root, result = magnitude(model, value, most), model.new_int_var(0, most * most, "")
    model.add_multiplication_equality(result, [root, root])
    model.add(result >= root)
    return result


def named(model: Model, sums: Sequence[Any], least: int, most: int) -> list[Any]:
    variables = [model.new_int_var(least, most, "") for _ in sums]
    for variable, value in zip(variables, sums, strict=True):
        model.add(variable == value)
    return variables


def minimise(model: Model, measure: str, loads: list[Any], most: int, total: int) -> None:
    """A measure of loads whose total is known, or a cost with the same order."""
    n = len(loads)
    model.add(sum(loads) == total)
    if measure == "spread":
        model.minimize(sum(square(model, load - total // n, most) for load in loads))
    elif measure == "deviation":
        model.minimize(sum(magnitude(model, n * load - total, n * most) for load in loads))
    else:
        high, low = (model.new_int_var(0, most, "") for _ in range(2))
        model.add_max_equality(high, loads)
        model.add_min_equality(low, loads)
        model.minimize(high - low)


def tasks(model: Model, data: Data, measure: str) -> Reader:
    size, workers = data["size"], range(data["workers"])
    does = choose(model, len(size), len(workers))
    for row, qualified in zip(does, data["qualified"], strict=True):
        model.add_bool_and([~row[w] for w in workers if w + 1 not in qualified])
    loads = named(model, [weighted(size, does, w) for w in workers], 0, sum(size))
    minimise(model, measure, loads, sum(size), sum(size))
    return lambda solver: {"worker": chosen(solver, does)}


def teams(model: Model, data: Data, measure: str) -> Reader:
    skill, sides = data["skill"], range(data["teams"])
    plays = choose(model, len(skill), len(sides))
    for side in sides:
        model.add(sum(row[side] for row in plays) == len(skill) // len(sides))
        for a, b in data["rivals"]:
            model.add_bool_or([~plays[a - 1][side], ~plays[b - 1][side]])
    loads = named(model, [weighted(skill, plays, side) for side in sides], 0, sum(skill))
    minimise(model, measure, loads, sum(skill), sum(skill))
    return lambda solver: {"side": chosen(solver, plays)}


def roster(model: Model, data: Data, measure: str) -> Reader:
    burden, before = data["burden"], data["before"]
    rota = [choose(model, len(burden), 4) for _ in before]
    for day in zip(*rota, strict=True):
        for shift, demand in enumerate(data["demand"], 1):
            model.add(sum(person[shift] for person in day) == demand)
    sums = []
    for days, leave, carried in zip(rota, data["leave"], before, strict=True):
        model.add_bool_and([days[d - 1][0] for d in leave])
        for first, second in pairwise(days):
            model.add_at_most_one([first[3], second[1], second[2]])
        for d in range(6, len(days) + 1):
            model.add_bool_or([day[0] for day in days[d - 6 : d]])
        sums.append(carried + sum(weighted([b[s] for b in burden], days, s + 1) for s in range(3)))
    most = max(before) + sum(map(max, burden))
    total = sum(before) + sum(b * k for day in burden for b, k in zip(day, data["demand"]))
    minimise(model, measure, named(model, sums, 0, most), most, total)
    return lambda solver: {"shift": [s for days in rota for s in chosen(solver, days, 0)]}


def goods(model: Model, data: Data, measure: str) -> Reader:
    """Gini."""
    value, most = data["value"], sum(map(max, data["value"]))
    holds = choose(model, len(value), len(value[0]))
    sums = [weighted(column, holds, p) for p, column in enumerate(zip(*value))]
    gain = named(model, sums, 0, most)
    (total,) = named(model, [sum(gain)], -(-data["percent"] * most // 100), most)
    above, product = model.new_int_var(1, 10001, ""), model.new_int_var(0, 10001 * most, "")
    model.add_multiplication_equality(product, [above, total])
    gaps = sum(magnitude(model, a - b, most) for a, b in combinations(gain, 2))
    model.add(10000 * gaps < len(gain) * product)
    model.minimize(above)
    return lambda solver: {"holder": chosen(solver, holds)}


def wards(model: Model, data: Data, measure: str) -> Reader:
    acuity, nurses, most = data["acuity"], range(data["nurses"]), data["max_workload"]
    sees = choose(model, len(acuity), len(nurses))
    for nurse, posted in enumerate(choose(model, len(nurses), max(data["zone"]))):
        count = sum(row[nurse] for row in sees)
        model.add_linear_constraint(count, data["min_patients"], data["max_patients"])
        for row, zone in zip(sees, data["zone"], strict=True):
            model.add_implication(row[nurse], posted[zone - 1])
    loads = named(model, [weighted(acuity, sees, nurse) for nurse in nurses], 0, most)
    minimise(model, measure, loads, most, sum(acuity))
    return lambda solver: {"nurse": chosen(solver, sees)}


def bacp(model: Model, data: Data, measure: str) -> Reader:
    credit, periods = data["credit"], range(data["periods"])
    taken = choose(model, len(credit), len(periods))
    period = [model.new_int_var(1, len(periods), "") for _ in credit]
    for variable, row in zip(period, taken, strict=True):
        model.add_map_domain(variable, row, 1)
    for p in periods:
        courses = sum(row[p] for row in taken)
        model.add_linear_constraint(courses, data["min_courses"], data["max_courses"])
    for later, earlier in data["prerequisite"]:
        model.add(period[earlier - 1] < period[later - 1])
    sums = [weighted(credit, taken, p) for p in periods]
    loads = named(model, sums, data["min_load"], data["max_load"])
    minimise(model, measure, loads, data["max_load"], sum(credit))
    return lambda solver: {"period": chosen(solver, taken)}


def jobshop(model: Model, data: Data, measure: str) -> Reader:
    """The least spread, with optional intervals."""
    horizon, best = horizon_and_best(data)
    runs = [model.new_bool_var("") for _ in data["dur"]]
    starts: list[Any] = []
    steps: dict[int, list[tuple[Any, Any]]] = {}
    for run, machines, durations in zip(runs, data["mac"], data["dur"], strict=True):
        slack, ready = horizon - sum(durations), 0
        model.add(run <= int(slack >= 0))
        for step, (machine, duration) in enumerate(zip(machines, durations, strict=True)):
            start = model.new_int_var(ready, ready + max(0, slack), "")
            if step:
                model.add(start >= starts[-1] + durations[step - 1])
            interval = model.new_optional_fixed_size_interval_var(start, duration, run, "")
            steps.setdefault(machine, []).append((interval, duration * run))
            starts.append(start)
            ready += duration
    for on_machine in steps.values():
        model.add_no_overlap([interval for interval, _ in on_machine])
        model.add(sum(work for _, work in on_machine) <= horizon)
    agents, most = data["n_agents"], horizon * data["n_machs"]
    jobs = list(zip(data["alloc"], data["dur"], runs, strict=True))
    sums = [sum(sum(d) * run for a, d, run in jobs if a == agent + 1) for agent in range(agents)]
    utility = named(model, sums, 0, most)
    model.add(5 * sum(utility) >= 4 * best)
    cost = model.new_int_var(0, most * most, "")
    squares = sum(square(model, a - b, most) for a, b in combinations(utility, 2))
    model.add(squares < agents * agents * (cost + 1))
    model.minimize(cost)
    return lambda s: {"runs": list(map(s.value, runs)), "start": list(map(s.value, starts))}


MODELS = {model.__name__: model for model in (tasks, teams, roster, goods, wards, bacp, jobshop)}


def solve(name: str, measure: str, data: Data, limit: int) -> tuple[Data, bool, float]:
    """The best solution or nothing, whether it is proved, and the seconds that all this took."""
    start, model, solver = time.monotonic(), Model(), cp_model.CpSolver()
    read = MODELS[name](model, data, measure)
    solver.parameters.num_workers = WORKERS
    solver.parameters.max_time_in_seconds = max(0.1, limit - (time.monotonic() - start))
    status = solver.solve(model)
    found = read(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else {}
    return found, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), time.monotonic() - start
