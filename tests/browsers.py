"""Open our pages in Chromium and in Firefox, at the width of a desktop and a phone."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

PROGRAMS = {
    "chromium": shutil.which("chromium") or shutil.which("chromium-browser"),
    "firefox": shutil.which("firefox-esr") or shutil.which("firefox"),
}
HEIGHT = 800


@pytest.fixture(scope="module", params=PROGRAMS)
def browser(request):
    if not (program := PROGRAMS[request.param]):
        pytest.skip(f"needs {request.param}")
    with sync_playwright() as playwright:
        channel = "moz-firefox" if request.param == "firefox" else None
        launched = getattr(playwright, request.param).launch(
            executable_path=program, channel=channel
        )
        yield launched
        launched.close()


@pytest.fixture(params=[1280, 375], ids=["desktop", "phone"])
def open_page(browser, request):
    """Open a file, and fail on any error, dialog or request to a server."""
    faults = []
    page = browser.new_page(viewport={"width": request.param, "height": HEIGHT})
    page.set_default_timeout(20_000)
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    local = ("file:", "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request))

    def visit(path):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= request.param
        return page

    yield visit
    page.close()
    assert not faults


def is_in_view(part):
    top, bottom = part.evaluate(
        "e => [e.getBoundingClientRect().top, e.getBoundingClientRect().bottom]"
    )
    return top >= -1 and bottom <= HEIGHT + 1
