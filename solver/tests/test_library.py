"""Every call of the MiniZinc library, on many kinds of array and in every context, against
enumeration from the definitions. Run by solver/check.

EQUIPOISE_SEED and EQUIPOISE_MODELS choose and count the models that are drawn.
"""

import itertools
import operator
import os
import random
import subprocess
import unittest
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from models.definitions import MEASURES, NUMERIC, measure_of

ROOT = Path(__file__).resolve().parent.parent
OURS = ["--solver", str(ROOT / "equipoise.msc")]
GECODE = ["--solver", "gecode", "-G", "std", "-I", str(ROOT / "mznlib")]
SOLVERS = [OURS, GECODE]
SEED = int(os.environ.get("EQUIPOISE_SEED", "1"))
MODELS = int(os.environ.get("EQUIPOISE_MODELS", "45"))

HEAD = 'include "equipoise.mzn";\nenum Person = {Ann, Bob, Cy};\n'
WORDS = {"<>": None, "false": 0, "true": 1, "Ann": 1, "Bob": 2, "Cy": 3}
RELATIONS = {
    "at_most": ("<=", operator.le),
    "equal": ("=", operator.eq),
    "at_least": (">=", operator.ge),
}

Point = tuple[Any, ...]


@dataclass(frozen=True)
class Shape:
    """An argument `x`, made of the `size` variables of an array `v`, which each take `values`."""

    declared: str
    values: Sequence[int | None]
    size: int = 3
    x: str = "v"
    # The values of x at a point, or None where x itself is undefined.
    of: Callable[[Point], Sequence[int | None] | None] = list
    optional: bool = False
    over: tuple[str, Sequence[int]] = ("{0, 1, 2, 5}", (0, 1, 2, 5))
    # A constraint that follows the calls.
    later: str = "true"

    def points(self) -> Iterator[tuple[Point, int]]:
        """The values of v and of the variable k."""
        return itertools.product(itertools.product(self.values, repeat=self.size), (0, 1))

    def model(self, items: str, shown: Sequence[str]) -> str:
        line = " ++ ".join(["[show(u) | u in v]", *(f"[show({e})]" for e in ["k", *shown])])
        items += f"constraint {self.later};\n"
        return f'{HEAD}{self.declared};\nvar 0..1: k;\n{items}output [join(" ", {line})];\n'


