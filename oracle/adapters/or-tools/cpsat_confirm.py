"""What the kit finds in CP-SAT 9.15, shown with plain calls. Fails if a fault has gone."""

import signal
import subprocess
import sys

from ortools.sat.python import cp_model

ELEMENT = """
from ortools.sat.python import cp_model
model = cp_model.CpModel()
index, last, value = (model.new_int_var(*ends, "") for ends in [(0, 3), (1, 3), (0, 2)])
zeros = [model.new_int_var(0, 0, "") for _ in range(3)]
model.add_element(index, [*zeros, last], value)
model.maximize(index)
cp_model.CpSolver().solve(model)
"""


def greatest_demand(presolve: bool) -> tuple[str, int]:
    """Two tasks at once use 1 + demand of a capacity of 2 or 4, so the demand can be 3."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    demand = model.new_int_var(1, 3, "demand")
    capacity = model.new_int_var_from_domain(cp_model.Domain.from_values([2, 4]), "")
    tasks = [model.new_fixed_size_interval_var(0, size, "") for size in (2, 1)]
    model.add_cumulative(tasks, [1, demand], capacity)
    model.maximize(demand)
    solver.parameters.cp_model_presolve = presolve
    return solver.status_name(solver.solve(model)), solver.value(demand)


def empty_tasks(strong: bool) -> str:
    """Three tasks that start at 0 do not overlap if at most one has a size."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    sizes = [model.new_int_var(0, 1, "") for _ in range(3)]
    model.add_no_overlap([model.new_interval_var(0, size, size, "") for size in sizes])
    solver.parameters.use_strong_propagation_in_disjunctive = strong
    solver.parameters.enumerate_all_solutions = True
    return solver.status_name(solver.solve(model))


def confirm(what: str, observed: object, expected: object) -> None:
    if observed != expected:
        sys.exit(f"not confirmed: {what}: expected {expected}, got {observed}")
    print(f"confirmed: {what}")


if __name__ == "__main__":
    confirm("cumulative: 1 is proved optimal", greatest_demand(True), ("OPTIMAL", 1))
    confirm("without presolve it is 3", greatest_demand(False), ("OPTIMAL", 3))
    confirm("no_overlap: strong propagation fails", empty_tasks(True), "INFEASIBLE")
    confirm("without it there are solutions", empty_tasks(False), "OPTIMAL")
    ended = subprocess.run([sys.executable, "-c", ELEMENT], check=False)
    confirm("element kills the process", ended.returncode, -signal.SIGSEGV)
