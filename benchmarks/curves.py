"""A 500-point n-curve beside one `brentq` per point on the same equations. The target is 10 times faster.

    python benchmarks/curves.py [--scale 10]

The baseline is given every advantage: plain floats, `scipy.special`, and only effects with a single crossing.
"""

import argparse
import math
import time
import timeit
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtri, stdtrit

import wcrt

Z = -float(ndtri(0.025))


def merged(n1: float, m1: float, s1: float, n2: float, m2: float) -> tuple[float, float, float]:
    total = n1 + n2
    squares = (n1 - 1 + max(n2 - 1, 0)) * s1**2 + n1 * n2 / total * (m1 - m2) ** 2
    return total, (n1 * m1 + n2 * m2) / total, squares / (total - 1)


def one_sample_t(n2: float, effect: float) -> float:
    total, mean, variance = merged(100, 4.53, 3.68, n2, 3 + effect * 3.68)
    return (mean - 3) / math.sqrt(variance / total) + stdtrit(total - 1, 0.025)


def welch_t(n2: float, effect: float) -> float:
    half = effect * math.sqrt((1.2**2 + 1.4**2) / 2) / 2
    a, mean_a, var_a = merged(50, 5.4, 1.2, n2 / 2, 5 + half)
    b, mean_b, var_b = merged(50, 4.6, 1.4, n2 / 2, 5 - half)
    error = var_a / a + var_b / b
    df = error**2 / ((var_a / a) ** 2 / (a - 1) + (var_b / b) ** 2 / (b - 1))
    return (mean_a - mean_b) / math.sqrt(error) + stdtrit(df, 0.025)


def correlation(n2: float, effect: float) -> float:
    weight = max(n2 - 3, 0)
    return (412 * math.atanh(0.236) + weight * math.atanh(effect)) / math.sqrt(412 + weight) - Z


CASES = {
    "one-sample-t": (one_sample_t, {"n": 100, "mean": 4.53, "sd": 3.68, "mu0": 3}),
    "welch-t": (welch_t, {"n_a": 50, "mean_a": 5.4, "sd_a": 1.2, "n_b": 50, "mean_b": 4.6, "sd_b": 1.4}),
    "correlation": (correlation, {"n": 415, "r": 0.236}),
}


def milliseconds(work: Callable[[], object]) -> float:
    return 1000 * min(timeit.repeat(work, timer=time.process_time, number=2, repeat=3)) / 2


def compare(test: str, effects: list[float]) -> None:
    equation, inputs = CASES[test]

    def baseline() -> list[float]:
        return [brentq(equation, 0, 1e12, args=(effect,), rtol=1e-12) for effect in effects]

    def ours() -> object:
        return wcrt.n_curve(test, effects, **inputs)

    np.testing.assert_allclose(ours(), baseline(), rtol=1e-9)
    # In turns, so that both meet the same load on the machine.
    slow, fast = np.min([(milliseconds(baseline), milliseconds(ours)) for _ in range(12)], axis=0)
    print(
        f"{test:13} {len(effects):6,} points  brentq {slow:7.1f} ms  WCRT {fast:6.2f} ms  {slow / fast:5.1f} "
        "times faster"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scale", type=int, default=1)
    points = 500 * parser.parse_args().scale
    for name in CASES:
        compare(name, np.linspace(-0.99, -0.01, points).tolist())
