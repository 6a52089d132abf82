"""Races our solver against others. From solver/: python3 -m experiments.run --data FOLDER

Needs fzn-equipoise and minizinc on the PATH, and ortools. Time is wall time, with the flattening or
the building of the model. Every solution is checked against the definitions, and the contenders'
optima against one another. A run that is already in OUT/results.csv is not repeated.
"""

import argparse
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from experiments import cp_sat, report
from experiments.families import FAMILIES, MODELS, PLAIN, Family, own, public
from experiments.report import Result
from models.definitions import verify
from models.generate import Data, dzn, parse, positive

OURS = ["--solver", str(MODELS.parent / "equipoise.msc"), "-f"]
FLAGS = {
    "strongest": OURS,
    "decomposed": [*OURS, "-D", "equipoise_decompose=true"],
    "gecode": ["--solver", "gecode", "-G", "std", "-I", str(MODELS.parent / "mznlib")],
}


class Task(NamedTuple):
    family: Family
    instance: str
    contender: str
    data: Data


def minizinc(task: Task, limit: int) -> tuple[Data, bool, float]:
    """The best solution or nothing, whether it is proved, and the seconds that it took."""
    flags = FLAGS.get(task.contender, [*OURS, "--algorithm", task.contender])
    model = (MODELS / f"{task.family.model}.mzn").read_text()
    model += dzn(task.data | {"measure": task.family.measure})
    command = ["minizinc", *flags, "--time-limit", str(1000 * limit), "--input-from-stdin"]
    start = time.monotonic()
    done = subprocess.run(command, input=model, capture_output=True, text=True, check=False)
    seconds = time.monotonic() - start
    *solutions, rest = done.stdout.split("----------\n")
    # Gecode's integers have 32 bits, and it refuses a model that needs more.
    is_refused = task.contender == "gecode" and re.search("integer|limits", done.stderr)
    if (done.returncode or "=====ERROR" in rest) and not is_refused:
        raise ValueError(done.stderr)
    return parse("".join(solutions[-1:])), "==========" in rest or "=====UNSAT" in rest, seconds


def run(task: Task, limit: int) -> Result:
    family, instance, contender, data = task
    try:
        if contender == "cp-sat":
            found, proved, seconds = cp_sat.solve(family.model, family.measure, data, limit)
        else:
            found, proved, seconds = minizinc(task, limit)
        value = verify(family.model, family.measure, data, found) if found else None
    except ValueError as error:
        raise RuntimeError(f"{contender} on {family.name} {instance}: {error}") from error
    return Result(family.name, instance, contender, limit, proved, value, round(seconds, 3))


def tasks(given: argparse.Namespace) -> Iterator[Task]:
    for family in (f for f in FAMILIES if re.search(given.family, f.name)):
        instances = list(own(family) if given.own else public(family, given.data))
        instances = [i for i in instances if re.search(given.instance, i[0])]
        if given.sample:
            instances = instances[:: max(1, len(instances) // given.sample)][: given.sample]
        elif not (given.own or given.instance):
            instances = [i for i in instances if re.search(family.only, i[0])][:: family.stride]
        contenders = family.contenders(with_spares=bool(given.contender))
        aim = {"max_efficiency": True} if family.max_efficiency else {}
        for name, data in instances:
            for contender in (c for c in contenders if re.search(given.contender, c)):
                yield Task(family, name, contender, data | aim)


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--data", type=Path, help="has bacp/, nurses/, dispersion/ and jobshop/")
    source.add_argument("--own", action="store_true", help="the small instances in models/data")
    parser.add_argument("--sample", type=positive, help="instances a family, evenly spaced")
    parser.add_argument("--limit", type=positive, default=10, help="seconds a run (10)")
    parser.add_argument("--family", default="", help="a regular expression for their names")
    parser.add_argument("--instance", default="", help="the same")
    parser.add_argument("--contender", default="", help="the same; '.' adds the weaker rivals")
    parser.add_argument(
        "--jobs", type=positive, default=2, help="runs at a time, where CP-SAT is no rival (2)"
    )
    parser.add_argument("--out", type=Path, default=Path("results"), help="a folder (results)")
    return parser.parse_args()


def main() -> None:
    given = options()
    given.out.mkdir(parents=True, exist_ok=True)
    path = given.out / "results.csv"
    results = report.load(path)
    if any(result.limit != given.limit for result in results):
        sys.exit(f"{path} has runs with another time limit: choose another --out")
    done = {(result.family, result.instance, result.contender) for result in results}

    due = [t for t in tasks(given) if (t.family.name, t.instance, t.contender) not in done]
    if not due and not results:
        sys.exit("nothing matches")

    # CP-SAT uses every core, so in its families each run has the machine to itself.
    for is_alone in (True, False):
        pool = ThreadPoolExecutor(1 if is_alone else given.jobs)
        batch = [task for task in due if (task.family in PLAIN) == is_alone]
        try:
            for result in pool.map(lambda task: run(task, given.limit), batch):
                results.append(result)
                report.save(path, results)
                if sys.stderr.isatty():
                    print(f"{len(results) - len(done)} of {len(due)}", end="\r", file=sys.stderr)
        finally:
            pool.shutdown(cancel_futures=True)
    print(report.table(results))
    report.cactus(results, given.out / "cactus.svg")
    if contradictions := report.contradictions(results):
        sys.exit("\n".join(contradictions))


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError, ValueError, re.error) as error:
        sys.exit(str(error))
