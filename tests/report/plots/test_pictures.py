from itertools import combinations, permutations
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from conftest import HOSTILE
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont
from pytest import approx

import cyclemod
from cyclemod import datasets
from cyclemod.report import fonts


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
    assert image[0, 2].sum() < image[3, 5].sum()  # Heavier is darker.


def test_names_stay_text_in_the_figures_for_print(run, hostile):
    folder = run(hostile, "--exact").folder
    texts = ElementTree.parse(folder / "network.svg").iter("{http://www.w3.org/2000/svg}text")
    assert {"$x_1$", HOSTILE[0][:19] + "…"} <= {text.text for text in texts}


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"kind": "pie"}, "kind"), ({"method": "overlap"}, "method"), ({"level": 7}, "from 0 to")],
)
def test_a_picture_that_does_not_exist_is_refused(planted, options, cause):
    with pytest.raises(cyclemod.InputError, match=cause):
        drawn(planted, **options)


def texts(axes):
    return [text.get_text() for text in axes.texts]


def triangles(bridge, **options):
    return cyclemod.analyse(datasets.barbell(3, bridge), method="auto", exact=True, **options)


def test_a_faint_link_gets_a_thin_arrow_and_the_key_gives_the_scale():
    faint, strong = (drawn(triangles(bridge)) for bridge in (1e-4, 0.2))
    assert (
        max(faint.collections[0].get_linewidths())
        < max(strong.collections[0].get_linewidths()) / 10
    )
    assert "0.0017%" in texts(faint)  # 1e-4 of 6.
    key = dict(zip(texts(strong)[3:], strong.lines, strict=False))["2%"]
    assert key.get_linewidth() / strong.collections[0].get_linewidths()[0] == approx(
        0.02 / (0.2 / 6.4)
    )


def test_an_arrow_goes_round_a_disc_in_its_way():
    edges = [(f"{k}{x}", f"{k}{y}", 99) for k in "abc" for x, y in permutations(range(4), 2)]
    places = {f"{k}{x}": (place, x / 1000) for place, k in enumerate("abc") for x in range(4)}
    axes = drawn(cyclemod.analyse([*edges, ("a0", "c0", 1)], method="auto", coordinates=places))
    (shaft,), shapes = axes.collections[0].get_segments(), axes.collections[-1]
    for centre, width in zip(shapes.get_offsets(), shapes.get_widths(), strict=True):
        assert np.hypot(*(shaft - centre).T).min() > width / 2


@pytest.mark.parametrize("kind", ["network", "matrix", "cycle"])
def test_nodes_have_their_names_though_a_category_names_the_modules(kind):
    nodes = datasets.barbell(3, 1).nodes
    table = pd.DataFrame({"id": nodes, "name": [f"Mr {k}" for k in nodes], "side": list("LLLRRR")})
    assert sum("Mr " in text for text in texts(drawn(triangles(0.1, nodes=table), kind=kind))) >= 3


def test_no_name_covers_an_arrowhead():
    axes = drawn(triangles(0.1), kind="network")
    corners = axes.transData.transform(
        np.vstack([head.vertices for head in axes.collections[1].get_paths()])
    )
    assert not any(text.get_window_extent().count_contains(corners) for text in axes.texts)


def test_a_chosen_cycle_or_round_trip_is_drawn():
    result = triangles(0.1)
    assert {"r0", "r1", "r2"} <= set(texts(drawn(result, cycle=["r0", "r1", "r2"])))
    assert set(result.cycles["nodes"][2]) <= set(texts(drawn(result, cycle=2)))
    for options, cause in (
        ({"cycle": ["r2", "r1", "r0"]}, "no edge"),
        ({"trip": 0}, "not of events"),
    ):
        with pytest.raises(cyclemod.InputError, match=cause):
            drawn(result, **options)
    events = pd.DataFrame({"source": list("abc"), "target": list("bca"), "time": [5, 6, 8]})
    trip = drawn(cyclemod.analyse(events, time="time", method="auto"), trip=0)
    assert {"a\n5", "b\n6", "c\n8"} <= set(texts(trip))


def test_a_name_gets_a_font_that_has_its_characters_or_else_a_warning(run, file, monkeypatch):
    """Matplotlib's own STIX has a few kana, and so stands for an installed font."""
    path = file("の,b\nb,の\n")
    monkeypatch.setattr(fonts, "_installed", list)
    assert "No installed font" in run(path, "--method", "auto").message
    monkeypatch.setattr(fonts, "_installed", lambda: [str(findfont("STIXGeneral"))])
    result = run(path, "--method", "auto")
    assert "font" not in result.message
    assert "STIXGeneral" in (result.folder / "network.svg").read_text()
