"""Each MiniZinc model in faults/ gets the answer of its first line. Run by solver/check."""

import re
import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROOFS = ("==========", "=====UNSATISFIABLE=====")


class Faults(unittest.TestCase):
    def check(self, path: Path) -> None:
        model = path.read_text()
        kind, _, wanted = model.splitlines()[0].removeprefix("% expect: ").partition(" ")
        flags = " ".join(re.findall("^% flags: (.*)", model, re.MULTILINE)).split()
        flags += {"solutions": ["-a"], "optimum": ["-s"]}.get(kind, [])
        run = subprocess.run(
            ["minizinc", "--solver", str(ROOT / "equipoise.msc"), "-t", "60000", *flags, str(path)],
            capture_output=True,
            text=True,
            check=False,
        )
        lines, shown = run.stdout.splitlines(), run.stdout + run.stderr
        self.assertEqual(run.returncode, 0, shown)
        proved = any(proof in lines for proof in PROOFS)
        if kind == "solutions":
            self.assertEqual((lines.count("----------"), proved), (int(wanted), True), shown)
        elif kind == "optimum":
            self.assertTrue(proved and f"%%%mzn-stat: objective={wanted}" in lines, shown)
        elif kind == "prints":
            self.assertIn(wanted, run.stdout)
        else:
            self.assertEqual((kind, wanted, proved), ("no", "proof", False), shown)

    def test_every_model_gets_its_answer(self) -> None:
        paths = sorted((ROOT / "tests" / "faults").glob("*.mzn"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.check(path)
