"""The eight measures, built from Choco's own constraints, behind the line protocol.

Choco has no balancing constraint. Like the MiniZinc adapter, this lists every solution.
"""

import itertools
import json
import math
import sys
from typing import Any

from pychoco.model import Model

Json = Any
MOST_ASSIGNMENTS = 5000
LARGE = 10**8


def ranges(domain: Json, least: int, most: int) -> list[range]:
    """The domain's runs of values, with `least` and `most` for its open ends."""
    if isinstance(domain, dict):
        return [range(value, value + 1) for value in domain["set"]]
    lo, hi = domain if isinstance(domain, list) else (domain, domain)
    return [range(least if lo is None else lo, (most if hi is None else hi) + 1)]


class Case:
    """A case as a Choco model, whose variable `value` is the measure."""

    def __init__(self, case: Json) -> None:
        self.model: Any = Model()
        self.x = [self.variable(domain) for domain in case["x"]]
        for first, second in case.get("same", []):
            self.model.arithm(self.x[second], "=", self.x[first]).post()
            self.x[second] = self.x[first]
        self.total = self.linear(self.x, [1] * len(self.x))
        self.model.arithm(self.total, "=", self.variable(case.get("sum"))).post()
        self.value = self.measure(case)

    def variable(self, domain: Json) -> Any:
        runs = ranges(domain, -LARGE, LARGE)
        if len(runs) > 1:
            return self.model.intvar([value for run in runs for value in run])
        return self.model.intvar(runs[0].start, runs[0].stop - 1)

    def result(self, constraint: Any, least: int = 0) -> Any:
        """A new variable, which `constraint` of it defines."""
        result = self.model.intvar(least, LARGE)
        constraint(result).post()
        return result

    def linear(self, terms: list[Any], coefficients: list[int]) -> Any:
        return self.result(
            lambda r: self.model.scalar(terms, coefficients, "=", r), -LARGE
        )

    def range_of(self, values: list[Any]) -> Any:
        most = self.result(lambda r: self.model.max(r, values), -LARGE)
        least = self.result(lambda r: self.model.min(r, values), -LARGE)
        return self.linear([most, least], [1, -1])

    def measure(self, case: Json) -> Any:
        model, x, n, name = self.model, self.x, len(self.x), case["constraint"]
        if name == "range":
            return self.range_of(x)
        if name == "balance":
            return self.range_of(
                [self.result(lambda r, v=v: model.count(v, x, r)) for v in x]
            )
        if name == "balance_star":
            over = sorted(set(case["over"]))
            occurrences = [model.intvar(0, n) for _ in over]
            model.global_cardinality(x, over, occurrences, True).post()
            return self.range_of(occurrences)
        if name in ("spread", "gini"):
            return self.ratio(name, case.get("scale"))
        gaps = [self.linear([v, self.total], [n, -1]) for v in x]
        sizes = [self.result(lambda r, gap=gap: model.absolute(r, gap)) for gap in gaps]
        if name == "deviation":
            return self.linear(sizes, [1] * n)
        if name == "max_deviation":
            return self.result(lambda r: model.max(r, sizes))
        return self.linear(
            [self.result(lambda r: model.count(0, gaps, r)), model.intvar(n)], [-1, 1]
        )

    def ratio(self, name: str, scale: int | None) -> Any:
        model, n = self.model, len(self.x)
        pairs = itertools.combinations(self.x, 2)
        terms = [
            self.result(lambda r, a=a, b=b: model.distance(a, b, "=", r))
            for a, b in pairs
        ]
        if name == "spread":
            terms = [
                self.result(lambda r, term=term: model.square(r, term))
                for term in terms
            ]
            scale, divisor = scale or n * n, model.intvar(n * n)
        else:
            for v in self.x:
                model.arithm(v, ">=", 0).post()
            choices = [model.intvar(1), self.linear([self.total], [n])]
            scale, divisor = (
                scale or 10_000,
                self.result(lambda r: model.max(r, choices)),
            )
        dividend = (
            self.linear(terms, [scale] * len(terms)) if terms else model.intvar(0)
        )
        return self.result(lambda r: model.div(dividend, divisor, r))


def answer(case: Json) -> Json:
    sizes = (sum(map(len, ranges(domain, 0, 0))) for domain in case["x"])
    too_large = math.prod(sizes) > MOST_ASSIGNMENTS
    if too_large or not case["x"] or not case.get("over", True) or "weights" in case:
        return {"status": "unsupported"}
    posted = Case(case)
    cost = ranges(case.get("cost"), -LARGE, LARGE)
    lo, hi, relation = cost[0].start, cost[-1].stop - 1, case.get("relation", "at_most")
    operator, limit = {
        "at_most": ("<=", hi),
        "equal": (
            "=",
            posted.variable(case.get("cost")) if relation == "equal" else None,
        ),
        "at_least": (">=", lo),
    }[relation]
    posted.model.arithm(posted.value, operator, limit).post()

    solver, rows = posted.model.get_solver(), []
    while solver.solve():
        rows.append([v.get_value() for v in (*posted.x, posted.total, posted.value)])
    if not rows:
        return {"status": "fail"}
    *x, total, values = (sorted(set(column)) for column in zip(*rows))
    least = lo if relation == "at_least" else max(lo, values[0])
    most = hi if relation == "at_most" else min(hi, values[-1])
    result: Json = {
        "status": "ok",
        "x": [{"set": column} for column in x],
        "cost": [least, most],
    }
    if not case["constraint"].startswith("balance"):
        result["sum"] = {"set": total}
    return result | {"solutions": [row[:-2] for row in rows]}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
