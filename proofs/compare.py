"""Compares the propagators with the extracted reference: compare.py EQUIPOISE REFERENCE."""

import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

MEASURES = ["deviation", "spread", "gini"]
# Cases for each measure. The judge has the bulk of them, in certify.py.
COST_CASES = 1_000
BOUNDS_CASES = 100
REQUIRED_REACH = [
    "no_variables",
    "fifty_or_more_variables",
    "at_the_limits",
    "wide_domains",
]


def check(equipoise: str, oracle: str, algorithm: str, cases: int, *more: str) -> None:
    """Runs `equipoise check`, in which the reference must decide every case."""
    command = [
        equipoise,
        "check",
        "--oracle",
        oracle,
        "--reference-only",
        "--json",
        "--no-save",
    ]
    command += [
        "--constraint",
        ",".join(MEASURES),
        "--relation",
        "at_most",
        "--no-holes",
    ]
    command += ["--algorithm", algorithm, "--cases", str(cases), "--max-vars", "100"]
    command += ["--large", "20", *more]
    run = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    report: dict[str, Any] = json.loads(run.stdout or "{}")
    for finding in report.get("findings", []):
        print(json.dumps(finding))
    if run.returncode != 0:
        sys.exit(
            f"{shlex.join(command)}: exit {run.returncode} {report.get('error') or ''}"
        )
    decided = report["oracles"]["reference"]
    if (
        decided < len(MEASURES) * cases
        or report["undecided"]
        or report["explanations_undecided"]
    ):
        sys.exit(
            f"{algorithm}: the reference decided {decided} cases, and something is undecided"
        )
    reached = {kind: report["reached"][kind] for kind in REQUIRED_REACH}
    if not all(reached.values()):
        sys.exit(f"{algorithm}: a kind of case was never reached: {reached}")
    print(
        f"{algorithm}: {decided} cases and {report['explanations']} explanations agree {reached}"
    )


def answers(command: list[str], lines: list[str]) -> list[str]:
    """What a command prints for these lines."""
    text = "".join(f"{line}\n" for line in lines)
    run = subprocess.run(
        command, input=text, stdout=subprocess.PIPE, text=True, check=False
    )
    if run.returncode != 0:
        sys.exit(f"{run.stdout[-2000:]}{shlex.join(command)}: exit {run.returncode}")
    return run.stdout.splitlines()


def least_cost(line: str) -> int | None:
    """An answer's least cost, or None for a failure."""
    answer = json.loads(line)
    return None if answer["status"] == "fail" else int(answer["cost"][0])


def replay(equipoise: str, reference: str, cases: list[str]) -> None:
    """With no checker in between: the same least costs, and explanations valid over all integers."""
    ours = answers([equipoise, "propagate", "--explain"], cases)
    for case, fast, proved in zip(
        cases, ours, answers([reference], cases), strict=True
    ):
        if least_cost(fast) != least_cost(proved):
            sys.exit(
                f"{case}\nthe Rust: {least_cost(fast)}, the reference: {least_cost(proved)}"
            )
    pairs = [line for pair in zip(cases, ours, strict=True) for line in pair]
    (verdict,) = answers([reference, "--explanations"], pairs)
    print(
        f"replayed: {len(cases)} least costs agree; explanations over all integers: {verdict}"
    )


def main() -> None:
    equipoise, reference = sys.argv[1:]
    check(equipoise, shlex.quote(reference), "cost", COST_CASES)
    questions = Path(reference).with_name("questions.jsonl")
    recording = f"tee {shlex.quote(str(questions))} | {shlex.quote(reference)}"
    check(equipoise, recording, "strongest", BOUNDS_CASES, "--seed", "1", "--jobs", "1")
    replay(equipoise, reference, questions.read_text().splitlines())


if __name__ == "__main__":
    main()
