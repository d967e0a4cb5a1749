import numpy as np
import pytest


@pytest.fixture(scope="session")
def reference(shared):
    """Outcome, covariate, first and second factor of the reference data."""
    path = shared / "reference" / "interaction_data.csv"
    rows = np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")
    return rows["y"], rows["x"], rows["a"], rows["b"]


@pytest.fixture
def simulated():
    """Makes outcome, covariate and factors. Rows come cell by cell; `ratings` makes both variables whole numbers."""

    def make(sizes=(40, 45, 50, 55), *, ratings=False, seed=0):
        generator = np.random.default_rng(seed)
        cell = np.repeat(np.arange(4), sizes)
        x = generator.uniform(0.5, 7.5, cell.size)
        y = 0.5 * x + generator.normal(scale=2, size=cell.size)
        if ratings:
            x, y = np.rint(x), np.rint(y)
        return y, x, np.array(["a1", "a2"])[cell // 2], np.array(["b1", "b2"])[cell % 2]

    return make
