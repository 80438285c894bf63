import numpy as np
import pytest

from cyclemod.report.labels import told_apart


@pytest.mark.parametrize("longest", [14, 22, 40])
def test_different_names_stay_different_and_short(longest):
    rng = np.random.default_rng(0)
    parts = ["University of the ", "x" * 30, "North", "South", "_", "1", "2"]
    names = list({"".join(rng.choice(parts, rng.integers(1, 7))).strip() for _ in range(300)})
    cuts = told_apart(names, longest)
    assert len(set(cuts)) == len(names)
    assert max(map(len, cuts)) <= longest + 1


def test_the_part_that_differs_is_kept():
    names = [f"https://example.org/a/long/path/to/{page}.html" for page in ("cart", "search")]
    assert told_apart(names, 20) == ["https…cart.html", "https…search.html"]
