"""Draws cases for the judge. Their costs are set later, around the minimum."""

from random import Random
from typing import Any

Json = dict[str, Any]

MEASURES = ["deviation", "spread", "gini", "range", "max_deviation", "balance_star"]
LIMIT = 10**12
I64_MAX = 2**63 - 1
# The spread propagator has a fast path below this span.
NARROW = 2**24
# So has `balance_star` with up to this many values.
BITS = 64


def size(random: Random) -> int:
    """Most cases are small, since the judge's time grows with the square of the size."""
    share = random.random()
    if share < 0.02:
        return random.choice([100, random.randint(50, 100)])
    if share < 0.10:
        return random.randint(10, 49)
    return random.randint(2, 9) if share < 0.98 else random.randint(0, 1)


def box(random: Random, n: int, floor: int) -> list[list[int]]:
    """Bounds within one span, which may touch a limit or have just the width of a threshold."""
    span = random.choice([3, 8, 30, 1000, 10**6, NARROW - 1, NARROW, 10**9, LIMIT])
    if random.random() < 0.05:
        span = LIMIT - floor
    start = random.choice([0, -span // 2, floor, LIMIT, random.randint(floor, LIMIT)])
    start = min(max(start, floor), LIMIT - span)
    pool = [0, span, *(random.randint(0, span) for _ in range(random.randint(1, 3)))]
    tied, short = random.random() < 0.3, random.random() < 0.3

    def bounds() -> list[int]:
        a, b = (random.choice(pool) if tied else random.randint(0, span) for _ in "ab")
        if short or random.random() < 0.1:
            b = min(span, a + random.randint(0, 3))
        return [start + min(a, b), start + max(a, b)]

    return [bounds() for _ in range(n)]


def total(random: Random, x: list[list[int]]) -> list[int | None]:
    """The bounds of the sum: none, one or both, and now and then just out of reach."""
    least, most = sum(lo for lo, _ in x), sum(hi for _, hi in x)
    a, b = sorted(random.randint(least, most) for _ in "ab")
    if random.random() < 0.04:
        a = b = random.choice([least - 1, least, most, most + 1])
    shapes: list[list[int | None]] = [
        [a, a],
        [b, b],
        [None, None],
        [a, b],
        [a, a + random.randint(1, 2 * len(x) + 1)],
        [None, a],
        [b, None],
    ]
    return random.choices(shapes, [3, 3, 3, 2, 2, 1, 1])[0]


def numeric(random: Random, measure: str) -> Json:
    floor = random.choice([0, 0, 0, -2]) if measure == "gini" else -LIMIT
    x = box(random, size(random), floor)
    case: Json = {"constraint": measure, "x": x, "sum": total(random, x)}
    if measure in ("spread", "gini") and random.random() < 0.6:
        case["scale"] = random.choice([1, 7, 100, random.randint(1, LIMIT), LIMIT])
    return case


def balance(random: Random) -> Json:
    """Domains are drawn from a few patterns, which makes Hall sets, and may leave `over`."""
    n = size(random)
    m = random.randint(1, 6 if n < 10 else 10)
    if random.random() < 0.02:
        m = random.randint(BITS - 1, BITS + 6)
    if random.random() < 0.25:
        over = sorted(
            {-LIMIT, LIMIT, *(random.randint(-LIMIT, LIMIT) for _ in range(m))}
        )
    else:
        over = sorted(random.sample(range(-3, 2 * m), m))

    def domain() -> Any:
        if random.random() < 0.3:
            lo, hi = sorted(random.choices(over, k=2))
            return [max(-LIMIT, lo - random.randint(0, 1)), hi]
        values = set(random.choices(over, k=random.randint(1, len(over))))
        if random.random() < 0.1:
            values.add(random.randint(-4, 2 * m))
        return {"set": sorted(values)}

    patterns = [domain() for _ in range(random.choice([2, 4, n + 1]))]
    x = [
        random.choice(patterns) if random.random() < 0.8 else domain() for _ in range(n)
    ]
    return {"constraint": "balance_star", "over": over, "x": x}


def successor(random: Random, case: Json) -> Json:
    """The same with one variable fixed, as in a search, so that a propagator uses what it has kept."""
    x = list(case["x"])
    i = random.randrange(len(x))
    x[i] = [random.choice(ends(x[i]))] * 2
    return case | {"x": x}


def draw(random: Random, measure: str, count: int) -> list[Json]:
    cases: list[Json] = []
    for _ in range(count):
        if cases and cases[-1]["x"] and random.random() < 0.1:
            cases.append(successor(random, cases[-1]))
        elif measure == "balance_star":
            cases.append(balance(random))
        else:
            cases.append(numeric(random, measure))
    return cases


def set_cost(random: Random, case: Json, minimum: int | None) -> str:
    """Bounds the cost, and tells how that stands to the minimum."""
    if minimum is None:
        return "no minimum"
    is_balance = "over" in case
    far = random.randint(3, max(9, minimum * random.choice([1, 1, 30]) // 3))
    slacks = [
        ("cost below", -1),
        ("cost at", 0),
        ("cost just above", random.choice([1, 1, 2])),
        ("cost far above", far),
        ("cost far above", I64_MAX),
    ]
    kind, slack = random.choices(slacks, [1, 4, 3, 4, 1])[0]
    most = min(minimum + slack, I64_MAX)
    least = random.choice([None, None, min(0, most), most])
    case["cost"] = [least, None if most == I64_MAX else most]
    if is_balance and most < I64_MAX and random.random() < 0.2:
        case["cost"] = {
            "set": sorted({most, *(random.randint(-2, most + 1) - 1 for _ in "ab")})
        }
    return kind


def ends(domain: Any) -> list[int]:
    """The bounds of a domain of `x`, or the values of a set."""
    return list(domain["set"] if isinstance(domain, dict) else domain)


def kinds(case: Json) -> list[str]:
    """What can be told from the variables alone."""
    values = [v for domain in case["x"] for v in ends(domain)]
    if not values:
        return ["no variables"]
    found = ["narrow" if max(values) - min(values) < NARROW else "wide"]
    tests = {
        "50 to 100 variables": len(case["x"]) >= 50,
        "ties": len({str(domain) for domain in case["x"]}) < len(case["x"]),
        "a value at a limit": max(map(abs, values)) == LIMIT,
        "scale at the limit": case.get("scale") == LIMIT,
    }
    return found + [kind for kind, holds in tests.items() if holds]
