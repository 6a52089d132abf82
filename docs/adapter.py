"""A propagator of `range` under `at_most`, with one fault, behind the line protocol."""

import json
import sys
from typing import Any


def propagate(case: dict[str, Any]) -> dict[str, Any]:
    least, most = case["cost"]
    top = max([0] + [lo for lo, _ in case["x"]])
    bottom = min((hi for _, hi in case["x"]), default=0)
    x = [[max(lo, top - most), min(hi, bottom + most)] for lo, hi in case["x"]]
    cost = [max(least, 0, top - bottom), most]
    low = max(case["sum"][0], sum(lo for lo, _ in x))
    high = min(case["sum"][1], sum(hi for _, hi in x))
    if any(lo > hi for lo, hi in [*x, cost, [low, high]]):
        return {"status": "fail"}
    return {"status": "ok", "x": x, "sum": [low, high], "cost": cost}


for line in sys.stdin:
    print(json.dumps(propagate(json.loads(line))), flush=True)