THREE = "array[1..3] of var 0..2: v"
ONE = "array[1..1] of var 0..2: v"
PEOPLE = ("Person", (1, 2, 3))
SHAPES = {
    "signed": Shape("array[-1..1] of var {-1, 0, 2}: v", (-1, 0, 2)),
    "views": Shape(
        THREE,
        range(3),
        x="[v[1], 2 * v[2], 1 - v[3], v[1], 2]",
        of=lambda v: [v[0], 2 * v[1], 1 - v[2], v[0], 2],
    ),
    "partial": Shape(
        THREE,
        range(3),
        x="[v[1], 2 div v[2], v[3]]",
        of=lambda v: [v[0], 2 // v[1], v[2]] if v[1] else None,
    ),
    "enums": Shape("array[Person] of var Person: v", (1, 2, 3), over=PEOPLE),
    "some enums": Shape("array[1..3] of var Person: v", (1, 2, 3), over=("{Ann, Cy}", (1, 3))),
    "Booleans": Shape("array[1..3] of var bool: v", (0, 1)),
    "matrix": Shape("array[0..1, Bob..Cy] of var 1..2: v", (1, 2), size=4),
    "matrix comprehension": Shape(
        THREE,
        range(3),
        x="[(i, j): v[i] * v[j] | i in 1..2, j in 2..3]",
        of=lambda v: [v[i] * v[j] for i in (0, 1) for j in (1, 2)],
    ),
    "bounded later": Shape(
        "array[1..3] of var int: v", (-1, 0, 5), later="forall(u in v)(u in {-1, 0, 5})"
    ),
    "where, bounded later": Shape(
        "array[1..3] of var int: v",
        (-1, 0, 5),
        x="[u | u in v where u != 0]",
        of=lambda v: [u for u in v if u],
        optional=True,
        later="forall(u in v)(u in {-1, 0, 5})",
    ),
    "single": Shape(ONE, range(3), size=1),
    "fixed": Shape(ONE, range(3), 1, "[2, 0, 5, 2]", lambda _: [2, 0, 5, 2]),
    "empty": Shape(ONE, range(3), 1, "[v[i] | i in 1..0]", lambda _: []),
    "empty literal": Shape(ONE, range(3), 1, "[]", lambda _: [], over=("1..0", ())),
    "optional": Shape("array[0..3] of var opt {2, 5}: v", (None, 2, 5), 4, optional=True),
    "optional signed": Shape("array[1..3] of var opt -1..1: v", (None, -1, 0, 1), optional=True),
    "optional enums": Shape("array[Person] of var opt Person: v", (None, 1, 2, 3), optional=True),
    "optional matrix": Shape(
        "array[1..1, 2..3] of var opt 0..1: v", (None, 0, 1), 2, optional=True
    ),
    "where": Shape(
        THREE,
        range(3),
        x="[v[i] + v[j] | i, j in 1..3 where i <= j /\\ v[i] != 1]",
        of=lambda v: [v[i] + v[j] for i in range(3) for j in range(i, 3) if v[i] != 1],
        optional=True,
    ),
    "known absent": Shape(THREE, range(3), 3, "[v[1], <>, v[2], v[3]]", optional=True),
    "some known": Shape(
        "array[1..2] of var opt 0..1: v",
        (None, 0, 1),
        2,
        "[<>, v[1], 3, v[2]]",
        lambda v: [*v, 3],
        optional=True,
    ),
    "fixed optional": Shape(ONE, range(3), 1, "[4, <>, 1]", lambda _: [4, 1], optional=True),
    "all absent": Shape(
        f"opt int: w = <>; {ONE}", range(3), 1, "[w, w]", lambda _: [], optional=True
    ),
    "all made absent": Shape(
        "array[1..2] of var opt 1..4: v; constraint forall(u in v)(absent(u))",
        [None],
        2,
        optional=True,
    ),
}

# What stands for a condition C, and whether that holds, given the truth of C and of a variable p.
CONTEXTS: dict[str, Callable[[bool, bool], bool]] = {
    "C": lambda c, p: c,
    "not C": lambda c, p: not c,
    "p -> C": lambda c, p: c or not p,
    "C -> p": lambda c, p: p or not c,
    "p \\/ not C": lambda c, p: p or not c,
    "p xor C": lambda c, p: c != p,
    "2 * C + p <= 1": lambda c, p: not c,
    "if C then p else not p endif": lambda c, p: c == p,
    "if p then C else not C endif": lambda c, p: c == p,
    "(p -> C) /\\ (C -> p)": lambda c, p: c == p,
}


@dataclass(frozen=True)
class Call:
    text: str
    # Its value at a point and a value of k.
    value: Callable[[Point, int], int]


def calls(rng: random.Random, shape: Shape, measure: str) -> list[Call]:
    """A condition for every function and predicate of a measure."""
    length = len(next(x for point, _ in shape.points() if (x := shape.of(point)) is not None))
    forms: list[tuple[list[str], dict[str, Any], bool]] = [([], {}, False)]
    if measure in ("spread", "gini"):
        scale = rng.choice([1, 7, 100])
        forms += [([str(scale)], {"scale": scale}, total) for total in (False, True)]
    elif measure in NUMERIC:
        forms += [([], {}, True)]
    elif measure == "balance_star":
        name, over = shape.over
        factor = rng.choice([1, 2, 60])
        weights = [factor * rng.randint(0, 3) for _ in range(length)]
        forms = [([name], {"over": over}, False)]
        forms += [([name, str(weights)], {"over": over, "weights": weights}, False)]
    return [call for form in forms for call in calls_of_form(rng, shape, measure, *form)]


def calls_of_form(
    rng: random.Random,
    shape: Shape,
    measure: str,
    arguments: list[str],
    given: dict[str, Any],
    has_total: bool,
) -> Iterator[Call]:
    measured = {}
    for point, _ in shape.points():
        if (x := shape.of(point)) is not None:
            present = [value for value in x if value is not None]
            if (value := measure_of(measure, present, **given) if present else 0) is not None:
                measured[point] = (value, sum(present))

    def condition(relation: str, function: bool) -> Call:
        # The cost and the total are those of one point, and each may move with k.
        cost, total = rng.choice([*measured.values()] or [(0, 0)])
        cost_step, total_step = rng.choice([-1, 0, 1]), rng.choice([0, 0, 1])
        symbol, compare = RELATIONS[relation]
        texts = [shape.x, *arguments, *[moved(total, total_step)] * has_total]
        # The calls by name always have a scale, and their predicate a total.
        scale = given.get("scale", 1 if measure not in ("spread", "gini") else None)
        by_name = measure in NUMERIC and scale and rng.random() < 0.3
        named = ", ".join([f'"{measure}"', shape.x, str(scale), *texts[1 + len(arguments) :]])
        if by_name and function:
            text = f"(imbalance({named}) {symbol} {moved(cost, cost_step)})"
        elif by_name and has_total and relation == "at_most":
            text = f"imbalance_at_most({named}, {moved(cost, cost_step)})"
        elif function:
            text = f"({measure}({', '.join(texts)}) {symbol} {moved(cost, cost_step)})"
        else:
            text = f"{measure}_{relation}({', '.join(texts)}, {moved(cost, cost_step)})"
        return Call(
            text,
            lambda point, k: (
                point in measured
                and (not has_total or measured[point][1] == total + total_step * k)
                and compare(measured[point][0], cost + cost_step * k)
            ),
        )

    yield from (condition(relation, False) for relation in RELATIONS)
    yield condition(rng.choice([*RELATIONS]), True)
    if not has_total:
        text = f"({measure}({', '.join([shape.x, *arguments])}) default -1)"
        yield Call(text, lambda point, _: measured.get(point, [-1])[0])


def moved(value: int, step: int) -> str:
    return f"{value} + {step} * k" if step else str(value)


def measures(shape: Shape) -> list[str]:
    return NUMERIC if shape.optional else MEASURES


def minizinc(arguments: Sequence[str], model: str) -> subprocess.CompletedProcess[str]:
    command = ["minizinc", *arguments, "--time-limit", "100000", "--input-from-stdin"]
    return subprocess.run(
        command, input=model, capture_output=True, text=True, timeout=120, check=False
    )


class Library(unittest.TestCase):
    def lines(self, arguments: Sequence[str], model: str) -> list[str]:
        """What a complete search prints for each solution. It must warn of nothing in the library."""
        run = minizinc(arguments, model)
        *found, status = run.stdout.split("----------\n")
        report = f"{arguments}\n{model}\n{run.stdout[-500:]}{run.stderr[:3000]}"
        self.assertIn(status.strip(), ("==========", "=====UNSATISFIABLE====="), report)
        self.assertNotRegex(run.stderr, "deprecated|overloads", report)
        return [line.strip() for line in found]

    def compare(self, flags: Sequence[str], model: str, expected: set[Point]) -> None:
        with ThreadPoolExecutor() as pool:
            printed = [*pool.map(lambda s: self.lines([*s, *flags, "-a"], model), SOLVERS)]
        for solver, lines in zip(SOLVERS, printed):
            found = {tuple(WORDS[w] if w in WORDS else int(w) for w in s.split()) for s in lines}
            wrong, missing = [*found - expected][:1], [*expected - found][:1]
            self.assertFalse(wrong or missing, f"{solver} {flags}\n{model}\n{wrong=}\n{missing=}")

    def test_every_call_reified_and_in_output(self) -> None:
        rng = random.Random(SEED)
        for name, shape in SHAPES.items():
            every = [call for measure in measures(shape) for call in calls(rng, shape, measure)]
            items = "".join(f"var int: r{i} = {call.text};\n" for i, call in enumerate(every))
            shown = [f"r{i}" for i in range(len(every))] + [call.text for call in every]
            expected = {
                (*point, k, *[call.value(point, k) for call in every] * 2)
                for point, k in shape.points()
            }
            with self.subTest(name):
                self.compare(rng.choice([[], ["-O2"]]), shape.model(items, shown), expected)

    def test_drawn_calls_in_each_context(self) -> None:
        rng = random.Random(SEED)
        contexts = ["C"] * 5 + [*CONTEXTS]
        for context in itertools.islice(itertools.cycle(contexts), MODELS):
            # MiniZinc 2.6.4 loses the solutions with a divisor of 0 if a division stands twice.
            names = [name for name in SHAPES if name != "partial" or context.count("C") == 1]
            shape = SHAPES[rng.choice(names)]
            every = calls(rng, shape, rng.choice(measures(shape)))
            call = rng.choice([call for call in every if "default" not in call.text])
            items = f"var bool: p;\nconstraint {call.text.join(context.split('C'))};\n"
            expected = {
                (*point, k, p)
                for (point, k), p in itertools.product(shape.points(), (False, True))
                if CONTEXTS[context](bool(call.value(point, k)), p)
            }
            with self.subTest(items):
                self.compare(rng.choice([[], ["-O2"]]), shape.model(items, ["p"]), expected)

    def test_fixed_arguments_give_fixed_results(self) -> None:
        model = f"""{HEAD}
            int: a = deviation([3, <>, 8], 11) + spread([3, 8], 4, 11) + balance([Ann, Ann, Cy]);
            bool: b = gini_at_most([1, 3], 2500) /\\ not range_equal([1, 3], 5, 2)
                /\\ not balance_star_at_most([1, 3], 1..2, 9);
            array[int] of int: c = share_distance([4, 2], [1, 1]);
            set of int: d = imbalance_range("range", [Ann, Cy], 1);
            output ["\\(a) \\(b) \\(c) \\(d)"];"""
        for solver in SOLVERS:
            self.assertEqual(minizinc(solver, model).stderr, "")
            self.assertEqual(self.lines([*solver, "-a"], model), ["36 true [2, -2] 0..2"])

    def test_two_passes_keep_the_domains_of_two_calls_apart(self) -> None:
        x = "[<>, v[1], 3, v[2]]"
        items = f"var int: r = max_deviation({x}) default -1;\n"
        items += f"var int: s = (max_deviation({x}, 4) = 5 + k);\n"
        shape = SHAPES["some known"]
        expected = {(*point, k) for point, k in shape.points()}
        self.compare(["-O2"], shape.model(items, []), expected)

    def test_a_total_reaches_the_propagator(self) -> None:
        """So do the values that are known to be present."""
        model = f"{HEAD}array[1..3] of var -2..9: v;\n"
        for measure in NUMERIC:
            scale = "7," * (measure in ("spread", "gini"))
            goal = f"solve minimize {measure}([v[1], <>, v[2], v[3]], {scale}13);"
            flat = minizinc([*OURS, "-c", "--output-fzn-to-stdout", "-O-"], model + goal).stdout
            self.assertRegex(flat, rf"constraint fzn_equipoise_{measure}\(\w+,{scale}13,0,")

    def test_share_distance(self) -> None:
        share = (5, 0, 3)
        for shape in (SHAPES["signed"], Shape("array[Person] of var 0..2: v", range(3))):
            free, bound = (f"share_distance(v, {[*share]}{total})" for total in ("", ", 2 + k"))
            first = "min(index_set(v))"
            shown = [f"{free}[{first}]", f"{free}[max(index_set(v))]", f"spread({free})"]
            shown += [f"not ({bound}[{first}] <= 0)", f"range_at_most({bound}, 0, 12)"]
            items = "".join(f"var int: r{i} = {text};\n" for i, text in enumerate(shown))
            expected, rooted = set(), set()
            for v, k in shape.points():
                d = [sum(share) * value - part * sum(v) for value, part in zip(v, share)]
                met = sum(v) == 2 + k
                row = [d[0], d[2], measure_of("spread", d), not (met and d[0] <= 0)]
                row += [met and max(d) - min(d) <= 12]
                expected.add((*v, k, *row, *row))
                rooted |= {(*v, k, d[0])} if met else set()
            self.compare([], shape.model(items, [f"r{i}" for i in range(5)] + shown), expected)
            self.compare([], shape.model(f"var int: r = {bound}[{first}];\n", ["r"]), rooted)

    def test_forty_part_timers_get_the_nearest_whole_shares(self) -> None:
        rng = random.Random(SEED)
        hours, shifts = [rng.randint(8, 40) for _ in range(40)], 400
        # Round every share down, then those with the largest remainders up.
        rests = sorted(shifts * h % sum(hours) for h in hours)
        down = len(hours) - sum(rests) // sum(hours)
        worst = max(rests[down - 1], sum(hours) - rests[down])
        model = f"""{HEAD}array[1..40] of var 0..30: x;
            array[1..40] of var int: distance = share_distance(x, {hours}, {shifts});
            solve minimize max_deviation(distance, 0);
            output ["\\(max(d in distance)(abs(d)))"];"""
        self.assertEqual(self.lines(OURS, model), [str(worst)])

    def test_bad_arguments_are_named(self) -> None:
        for call, message in [
            ("spread(v, 0) = 1", "the scale 0 is outside"),
            ("gini_at_most([v[1], w], -1, 5)", "the scale -1 is outside"),
            ('imbalance("variance", v, 1) = 1', "the measure .*variance.* is not one of"),
            ("balance_star(v, 0..2, [1, 2]) = 1", "weights differ in length"),
            ("balance_star([1, 2], 0..2, [1, -2]) = 1", "a weight is negative"),
            ("share_distance(v, [1, 2])[1] = 1", "shares differ in length"),
            ("share_distance(v, [1, 2, -1])[1] = 1", "a share is negative"),
            ("share_distance(v, [0, 0, 0])[1] = 1", "all shares are 0"),
        ]:
            run = minizinc(GECODE, f"{HEAD}{THREE}; var opt 1..2: w; constraint {call};")
            self.assertRegex(run.stderr, message)
