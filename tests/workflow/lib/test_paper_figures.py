import pandas as pd
import pytest
from matplotlib.text import Text
from pytest import approx

from cyclemod import datasets, score
from paper.answers import CHAINS, GROUPS, answer, run
from paper.examples import exact
from paper.figures import sweeps
from paper.figures.networks import Material, draw
from paper.figures.wheel import even_cut
from paper.wheel import wheel_cycles


@pytest.fixture(scope="module")
def material():
    """The smallest config: small graphs, and one wheel."""
    cycles = {
        "barbell": exact(datasets.barbell(8, 0.1)),
        "false_module": exact(datasets.false_module(4)),
        "two_cycles": exact(datasets.two_cycles()),
    }
    tables, rows = [], []
    for graph in ("barbell", "false_module"):
        for method in ("CMSM", "Q̄-max", "Q-max"):
            found, keys = run(cycles[graph], method), {"graph": graph, "method": method}
            tables.append(found.affiliations().assign(**keys))
            scores = {"qbar": found.qbar, "q": found.q}
            rows.append(keys | scores | {"modules": found.count, "answer": answer(found)})
    affiliations = pd.concat(tables, ignore_index=True)
    return Material(cycles, affiliations, pd.DataFrame(rows), {"wheel_10_0.3": 0.3})


@pytest.mark.parametrize(
    ("name", "symbols"),
    [
        ("figure1", ["$A$", "$B$", "$C_1$", "$C_2$", "$C_3$"]),
        ("figure2", [r"$\alpha$", r"$\beta$"]),
        ("figure3", [r"$\alpha_l$", r"$\alpha_c$", r"$\alpha_r$", r"$\varepsilon$"]),
        ("figure4", ["$P$", r"$\mathcal{P}$"]),
        ("figure5", ["$H_G$", "$K_G$"]),
        ("figure6", ["$C_{1}$", "$C_{2}$", "$C_{1a}$", "$C_{1b}$"]),
        ("figure7", [r"$\alpha_o$", r"$\alpha_i$", r"$\beta_1$", r"$\beta_2$", "$S$", "(d)"]),
    ],
)
def test_a_figure_has_the_papers_labels(material, name, symbols):
    words = " ".join(text.get_text() for text in draw(name, material).findobj(Text))
    assert [symbol for symbol in symbols if symbol not in words] == []
    assert "Q̄" not in words


def test_figure_2_shows_beta_inside_a_lap_of_alpha(material):
    steps = [line.get_color() for line in draw("figure2", material).axes[1].lines[:10]]
    assert "".join("α" if tint == steps[0] else "β" for tint in steps) == "αααααααββα"


def test_the_cut_of_figure_7_reaches_the_best_q_of_all_bisections():
    assert score(wheel_cycles(10, 0.7), even_cut()).q == approx(0.3966, abs=5e-5)


def test_the_errors_of_q_max_never_have_the_colour_of_the_rings():
    rows = [("barbell", "CMSM", GROUPS), ("barbell", "Q-max", CHAINS)]
    rows += [("false_module", "Q-max", GROUPS)]
    shares = pd.DataFrame(rows, columns=["graph", "method", "answer"]).assign(steps=100, share=1.0)
    figure = sweeps.answer_shares(shares, {"barbell": "Barbell", "false_module": "False module"})
    tints = {tuple(tint) for axes in figure.axes for tint in axes.collections[0].get_facecolor()}
    assert len(tints) == 3
