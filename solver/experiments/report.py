"""The results of the experiments: their file, their table and their cactus plot."""

import csv
import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from experiments.families import FAMILIES, PLAIN, SIZES

COLOURS = {
    "strongest": "#0072b2",
    "cost": "#56b4e9",
    "cardinality": "#e69f00",
    "implied": "#d55e00",
    "gecode": "#777777",
    "cp-sat": "#cc79a7",
    "rational": "#e69f00",
    "chop": "#d55e00",
    "implied_plus": "#8c510a",
    "decomposed": "#009e73",
}


class Result(NamedTuple):
    family: str
    instance: str
    contender: str
    limit: int
    proved: bool
    objective: int | None
    seconds: float


def load(path: Path) -> list[Result]:
    rows = list(csv.reader(path.read_text().splitlines()))[1:] if path.exists() else []
    return [
        Result(
            f,
            i,
            c,
            int(limit),
            proved == "True",
            int(value) if value else None,
            float(seconds),
        )
        for f, i, c, limit, proved, value, seconds in rows
    ]


def save(path: Path, results: list[Result]) -> None:
    partial = path.with_suffix(".partial")
    with partial.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([Result._fields, *results])
    partial.replace(path)


def grouped(results: Iterable[Result], key: Callable[[Result], str]) -> dict[str, list[Result]]:
    groups: dict[str, list[Result]] = {}
    for result in results:
        groups.setdefault(key(result), []).append(result)
    return groups


def value(result: Result) -> float:
    return math.inf if result.objective is None else result.objective


def contradictions(results: list[Result]) -> list[str]:
    """The proofs of optimality that another contender's checked solution refutes."""
    return [
        f"{name}: {a.contender} proves {a.objective}, but {b.contender} has {b.objective}"
        for name, runs in grouped(results, lambda r: f"{r.family} {r.instance}").items()
        for a in runs
        for b in runs
        if a.proved and value(b) < value(a)
    ]


def table(results: list[Result]) -> str:
    """A line for each family, with a cell for each contender."""
    lines = ["| Family | Instances | Ours | Others |", "|---|--:|---|---|"]
    for family in FAMILIES:
        runs = [result for result in results if result.family == family.name]
        best = {k: min(map(value, v)) for k, v in grouped(runs, lambda r: r.instance).items()}
        cells = {k: cell(v, best) for k, v in grouped(runs, lambda r: r.contender).items()}
        ours = cells.pop("strongest", "")
        others = "; ".join(f"`{contender}` {text}" for contender, text in cells.items())
        lines += [f"| {family.name} | {len(best)} | {ours} | {others} |"] if runs else []
    return "\n".join(lines)


def cell(runs: list[Result], best: dict[str, float]) -> str:
    """How many have a solution that no other beats, how many are proved, and the slowest proof."""
    proofs = [r.seconds for r in runs if r.proved]
    text = f"{sum(r.objective == best[r.instance] for r in runs)} best, {len(proofs)} proved"
    return f"{text} in {max(proofs):.1f} s" if proofs else text


def cactus(results: list[Result], path: Path) -> None:
    """A panel for each group of families: how many instances are proved within each time."""
    titles = {f.name: "tasks to goods" if f.model in SIZES else f.model for f in FAMILIES}
    titles |= {
        "curricula-balance": "bacp, balance_star",
        "curricula-randomised": "bacp, randomised",
    }
    titles |= {f.name: "other job shops" for f in FAMILIES[len(PLAIN) :] if f.model == "jobshop"}
    groups = grouped(results, lambda r: titles[r.family])
    groups = {title: runs for title, runs in groups.items() if any(r.proved for r in runs)}
    panels = [(title, groups[title]) for title in dict.fromkeys(titles.values()) if title in groups]
    height = 230 * math.ceil(len(panels) / 3)
    svg = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 990 {height}">',
        "<style>text { font: 11px sans-serif }</style>",
        f'<rect width="990" height="{height}" fill="white"/>',
    ]
    for index, (title, runs) in enumerate(panels):
        left, top = 330 * (index % 3) + 35, 230 * (index // 3) + 28
        svg += [f'<g transform="translate({left} {top})">', *panel(title, runs), "</g>"]
    path.write_text("\n".join([*svg, "</svg>\n"]))


def panel(title: str, runs: list[Result]) -> list[str]:
    width, height, shortest, limit = 200, 160, 0.05, runs[0].limit
    count = len({(r.family, r.instance) for r in runs})

    def x(seconds: float) -> int:
        clamped = min(max(seconds, shortest), limit)
        return round(width * math.log(clamped / shortest) / math.log(limit / shortest))

    def y(proved: int) -> int:
        return round(height * (1 - proved / count))

    svg = [f'<text y="-10" style="font-weight: bold">{title}: instances proved</text>']
    svg.append(f'<path d="M0 0V{height}H{width}" fill="none" stroke="black"/>')
    for tick in (t for t in (0.1, 1, 10, 100) if t <= limit):
        svg.append(f'<path d="M{x(tick)} 0V{height}" stroke="#ddd"/>')
        svg.append(f'<text x="{x(tick)}" y="{height + 14}" text-anchor="middle">{tick}</text>')
    svg.append(f'<text x="{width // 2}" y="{height + 28}" text-anchor="middle">seconds</text>')
    for tick in sorted({0, count // 2, count}):
        svg.append(f'<text x="-5" y="{y(tick) + 4}" text-anchor="end">{tick}</text>')
    for row, (contender, its) in enumerate(grouped(runs, lambda r: r.contender).items()):
        times = sorted(r.seconds for r in its if r.proved)
        steps = "".join(f"H{x(seconds)}V{y(k)}" for k, seconds in enumerate(times, 1))
        colour, thickness = COLOURS[contender], 3.5 if contender == "strongest" else 1.5
        stroke = f'fill="none" stroke="{colour}" stroke-width="{thickness}"'
        svg.append(f'<path d="M0 {height}{steps}H{width}M206 {14 * row + 4}h12" {stroke}/>')
        svg.append(f'<text x="222" y="{14 * row + 8}">{contender}</text>')
    return svg
