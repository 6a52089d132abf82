"""Makes wrong answers out of right ones."""

from random import Random
from typing import Any

from cases import I64_MAX, LIMIT, Json

Ranges = list[list[int]]


def ranges(domain: Any) -> Ranges:
    if isinstance(domain, dict):
        pairs = domain.get("ranges") or [[v, v] for v in domain["set"]]
    else:
        pairs = [domain]
    return [
        [-I64_MAX - 1 if lo is None else lo, I64_MAX if hi is None else hi]
        for lo, hi in pairs
    ]


def cut(domain: Ranges, lo: int, hi: int) -> Ranges:
    """The part from `lo` to `hi`."""
    return [[max(a, lo), min(b, hi)] for a, b in domain if max(a, lo) <= min(b, hi)]


def remove(domain: Ranges, value: int) -> Ranges:
    return cut(domain, -I64_MAX - 1, value - 1) + cut(domain, value + 1, I64_MAX)


def has(domain: Ranges, value: int) -> bool:
    return any(lo <= value <= hi for lo, hi in domain)


def variables(domains: Json) -> dict[str, Ranges]:
    """The domains of a case or an answer, by the names that literals use."""
    named = {f"x{i}": ranges(domain) for i, domain in enumerate(domains["x"])}
    return named | {
        key: ranges(domains[key]) for key in ("sum", "cost") if key in domains
    }


def fields(named: dict[str, Ranges]) -> Json:
    """The inverse of `variables`."""
    x = [{"ranges": domain} for name, domain in named.items() if name[0] == "x"]
    return {"x": x} | {
        key: {"ranges": named[key]} for key in ("sum", "cost") if key in named
    }


def too_strong(random: Random, answer: Json) -> Json | None:
    """Without one value, or a failure if that was the last."""
    if answer["status"] == "fail":
        return None
    named = variables(answer)
    name = random.choice(list(named))
    named[name] = remove(named[name], random.choice(random.choice(named[name])))
    return {"status": "ok"} | fields(named) if named[name] else {"status": "fail"}


def too_weak(random: Random, case: Json, answer: Json) -> Json | None:
    """With one removed value put back, or with nothing removed in the place of a failure."""
    before = variables({"cost": [None, None]} | case)
    if answer["status"] == "fail":
        return {"status": "ok"} | fields(before)
    named = variables(answer)
    removed = [
        (name, value)
        for name, domain in named.items()
        for value in case.get("over", [])
        + [v for lo, hi in domain for v in (lo - 1, hi + 1)]
        if has(before[name], value) and not has(domain, value)
    ]
    if not removed:
        return None
    name, value = random.choice(removed)
    named[name].append([value, value])
    return {"status": "ok"} | fields(named)


def without_a_premise(random: Random, answer: Json) -> Json | None:
    """One of the explanations, less one of its premises."""
    having = [e for e in answer.get("explanations", []) if e["because"]]
    if not having:
        return None
    explanation = random.choice(having)
    kept = random.sample(explanation["because"], len(explanation["because"]) - 1)
    return {"because": kept, "then": explanation["then"]}


def counterexamples(case: Json, explanation: Json) -> Json | None:
    """The case whose solutions are the counterexamples within the limits, if no domain is empty."""
    named = {f"x{i}": [[-LIMIT, LIMIT]] for i in range(len(case["x"]))}
    named |= {
        key: ranges([None, None])
        for key in ("sum", "cost")
        if key in case or key == "cost"
    }
    literals = [premise.split() for premise in explanation["because"]]
    if explanation["then"]:
        name, op, k = explanation["then"].split()
        literals.append([name, {"<=": ">", ">=": "<", "=": "!=", "!=": "="}[op], k])
    for name, op, text in literals:
        k = int(text)
        lo = {">=": k, ">": k + 1, "=": k}.get(op, -I64_MAX - 1)
        hi = {"<=": k, "<": k - 1, "=": k}.get(op, I64_MAX)
        named[name] = remove(named[name], k) if op == "!=" else cut(named[name], lo, hi)
    return case | fields(named) if all(named.values()) else None
