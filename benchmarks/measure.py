"""Timing, and the rows that benchmarks yield."""

import time
from statistics import median


def timed(call):
    start = time.perf_counter()
    outcome = call()
    return time.perf_counter() - start, outcome


def race(calls, rounds):
    """Run the calls in turn, so that all meet the same machine; return their median seconds."""
    times = [[timed(call)[0] for call in calls] for _ in range(rounds)]
    return [median(own) for own in zip(*times, strict=True)]


def row(figure, value, *, least=None, most=None, unit="", detail=""):
    """Return a figure with its target, and whether that is met."""
    bounds = [
        f"{sign} {bound:g}{unit}"
        for sign, bound in (("≥", least), ("≤", most))
        if bound is not None
    ]
    met = (least is None or value >= least) and (most is None or value <= most)
    return {
        "figure": figure,
        "measured": f"{value:.3g}{unit}" + (f" ({detail})" if detail else ""),
        "target": ", ".join(bounds) + ("" if met else ": **missed**"),
    }
