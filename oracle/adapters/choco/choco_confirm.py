"""What the kit finds in Choco 6.0.2, shown with plain pychoco. Fails if a fault has gone."""

import subprocess
import sys
from collections.abc import Callable
from itertools import product
from typing import Any

from pychoco.model import Model

Solutions = set[tuple[int, ...]]
BOOL = (0, 1)


def model(*domains: tuple[int, int], bounded: bool = False, lcg: bool = False) -> Any:
    m: Any = Model(lcg=lcg)
    return m, *(
        m.boolvar() if d == BOOL else m.intvar(*d, bounded_domain=bounded or None)
        for d in domains
    )


def confirm(
    what: str, x: list[Any], holds: Callable[..., object], wrong: Solutions
) -> None:
    """Choco's solutions must differ from those of `holds` by exactly `wrong`."""
    domains = [range(v.get_lb(), v.get_ub() + 1) for v in x]
    right = {values for values in product(*domains) if holds(*values)}
    solver, found = x[0].model.get_solver(), set()
    while solver.solve():
        found.add(tuple(int(v.get_value()) for v in x))
    lost, accepted = sorted(right - found), sorted(found - right)
    if right ^ found != wrong:
        sys.exit(f"not confirmed: {what}: loses {lost}, accepts {accepted}")
    print(f"confirmed: {what}: loses {lost}, accepts {accepted}")


def searching(source: str) -> list[str]:
    """A command that builds a model and searches it to the end."""
    program = f"from pychoco import Model\nm = Model()\n{source}\nwhile m.get_solver().solve(): pass"
    return [sys.executable, "-c", program]


def confirm_death(what: str, source: str, exception: str) -> None:
    """A Java exception ends the process, so these run in one of their own."""
    ended = subprocess.run(
        searching(source), capture_output=True, text=True, check=False
    )
    if ended.returncode == 0 or exception not in ended.stderr:
        sys.exit(f"not confirmed: {what}: {ended.stderr[:300]}")
    print(f"confirmed: {what}: {exception}")


def confirm_hang(what: str, source: str) -> None:
    try:
        subprocess.run(searching(source), timeout=5, check=True)
    except subprocess.TimeoutExpired:
        print(f"confirmed: {what}")
    else:
        sys.exit(f"not confirmed: {what}")


m, s, d = model((0, 1), (0, 1))
one = m.intvar(1)
m.cumulative([m.task(m.intvar(0), 2), m.task(s, d)], [one, one], one).post()
confirm("cumulative, duration 0", [s, d], lambda s, d: d == 0, {(1, 0)})

m, x, y = model((0, 1), (0, 1))
m.table([x, y], [[1, 3], [1, 2]], algo="STR2+").post()
confirm("table by STR2+", [x, y], lambda x, y: False, {(1, 0), (1, 1)})

m, x, r = model((-1, 1), BOOL)
m.table([x, m.intvar(-1)], [[-1, -1]], algo="STR2+").reify_with(r)
confirm("reified table by STR2+", [x, r], lambda x, r: r == (x == -1), {(0, 0), (1, 0)})

m, i, x, r = model((0, 1), (0, 1), BOOL)
m.element(m.intvar(0), [x], i).reify_with(r)
confirm("reified element", [i, x, r], lambda i, x, r: r == (i == x == 0), {(1, 0, 0)})

m, x, y, r = model((0, 1), (2, 3), BOOL)
m.sort([x, y], [m.intvar(0), m.intvar(2)]).reify_with(r)
confirm("reified sort", [x, y, r], lambda x, y, r: r == ((x, y) == (0, 2)), {(0, 2, 0)})

m, d, r = model((0, 1), BOOL)
m.cumulative([m.task(m.intvar(0), d)], [m.intvar(1)], m.intvar(1)).reify_with(r)
confirm("reified cumulative", [d, r], lambda d, r: r, {(0, 0), (1, 0)})

