from pytest import approx

from cyclemod.datasets.series import lorenz


def test_lorenz_obeys_its_moment_identities():
    x, y, z = lorenz(20_000).to_numpy().T
    assert (x * y).mean() == approx((x * x).mean(), rel=0.01)
    assert (x * y).mean() == approx(8 / 3 * z.mean(), rel=0.01)
