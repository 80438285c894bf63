import re
from itertools import combinations, permutations
from xml.etree import ElementTree

import pandas as pd
import pytest
from browsers import is_in_view
from conftest import HOSTILE, TRIANGLES

import cyclemod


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
    assert page.inner_text("#node-list .found") == "1–50 of 126"
    page.click("#node-list .next")
    assert page.inner_text("#node-list .found") == "51–100 of 126"
    page.fill("#node-list input", "N11")
    assert listed(page) == ["n11", *(f"n11{k}" for k in range(10))]
    page.fill("#node-list input", "component=1")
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
    page.focus("#save-map")
    for key in ("Tab", "ArrowRight", "Enter"):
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


def test_a_warning_stands_with_its_method(run, file, open_page):
    page = open_page(
        run(file(TRIANGLES + "a,p,1\na,q,1\nA,b,1\n"), "--exact").folder / "report.html"
    )
    first, others = page.inner_text("#beware"), page.inner_text("#other-warnings")
    assert ("look alike" in first, "look alike" in others) == (True, False)
    assert ("acyclic" in first, "acyclic" in others) == (False, True)
    assert "CMSM" in page.inner_text("#other-warnings h3")


def test_every_module_of_every_method_can_be_found_by_name_and_kind(run, file, open_page):
    pairs = "".join(f"p{k}a,p{k}b,{200 - k}\np{k}b,p{k}a,1\n" for k in range(130))
    ring = "".join(f"r{k},r{(k + 1) % 16},500\n" for k in range(16))
    page = open_page(run(file(pairs + ring), "--exact").folder / "report.html")
    assert page.inner_text("#module-list .found") == "1–50 of 131"
    page.fill("#module-list input", "p129a")
    page.locator("#module-table td button").press("Enter")
    assert page.inner_text("#panel h3") == "Module 130: p129a, p129b"
    assert is_in_view(page.locator("#map [aria-pressed=true] .disc"))
    page.select_option("#table-view", label="Q-max: 134 modules")
    page.fill("#module-list input", "kind=one-way")
    kinds = pd.Series(page.locator("#module-table td:nth-child(3)").all_inner_texts())
    assert set(kinds) == {"one-way"}
    page.fill("#search", "r0, ")
    page.keyboard.press("Enter")
    assert "one-way" in page.inner_text("#panel")


def test_links_and_cycles_are_listed_or_counted(tmp_path, open_page):
    """A hub's clique has links with twelve others, which lie on light cycles."""
    edges = [
        (f"g{k}n{x}", f"g{k}n{y}", 99) for k in range(13) for x, y in permutations(range(5), 2)
    ]
    edges += [(*pair, 1) for k in range(1, 13) for pair in permutations(["g0n0", f"g{k}n0"])]
    result = cyclemod.analyse(edges, method="auto", steps=10**6, all_cycles=True, output=tmp_path)
    page = open_page(tmp_path / "report.html")
    page.fill("#search", "g0n0")
    page.locator("#panel .more", has_text="Show all 12").first.click()
    assert page.locator("#panel table tr").count() == 1 + 12
    found = sum("g0n0" in path for path in result.cycles["nodes"])
    left_out, total = re.search(
        r"leaves out (\d+) of the (\d+)", page.inner_text("#panel")
    ).groups()
    assert int(total) == found
    page.locator("#panel .more").first.click()
    assert page.locator("#panel .cycles").first.locator("li").count() == found - int(left_out)


def test_a_cycle_is_a_few_keys_away_and_stays_in_view_and_in_the_address(cliques, open_page):
    page = open_page(cliques)
    page.focus("#to-cycles")
    for key in ("Enter", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert page.locator("#panel .ring").count() == 1
    page.get_by_label("Module 1: g1n").click()
    page.locator("#panel .cycles button").nth(3).click()  # It lies inside the module.
    cycle = page.inner_text("#panel [aria-pressed=true]")
    for _ in range(2):
        assert page.inner_text("#panel [aria-pressed=true]") == cycle
        assert page.locator("#map .traced > g").count() == cycle.count("→")
        assert set(cycle.split(" → ")) <= set(page.locator("#map .names text").all_text_contents())
        assert is_in_view(page.locator("#map"))
        page.click("nav >> text=Nodes")
        page.reload()


def test_the_map_is_saved_as_it_is_shown_and_the_figures_are_linked(cliques, open_page):
    page = open_page(cliques)
    page.locator("#panel .cycles").last.locator("button").first.click()
    # The page's own button makes the file. Only the browser's dialog is left out.
    page.evaluate("() => { URL.createObjectURL = (file) => ((window.saved = file), '#') }")
    page.evaluate("() => { HTMLAnchorElement.prototype.click = () => {} }")
    page.click("#save-map")
    saved = ElementTree.fromstring(page.evaluate("saved.text()"))
    assert saved.tag == "{http://www.w3.org/2000/svg}svg"
    assert len(saved.find(".//*[@class='traced']")) == page.locator("#map .traced > g").count() > 1
    links = page.eval_on_selector_all("a[href$='g']", "all => all.map(a => a.getAttribute('href'))")
    figures = {path.name for path in cliques.parent.iterdir() if path.suffix in (".png", ".svg")}
    assert figures == {link for link in links if not link.startswith("#")}


def test_names_with_a_long_common_start_can_be_told_apart(run, file, open_page):
    start = "Federal Ministry of Very Long Names, " * 9
    edges = TRIANGLES.translate({ord(k): f'"{start}{k}"' for k in "abcxyz"})
    page = open_page(run(file(edges), "--exact").folder / "report.html")
    assert len(set(page.locator("#map .discs title").all_text_contents())) == 2
    page.locator("#map [role=button]").first.click()
    assert len(set(page.locator("#panel .chips button").all_inner_texts())) == 3
    page.click("#panel .cycles button")
    assert len(set(page.locator("#map .names text").all_text_contents())) == 3 + 1
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    cells = page.locator("#node-table td:first-child")
    assert all(
        cells.evaluate_all("all => all.map(cell => cell.scrollWidth <= cell.clientWidth + 1)")
    )
