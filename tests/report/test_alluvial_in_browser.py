import pytest
from oracles import planted_events, steady_groups

import cyclemod
from cyclemod._utils.messages import collected


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Five nodes change sides at time 2."""
    folder, groups = tmp_path_factory.mktemp("periods"), steady_groups(3, 20, 4)
    groups[2:, :5] = 1
    events, options = planted_events(groups, 60, 0.1), {"time": "time", "method": "auto"}
    with collected():
        cyclemod.analyse(events, period=1, output=folder / "whole", **options)
        halves = [
            cyclemod.analyse(half, **options) for _, half in events.groupby(events["time"] > 2)
        ]
        cyclemod.compare(*halves, names=["<early>", "late"], output=folder / "changes")
    return folder


@pytest.fixture(params=["whole/report.html", "changes/compare.html"])
def page(request, folder, open_page):
    return open_page(folder / request.param)


def followed_modules(page):
    return page.locator("#followed td:nth-child(2)").all_inner_texts()


def test_a_click_follows_a_module_and_then_a_node(page):
    lanes = page.locator("#alluvial .lanes > g")
    lanes.first.locator("rect").first.click()
    sizes = page.locator("#followed td:nth-child(4)").all_inner_texts()
    assert (sizes[0], sizes[-1]) == ("20", "25")
    assert set(page.locator("#followed .chips button").all_inner_texts()) == set("01234")
    page.click("#followed .chips button >> text=3")
    for _ in range(2):
        assert page.inner_text("#followed h3") == "3"
        assert len(set(followed_modules(page))) == 2
        assert "C" in page.get_attribute("#alluvial .course", "d")
        page.reload()


def test_the_keyboard_does_too(page):
    page.focus("#save-alluvial")
    page.keyboard.press("Tab")
    if (
        page.evaluate("document.activeElement.className") == "wide"
    ):  # Firefox stops where it scrolls.
        page.keyboard.press("Tab")
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert page.locator("#followed td:nth-child(4)").all_inner_texts()[-1] == "15"
    page.keyboard.press("Escape")
    assert not followed_modules(page)
    page.fill("#course-search", "59")
    page.keyboard.press("Enter")
    assert page.inner_text("#followed h3") == "59"
    assert "moved" not in page.inner_text("#followed")