m, x = model((2, 3), bounded=True)
m.at_most_n_values([x], m.intvar(1)).post()
confirm("at_most_n_values, bounded domain", [x], lambda x: True, {(3,)})

m, x, y = model((1, 3), (2, 5), bounded=True)
views = [m.int_affine_view(3, x, -8), m.int_affine_view(1, y, -3)]
m.circuit([x, m.intvar(4), y, *views], 1, "FIRST").post()
confirm("circuit, bounded domains", [x, y], lambda *xy: xy == (3, 5), {(3, 5)})

m, x, y, r = model((1, 2), (1, 2), BOOL, lcg=True)
m.all_different([x, y]).implied_by(r)
confirm(
    "half-reified all_different under LCG",
    [x, y, r],
    lambda x, y, r: r <= (x != y),
    {(1, 1, 0), (2, 2, 0)},
)

confirm_death(
    "x < x is taken as true",
    'x = m.intvar(0, 2); m.arithm(x, "<", x).post()',
    "InvalidSolutionException",
)
confirm_death(
    "lex_chain_less takes [x, 0] < [x, 0]",
    "x, y = m.intvars(2, 0, 2); m.lex_chain_less([x, m.intvar(0)], [x, y]).post()",
    "InvalidSolutionException",
)
confirm_death(
    "regular takes 22 as 12 or 23",
    "from pychoco import FiniteAutomaton\n"
    'm.regular([m.intvar(1, 3)] * 2, FiniteAutomaton("12|23")).post()',
    "InvalidSolutionException",
)
confirm_death(
    "table with a row twice takes a value that is in no row",
    "m.table([m.intvar([0, 1, 3])], [[0], [1], [1]]).post()",
    "InvalidSolutionException",
)
confirm_death(
    "among counts 4 as one of 2 and 3",
    "x = m.intvar(-5, -3, bounded_domain=True)\n"
    "m.among(m.intvar(1), [m.int_affine_view(-2, x, -4)], [2, 3]).post()",
    "InvalidSolutionException",
)
confirm_death(
    "bin_packing takes a load of -1",
    "m.bin_packing([m.intvar(0)], [3], m.intvars(2, -1, 4)).post()",
    "InvalidSolutionException",
)
confirm_death(
    "int_value_precede_chain takes 2 with no 1 before it",
    "m.int_value_precede_chain([m.intvar(1, 3, bounded_domain=True)], [1, 2]).post()",
    "InvalidSolutionException",
)
confirm_death(
    "reified circuit with a successor that is no node",
    "m.circuit([m.intvar(0, 2), m.intvar(0, 1)]).reify()",
    "ArrayIndexOutOfBoundsException",
)
confirm_death(
    "table on one variable under LCG",
    "m = Model(lcg=True); m.table([m.intvar(7, 8)], [[9], [8]]).post()",
    "ArrayIndexOutOfBoundsException",
)
confirm_death(
    "a scaled view under LCG",
    "m = Model(lcg=True); x, y = m.intvars(2, 0, 1)\n"
    "m.element(m.int_affine_view(3, y, 2), [x], m.intvar(0)).post()",
    "Check falseLit",
)
confirm_hang(
    "maximising over 720 assignments does not end",
    "x, y = m.intvar([-4, -2, -1]), m.intvar(-2, 2, bounded_domain=True)\n"
    "r, z = m.boolvar(), m.intvar(-1, 2, bounded_domain=True)\n"
    "u, v = m.intvar(1, 3, bounded_domain=True), m.intvar([1, 3])\n"
    "views = [m.int_affine_view(2, x, 5), m.int_affine_view(3, y, 1)]\n"
    'm.scalar(views, [-1, 1], "<=", 1).reify_with(r)\n'
    "m.times(x, y, z).post(); m.times(y, r, z).post(); m.all_different([u, v]).post()\n"
    "goal = m.intvar(-18, 18, bounded_domain=True)\n"
    'm.scalar([x, y, r, z, u], [-1, -3, -1, -2, -1], "=", goal).post()\n'
    "m.set_objective(goal, True)",
)
