"""Optima of models that are too large to enumerate, against Gecode. Run by solver/check.

These take hundreds of conflicts, and their domains are wide enough for Huub to make literals
during search. A debug build of Huub also checks that each explanation holds where it is used.
"""

import os
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

SEED = int(os.environ.get("EQUIPOISE_SEED", "1"))
MODELS = int(os.environ.get("EQUIPOISE_MODELS", "100"))
IN_GECODE = {
    "huub_all_different_int": "all_different_int",
    "huub_cumulative": "cumulatives",
    "huub_disjunctive_strict": "gecode_schedule_unary",
}


def draw(rng: random.Random) -> str:
    """The declarations and constraints of a model whose objective is `cost`."""
    unit, n = rng.choice([1, 1, 40]), rng.randint(5, 7)
    origin, horizon = rng.choice([0, -10 * unit]), rng.randint(n, 3 * n) * unit
    lines: list[str] = []
    weights: dict[str, int] = {}

    def variable(lo: int, hi: int, weight: int) -> str:
        name = f"x{len(weights)}"
        weights[name] = weight
        lines.insert(0, f"var {lo}..{hi}: {name}")
        return name

    starts = []
    for _ in range(n):
        lo = origin + rng.randint(0, horizon // 2)
        starts.append(variable(lo, origin + horizon + unit, rng.choice([-1, 1, 2, 3])))
        hole = lo + rng.randint(1, horizon)
        lines.append(f"constraint set_in_reif({starts[-1]},{hole}..{hole + unit},false)")
    for kind in rng.choices(range(6), k=rng.randint(2, 4)):
        x = rng.sample(starts, rng.randint(n - 2, n))
        durations = [rng.randint(unit, 3 * unit) for _ in x]
        if kind == 0:
            call = f"huub_disjunctive_strict({x},{durations})"
        elif kind == 1:
            longer = [variable(unit, 4 * unit, -2), *(2 * d for d in durations[1:])]
            usages = [*(rng.randint(1, 3) for _ in x[1:]), variable(0, 3, -4 * unit)]
            call = f"huub_cumulative({x},{longer},{usages},{variable(3, 6, 5 * unit)})"
        elif kind == 2:
            call = f"huub_all_different_int({x}){rng.choice(['', ' :: domain'])}"
        elif kind == 3:
            call = f"array_var_int_element({variable(0, n, 1)},{x},{variable(origin, horizon, -3)})"
        elif kind == 4:
            call = f"array_int_maximum({variable(origin, 2 * horizon, rng.choice([-3, 3]))},{x})"
        else:
            name = rng.choice(["int_times", "int_div"])
            call = f"{name}({x[0]},{variable(-3, 3, 1)},{variable(-horizon, horizon, -2)})"
        lines.append(f"constraint {call}")
    lines.insert(0, "var -9999999..9999999: cost :: output_var")
    lines.append(f"constraint int_lin_eq({[*weights.values(), -1]},{[*weights, 'cost']},0)")
    return ";\n".join(lines).replace("'", "") + ";\n"


def optimum(command: list[str], model: str) -> list[str] | None:
    """The proved optimum, nothing if there is no solution, or None if time ran out."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.fzn")
        path.write_text(model)
        run = subprocess.run([*command, str(path)], capture_output=True, text=True, check=False)
    if run.returncode:
        raise AssertionError(f"{command}\n{model}{run.stderr}")
    is_proved = "==========" in run.stdout or "UNSATISFIABLE" in run.stdout
    return re.findall(r"cost = (-?\d+)", run.stdout)[-1:] if is_proved else None


class Learning(unittest.TestCase):
    def test_optima_agree_with_gecode(self) -> None:
        rng, compared = random.Random(SEED), 0
        for _ in range(MODELS):
            model = theirs = draw(rng)
            for name, other in IN_GECODE.items():
                theirs = theirs.replace(name, other)
            choice = rng.choice(["indomain_min", "indomain_max", "indomain_split"])
            search = rng.choice(["", f":: int_search([x0,x1,x2,x3],first_fail,{choice},complete)"])
            model += f"solve {search} minimize cost;\n"
            found = optimum(["fzn-equipoise", "-t", "1000", *rng.choice([[], ["-f"]])], model)
            expected = optimum(["fzn-gecode", "-time", "500"], theirs + "solve minimize cost;\n")
            if found is not None and expected is not None:
                self.assertEqual(found, expected, model)
                compared += 1
        self.assertGreater(compared, MODELS // 3)
