"""Repeats the papers' comparisons. From solver/: python3 -m experiments.run --data FOLDER

Needs fzn-equipoise and minizinc on the PATH, and ortools. Time is the solver's CPU
time, without flattening. Every solution is checked against the definitions, and the contenders'
optima against one another. A run that is already in OUT/results.csv is not repeated.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from experiments import report
from experiments.families import FAMILIES, MODELS, Family, own, public
from experiments.report import Result
from models.definitions import verify
from models.generate import Data, dzn, parse, positive

OURS = ["--solver", str(MODELS.parent / "equipoise.msc")]
FLATTENING = {
    "native": OURS,
    "decomposed": [*OURS, "-D", "equipoise_decompose=true"],
    "gecode": ["--solver", "gecode", "-G", "std", "-I", str(MODELS.parent / "mznlib")],
}


def output(command: list[str], text: str = "") -> str:
    run = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if run.returncode:
        raise RuntimeError(f"{' '.join(command)} failed:\n{run.stderr}")
    return run.stdout


def limited(command: list[str], limit: int) -> tuple[str, float]:
    """All that a command prints within `limit` seconds of CPU time, and the time that it took."""
    shell = ["sh", "-c", f'ulimit -t {limit} && exec "$@" 2>&1', "sh", *command]
    with subprocess.Popen(shell, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        text = process.stdout.read()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    return text, usage.ru_utime + usage.ru_stime


def solve(family: Family, data: Data, contender: str, limit: int, folder: Path) -> Data:
    """The best solution, if any, with the keys `seconds` and `proved`."""
    if contender == "cp-sat":
        command = [
            sys.executable,
            "-m",
            "experiments.cp_sat",
            family.model,
            family.measure,
        ]
        return parse(output([*command, str(limit)], dzn(data)))

    kind = contender if contender in FLATTENING else "native"
    fzn, ozn, given = (str(folder / f"{kind}.{end}") for end in ("fzn", "ozn", "dzn"))
    if not Path(fzn).exists():
        Path(given).write_text(dzn(data | {"measure": family.measure}))
        model = str(MODELS / f"{family.model}.mzn")
        output(
            [
                "minizinc",
                "-c",
                *FLATTENING[kind],
                model,
                given,
                "--fzn",
                fzn,
                "--ozn",
                ozn,
            ]
        )
    command = ["fzn-gecode" if kind == "gecode" else "fzn-equipoise", "-a"]
    command += ["--algorithm", contender] if kind == "native" else []
    command += ["-f"] if family.free_search and kind != "gecode" else []
    text, seconds = limited([*command, fzn], limit)

    *solutions, rest = text.split("----------\n")
    # Gecode's integers have 32 bits, and it refuses a model that needs more.
    if "=====ERROR" in rest or ("rror" in rest and not re.search("integer|limits", rest)):
        raise RuntimeError(f"{contender} on {family.name}: {rest}")
    best = [output(["minizinc", "--ozn-file", ozn], f"{s}----------\n") for s in solutions[-1:]]
    proved = "==========" in rest or "=====UNSATISFIABLE" in rest
    return parse("".join(best)) | {"seconds": seconds, "proved": proved}


def run(family: Family, name: str, data: Data, contenders: list[str], limit: int) -> list[Result]:
    data = data | ({"max_efficiency": True} if family.max_efficiency else {})
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for contender in contenders:
            found = solve(family, data, contender, limit, Path(folder))
            try:
                value = (
                    verify(family.model, family.measure, data, found) if "cost" in found else None
                )
            except ValueError as error:
                raise RuntimeError(f"{contender} on {family.name} {name}: {error}") from error
            proved, seconds = found["proved"], round(found["seconds"], 3)
            results.append(Result(family.name, name, contender, limit, proved, value, seconds))
    return results


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--data", type=Path, help="has bacp/, nurses/, dispersion/ and jobshop/")
    source.add_argument("--own", action="store_true", help="the small instances in models/data")
    parser.add_argument("--sample", type=positive, default=8, help="instances a family (8)")
    parser.add_argument("--limit", type=positive, default=10, help="CPU seconds a run (10)")
    parser.add_argument("--family", default="", help="a regular expression for their names")
    parser.add_argument("--instance", default="", help="the same, applied before sampling")
    parser.add_argument("--contender", default="", help="the same, as in '^strongest$'")
    parser.add_argument("--jobs", type=positive, default=2, help="runs at a time (2)")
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

    tasks = []
    for family in (f for f in FAMILIES if re.search(given.family, f.name)):
        instances = own(family) if given.own else public(family, given.data)
        chosen = [(name, data) for name, data in instances if re.search(given.instance, name)]
        random.Random(1).shuffle(chosen)
        entered = [c for c in family.contenders() if re.search(given.contender, c)]
        for name, data in chosen[: given.sample]:
            contenders = [c for c in entered if (family.name, name, c) not in done]
            tasks += [(family, name, data, contenders, given.limit)] if contenders else []
    if not tasks and not results:
        sys.exit("nothing matches")

    pool = ThreadPoolExecutor(given.jobs)
    try:
        for count, future in enumerate(as_completed(pool.submit(run, *t) for t in tasks), 1):
            results += future.result()
            report.save(path, results)
            if sys.stderr.isatty():
                print(f"{count} of {len(tasks)} instances", end="\r", file=sys.stderr)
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
