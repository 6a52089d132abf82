"""CP-SAT, under the catalogue's names, behind the line protocol."""

import sys
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

sys.path.insert(0, str(Path(__file__).parents[1]))
from cases import Call, Case, Linear, require, serve

Expr = Any
Domain: Any = cp_model.Domain
LIMIT = 10**12
ZERO, NEGATIVE = Domain(0, 0), Domain(cp_model.INT_MIN, -1)
RELATIONS = {
    "eq": ZERO,
    "ne": ZERO.complement(),
    "le": NEGATIVE.union_with(ZERO),
    "lt": NEGATIVE,
    "not": ZERO.complement(),
}
# Half of the cases keep the defaults, which come first.
PARAMETERS: dict[str, list[Any]] = {
    "cp_model_presolve": [True, True, True, False],
    "cp_model_probing_level": [2, 0],
    "linearization_level": [1, 0, 2],
    "symmetry_level": [2, 0, 3],
    "optimize_with_core": [False, True],
    "expand_alldiff_constraints": [False, True],
    "use_overload_checker_in_cumulative": [False, True],
    "use_timetable_edge_finding_in_cumulative": [False, True],
    "use_timetabling_in_no_overlap_2d": [False, True],
    "use_energetic_reasoning_in_no_overlap_2d": [False, True],
    "use_strong_propagation_in_disjunctive": [False, True],
    "table_compression_level": [2, 0, 3],
}


class CpSat(cp_model.CpModel):
    """A case as a model. A method here is a constraint that needs more than a line."""

    def __init__(self, case: Case) -> None:
        super().__init__()
        self.x: list[Expr] = [
            self.new_int_var_from_domain(Domain.from_intervals(ranges), f"x{i}")
            for i, ranges in enumerate(case.domains(LIMIT))
        ]
        for call in case.calls(self.term):
            self.post(call)

    def term(self, term: Linear) -> Expr:
        terms = [(factor, self.x[index]) for index, factor in term.factors.items()]
        match terms, term.offset:
            case [(1, x)], 0:
                return x
            case [(-1, x)], 1 if x.is_boolean:
                return ~x
        return sum(factor * x for factor, x in terms) + term.offset

    def post(self, call: Call) -> None:
        if call.name in LINEAR:
            posted = self.within(*LINEAR[call.name](self, *call.args), call)
        else:
            require(call.name in NATIVE and call.form != "reif")
            require(all(arg for arg in call.args if isinstance(arg, list)))
            posted = NATIVE[call.name](self, *call.args)
        if call.form:
            for constraint in posted if isinstance(posted, list) else [posted]:
                constraint.only_enforce_if(call.control)

    def within(self, expr: Expr, domain: Any, call: Call) -> Any:
        if call.form == "reif":
            outside = self.add_linear_expression_in_domain(expr, domain.complement())
            outside.only_enforce_if(negation(call.control))
        return self.add_linear_expression_in_domain(expr, domain)

    def truth(self, expr: Expr, domain: Any = ZERO) -> Expr:
        """A new Boolean, true exactly if the expression is in the domain."""
        truth = self.new_bool_var("")
        self.within(expr, domain, Call("", [], "reif", truth)).only_enforce_if(truth)
        return truth

    def occurrences(self, x: list[Expr], value: Expr) -> Expr:
        return sum(self.truth(v - value) for v in x)

    def copy(self, expr: Expr) -> Expr:
        """For the places that take a variable but no expression."""
        variable = self.new_int_var(-LIMIT, LIMIT, "")
        self.add(variable == expr)
        return variable

    def intervals(self, starts: list[Expr], sizes: list[Expr]) -> list[Any]:
        return [
            self.new_fixed_size_interval_var(start, size, "")
            if isinstance(size, int)
            else self.new_interval_var(start, size, self.copy(start + size), "")
            for start, size in zip(starts, sizes)
        ]

    def boxes(self, *sides: list[Expr]) -> Any:
        x, y, dx, dy = sides
        return self.add_no_overlap_2d(self.intervals(x, dx), self.intervals(y, dy))

    def element(self, i: Expr, array: list[Expr], y: Expr) -> Any:
        # A constant is taken as a Python index, so that -1 would mean the last.
        require(not isinstance(i, int) or 1 <= i <= len(array))
        return self.add_element(i - 1, array, y)

    def tour(self, x: list[Expr], loops: bool) -> Any:
        require(len(x) > 1)
        nodes = range(len(x))
        arcs = [
            (i, j, self.truth(x[i] - j - 1))
            for i in nodes
            for j in nodes
            if loops or i != j
        ]
        return self.add_circuit(arcs)

    def automaton(self, x: list[Expr], *dfa: Any) -> Any:
        _, _, rows, start, finals = dfa
        transitions = [
            (state, symbol, target)
            for state, row in enumerate(rows, 1)
            for symbol, target in enumerate(row, 1)
            if target
        ]
        require(transitions)
        return self.add_automaton(x, start, finals, transitions)

    def inverse(self, f: list[Expr], g: list[Expr]) -> Any:
        require(len(f) == len(g))
        return self.add_inverse(*([self.copy(v - 1) for v in x] for x in (f, g)))

    def power(self, x: Expr, exponent: int, y: Expr) -> Any:
        require(exponent > 0)
        return self.add_multiplication_equality(y, [x] * exponent)


