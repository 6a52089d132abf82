"""Puts the propagators' answers to the judge, and wrong ones: certify.py EQUIPOISE JUDGE PATHS [BATCHES].

PATHS is the program of paths.rs, optimised so that its passes are vector code.
"""

import json
import os
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from random import Random
from typing import Any

import corrupt
from cases import I64_MAX, MEASURES, Json, draw, kinds, set_cost

BATCHES = 17
BATCH_SIZE = 1_000
# So many of a batch's answers are corrupted, in each way.
CORRUPTED = 150
# Above this many variables, one answer in five is explained.
LARGE = 20

SUMS = ["fixed sum", "variable sum", "binding sum"]
ROWS = [
    "answers accepted",
    "  with explanations",
    "  failures",
    *SUMS,
    "narrow",
    "wide",
    "ties",
    "no variables",
    "50 to 100 variables",
    "a value at a limit",
    "scale at the limit",
    "cost below",
    "cost at",
    "cost just above",
    "cost far above",
    "explanations accepted",
    "valid only within a root",
    "rejected: too strong",
    "rejected: too weak",
    "rejected: premise dropped",
]

Pair = tuple[Json, Json]


def run(command: list[str], lines: list[Json]) -> list[Any]:
    """What a command prints for these lines."""
    text = "".join(f"{json.dumps(line)}\n" for line in lines)
    done = subprocess.run(
        command, input=text, stdout=subprocess.PIPE, text=True, check=False
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)}: exit {done.returncode}")
    return [json.loads(line) for line in done.stdout.splitlines()]


@dataclass
class Programs:
    equipoise: str
    judge: str
    paths: str

    def propagate(self, cases: list[Json], *options: str) -> list[Pair]:
        answers = run([self.equipoise, "propagate", *options], cases)
        return list(zip(cases, answers, strict=True))

    def minima(self, cases: list[Json]) -> list[int | None]:
        algorithm = "strongest" if "over" in cases[0] else "cost"
        pairs = self.propagate(cases, "--algorithm", algorithm)
        return [None if a["status"] == "fail" else a["cost"][0] for _, a in pairs]

    def expect(self, wanted: str, pairs: list[Pair], *options: str) -> int:
        """Exits unless each pair is `accepted`, or is rejected for a reason that starts so."""
        verdicts = run(
            [self.judge, *options], [line for pair in pairs for line in pair]
        )
        for pair, verdict in zip(pairs, verdicts, strict=True):
            if not str(verdict.get("reason", verdict["status"])).startswith(wanted):
                shown = "\n".join(json.dumps(line) for line in (*pair, verdict))
                sys.exit(f"{shown}\nexpected: {wanted}")
        return len(pairs)


def sum_kinds(
    programs: Programs, cases: list[Json], minima: list[int | None]
) -> list[str]:
    """A variable sum is binding if it raises the minimum."""
    free = programs.minima([case | {"sum": None} for case in cases])
    found = []
    for case, minimum, unbound in zip(cases, minima, free, strict=True):
        lo, hi = case["sum"]
        variable = "variable sum" if minimum == unbound else "binding sum"
        found.append("fixed sum" if lo is not None and lo == hi else variable)
    return found


def confirm_minimum(case: Json, answer: Json, minimum: int | None) -> None:
    """The minimum that the case was built around must give the accepted answer's costs."""
    costs = (
        []
        if minimum is None
        else corrupt.cut(corrupt.ranges(case["cost"]), minimum, I64_MAX)
    )
    accepted = corrupt.ranges(answer["cost"]) if answer["status"] == "ok" else []
    if [lo for lo, _ in costs[:1]] != [lo for lo, _ in accepted[:1]]:
        sys.exit(
            f"{json.dumps(case)}\nthe `cost` algorithm gives the minimum {minimum}"
        )


def explained(explanation: Json) -> Json:
    return {"status": "fail", "explanations": [explanation]}


def drop_premises(
    programs: Programs, random: Random, pairs: list[Pair]
) -> Counter[str]:
    """A premise is needed if the propagator finds a counterexample without it. The conclusion
    still holds within the case, and still does not within the counterexamples."""
    tries = [
        (case, shortened, against)
        for case, answer in pairs
        if (shortened := corrupt.without_a_premise(random, answer))
        and (against := corrupt.counterexamples(case, shortened))
    ]
    replies = programs.propagate([against for _, _, against in tries])
    needed = [
        t
        for t, (_, reply) in zip(tries, replies, strict=True)
        if reply["status"] == "ok"
    ]
    right = {id(case): answer for case, answer in pairs}

    def rooted(case: Json) -> Json:
        return case | {"root": {key: case.get(key) for key in ("x", "sum", "cost")}}

    whole = [(case, right[id(case)] | {"explanations": [e]}) for case, e, _ in needed]
    alone = [(case, explained(e)) for case, e, _ in needed]
    refuted = [(rooted(against), explained(e)) for _, e, against in needed]
    within = [(rooted(case), explained(e)) for case, e, _ in needed]
    programs.expect("invalid explanation", alone + refuted, "--explanations")
    return Counter(
        {
            "rejected: premise dropped": programs.expect("invalid explanation", whole),
            "valid only within a root": programs.expect(
                "accepted", within, "--explanations"
            ),
        }
    )


