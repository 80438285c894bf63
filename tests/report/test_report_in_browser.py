import re
import shutil
from itertools import combinations, permutations

import pytest
from conftest import HOSTILE, TRIANGLES
from playwright.sync_api import sync_playwright

import cyclemod

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(params=[1280, 375], ids=["desktop", "phone"])
def open_page(browser, request):
    """Open a file with no network, and fail on any error, dialog or further request."""
    faults = []
    page = browser.new_page(offline=True, viewport={"width": request.param, "height": 800})
    page.set_default_timeout(10_000)
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request))

    def visit(path):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= request.param
        return page

    yield visit
    page.close()
    assert not faults


def listed(page):
    return page.locator("#node-table td:first-child").all_inner_texts()


@pytest.fixture(scope="module")
def cliques(tmp_path_factory):
    """Forty cliques of falling weight, in a one-way ring with a shortcut."""
    folder, groups = tmp_path_factory.mktemp("cliques"), [f"g{k}n" for k in range(40)]
    edges = [
        (f"{group}{x}", f"{group}{y}", 100 - k)
        for k, group in enumerate(groups)
        for x, y in permutations(range(5), 2)
    ]
    edges += [(f"{groups[k - 1]}0", f"{group}1", 1) for k, group in enumerate(groups)]
    cyclemod.analyse([*edges, ("g2n0", "g0n1", 5)], steps=10**5, resamples=0, output=folder)
    return folder / "report.html"


def test_names_stay_text(run, hostile, file, open_page):
    table = file("node,<b>kind\n" + "".join(f"{name},<img src=x>\n" for name in HOSTILE), "n.csv")
    result = run(hostile, "--exact", "--nodes", table)
    page = open_page(result.folder / "report.html")
    assert set(listed(page)) == set(HOSTILE)
    page.fill("#search", HOSTILE[0])
    assert page.inner_text("#panel h3") == HOSTILE[0]
    assert "<b>kind <img src=x>" in page.inner_text("#panel")
    page.click("#panel .cycles button")
    assert "</script>" in page.text_content("#panel .ring")
    assert page.locator("script").count() == 3
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True]
    other = run(hostile, "--steps", 1000, out="other")
    changes = run(result.folder, other.folder, command="compare", out="changes")
    assert HOSTILE[0] in open_page(changes.folder / "compare.html").inner_text("body")


def test_the_table_filters_sorts_and_turns_pages(run, file, open_page):
    ring = "".join(f"n{k},n{(k + 1) % 120},1\n" for k in range(120))
    page = open_page(run(file(TRIANGLES + ring), "--exact").folder / "report.html")
    assert page.inner_text("#found") == "1–50 of 126"
    page.click("#next")
    assert page.inner_text("#found") == "51–100 of 126"
    page.fill("#filter", "N11")
    assert listed(page) == ["n11", *(f"n11{k}" for k in range(10))]
    page.fill("#filter", "component=1")
    for _ in range(2):
        page.click("#node-table th button >> text=node")
    assert listed(page) == list("zyxcba")


def test_the_comparison_shows_which_method_cuts_a_ring_into_one_way_arcs(run, file, open_page):
    ring = "".join(f"{k},{(k + 1) % 16},1\n" for k in range(16))
    page = open_page(run(file(ring)).folder / "report.html")
    assert page.inner_text("#method-q .one-way") == "4 one-way"
    assert page.locator("#method-cmsm .one-way").count() == 0
    page.select_option("#view", label="Q-max: 4 modules")
    assert page.locator("#map .disc[stroke-dasharray]").count() == 4


def test_exploring_by_mouse(cliques, open_page):
    page = open_page(cliques)
    assert "has 40 modules" in page.inner_text("#answer")
    page.get_by_label("Module 1: g1n").click()
    assert set(page.locator("#panel .chips span:not(.swatch)").all_inner_texts()) == {
        f"g1n{k}" for k in range(5)
    }
    assert page.locator("#map .links > g").count() == 2
    page.locator("#panel .cycles").last.locator("button").first.click()
    assert page.locator("#map .traced > g").count() == 3  # Round the shortcut.
    page.click("#panel table button >> text=2: g2n")
    assert page.inner_text("#panel h3").startswith("Module 2: g2n")
    page.click("text=List all its nodes")
    assert set(listed(page)) == {f"g2n{k}" for k in range(5)}


def test_exploring_by_keyboard(cliques, open_page):
    page = open_page(cliques)
    page.focus("#zoom-out")
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert page.inner_text("#panel h3").startswith("Module 1: g1n")
    page.keyboard.press("Escape")
    assert page.locator("#map [aria-pressed=true]").count() == 0
    page.focus("#search")
    page.keyboard.type("g39n")
    page.keyboard.press("Enter")  # This module is too light to have been on the map.
    assert page.get_attribute("#map [aria-pressed=true]", "aria-label").startswith("Module 39")
    page.focus("#panel .cycles button")
    page.keyboard.press("Space")
    assert "g39n" in page.text_content("#panel .ring")
    node = page.inner_text("#panel h3")
    page.focus("#view")
    page.keyboard.press("End")
    assert page.inner_text("#panel h3") == node
    assert page.locator("#view option:checked").inner_text().startswith("Q-max")


def test_no_name_on_the_map_covers_another(cliques, open_page):
    script = "texts => texts.map(text => text.getBoundingClientRect().toJSON())"
    boxes = open_page(cliques).eval_on_selector_all("#map .names text", script)
    assert len(boxes) >= 20
    for one, other in combinations(boxes, 2):
        across = min(one["right"], other["right"]) - max(one["left"], other["left"])
        down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
        assert min(across, down) < 4  # Letters fill less than their boxes.


def test_a_series_shows_its_turns(tmp_path, open_page):
    ring = cyclemod.datasets.driven_ring(30_000, force=4)
    cyclemod.analyse(ring, sequence=True, periodic="angle", states=24, lag="auto", output=tmp_path)
    page = open_page(tmp_path / "report.html")
    turns = int(re.search(r"(\d+) net turns", page.inner_text("#answer"))[1])
    assert abs(turns - ring["turns"].iloc[-1]) <= 1  # The last turn is unfinished.
    assert "lower bound" in page.inner_text("p:has-text('entropy production rate is')")
    page.click("#panel .cycles button")
    assert page.locator("#map .traced > g").count() == 4
