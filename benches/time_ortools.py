"""Times OR-Tools' Deviation for benches/ortools.rs.

Reads a case a line and prints two times in nanoseconds: for a change of the cost that
moves no bound, which is one run of the propagator, and for the case's own cost. Both are
nested searches on the posted model, less the same search on an unconstrained variable.
"""

import json
import sys
import time

from ortools.constraint_solver import pywrapcp  # type: ignore[import-untyped]

LOOSE = 10**15


def fastest(solver: pywrapcp.Solver, change: pywrapcp.Constraint) -> float:
    times = []
    for _ in range(20):
        start = time.perf_counter_ns()
        for _ in range(5):
            consistent = solver.CheckConstraint(change)
        times.append((time.perf_counter_ns() - start) / 5)
        if not consistent:
            sys.exit("OR-Tools failed on a case that has a solution")
    return min(times)


class Timer(pywrapcp.PyDecisionBuilder):  # type: ignore[misc]
    """Times each change at the root of a search, after the model was propagated."""

    def __init__(self, changes: list[pywrapcp.Constraint]) -> None:
        super().__init__()
        self.changes = changes
        self.times: list[float] = []

    def Next(self, solver: pywrapcp.Solver) -> None:
        self.times = [fastest(solver, change) for change in self.changes]


def measure(x: list[list[int]], total: int, limit: int) -> tuple[float, float]:
    solver = pywrapcp.Solver("deviation")
    cost, unused = solver.IntVar(0, LOOSE), solver.IntVar(0, LOOSE)
    solver.Add(solver.Deviation([solver.IntVar(lo, hi) for lo, hi in x], cost, total))
    changes = [unused <= limit, cost <= LOOSE - 1, cost <= limit]
    timer = Timer(changes)
    solver.Solve(timer)
    overhead, idle, pruning = timer.times
    return idle - overhead, pruning - overhead


if __name__ == "__main__":
    for line in sys.stdin:
        case = json.loads(line)
        print(*measure(case["x"], case["sum"][0], case["cost"][1]), flush=True)
