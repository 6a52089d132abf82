"""The instances of each experiment, and who takes part in it."""

import csv
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from models import generate
from models.generate import Data

MODELS = Path(__file__).resolve().parent.parent / "models"

# The generator of a plain model's instances, and its arguments for each.
SIZES: dict[str, tuple[Callable[[random.Random, int, int], Data], list[tuple[int, int]]]] = {
    "tasks": (generate.tasks, [(8, 40), (20, 200), (40, 500)]),
    "teams": (generate.teams, [(4, 6), (10, 6), (20, 10)]),
    "roster": (generate.roster, [(12, 2), (30, 4), (80, 4)]),
    "goods": (generate.goods, [(5, 20), (10, 60), (25, 200)]),
}


@dataclass(frozen=True)
class Family:
    name: str
    model: str
    measure: str
    # CP-SAT, the decomposition in our solver or in Gecode, or a name that --algorithm takes.
    rivals: tuple[str, ...] = ("cp-sat",)
    # Every so many of its instances are taken, in the order of their names or seeds.
    stride: int = 1
    # A regular expression for the names of the instances that count.
    only: str = ""
    max_efficiency: bool = False

    def contenders(self, with_spares: bool) -> list[str]:
        spares = ["cardinality", "implied"] if self.measure == "balance_star" else ["cost"]
        every = ["strongest", *self.rivals, *([*spares, "decomposed", "gecode"] * with_spares)]
        return list(dict.fromkeys(every))


PLAIN = [
    Family("tasks", "tasks", "spread"),
    Family("teams", "teams", "deviation"),
    Family("roster", "roster", "spread"),
    Family("goods", "goods", "gini"),
    Family("wards", "wards", "spread", only="zones0?$"),
    Family("jobshop-spread", "jobshop", "spread", stride=10),
    Family("curricula-deviation", "bacp", "deviation", ("cp-sat", "rational", "decomposed")),
    Family("curricula-balance", "bacp", "balance_star", ("cp-sat", "implied_plus", "decomposed")),
]
FAMILIES = [
    *PLAIN,
    Family("curricula-randomised", "bacp", "deviation", ("rational", "decomposed"), 50),
    Family("nurses", "nurses", "spread", ("chop", "decomposed"), only="^[23]zones[0-2]"),
    Family("shifts", "shifts", "balance_star", ("implied_plus", "decomposed"), 75),
    Family("dispersion-spread", "dispersion", "spread", ("chop", "decomposed"), 40),
    Family("dispersion-gini", "dispersion", "gini", ("chop", "decomposed"), 40),
    Family("jobshop-gini", "jobshop", "gini", ("chop",), 40),
    Family("jobshop-spread-efficiency", "jobshop", "spread", ("chop",), 80, max_efficiency=True),
    Family("jobshop-gini-efficiency", "jobshop", "gini", ("chop",), 80, max_efficiency=True),
]


def read(path: Path) -> Data:
    return generate.parse(path.read_text())


def data_name(family: Family) -> str:
    return "nurses" if family.model == "wards" else family.model


def own(family: Family) -> Iterator[tuple[str, Data]]:
    data = read(MODELS / "data" / f"{data_name(family)}.dzn")
    if family.model == "shifts":
        data["available"] = [list(map(set, row)) for row in data["available"]]
    for name in data.keys() & {"qualified", "leave"}:
        data[name] = list(map(set, data[name]))
    yield "own", data


def public(family: Family, folder: Path) -> Iterator[tuple[str, Data]]:
    """The instances in `folder`, or the generated ones."""
    if family.model in SIZES:
        generator, sizes = SIZES[family.model]
        for seed, size in enumerate(sizes):
            yield "{}x{}".format(*size), generator(random.Random(seed), *size)
    elif family.name == "curricula-randomised":
        curriculum = read(folder / "bacp" / "bacp8.dzn")
        for seed in range(1, 501):
            yield f"seed{seed}", generate.randomised(random.Random(seed), curriculum)
    elif family.model == "shifts":
        shapes = [(w, d, p) for w in (6, 7, 8) for d in range(16, 21) for p in range(10, 60, 2)]
        for seed, shape in enumerate(shapes):
            yield "{}workers{}days{}".format(*shape), generate.shifts(random.Random(seed), *shape)
    else:
        bounds: dict[str, Data] = {}
        if family.model == "jobshop":
            for row in csv.DictReader((folder / "jobshop" / "bounds.csv").read_text().splitlines()):
                bounds[row["instance"]] = {k: int(row[k]) for k in ("makespan", "best_utilisation")}
        paths = sorted((folder / data_name(family)).glob("*.dzn"))
        if not paths:
            raise FileNotFoundError(f"no instances in {folder / data_name(family)}")
        for path in paths:
            yield path.stem, read(path) | bounds.get(path.name, {})
