"""The MiniZinc library and the models, against enumeration and Gecode. Run by solver/check."""

import itertools
import json
import os
import random
import re
import subprocess
import tempfile
import unittest
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from models.definitions import MEASURES, NUMERIC, measure_of, verify
from models.generate import dzn, nurses, parse

ROOT = Path(__file__).resolve().parent.parent
OURS = ["--solver", str(ROOT / "equipoise.msc")]
GECODE = ["--solver", "gecode", "-G", "std", "-I", str(ROOT / "mznlib")]
SEED = int(os.environ.get("EQUIPOISE_SEED", "1"))
RELATIONS = {"at_most": "<=", "equal": "==", "at_least": ">="}

# Each global that Huub has, with the predicate that must reach it, and builtins that it lacks.
ORDINARY = [
    ("all_different([a, b, c])", "huub_all_different_int"),
    ("cumulative([a, b, c], [2, 1, d], [1, d, 2], 2)", "huub_cumulative"),
    ("disjunctive([a, b, c], [2, 1, 1])", "huub_disjunctive_strict"),
    ("disjunctive_strict([a, b, c], [2, d, 0])", ""),
    ("diffn([a, b], [c, 1], [2, d], [2, 1])", "huub_diffn_int"),
    ("diffn_nonstrict([a, b], [c, 1], [2, d], [2, 1])", ""),
    ("diffn_nonstrict([a, b], [c, 1], [2, d + 1], [2, 1])", "huub_diffn_int"),
    ("diffn_k([| a, b | c, 1 |], [| 2, 2 | d + 1, 1 |])", "huub_diffn_k_int"),
    ("diffn_nonstrict_k([| a, b | c, 1 |], [| 2, 2 | d, 1 |])", ""),
    ("diffn_nonstrict_k([| a, b | c, 1 |], [| 2, 2 | d + 1, 1 |])", "huub_diffn_k_int"),
    ("regular([a, b, c], 2, 2, [| 1, 2 | 1, 0 |], 1, {1})", "huub_regular"),
    ("regular([a], 2, 2, [| 1, 2 | 1, 0 |], 1, {1})", ""),
    ("seq_precede_chain([a, b, c])", "huub_seq_precede_chain_int"),
    ("value_precede_chain([3, 1, 2], [a, b, c])", "huub_value_precede_chain_int"),
    ("table([a, b], [| 1, 2 | 0, 3 | 9, 1 |])", "huub_table_int"),
    ("max([a, b, c]) - min([b, c, d]) = 1", "huub_array_int_maximum"),
    ("a mod b = d \\/ (a - 2) div b < c - 3", ""),
    ("pow(a, 2) + b * c = abs(d - 5) xor [a, b, c][d] in {0, 2}", ""),
    (
        "(a < b) < (c < d) \\/ ((a = 1) <= (b != c) /\\ xorall([a > 0, b > 1, c > 2]))",
        "",
    ),
    ("global_cardinality([a, b, c], [1, 2], [d, 1]) \\/ lex_less([a, b], [c, d])", ""),
    ("circuit([a, b, c]) /\\ inverse([a, b, c], [d + 1, 3, 1])", ""),
    (
        "let { var set of 0..3: s } in card(s) = d /\\ a in s /\\ b in s /\\ not (c in s)",
        "",
    ),
]


def minizinc(arguments: Sequence[str], model: str = "") -> subprocess.CompletedProcess[str]:
    command = ["minizinc", *arguments, *(["--input-from-stdin"] if model else [])]
    return subprocess.run(
        command, input=model, capture_output=True, text=True, timeout=120, check=False
    )


def solutions(arguments: Sequence[str], model: str = "") -> list[dict[str, Any]]:
    """What a complete search prints, in JSON."""
    run = minizinc([*arguments, "--output-mode", "json"], model)
    *found, status = run.stdout.split("----------\n")
    if run.returncode or status.strip() not in (
        "==========",
        "=====UNSATISFIABLE=====",
    ):
        raise AssertionError(f"{arguments}\n{model}\n{run.stdout}{run.stderr}")
    return [json.loads(text) for text in found]


def rows(found: list[dict[str, Any]], names: str) -> list[tuple[Any, ...]]:
    return sorted({tuple(solution[name] for name in names) for solution in found})


