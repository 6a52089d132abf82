"""Choco's own constraints, under the catalogue's names, behind the line protocol."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pychoco.model import Model
from pychoco.objects.automaton.finite_automaton import FiniteAutomaton
from pychoco.objects.graphs.multivalued_decision_diagram import (
    MultivaluedDecisionDiagram,
)
from pychoco.variables.boolvar import BoolVar

sys.path.insert(0, str(Path(__file__).parents[1]))
from cases import Call, Case, Linear, require, serve

Var = Any
# IntVar.MAX_INT_BOUND, beyond which Choco warns of overflows.
LIMIT = 21_474_836
ALL_DIFFERENT = ["DEFAULT", "BC", "AC", "AC_REGIN", "AC_ZHANG"]
CIRCUIT = ["LIGHT", "FIRST", "RD", "ALL"]
NOT_IN_LCG = {"int_pow_fixed", "regular", "sort"}
# The adapter adds variables to these, which a negation would leave free.
NOT_REIFIED = {
    "global_cardinality_low_up",
    "global_cardinality_low_up_closed",
    "subcircuit",
}
COMPARISONS = {"eq": "=", "ne": "!=", "le": "<=", "lt": "<", "not": "!=", "xor": "!="}


class Choco(Model):
    """A case as a model. A method here is a constraint that needs more than a line."""

    def __init__(self, case: Case) -> None:
        self.option = case.option
        self.lcg = case.option("lcg", [False, False, True])
        super().__init__(
            lcg=self.lcg,
            table_substitution=case.option("table_substitution", [True, False]),
            check_constraints=False,
            check_views=False,
        )
        self.x = [self.variable(ranges) for ranges in case.domains(LIMIT)]
        for call in case.calls(self.term):
            self.post(call)

    def flag(self, name: str) -> bool:
        return self.option(name, [False, True])

    def variable(self: Any, ranges: list[list[int]]) -> Var:
        lo, hi = ranges[0][0], ranges[-1][1]
        if 0 <= lo and hi <= 1:
            return self.boolvar(bool(lo) if lo == hi else None)
        if len(ranges) > 1:
            return self.intvar([v for a, b in ranges for v in range(a, b + 1)])
        # Most constraints refuse a bounded domain under LCG.
        bounded = not self.lcg and self.option("bounded_domain", [False, False, True])
        return self.intvar(lo, hi, bounded_domain=bounded or None)

    def term(self: Any, term: Linear) -> Var:
        if not term.factors:
            require(abs(term.offset) <= LIMIT)
            return self.variable([[term.offset, term.offset]])
        ((index, factor),) = term.factors.items()
        x = self.x[index]
        if (factor, term.offset) == (1, 0):
            return x
        if (factor, term.offset) == (-1, 1) and isinstance(x, BoolVar):
            return self.bool_not_view(x)
        return self.int_affine_view(factor, x, term.offset)

    def post(self, call: Call) -> None:
        require(call.name in CONSTRAINTS and not (self.lcg and call.name in NOT_IN_LCG))
        require(all(arg for arg in call.args if isinstance(arg, list)))
        constraint = CONSTRAINTS[call.name](self, *call.args)
        if call.form == "reif":
            # Under LCG many constraints answer that they cannot be reified.
            require(call.name not in NOT_REIFIED and not self.lcg)
            constraint.reify_with(call.control)
        elif call.form == "imp":
            constraint.implied_by(call.control)
        else:
            constraint.post()

    def power(self: Any, x: Var, exponent: int, y: Var) -> Any:
        require(exponent > 0)
        return self.square(y, x) if exponent == 2 else self.pow(x, exponent, y)

    def tasks(self: Any, s: list[Var], d: list[Var], r: list[Var], b: Var) -> Any:
        require(all(v.get_lb() >= 0 for v in [*d, *r, b]))
        return self.cumulative([self.task(*pair) for pair in zip(s, d)], r, b)

    def disjunctive(self: Any, s: list[Var], d: list[Var]) -> Any:
        return self.tasks(s, d, [self.intvar(1)] * len(s), self.intvar(1))

    def boxes(self: Any, *sides: list[Var]) -> Any:
        x, y, dx, dy = sides
        return self.diff_n(x, y, positive(dx), positive(dy), self.flag("cumulative"))

    def cardinality(
        self: Any, x: list[Var], cover: list[int], counts: list[Var], closed: bool
    ) -> Any:
        consistency = self.option("global_cardinality", ["DEFAULT", "BC", "AC"])
        return self.global_cardinality(x, distinct(cover), counts, closed, consistency)

    def between(self: Any, lows: list[int], highs: list[int]) -> list[Var]:
        require(all(lo <= hi for lo, hi in zip(lows, highs)))
        return [self.intvar(lo, hi) for lo, hi in zip(lows, highs)]

    def automaton(self: Any, x: list[Var], *dfa: Any) -> Any:
        _, _, rows, start, finals = dfa
        require(all(0 <= v.get_lb() and v.get_ub() < 2**16 for v in x))
        automaton: Any = FiniteAutomaton()
        states = [automaton.add_state() for _ in rows]
        for state, row in zip(states, rows):
            for symbol, target in enumerate(row, 1):
                if target:
                    automaton.add_transition(state, states[target - 1], symbol)
        automaton.set_initial_state(states[start - 1])
        automaton.set_final(*(states[final - 1] for final in finals))
        return self.regular(x, automaton)

    def tuples(self: Any, x: list[Var], rows: list[list[int]]) -> Any:
        algorithm = self.option("table", ["CT+", "STR2+", "MDD"])
        if algorithm != "MDD":
            return self.table(x, rows, algo=algorithm)
        require(not self.lcg)
        compact = self.option("compact", ["NEVER", "ONCE", "EACH"])
        return self.mddc(x, MultivaluedDecisionDiagram(x, rows, compact))

    def inverse(self: Any, f: list[Var], g: list[Var]) -> Any:
        require(all(v.has_enumerated_domain() for v in f + g))
        return self.inverse_channeling(*alike(f, g), 1, 1, self.flag("ac"))

    def values(self: Any, n: Var, x: list[Var]) -> Any:
        if self.flag("n_values"):
            return self.n_values(x, n)
        least = self.at_least_n_values(x, n, self.flag("ac"))
        return self.and_([least, self.at_most_n_values(x, n, self.flag("strong"))])


def positive(sizes: list[Var]) -> list[Var]:
    """Choco does not say what an object of size 0 may overlap."""
    require(all(size.get_lb() > 0 for size in sizes))
    return sizes


def not_zero(x: Var) -> Var:
    require(x.get_lb() or x.get_ub())
    return x


def distinct(values: list[int]) -> list[int]:
    require(len(set(values)) == len(values))
    return values


def alike(x: list[Var], y: list[Var]) -> tuple[list[Var], list[Var]]:
    require(len(x) == len(y))
    return x, y


def several(x: list[Var]) -> list[Var]:
    require(len(x) > 1)
    return x


CONSTRAINTS: dict[str, Callable[..., Any]] = {
    **{
        f"{kind}_{name}": lambda m, a, b, op=op: m.arithm(a, op, b)
        for kind in ("int", "bool")
        for name, op in COMPARISONS.items()
    },
    **{
        f"{kind}_lin_{name}": lambda m, a, x, c, op=op: m.scalar(x, a, op, c)
        for kind in ("int", "bool")
        for name, op in COMPARISONS.items()
    },
    **{
        f"array_{kind}_element": lambda m, i, array, y: m.element(y, array, i, 1)
        for kind in ("int", "bool", "var_int", "var_bool")
    },
    "int_abs": lambda m, a, b: m.absolute(b, a),
    "int_div": lambda m, a, b, c: m.div(a, b, c),
    "int_mod": lambda m, a, b, c: m.mod(a, not_zero(b), c),
    "int_plus": lambda m, a, b, c: m.arithm(a, "+", b, "=", c),
    "int_times": lambda m, a, b, c: m.times(a, b, c),
    "int_pow_fixed": Choco.power,
    "int_min": lambda m, a, b, c: m.min(c, [a, b]),
    "int_max": lambda m, a, b, c: m.max(c, [a, b]),
    "set_in": lambda m, x, values: m.member(x, values),
    "array_int_maximum": lambda m, y, x: m.max(y, x),
    "array_int_minimum": lambda m, y, x: m.min(y, x),
    "bool2int": lambda m, a, b: m.arithm(a, "=", b),
    "bool_and": lambda m, a, b: m.and_([a, b]),
    "bool_or": lambda m, a, b: m.or_([a, b]),
    "bool_clause": lambda m, yes, no: m.or_([*yes, *map(m.bool_not_view, no)]),
    "array_bool_and": lambda m, x: m.and_(x),
    "array_bool_or": lambda m, x: m.or_(x),
    "all_different": lambda m, x: m.all_different(
        x, m.option("all_different", ALL_DIFFERENT)
    ),
    "alldifferent_except_0": lambda m, x: m.all_different_except_0(x),
    "all_equal": lambda m, x: m.all_equal(x),
    "among": lambda m, n, x, values: m.among(n, x, values),
    "arg_max": lambda m, x, i: m.argmax(i, 1, x),
    "arg_min": lambda m, x, i: m.argmin(i, 1, x),
    "bin_packing_load": lambda m, load, bins, w: m.bin_packing(bins, w, load, 1),
    "circuit": lambda m, x: m.circuit(several(x), 1, m.option("circuit", CIRCUIT)),
    "subcircuit": lambda m, x: m.sub_circuit(x, 1, m.intvar(0, len(x))),
    "count": lambda m, x, y, c: m.count(y, x, c),
    "cumulative": Choco.tasks,
    "diffn": Choco.boxes,
    "diffn_nonstrict": Choco.boxes,
    "disjunctive": Choco.disjunctive,
    "disjunctive_strict": lambda m, s, d: m.disjunctive(s, positive(d)),
    "global_cardinality": lambda m, *args: m.cardinality(*args, False),
    "global_cardinality_closed": lambda m, *args: m.cardinality(*args, True),
    "global_cardinality_low_up": lambda m, x, cover, *ends: m.cardinality(
        x, cover, m.between(*ends), False
    ),
    "global_cardinality_low_up_closed": lambda m, x, cover, *ends: m.cardinality(
        x, cover, m.between(*ends), True
    ),
    "increasing": lambda m, x: m.increasing(x, 0),
    "strictly_increasing": lambda m, x: m.increasing(x, 1),
    "decreasing": lambda m, x: m.decreasing(x, 0),
    "strictly_decreasing": lambda m, x: m.decreasing(x, 1),
    "inverse": Choco.inverse,
    "lex_less": lambda m, x, y: (m.lex_chain_less if m.flag("chain") else m.lex_less)(
        *alike(x, y)
    ),
    "lex_lesseq": lambda m, x, y: (
        m.lex_chain_less_eq if m.flag("chain") else m.lex_less_eq
    )(*alike(x, y)),
    "nvalue": Choco.values,
    "regular": Choco.automaton,
    "sort": lambda m, x, y: m.sort(*alike(x, y)),
    "table": Choco.tuples,
    "value_precede_chain": lambda m, c, x: m.int_value_precede_chain(x, distinct(c)),
}


def solve(case: Case) -> list[list[int]]:
    model: Any = Choco(case)
    if case.objective is not None:
        factors = case.objective.factors
        x = [model.x[index] for index in factors]
        reach = sum(
            abs(a) * max(-v.get_lb(), v.get_ub()) for a, v in zip(factors.values(), x)
        )
        require(x and reach < 2**30)
        objective = model.intvar(-reach, reach, bounded_domain=True)
        model.scalar(x, list(factors.values()), "=", objective).post()
        model.set_objective(objective, case.maximize)
    solver, solutions = model.get_solver(), []
    while solver.solve():
        solutions.append([int(v.get_value()) for v in model.x])
    return solutions


if __name__ == "__main__":
    # A Java exception kills the process, and a dump of the machine's state buries its message.
    trim = subprocess.Popen(
        ["sed", "-n", "/^Fatal error/,$!p"], stdin=subprocess.PIPE, stdout=2
    )
    assert trim.stdin
    os.dup2(trim.stdin.fileno(), 2)
    serve(solve)
