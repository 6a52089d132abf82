"""Draws time against n: cargo bench --bench growth | python3 benches/plot.py docs/time.svg"""

import sys
from collections import defaultdict

import matplotlib.pyplot as plt

COLOURS = {"deviation": "#0072b2", "spread": "#d55e00", "gini": "#009e73"}


def main() -> None:
    curves: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for line in sys.stdin:
        if line.startswith("time "):
            _, measure, kind, n, nanoseconds, *_ = line.split()
            curves[measure, kind][int(n)] = float(nanoseconds) / 1000
    if not curves:
        sys.exit("no 'time' lines on standard input")
    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(6.4, 4), layout="constrained")
    for (measure, kind), points in curves.items():
        axes.loglog(
            list(points),
            list(points.values()),
            "o-" if kind == "fixed_sum" else "s--",
            color=COLOURS[measure],
            markersize=4,
            label=f"{measure}, {kind.replace('_', ' ')}",
        )
    axes.set(xlabel="variables", ylabel="µs per call, all bounds, from scratch")
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend(frameon=False)
    svg = sys.argv[1].endswith(".svg")
    figure.savefig(
        sys.argv[1], metadata={"Date": None, "Creator": None} if svg else None
    )


if __name__ == "__main__":
    main()
