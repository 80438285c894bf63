"""One method's failure never costs the results of the others."""

from conftest import TRIANGLES

from cyclemod import ConvergenceError
from cyclemod.cycles.communication import spectrum


def fail(*_, **__):
    raise ConvergenceError("the eigenvalue solver", 200, 0.5)


def test_a_solver_that_fails_spares_the_methods_that_do_without_it(run, file, monkeypatch):
    monkeypatch.setattr(spectrum, "_solve", fail)
    result = run(file(TRIANGLES), "--exact")
    assert list(result.summary["methods"]) == ["auto", "qbar", "q"]
    assert result.nodes["qbar"].tolist() == [0, 0, 0, 1, 1, 1]
    assert "CMSM gave no result, and is left out: the eigenvalue solver" in result.message
    assert "spectrum.png" not in result.summary["files"]
    alone = run(file(TRIANGLES), "--exact", "--method", "cmsm", out="alone")
    assert (alone.status, "did not converge" in alone.message) == (1, True)


def test_a_count_that_only_some_methods_can_give(run, file):
    # No walker meets the last node, so only Q-max can give it a module of its own.
    result = run(file("a,b,1\nb,a,1\nb,c,1e-12\nc,a,1\n"), "--steps", 1000, "--modules", 3)
    assert sorted(result.nodes["q"]) == [0, 1, 2]
    assert "Q̄-max gave no result" in result.message
