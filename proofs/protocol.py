"""Tests what the judge reads and prints, on small worked examples: protocol.py JUDGE."""

import json
import select
import subprocess
import sys

from cases import Json

# The range is at least 2, and x0 must be at least 1 for it to be at most 3.
CASE: Json = {"constraint": "range", "x": [[0, 2], [4, 4]], "cost": [0, 3]}
RIGHT: Json = {"status": "ok", "x": [[1, 2], 4], "sum": [5, 6], "cost": [2, 3]}
# x0 and x1 fill the values 1 and 2, so x2 is 3.
TEAMS: Json = {
    "constraint": "balance_star",
    "over": [1, 2, 3],
    "x": [[1, 2], [1, 2], [0, 10**12]],
    "cost": 0,
}
EVEN: Json = {"status": "ok", "x": [[1, 2], [1, 2], 3]}
# Its spread is just past i64.
HUGE: Json = {"constraint": "spread", "x": [0, 3037000500]}
HOLES: Json = {"x": [{"set": [0, 2]}, 4]}
FAIL: Json = {"status": "fail"}


def because(premises: list[str], conclusion: str | None) -> Json:
    return {"explanations": [{"because": premises, "then": conclusion}]}


NEEDS_ROOT = because(["cost <= 3"], "x0 >= 1")
PAST_I64 = because(["x0 <= 0", "x1 >= 3037000500"], None)
NEEDS_HOLE = because(["x0 >= 1"], "x0 >= 2")

# A case, an answer, and the verdict's reason or else its status.
WHOLE: list[tuple[Json, Json, str]] = [
    (CASE, RIGHT, "accepted"),
    (CASE, RIGHT | because(["x1 = 4", "cost <= 3"], "x0 != 0"), "accepted"),
    (CASE | {"x": [{"set": [2, 0, 1]}, 4.0], "name": 'a "b"'}, RIGHT | {"time": 0.5}, "accepted"),
    (CASE, RIGHT | {"x": [2, 4]}, "too strong: the answer removes a solution with x0 <= 1"),
    (CASE, RIGHT | {"cost": None}, "too weak: the answer keeps cost = 0, which is in no solution"),
    (CASE, RIGHT | {"x": [[1, 2]]}, "the answer has another number of variables than the case"),
    (CASE, FAIL, "too strong: the answer is a failure, but the case has a solution"),
    (CASE, RIGHT | NEEDS_ROOT, "invalid explanation: [cost <= 3] does not imply x0 >= 1"),
    (CASE | {"root": {}}, RIGHT | NEEDS_ROOT, "accepted"),
    (CASE, RIGHT | because(["x2 >= 0"], None), "invalid explanation: x2 >= 0 names no variable of the case"),
    (CASE, RIGHT | because(["x0 != 0"], "cost >= 0"), "unsupported"),
    (CASE, {"status": "unsupported"}, "unsupported"),
    (CASE | HOLES, RIGHT, "unsupported"),
    (CASE | {"relation": "equal"}, RIGHT, "unsupported"),
    (CASE | {"constraint": "off_mean"}, RIGHT, "unsupported"),
    ({"constraint": "int_abs", "args": ["x0", "x1"], "x": [0, 0]}, FAIL, "unsupported"),
    (TEAMS, EVEN, "accepted"),
    (TEAMS, EVEN | {"x": [[1, 2], [1, 2], [2, 3]]}, "too weak: the answer keeps x2 = 2, which is in no solution"),
    (TEAMS, EVEN | {"x": [1, [1, 2], 3]}, "too strong: the answer removes a solution with x0 = 2"),
    (TEAMS, EVEN | because(["x0 != 3", "x1 <= 2", "cost <= 1"], "x2 = 3"), "accepted"),
    (TEAMS, EVEN | because(["cost <= 1"], None), "invalid explanation: [cost <= 1] does not imply a failure"),
    (TEAMS | {"over": [], "x": []}, {"status": "ok", "x": []}, "accepted"),
    (TEAMS | {"over": [3, 1, 2, 3]}, EVEN, "accepted"),
    (TEAMS | {"weights": [1, 2, 3]}, EVEN, "unsupported"),
]  # fmt: skip
EXPLANATIONS: list[tuple[Json, Json, str]] = [
    (CASE, FAIL, "accepted"),
    (HUGE, FAIL | PAST_I64, "invalid explanation: [x0 <= 0, x1 >= 3037000500] does not imply a failure, unless the cost is taken to be 64-bit"),
    (HUGE | {"root": {}}, FAIL | PAST_I64, "accepted"),
    (CASE | HOLES, {"status": "ok"} | because(["x1 >= 4", "cost <= 3"], "x0 >= 1"), "accepted"),
    (CASE | HOLES | {"root": {}}, FAIL | NEEDS_ROOT, "accepted"),
    (CASE | HOLES | {"root": {}}, FAIL | NEEDS_HOLE, "unsupported"),
    (CASE | {"root": {"x": [[0, 2], [3, 4]]}}, FAIL | NEEDS_ROOT, "invalid explanation: [cost <= 3] does not imply x0 >= 1"),
]  # fmt: skip

