"""Prints a random instance of one of the models, as MiniZinc data."""

import argparse
import json
import math
import random
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

Data = dict[str, Any]


def parse(text: str) -> Data:
    """Reads MiniZinc data of integers, sets, lists and tables. A set becomes a list."""
    data: Data = {}
    for name, value in re.findall(r"(\w+)\s*=\s*([^;]*);", re.sub(r"%.*", "", text)):
        table = re.sub(r"^\[\|(.*)\|\]$", r"[[\1]]", value.strip(), flags=re.DOTALL)
        data[name] = json.loads(table.replace("|", "],[").replace("{", "[").replace("}", "]"))
    return data


def show(value: Any) -> str:
    if isinstance(value, set):
        return "{" + ",".join(map(str, sorted(value))) + "}"
    if isinstance(value, list) and value and isinstance(value[0], list):
        return "[| " + "\n | ".join(", ".join(map(show, row)) for row in value) + " |]"
    if isinstance(value, list):
        return "[" + ", ".join(map(show, value)) + "]"
    return json.dumps(value)


def dzn(data: Mapping[str, Any]) -> str:
    return "".join(f"{name} = {show(value)};\n" for name, value in data.items())


def bacp(rng: random.Random, periods: int, courses: int) -> Data:
    """A curriculum whose prerequisites agree with a hidden plan."""
    planned = [course % periods for course in range(courses)]
    pairs = [
        [a + 1, b + 1] for a in range(courses) for b in range(courses) if planned[b] < planned[a]
    ]
    each = math.ceil(courses / periods)
    return {
        "periods": periods,
        "min_load": 1,
        "max_load": 5 * each,
        "min_courses": 1,
        "max_courses": each + 1,
        "credit": [rng.randint(1, 5) for _ in range(courses)],
        "prerequisite": sorted(rng.sample(pairs, min(len(pairs), 2 * courses // 3))),
    }


def randomised(rng: random.Random, curriculum: Data) -> Data:
    """New credits from 1 to 5, and 30 of the prerequisites (Schaus, Deville and Dupont 2007)."""
    kept = min(30, len(curriculum["prerequisite"]))
    return curriculum | {
        "credit": [rng.randint(1, 5) for _ in curriculum["credit"]],
        "prerequisite": rng.sample(curriculum["prerequisite"], kept),
    }


def nurses(rng: random.Random, zones: int, patients: int) -> Data:
    """About `patients` patients a zone, and one nurse more than the zones need."""
    sizes = [rng.randint(max(2, patients - 1), patients + 1) for _ in range(zones)]
    zone = [z + 1 for z, size in enumerate(sizes) for _ in range(size)]
    return {
        "nurses": 1 + sum(math.ceil(size / 3) for size in sizes),
        "min_patients": 1,
        "max_patients": 3,
        "max_workload": 135,
        "acuity": [rng.randint(10, 45) for _ in zone],
        "zone": zone,
    }


def shifts(rng: random.Random, workers: int, days: int, percent: int) -> Data:
    """Section 6.2 of Bessiere et al. (2014): a share α of all triples is forbidden.

    The paper's ⌈α·days²·workers⌉ can be more triples than there are, so this takes
    ⌈α·days·workers²⌉. Worker i keeps task i.
    """
    available = [[set(range(1, workers + 1)) for _ in range(days)] for _ in range(workers)]
    triples = [
        (w, d, t) for w in range(workers) for d in range(days) for t in range(workers) if t != w
    ]
    forbidden = min(len(triples), -(-percent * days * workers * workers // 100))
    for worker, day, task in rng.sample(triples, forbidden):
        available[worker][day].discard(task + 1)
    return {"workers": workers, "days": days, "available": available}


def dispersion(rng: random.Random, n: int) -> Data:
    """Section 5.1 of Ek et al. (2022): two different bounds within ±n²."""
    return {
        "n": n,
        "lu": [sorted(rng.sample(range(-n * n, n * n + 1), 2)) for _ in range(n)],
    }


def jobshop(rng: random.Random, jobs: int, machines: int, agents: int) -> Data:
    """Each job visits the machines in a random order, and the agents have equally many."""
    return {
        "n_jobs": jobs,
        "n_machs": machines,
        "mac": [rng.sample(range(1, machines + 1), machines) for _ in range(jobs)],
        "dur": [[rng.randint(1, 30) for _ in range(machines)] for _ in range(jobs)],
        "n_agents": agents,
        "alloc": [job % agents + 1 for job in range(jobs)],
    }


def tasks(rng: random.Random, workers: int, count: int) -> Data:
    """Tasks of 5 to 240 minutes, for each of which half of the workers are qualified."""
    everyone = range(1, workers + 1)
    return {
        "workers": workers,
        "size": [rng.randint(5, 240) for _ in range(count)],
        "qualified": [set(rng.sample(everyone, (workers + 1) // 2)) for _ in range(count)],
    }


def teams(rng: random.Random, count: int, size: int) -> Data:
    """Skills of 1000 to 2400, and a pair of rivals for every four players."""
    players = range(1, count * size + 1)
    return {
        "teams": count,
        "skill": [rng.randint(1000, 2400) for _ in players],
        "rivals": [rng.sample(players, 2) for _ in range(len(players) // 4)],
    }


def roster(rng: random.Random, people: int, weeks: int) -> Data:
    """About 60% of the people work on any day. Each has a day's leave a week, evenly spread."""
    turns = [rng.sample(range(people), people) for _ in range(weeks)]
    return {
        "before": [rng.randint(0, 40) for _ in range(people)],
        "leave": [{7 * w + turns[w][p] % 7 + 1 for w in range(weeks)} for p in range(people)],
        "demand": [people // share for share in (4, 5, 6)],
        "burden": ([[8, 9, 13]] * 5 + [[12, 13, 19]] * 2) * weeks,
    }


def goods(rng: random.Random, people: int, count: int) -> Data:
    """The first person's values go up to 60, and the last one's to nearly 100."""
    tops = [60 + 40 * person // people for person in range(people)]
    return {"percent": 85, "value": [[rng.randint(1, top) for top in tops] for _ in range(count)]}


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def curriculum(path: str) -> Data:
    try:
        data = parse(Path(path).read_text())
    except (OSError, ValueError) as error:
        raise argparse.ArgumentTypeError(f"{path}: {error}") from error
    if not {"credit", "prerequisite"} <= data.keys():
        raise argparse.ArgumentTypeError(f"{path} is no curriculum")
    return data


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    commands = parser.add_subparsers(required=True)
    for generator, arguments in [
        (bacp, "periods courses"),
        (randomised, "curriculum"),
        (nurses, "zones patients"),
        (shifts, "workers days percent"),
        (dispersion, "n"),
        (jobshop, "jobs machines agents"),
        (tasks, "workers count"),
        (teams, "count size"),
        (roster, "people weeks"),
        (goods, "people count"),
    ]:
        command = commands.add_parser(generator.__name__, help=generator.__doc__)
        command.set_defaults(generator=generator)
        for name in arguments.split():
            command.add_argument(name, type=curriculum if name == "curriculum" else positive)
    options = vars(parser.parse_args())
    print(
        dzn(options.pop("generator")(random.Random(options.pop("seed")), **options)),
        end="",
    )


if __name__ == "__main__":
    main()