class Library(unittest.TestCase):
    def compare(self, rng: random.Random, measure: str, relation: str, form: str) -> None:
        """One call on views of a, b and c, in root context or reified by r."""
        a, b, c = (range(low, low + 3) for low in rng.choices([-1, 0, 0, 1], k=3))
        x = [
            "a",
            "b",
            "c",
            *rng.sample(["a", "2", "2 * b", "3 - c", "b + 1"], rng.randint(0, 2)),
        ]
        given: dict[str, Any] = {}
        if measure in ("spread", "gini") and rng.random() < 0.7:
            given["scale"] = rng.choice([1, 7, 100])
        if measure == "balance_star":
            given["over"] = {0, 1, 2, rng.choice([-1, 3, 4])}
            if rng.random() < 0.5:
                given["weights"] = [rng.randint(0, 3) for _ in x]
        views = compile(f"[{', '.join(x)}]", "x", "eval")
        points = [(p, eval(views, dict(zip("abc", p)))) for p in itertools.product(a, b, c)]
        measured = [(p, v, measure_of(measure, v, **given)) for p, v in points]
        defined = [(values, value) for _, values, value in measured if value is not None]
        planted, cost = rng.choice(defined) if defined else ([], 0)
        has_total = measure in NUMERIC and (measure not in ("spread", "gini") or given)
        total = [sum(planted)] if has_total and rng.random() < 0.5 else []

        arguments = ", ".join([f"[{', '.join(x)}]", *map(str, [*given.values(), *total])])
        call = f"{measure}_{relation}({arguments}, k)"
        if form == "function" or (form == "reified" and rng.random() < 0.5):
            call = f"{measure}({arguments}) {RELATIONS[relation]} k"
        model = 'include "equipoise.mzn";\n' + "".join(
            f"var {domain[0]}..{domain[-1]}: {name};\n" for name, domain in zip("abc", (a, b, c))
        )
        model += f"var {cost - 1}..{cost + 1}: k;\nvar bool: r;\n"
        model += f"constraint r {'<->' if form == 'reified' else '/' + chr(92)} ({call});\n"

        expected = []
        for (point, values, value), k in itertools.product(measured, range(cost - 1, cost + 2)):
            holds = value is not None and total in ([], [sum(values)])
            holds = holds and eval(f"{value} {RELATIONS[relation]} {k}")
            expected += [(*point, k, holds)] if holds or form == "reified" else []
        decomposed = [[*OURS, "-D", "equipoise_decompose=true"]] if form == "predicate" else []
        for solver in [[*OURS, "--check-explanations"], GECODE, *decomposed]:
            found = rows(solutions([*solver, "-a"], model), "abckr")
            self.assertEqual(found, sorted(expected), f"{solver}\n{model}")

    def test_every_call_has_the_solutions_of_its_definition(self) -> None:
        rng = random.Random(SEED)
        for case in itertools.product(MEASURES, RELATIONS, ["predicate", "function", "reified"]):
            with self.subTest(case):
                self.compare(rng, *case)

    def test_fixed_values_and_empty_lists(self) -> None:
        x = [3, 0, 7, 3]
        model = 'include "equipoise.mzn";\narray[int] of var int: none = [];\n'
        for measure in MEASURES:
            over: dict[str, Any] = {"over": {0, 3, 5, 7}} if measure == "balance_star" else {}
            rest = "".join(f", {value}" for value in over.values())
            model += f"constraint {measure}({x}{rest}) = {measure_of(measure, x, 0, **over)};\n"
            model += f"constraint {measure}(none{rest}) = 0;\n"
        for solver in [OURS, GECODE]:
            self.assertEqual(len(solutions([*solver, "-a"], model)), 1)

    def test_ordinary_constraints_agree_with_gecode_and_stay_native(self) -> None:
        for constraint, native in ORDINARY:
            with self.subTest(constraint):
                model = 'include "globals.mzn";\nvar 0..3: a; var 0..3: b; var 0..3: c;\n'
                model += f"var 0..2: d;\nconstraint {constraint};\n"
                ours, theirs = (rows(solutions([*s, "-a"], model), "abcd") for s in (OURS, GECODE))
                self.assertTrue(theirs)
                self.assertEqual(ours, theirs)
                if native:
                    flat = minizinc([*OURS, "-c", "--output-fzn-to-stdout", "-O-"], model).stdout
                    self.assertIn(f"constraint {native}(", flat)

    def test_ordinary_constraints_in_pairs_on_domains_with_holes(self) -> None:
        rng = random.Random(SEED)
        for _ in range(int(os.environ.get("EQUIPOISE_MODELS", "20"))):
            model = 'include "globals.mzn";\n'
            for name in "abcd":
                model += f"var {set(rng.sample(range(5), rng.randint(2, 4)))}: {name};\n"
            u, v = rng.sample("abcd", 2)
            side = f"{u} + {rng.choice([-2, -1, 1])} * {v} {rng.choice(['<=', '>=', '=', '!='])} 2"
            for constraint in [side, *(c for c, _ in rng.sample(ORDINARY, rng.randint(1, 2)))]:
                model += f"constraint {constraint};\n"
            with self.subTest(model):
                ours, theirs = (rows(solutions([*s, "-a"], model), "abcd") for s in (OURS, GECODE))
                self.assertEqual(ours, theirs)

    def test_floats_get_a_clear_error(self) -> None:
        run = minizinc(OURS, "var 0.0..1.0: f; var 0.0..1.0: g; constraint f + g >= 0.5;")
        self.assertIn("floats and sets are not supported", run.stderr)

    def test_the_examples_of_the_manual(self) -> None:
        for page in ("minizinc.md", "modelling.md"):
            examples = re.findall(
                "```minizinc(.*?)```",
                (ROOT.parent / "docs" / page).read_text(),
                re.DOTALL,
            )
            self.assertTrue(examples)
            for model in examples:
                run = minizinc(OURS, model)
                printed = model.rsplit("% ", 1)[1] + "----------"
                self.assertTrue(run.stdout.startswith(printed), model + run.stdout + run.stderr)

    def test_the_installed_solver(self) -> None:
        model = 'include "equipoise.mzn"; array[1..3] of var 1..9: x; constraint sum(x) = 10;\n'
        model += "solve minimize gini(x, 10000);"
        with tempfile.TemporaryDirectory() as directory:
            subprocess.run(
                ["fzn-equipoise", "--install", directory],
                check=True,
                capture_output=True,
            )
            found = solutions(["--solver", f"{directory}/equipoise.msc"], model)
        self.assertEqual(sorted(found[-1]["x"]), [3, 3, 4])

    def test_installing_again_says_what_it_replaces(self) -> None:
        with tempfile.TemporaryDirectory() as home:

            def run(*command: str) -> str:
                return subprocess.check_output(command, env=os.environ | {"HOME": home}, text=True)

            self.assertNotRegex(run("fzn-equipoise", "--install"), "Replaced|Removed")
            solvers = Path(json.loads(run("minizinc", "--config-dirs"))["userSolverConfigDir"])
            self.assertIn(str(solvers / "equipoise.msc"), run("minizinc", "--solvers-json"))

            library = solvers / "equipoise"
            (solvers / "equipoise.msc").write_text('{"version": "0.0.7", "executable": "/old/fzn"}')
            (library / "equipoise.mzn").write_text("")
            (library / "native" / "fzn_leftover.mzn").write_text("")
            said = run("fzn-equipoise", "--install")
            self.assertIn("equipoise.msc, which ran version 0.0.7 at /old/fzn", said)
            self.assertIn(f"Replaced {library / 'equipoise.mzn'}", said)
            self.assertIn(f"Removed {library / 'native' / 'fzn_leftover.mzn'}", said)
            self.assertEqual(said.count("Replaced"), 2)
            installed, source = (
                {path.relative_to(folder): path.read_text() for path in folder.rglob("*.mzn")}
                for folder in (library, ROOT / "mznlib")
            )
            self.assertEqual(installed, source)


