from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import HOSTILE
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from pytest import approx

import cyclemod
from cyclemod import datasets


@pytest.fixture(scope="module")
def planted():
    network, _ = datasets.planted(600, group_size=25, seed=1)
    return cyclemod.analyse(network, steps=10**5, resamples=0)


def drawn(result, size=(7, 5.5), **options):
    axes = Figure(size).subplots()
    assert result.plot(axes, **options) is axes
    FigureCanvasAgg(axes.figure).draw()
    return axes


def discs(axes):
    shapes = axes.collections[-1]
    places = map(tuple, shapes.get_offsets().round(6).tolist())
    return dict(zip(places, map(tuple, shapes.get_edgecolors()), strict=True))


def test_a_module_keeps_its_colour_and_place_in_every_picture_and_method(planted):
    on_map = discs(drawn(planted))
    assert len(on_map) == 24
    assert discs(drawn(planted, method="q")) == on_map
    dots = drawn(planted, kind="network").collections[-1]
    for place, colour in list(on_map.items())[:20]:  # The others are all grey.
        own = dots.get_offsets()[(dots.get_facecolors() == colour).all(axis=1)]
        assert min(on_map, key=lambda other: np.hypot(*(own.mean(axis=0) - other))) == place


@pytest.mark.parametrize("size", [(7, 5.5), (3, 3)])
@pytest.mark.parametrize("kind", ["modules", "network", "matrix"])
def test_no_name_covers_another(planted, kind, size):
    boxes = [text.get_window_extent().padded(-2) for text in drawn(planted, size, kind=kind).texts]
    assert len(boxes) > 8
    assert not any(one.overlaps(other) for one, other in combinations(boxes[2:], 2))


def test_areas_follow_the_flow():
    result = cyclemod.analyse(datasets.ring_chain([4, 8, 16], 0.01), method="auto")
    areas = drawn(result).collections[-1].get_widths() ** 2
    assert areas / areas.sum() == approx(result.modules["flow"].to_numpy())


def test_nodes_stand_at_the_users_coordinates():
    network = datasets.barbell(4, 0.1)
    given = {node: (100 + k, k * k / 10) for k, node in enumerate(network.nodes)}
    result = cyclemod.analyse(network, method="auto", coordinates=given)
    places = np.array(sorted(drawn(result, kind="network").collections[-1].get_offsets().tolist()))
    wanted = np.array(list(given.values()))
    assert (places - places[0]) / np.ptp(places[:, 0]) == approx((wanted - wanted[0]) / 7)


def test_the_matrix_runs_from_row_to_column_in_the_order_of_the_modules():
    edges = [
        ("a", "x", 2),
        ("x", "c", 2),
        ("c", "a", 2),
        ("b", "y", 1),
        ("y", "d", 1),
        ("d", "b", 1),
    ]
    image = drawn(cyclemod.analyse(edges, method="auto"), kind="matrix").images[0].get_array()
    order = "acxbdy"
    inked = {order[row] + order[column] for row, column in np.argwhere(image.min(axis=2) < 255)}
    assert inked == {x + y for x, y, _ in edges}
    assert list(image[0, 2] / 255) == approx(to_rgb("#0072B2"), abs=0.01)


def test_names_stay_text_in_the_figures_for_print(run, hostile):
    folder = run(hostile, "--exact").folder
    texts = ElementTree.parse(folder / "network.svg").iter("{http://www.w3.org/2000/svg}text")
    assert {"$x_1$", HOSTILE[0][:15] + "…"} <= {text.text for text in texts}


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"kind": "pie"}, "kind"), ({"method": "overlap"}, "method"), ({"level": 7}, "from 0 to")],
)
def test_a_picture_that_does_not_exist_is_refused(planted, options, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        drawn(planted, **options)
