"""Reads the catalogue's cases, and writes the answers of a solver that searches.

An adapter supplies `solve(case)`. Its arguments, `NAME=VALUE`, pin options that would otherwise
vary from case to case.
"""

import json
import random
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

Json = Any
T = TypeVar("T")
UNBOUNDED = [-(10**12), 10**12]

# The positions of the arguments that are never variables. A set never is.
PARAMETERS = {
    "array_bool_element": [1],
    "array_int_element": [1],
    "bin_packing_load": [2],
    "bool_lin_eq": [0],
    "bool_lin_le": [0, 2],
    "global_cardinality": [1],
    "global_cardinality_closed": [1],
    "global_cardinality_low_up": [1, 2, 3],
    "global_cardinality_low_up_closed": [1, 2, 3],
    "int_lin_eq": [0, 2],
    "int_lin_le": [0, 2],
    "int_lin_ne": [0, 2],
    "int_pow_fixed": [1],
    "regular": [1, 2, 3, 4],
    "table": [1],
    "value_precede_chain": [0],
}
# Their last argument is the truth of the rest, so they are reified without saying so.
CONNECTIVES = {"array_bool_and", "array_bool_or", "bool_and", "bool_or", "bool_xor"}


class Unsupported(Exception):
    """The solver lacks the constraint, or gives it another meaning on these arguments."""


def require(precondition: object) -> None:
    if not precondition:
        raise Unsupported


class Linear(NamedTuple):
    """A sum of factor * x[variable], plus an offset. An argument has one variable at most."""

    factors: dict[int, int]
    offset: int


def linear(text: str | int) -> Linear:
    factors: dict[int, int] = {}
    offset = 0
    text = text.replace(" ", "") if isinstance(text, str) else str(int(text))
    for term in re.findall(r"[+-]?[^+-]+", text):
        factor, is_variable, index = term.partition("x")
        if is_variable:
            value = int(factor[:-1] if factor.endswith("*") else factor + "1")
            factors[int(index)] = factors.get(int(index), 0) + value
        else:
            offset += int(term)
    return Linear(factors, offset)


class Call(NamedTuple):
    """`form` is "" for name(args), "reif" for control <-> name(args), "imp" for control -> it."""

    name: str
    args: list[Any]
    form: str
    control: Any


class Case:
    def __init__(self, fields: Json, pinned: dict[str, str]) -> None:
        self.fields, self.pinned = fields, pinned
        self.options: dict[str, object] = {}
        self.maximize = "maximize" in fields
        goal = fields.get("maximize", fields.get("minimize"))
        self.objective = None if goal is None else linear(goal)

    def option(self, name: str, choices: Sequence[T]) -> T:
        """One of the choices. It depends on the case alone, so that a replay repeats."""
        question = {key: value for key, value in self.fields.items() if key != "name"}
        draw = random.Random(name + json.dumps(question, sort_keys=True))
        if name in self.pinned:
            choices = [c for c in choices if str(c) == self.pinned[name]]
            if not choices:
                sys.exit(f"{name} cannot be {self.pinned[name]}")
        self.options[name] = choice = draw.choice(choices)
        return choice

    def domains(self, limit: int) -> Iterator[list[list[int]]]:
        """Each domain as inclusive ranges, for a solver whose values end at ±limit."""
        for domain in self.fields["x"]:
            if domain == UNBOUNDED:
                ranges = [[-limit, limit]]
            elif isinstance(domain, dict):
                ranges = domain.get("ranges") or [[v, v] for v in sorted(domain["set"])]
            else:
                ranges = [domain if isinstance(domain, list) else [domain, domain]]
            require(-limit <= ranges[0][0] and ranges[-1][1] <= limit)
            yield ranges

    def calls(self, term: Callable[[Linear], Any]) -> Iterator[Call]:
        """Each call, with `term` of whatever stands where a variable may."""

        def argument(arg: Json, is_parameter: bool) -> Any:
            if isinstance(arg, dict):
                return sorted(arg["set"])
            if isinstance(arg, list):
                return [argument(item, is_parameter) for item in arg]
            return int(arg) if is_parameter else term(linear(arg))

        for call in self.fields.get("constraints", [self.fields]):
            require("args" in call)
            name, _, form = call["constraint"].rpartition("_")
            if form not in ("reif", "imp"):
                name, form = call["constraint"], ""
            fixed = PARAMETERS.get(name, [])
            args = [argument(arg, i in fixed) for i, arg in enumerate(call["args"])]
            if name in CONNECTIVES and (name, len(args)) != ("bool_xor", 2):
                form = form or "reif"
            control = args.pop() if form else None
            yield Call(name.removesuffix("_nonshifted"), args, form, control)


def serve(solve: Callable[[Case], list[list[int]]]) -> None:
    """`solve` gives every solution, or with an objective some, of which the best is optimal."""
    if not all("=" in argument for argument in sys.argv[1:]):
        sys.exit(f"usage: {sys.argv[0]} [OPTION=VALUE ...]")
    pinned = dict(argument.split("=", 1) for argument in sys.argv[1:])
    for line in sys.stdin:
        case = Case(json.loads(line), pinned)
        try:
            # Auxiliary variables can give one x several times.
            solutions = list(dict.fromkeys(map(tuple, solve(case))))
            answer = {"status": "ok", "x": case.fields["x"], "solutions": solutions}
            answer = answer if solutions else {"status": "fail"}
        except Unsupported:
            answer = {"status": "unsupported"}
        print(json.dumps(answer | {"options": case.options}), flush=True)