def count_paths(
    programs: Programs, sets: list[str], cases: list[Json], accepted: list[Pair]
) -> Counter[str]:
    """On each instruction set, the answers must be those that the judge has accepted."""
    right = {id(case): answer for case, answer in accepted}
    counts = Counter[str]()
    for name in sets:
        lines = run([programs.paths, name], cases)
        for case, answer, paths in zip(cases, lines[::2], lines[1::2], strict=True):
            expected = dict(right[id(case)])
            expected.pop("explanations", None)
            expected.pop("wide_explanations", None)
            if answer != expected:
                sys.exit(f"{json.dumps(case)}\n{json.dumps(answer)}\ndiffers on {name}")
            counts.update(f"{path} {name}" for path in paths)
    return counts


def batch(
    programs: Programs, sets: list[str], measure: str, number: int
) -> Counter[str]:
    random = Random(f"{measure} {number}")
    cases = draw(random, measure, BATCH_SIZE)
    minima = programs.minima(cases)
    counts = Counter(kind for case in cases for kind in kinds(case))
    if measure != "balance_star":
        counts.update(sum_kinds(programs, cases, minima))
    counts.update(
        set_cost(random, c, minimum) for c, minimum in zip(cases, minima, strict=True)
    )

    plain: list[Json] = []
    to_explain: list[Json] = []
    for case in cases:
        (
            plain if len(case["x"]) > LARGE and random.random() < 0.8 else to_explain
        ).append(case)
    pairs = programs.propagate(plain) + programs.propagate(to_explain, "--explain")
    counts["answers accepted"] = programs.expect("accepted", pairs)
    counts += count_paths(programs, sets, cases, pairs)
    minimum_of = dict(zip(map(id, cases), minima, strict=True))
    for case, answer in pairs:
        confirm_minimum(case, answer, minimum_of[id(case)])
        counts["  failures"] += answer["status"] == "fail"
        counts["  with explanations"] += bool(answer.get("explanations"))
        counts["explanations accepted"] += len(answer.get("explanations", []))

    some = random.sample(pairs, CORRUPTED)
    strong = [(c, wrong) for c, a in some if (wrong := corrupt.too_strong(random, a))]
    weak = [(c, wrong) for c, a in some if (wrong := corrupt.too_weak(random, c, a))]
    counts["rejected: too strong"] = programs.expect("too strong", strong)
    counts["rejected: too weak"] = programs.expect("too weak", weak)
    return counts + drop_premises(programs, random, some)


def applies(row: str, measure: str) -> bool:
    if row == "scale at the limit":
        return measure in ("spread", "gini")
    return row not in SUMS or measure != "balance_star"


def report(counts: dict[str, Counter[str]]) -> None:
    """Prints the counts, and exits if a kind was never reached."""
    print(f"{'':26}" + "".join(f"{title:>14}" for title in [*MEASURES, "all"]))
    for row in ROWS:
        cells = [counts[m][row] if applies(row, m) else "-" for m in MEASURES]
        cells.append(sum(counts[m][row] for m in MEASURES))
        print(f"{row:26}" + "".join(f"{cell:>14}" for cell in cells))
    missed = [
        (m, row)
        for m in MEASURES
        for row in ROWS
        if applies(row, m) and not counts[m][row]
    ]
    if missed:
        sys.exit(f"never reached: {missed}")


def report_paths(counts: Counter[str], sets: list[str], paths: list[str]) -> None:
    """Prints how many accepted answers took each path, and exits if none took one.

    Only the vector sets have lanes.
    """
    print(f"\n{'':32}" + "".join(f"{name:>16}" for name in sets))
    for path in paths:
        print(
            f"{path:32}" + "".join(f"{counts[f'{path} {name}']:>16}" for name in sets)
        )
    missed = [
        f"{path} {name}"
        for path in paths
        for name in sets
        if not counts[f"{path} {name}"]
        and not (path.startswith("lanes") and "Portable" in name)
    ]
    if missed:
        sys.exit(f"never taken: {missed}")


def main() -> None:
    equipoise, judge, counting, *more = sys.argv[1:]
    programs = Programs(equipoise, judge, counting)
    sets, paths = run([counting], [])
    counts = {measure: Counter[str]() for measure in MEASURES}
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        jobs = [
            (measure, pool.submit(batch, programs, sets, measure, number))
            for number in range(int(more[0]) if more else BATCHES)
            for measure in MEASURES
        ]
        try:
            for measure, job in jobs:
                counts[measure] += job.result()
        finally:
            pool.shutdown(cancel_futures=True)
    report(counts)
    report_paths(sum(counts.values(), Counter[str]()), sets, paths)


if __name__ == "__main__":
    main()
