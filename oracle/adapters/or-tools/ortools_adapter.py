"""OR-Tools' `Deviation` behind the line protocol: `deviation`, `at_most`, fixed sum."""

import json
import sys
from typing import Any

from ortools.constraint_solver import pywrapcp  # type: ignore[import-untyped]

Json = Any
LEAST, MOST = -(2**63), 2**63 - 1


def bounds(domain: Json) -> tuple[int, int]:
    if isinstance(domain, dict):
        return min(domain["set"]), max(domain["set"])
    lo, hi = domain if isinstance(domain, list) else (domain, domain)
    return LEAST if lo is None else lo, MOST if hi is None else hi


def variable(solver: Any, domain: Json) -> Any:
    if isinstance(domain, dict):
        return solver.IntVar(domain["set"])
    return solver.IntVar(*bounds(domain))


def propagate(case: Json) -> Json:
    total, most_total = bounds(case.get("sum"))
    kind = case["constraint"], case.get("relation", "at_most")
    if kind != ("deviation", "at_most") or total != most_total:
        return {"status": "unsupported"}

    solver = pywrapcp.Solver("case")
    x = [variable(solver, domain) for domain in case["x"]]
    for first, second in case.get("same", []):
        x[second] = x[first]
    cost = variable(solver, case.get("cost"))
    solver.Add(solver.Deviation(x, cost, total))
    answer: Json = {"status": "fail"}

    class ReadRoot(pywrapcp.PyDecisionBuilder):  # type: ignore[misc]
        """Called once propagation at the root has succeeded; takes no decision."""

        def Next(self, _solver: Any) -> None:
            answer.update(status="ok", sum=total, cost=[cost.Min(), cost.Max()])
            answer["x"] = [[v.Min(), v.Max()] for v in x]

    reader = ReadRoot()
    solver.Solve(reader)
    return answer


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(propagate(json.loads(line))), flush=True)