# What follows one good pair, and the error.
UNREADABLE: list[tuple[list[Json | str], str]] = [
    (['{"constraint": "range", "x": [1'], "line 3: expected `]` at column 32"),
    (["", "{} {}"], "line 4: expected the end of the line at column 4"),
    (['{"constraint": "range", "x": [1], "x": [2]}'], "line 3: x: `x` is given twice"),
    ([CASE], "line 3: the case has no answer"),
    ([CASE | {"cots": 1}], "line 3: unexpected field `cots`"),
    ([CASE | {"x": [[3, 2]]}], "line 3: x: the interval [3, 2] is reversed, so empty"),
    ([CASE | {"cost": [0, 0.5]}], "line 3: cost: expected an integer"),
    ([CASE | {"constraint": "gini", "scale": 0}], "line 3: scale: must be at least 1"),
    ([CASE | {"root": {"cost": 3}}], "line 3: root: must be at least as wide as the case"),
    ([CASE, {"status": "ok"}], "line 4: x: missing"),
    ([CASE, FAIL | because(["x0 < 1"], None)], "line 4: explanations: because: `x0 < 1` is not a literal"),
]  # fmt: skip


def text(lines: list[Json | str]) -> str:
    return "".join(
        f"{line if isinstance(line, str) else json.dumps(line)}\n" for line in lines
    )


def converse(command: list[str], table: list[tuple[Json, Json, str]]) -> None:
    """Each verdict must come before the next pair is sent."""
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as judge:
        assert judge.stdin and judge.stdout
        for case, answer, wanted in table:
            print(text([case, answer]), end="", file=judge.stdin, flush=True)
            ready, _, _ = select.select([judge.stdout], [], [], 60)
            found = judge.stdout.readline() if ready else ""
            verdict = (
                {"status": "rejected", "reason": wanted}
                if " " in wanted
                else {"status": wanted}
            )
            if found != text([verdict]):
                sys.exit(f"{text([case, answer])}expected {verdict}, found: {found}")
    if judge.returncode != 0:
        sys.exit(f"{command}: exit {judge.returncode}")


def main() -> None:
    (judge,) = sys.argv[1:]
    converse([judge], WHOLE)
    converse([judge, "--explanations"], EXPLANATIONS)
    for lines, error in UNREADABLE:
        sent = text([CASE, RIGHT, *lines])
        done = subprocess.run(
            [judge], input=sent, capture_output=True, text=True, check=False
        )
        found = (done.returncode, done.stdout, done.stderr)
        if found != (2, '{"status": "accepted"}\n', f"judge: {error}\n"):
            sys.exit(f"{sent}expected {error}, found: {found}")
    print(
        f"{len(WHOLE) + len(EXPLANATIONS)} verdicts and {len(UNREADABLE)} errors are as expected"
    )


if __name__ == "__main__":
    main()
