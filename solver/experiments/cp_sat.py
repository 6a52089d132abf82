"""The curricula and the nurses in OR-Tools CP-SAT, on one thread.

Reads an instance on standard input. Prints the best solution as the MiniZinc models do, with the
CPU time of the search alone and whether it is proved.
"""

import sys
import threading
import time
from collections.abc import Callable

from ortools.sat.python import cp_model

from models.generate import Data, dzn, parse

Reader = Callable[[cp_model.CpSolver], Data]


def bacp(model: cp_model.CpModel, data: Data, measure: str) -> Reader:
    credit, periods = data["credit"], range(data["periods"])
    taken = [[model.new_bool_var("") for _ in periods] for _ in credit]
    period = [model.new_int_var(1, len(periods), "") for _ in credit]
    load = [model.new_int_var(data["min_load"], data["max_load"], "") for _ in periods]
    for variable, row in zip(period, taken, strict=True):
        model.add_exactly_one(row)
        model.add_map_domain(variable, row, 1)
    for p in periods:
        model.add(load[p] == sum(c * row[p] for c, row in zip(credit, taken, strict=True)))
        courses = sum(row[p] for row in taken)
        model.add_linear_constraint(courses, data["min_courses"], data["max_courses"])
    for later, earlier in data["prerequisite"]:
        model.add(period[earlier - 1] < period[later - 1])
    model.add(sum(load) == sum(credit))

    if measure == "deviation":
        off = [model.new_int_var(0, len(periods) * sum(credit), "") for _ in periods]
        for distance, value in zip(off, load, strict=True):
            model.add_abs_equality(distance, len(periods) * value - sum(credit))
        cost = cp_model.LinearExpr.sum(off)
    else:
        most, least = (model.new_int_var(0, data["max_load"], "") for _ in range(2))
        model.add_max_equality(most, load)
        model.add_min_equality(least, load)
        cost = most - least
    model.minimize(cost)
    return lambda solver: {
        "period": list(map(solver.value, period)),
        "cost": solver.value(cost),
    }


def nurses(model: cp_model.CpModel, data: Data, measure: str) -> Reader:
    """Spread, with the places and the symmetry breaking of nurses.mzn."""
    acuity, most = data["acuity"], data["max_workload"]
    zones = [
        sorted(
            (p for p, there in enumerate(data["zone"]) if there == z),
            key=lambda p: -acuity[p],
        )
        for z in sorted(set(data["zone"]))
    ]
    work = [sum(acuity[p] for p in patients) for patients in zones]
    fewest = [max(-(-len(z) // data["max_patients"]), -(-w // most)) for z, w in zip(zones, work)]
    rounds, staffed, squares = [], [], []
    for patients, total, needed in zip(zones, work, fewest, strict=True):
        places = range(min(len(patients), data["nurses"] - sum(fewest) + needed))
        sees = [{p: model.new_bool_var("") for p in patients} for _ in places]
        loads = [model.new_int_var(0, most, "") for _ in places]
        for rank, p in enumerate(patients):
            model.add_exactly_one(seen[p] for seen in sees)
            for k in places[1:]:
                model.add_bool_or([~sees[k][p], *(sees[k - 1][q] for q in patients[:rank])])
        for seen, load in zip(sees, loads, strict=True):
            staffed.append(model.new_bool_var(""))
            squares.append(model.new_int_var(0, most * most, ""))
            model.add(sum(seen.values()) >= data["min_patients"] * staffed[-1])
            model.add(sum(seen.values()) <= data["max_patients"] * staffed[-1])
            model.add(load == sum(acuity[p] * seen[p] for p in patients))
            model.add_multiplication_equality(squares[-1], [load, load])
        model.add(sum(loads) == total)
        rounds += sees
    model.add(sum(staffed) == data["nurses"])
    cost = data["nurses"] * cp_model.LinearExpr.sum(squares) - sum(acuity) ** 2
    model.minimize(cost)

    def read(solver: cp_model.CpSolver) -> Data:
        used = [seen for seen, flag in zip(rounds, staffed, strict=True) if solver.value(flag)]
        nurse = {p: j + 1 for j, seen in enumerate(used) for p in seen if solver.value(seen[p])}
        return {"nurse": [nurse[p] for p in sorted(nurse)], "cost": solver.value(cost)}

    return read


def main() -> None:
    name, measure, limit = sys.argv[1:]
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    read = {"bacp": bacp, "nurses": nurses}[name](model, parse(sys.stdin.read()), measure)
    solver.parameters.num_workers = 1
    start = time.process_time()

    def watch() -> None:
        while time.process_time() - start < float(limit):
            time.sleep(0.05)
        solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    status = solver.solve(model)
    found = read(solver) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else {}
    proved = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    print(dzn(found | {"seconds": time.process_time() - start, "proved": proved}))


if __name__ == "__main__":
    main()
