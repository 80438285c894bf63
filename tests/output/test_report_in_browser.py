import shutil

import pytest
from conftest import HOSTILE, TRIANGLES
from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def open_page(browser):
    """Open a file with no network, and fail on any error, dialog or further request."""
    faults = []
    page = browser.new_page(offline=True)
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request))

    def visit(path):
        page.goto(path.as_uri())
        return page

    yield visit
    page.close()
    assert not faults


def listed(page):
    return page.locator("#node-table td:first-child").all_inner_texts()


def test_names_stay_text(run, hostile, open_page):
    result = run(hostile, "--exact")
    page = open_page(result.folder / "report.html")
    assert set(listed(page)) == set(HOSTILE)
    assert HOSTILE[0] in page.inner_text("#modules-cmsm")
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [
        True,
        True,
    ]
    other = run(hostile, "--steps", 1000, out="other")
    changes = run(result.folder, other.folder, command="compare", out="changes")
    assert HOSTILE[0] in open_page(changes.folder / "compare.html").inner_text("body")


def test_search_sort_and_pages(run, file, open_page):
    ring = "".join(f"n{k},n{(k + 1) % 120},1\n" for k in range(120))
    page = open_page(run(file(TRIANGLES + ring), "--exact").folder / "report.html")
    assert page.inner_text("#found") == "1–50 of 126"
    page.click("#next")
    assert listed(page)[0] == "n50"
    page.fill("#search", "N11")
    assert listed(page) == ["n11", *(f"n11{k}" for k in range(10))]
    page.fill("#search", "component=1")
    for _ in range(2):
        page.click("#node-table th button >> text=node")
    assert listed(page) == list("zyxcba")


def test_modules_through_which_flow_passes_one_way_stand_out(run, file, open_page):
    ring = "".join(f"{k},{(k + 1) % 16},1\n" for k in range(16))
    page = open_page(run(file(ring)).folder / "report.html")
    assert page.locator("#modules-q .one-way").count() == 4
    assert page.locator("#modules-cmsm .one-way").count() == 0