class Models(unittest.TestCase):
    def test_optima_agree_with_gecode(self) -> None:
        cases = [(name, m, "") for name in ("bacp", "shifts") for m in MEASURES]
        cases += [(name, m, "") for name in ("nurses", "dispersion", "jobshop") for m in NUMERIC]
        cases += [("tasks", "spread", ""), ("teams", "deviation", ""), ("goods", "gini", "")]
        cases += [("jobshop", m, "max_efficiency=true;") for m in ("spread", "gini")]
        for name, measure, more in cases:
            with self.subTest((name, measure, more)):
                data = ROOT / "models" / "data" / f"{name}.dzn"
                files = [str(ROOT / "models" / f"{name}.mzn"), str(data)]
                optima = set()
                for solver in [[*OURS, "--check-explanations"], GECODE]:
                    run = minizinc([*solver, *files, "-D", f'measure="{measure}";{more}'])
                    self.assertTrue(run.stdout.endswith("==========\n"), run.stdout + run.stderr)
                    given = parse(data.read_text() + more)
                    optima.add(verify(name, measure, given, parse(run.stdout)))
                self.assertEqual(len(optima), 1, optima)

    def test_both_models_of_the_nurses_have_the_optimum(self) -> None:
        for seed, measure in itertools.product(range(SEED, SEED + 2), NUMERIC):
            data = nurses(random.Random(seed), zones=2, patients=4)
            rounds: list[list[list[int]]] = [[]]
            for p, zone in enumerate(data["zone"]):
                rounds = [[*split, [p]] for split in rounds] + [
                    [*split[:j], [*seen, p], *split[j + 1 :]]
                    for split in rounds
                    for j, seen in enumerate(split)
                    if data["zone"][seen[0]] == zone and len(seen) < data["max_patients"]
                ]
            loads = [[sum(data["acuity"][p] for p in seen) for seen in split] for split in rounds]
            least = min(measure_of(measure, x) or 0 for x in loads if len(x) == data["nurses"])
            for name in ("nurses", "wards"):
                model = str(ROOT / "models" / f"{name}.mzn")
                run = minizinc([*OURS, model, "-D", dzn(data | {"measure": measure})])
                self.assertEqual(parse(run.stdout)["cost"], least, (name, seed, measure))
