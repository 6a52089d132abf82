"""Any MiniZinc solver as a black box behind the line protocol.

    minizinc_adapter.py MODEL [MINIZINC ARGUMENTS]

MODEL defines `predicate subject(x, total, cost)`, as measures.mzn does. One run lists every
solution, and one or two more find the optima of the cost.
"""

import json
import math
import subprocess
import sys
from typing import Any

Json = Any
MOST_ASSIGNMENTS = 5000
ENDS_FROM = {
    "at_most": ["minimize"],
    "equal": ["minimize", "maximize"],
    "at_least": ["maximize"],
}


def runs(domain: Json) -> list[tuple[Any, Any]]:
    """The domain as inclusive ranges, with None for an open end."""
    if isinstance(domain, dict):
        return [(value, value) for value in sorted(domain["set"])]
    return [(domain[0], domain[1]) if isinstance(domain, list) else (domain, domain)]


def declare(name: str, ranges: list[tuple[int, int]]) -> str:
    return f"var {' union '.join(f'{lo}..{hi}' for lo, hi in ranges)}: {name};"


def model(case: Json, cost: list[tuple[int, int]], goal: str) -> str:
    x = [runs(domain) for domain in case["x"]]
    names = [f"x{i}" for i in range(len(x))]
    for first, second in case.get("same", []):
        names[second] = names[first]
    least, most = sum(ranges[0][0] for ranges in x), sum(ranges[-1][1] for ranges in x)
    total = [
        (least if lo is None else lo, most if hi is None else hi)
        for lo, hi in runs(case.get("sum"))
    ]
    default_scale = 10_000 if case["constraint"] == "gini" else len(x) ** 2
    return f"""
        string: measure = "{case["constraint"]}";
        string: relation = "{case.get("relation", "at_most")}";
        int: scale = {case.get("scale", default_scale)};
        set of int: over = {{{", ".join(map(str, case.get("over", [])))}}};
        {" ".join(declare(name, ranges) for name, ranges in dict(zip(names, x)).items())}
        {declare("total", total)}
        {declare("cost", cost)}
        constraint subject([{", ".join(names)}], total, cost);
        solve {goal};
        output ["row: ", show([{", ".join([*names, "total", "cost"])}]), "\\n"];
    """


def solve(text: str, *flags: str) -> list[list[int]]:
    """Each solution printed, as x, the sum and the cost. The search must have finished."""
    command = ["minizinc", *sys.argv[1:], *flags, "--input-from-stdin"]
    run = subprocess.run(
        command, input=text, capture_output=True, text=True, check=False
    )
    lines = run.stdout.splitlines()
    if not {"==========", "=====UNSATISFIABLE====="} & set(lines):
        sys.exit(
            f"minizinc did not finish its search: {run.stdout[-200:]} {run.stderr[-500:]}"
        )
    return [json.loads(line[4:]) for line in lines if line.startswith("row:")]


def answer(case: Json) -> Json:
    relation, cost = case.get("relation", "at_most"), runs(case.get("cost"))
    lo, hi = cost[0][0], cost[-1][1]
    assignments = math.prod(
        sum(b - a + 1 for a, b in runs(domain)) for domain in case["x"]
    )
    if lo is None or hi is None or assignments > MOST_ASSIGNMENTS or "weights" in case:
        return {"status": "unsupported"}

    # The loosest cost admits every x that any cost does, and each only once.
    loosest = {"at_most": [(hi, hi)], "equal": cost, "at_least": [(lo, lo)]}[relation]
    rows = solve(model(case, loosest, "satisfy"), "--all-solutions")
    if not rows:
        return {"status": "fail"}
    ends = {"minimize": lo, "maximize": hi}
    for goal in ENDS_FROM[relation]:
        improving = solve(model(case, cost, f"{goal} cost"))
        if not improving:
            return {"status": "fail"}
        ends[goal] = improving[-1][-1]

    *x, total, _ = ({"set": sorted(set(column))} for column in zip(*rows))
    result: Json = {"status": "ok", "x": x, "cost": list(ends.values())}
    if not case["constraint"].startswith("balance"):
        result["sum"] = total
    return result | {"solutions": [row[:-2] for row in rows]}


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)
