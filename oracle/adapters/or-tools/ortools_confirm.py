"""What the kit finds in OR-Tools 9.15, shown with plain calls. Fails if a bug has gone."""

import signal
import subprocess
import sys

from ortools.constraint_solver import pywrapcp  # type: ignore[import-untyped]

NO_VARIABLES = """
from ortools.constraint_solver import pywrapcp
solver = pywrapcp.Solver("empty")
cost = solver.IntVar(0, 100)
solver.Add(solver.Deviation([], cost, 0))
solver.Solve(solver.Phase([cost], solver.CHOOSE_FIRST_UNBOUND, solver.ASSIGN_MIN_VALUE))
"""


def solutions(
    domains: list[tuple[int, int]], total: int, sum_only: bool = False
) -> list[list[int]]:
    solver = pywrapcp.Solver("deviation")
    x = [solver.IntVar(lo, hi) for lo, hi in domains]
    if sum_only:
        solver.Add(solver.SumEquality(x, total))
    else:
        solver.Add(solver.Deviation(x, solver.IntVar(0, 100), total))
    solver.NewSearch(
        solver.Phase(x, solver.CHOOSE_FIRST_UNBOUND, solver.ASSIGN_MIN_VALUE)
    )
    found = []
    while solver.NextSolution():
        found.append([v.Value() for v in x])
    solver.EndSearch()
    return found


def confirm(what: str, observed: object, expected: object) -> None:
    if observed != expected:
        sys.exit(f"not confirmed: {what}: expected {expected}, got {observed}")
    print(f"confirmed: {what}")


if __name__ == "__main__":
    confirm("(-1, 0) is lost for sum -1", solutions([(-1, -1), (-1, 0)], -1), [])
    confirm(
        "it is found in the other order", solutions([(-1, 0), (-1, -1)], -1), [[0, -1]]
    )
    confirm(
        "(1, 4) is accepted for sum 3", solutions([(0, 1), (3, 4)], 3), [[0, 3], [1, 4]]
    )

    alone = solutions([(0, 1), (3, 4)], 3, sum_only=True)
    confirm("SumEquality alone accepts it too", alone, [[0, 3], [1, 4]])
    solver = pywrapcp.Solver("cause")
    difference = 3 - solver.IntVar(3, 4)
    confirm(
        "3 - IntVar(3, 4) is 0..1, not -1..0",
        (difference.Min(), difference.Max()),
        (0, 1),
    )

    ended = subprocess.run([sys.executable, "-c", NO_VARIABLES], check=False)
    confirm("no variables kill the process", ended.returncode, -signal.SIGFPE)