def negation(literal: Expr) -> Expr:
    return not literal if isinstance(literal, int) else ~literal


def dot(factors: list[int], x: list[Expr]) -> Expr:
    return sum(factor * v for factor, v in zip(factors, x))


# An expression and its domain, which can be negated and so reified.
LINEAR: dict[str, Callable[..., tuple[Expr, Any]]] = {
    **{
        f"{kind}_{name}": lambda m, a, b, domain=domain: (a - b, domain)
        for kind in ("int", "bool")
        for name, domain in RELATIONS.items()
    },
    **{
        f"{kind}_lin_{name}": lambda m, a, x, c, domain=domain: (dot(a, x) - c, domain)
        for kind in ("int", "bool")
        for name, domain in RELATIONS.items()
    },
    "int_plus": lambda m, a, b, c: (a + b - c, ZERO),
    "set_in": lambda m, x, values: (x, Domain.from_values(values)),
    "bool2int": lambda m, a, b: (a - b, ZERO),
    "bool_and": lambda m, a, b: (a + b - 2, ZERO),
    "bool_or": lambda m, a, b: (-a - b, NEGATIVE),
    "bool_xor": lambda m, a, b: (a + b - 1, ZERO),
    "array_bool_and": lambda m, x: (sum(x) - len(x), ZERO),
    "array_bool_or": lambda m, x: (-sum(x), NEGATIVE),
    "among": lambda m, n, x, values: (
        sum(m.truth(v, Domain.from_values(values)) for v in x) - n,
        ZERO,
    ),
    "count": lambda m, x, y, c: (m.occurrences(x, y) - c, ZERO),
    "member": lambda m, x, y: (-m.occurrences(x, y), NEGATIVE),
}

# One or more constraints, which can be enforced by a literal but not negated.
NATIVE: dict[str, Callable[..., Any]] = {
    **{
        f"array_{kind}_element": CpSat.element
        for kind in ("int", "bool", "var_int", "var_bool")
    },
    "int_abs": lambda m, a, b: m.add_abs_equality(b, a),
    "int_div": lambda m, a, b, c: m.add_division_equality(c, a, b),
    "int_mod": lambda m, a, b, c: m.add_modulo_equality(c, a, b),
    "int_times": lambda m, a, b, c: m.add_multiplication_equality(c, [a, b]),
    "int_pow_fixed": CpSat.power,
    "int_min": lambda m, a, b, c: m.add_min_equality(c, [a, b]),
    "int_max": lambda m, a, b, c: m.add_max_equality(c, [a, b]),
    "array_int_maximum": lambda m, y, x: m.add_max_equality(y, x),
    "array_int_minimum": lambda m, y, x: m.add_min_equality(y, x),
    "bool_clause": lambda m, yes, no: m.add_bool_or([*yes, *map(negation, no)]),
    "array_bool_xor": lambda m, x: m.add_bool_xor(x),
    "all_different": lambda m, x: m.add_all_different(x),
    "all_equal": lambda m, x: [m.add(a == b) for a, b in pairwise(x)],
    "circuit": lambda m, x: m.tour(x, False),
    "subcircuit": lambda m, x: m.tour(x, True),
    "cumulative": lambda m, s, d, r, b: m.add_cumulative(m.intervals(s, d), r, b),
    "diffn": CpSat.boxes,
    "disjunctive": lambda m, s, d: m.add_cumulative(m.intervals(s, d), [1] * len(s), 1),
    "disjunctive_strict": lambda m, s, d: m.add_no_overlap(m.intervals(s, d)),
    "global_cardinality": lambda m, x, cover, counts: [
        m.add(m.occurrences(x, value) == count) for value, count in zip(cover, counts)
    ],
    "increasing": lambda m, x: [m.add(a <= b) for a, b in pairwise(x)],
    "strictly_increasing": lambda m, x: [m.add(a < b) for a, b in pairwise(x)],
    "inverse": CpSat.inverse,
    "regular": CpSat.automaton,
    "table": lambda m, x, rows: m.add_allowed_assignments(x, rows),
}


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, x: list[Expr]) -> None:
        super().__init__()
        self.x = x
        self.solutions: list[list[int]] = []

    def on_solution_callback(self) -> None:
        self.solutions.append([self.value(v) for v in self.x])


def solve(case: Case) -> list[list[int]]:
    model, solver = CpSat(case), cp_model.CpSolver()
    # Several workers would race, and a replay would not repeat.
    solver.parameters.num_workers = 1
    if not case.option("defaults", [True, False]):
        for name, choices in PARAMETERS.items():
            setattr(solver.parameters, name, case.option(name, choices))
    if case.objective is None:
        solver.parameters.enumerate_all_solutions = True
    else:
        (model.maximize if case.maximize else model.minimize)(
            model.term(case.objective)
        )
    # CP-SAT states its preconditions here: a divisor without 0, a positive modulus, no overflow.
    require(not model.validate())
    collector = Collector(model.x)
    status = solver.solve(model, collector)
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        sys.exit(f"{solver.status_name(status)}: {solver.solution_info()}")
    return collector.solutions if status == cp_model.OPTIMAL else []


if __name__ == "__main__":
    serve(solve)
