"""The instances of each experiment, and who takes part in it."""

import csv
import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from models import generate
from models.generate import Data

MODELS = Path(__file__).resolve().parent.parent / "models"

# The published algorithms, by the names that --algorithm takes.
PUBLISHED = {
    "deviation": ["rational"],
    "spread": ["chop"],
    "gini": ["chop"],
    "balance_star": ["cardinality", "implied", "implied_plus"],
}


@dataclass(frozen=True)
class Family:
    name: str
    model: str
    measure: str
    free_search: bool = False
    max_efficiency: bool = False

    def contenders(self) -> list[str]:
        ours = ["strongest"] if self.measure == "balance_star" else ["strongest", "cost"]
        fixed_mean = ["rational"] if self.model == "nurses" else []
        cp_sat = ["cp-sat"] if self.model in ("bacp", "nurses") else []
        return [
            *ours,
            *PUBLISHED[self.measure],
            *fixed_mean,
            "decomposed",
            "gecode",
            *cp_sat,
        ]


FAMILIES = [
    Family("curricula-deviation", "bacp", "deviation", free_search=True),
    Family("curricula-balance", "bacp", "balance_star", free_search=True),
    Family("curricula-randomised", "bacp", "deviation", free_search=True),
    Family("nurses", "nurses", "spread", free_search=True),
    Family("shifts", "shifts", "balance_star", free_search=True),
    Family("dispersion-spread", "dispersion", "spread"),
    Family("dispersion-gini", "dispersion", "gini"),
    Family("jobshop-spread", "jobshop", "spread", free_search=True),
    Family("jobshop-gini", "jobshop", "gini", free_search=True),
    Family("jobshop-spread-efficiency", "jobshop", "spread", True, max_efficiency=True),
    Family("jobshop-gini-efficiency", "jobshop", "gini", True, max_efficiency=True),
]


def read(path: Path) -> Data:
    return generate.parse(path.read_text())


def own(family: Family) -> Iterator[tuple[str, Data]]:
    data = read(MODELS / "data" / f"{family.model}.dzn")
    if family.model == "shifts":
        data["available"] = [list(map(set, row)) for row in data["available"]]
    yield "own", data


def public(family: Family, folder: Path) -> Iterator[tuple[str, Data]]:
    """The papers' instances: those in `folder`, and those that they generate."""
    if family.name == "curricula-randomised":
        curriculum = read(folder / "bacp" / "bacp8.dzn")
        for seed in range(1, 501):
            yield f"seed{seed}", generate.randomised(random.Random(seed), curriculum)
    elif family.model == "shifts":
        sizes = [(w, d, p) for w in (6, 7, 8) for d in range(16, 21) for p in range(10, 60, 2)]
        for seed, size in enumerate(sizes):
            yield (
                "{}workers{}days{}".format(*size),
                generate.shifts(random.Random(seed), *size),
            )
    else:
        bounds: dict[str, Data] = {}
        if family.model == "jobshop":
            for row in csv.DictReader((folder / "jobshop" / "bounds.csv").read_text().splitlines()):
                bounds[row["instance"]] = {k: int(row[k]) for k in ("makespan", "best_utilisation")}
        paths = sorted((folder / family.model).glob("*.dzn"))
        if not paths:
            raise FileNotFoundError(f"no instances in {folder / family.model}")
        for path in paths:
            yield path.stem, read(path) | bounds.get(path.name, {})
