"""The report in Chromium: its size, the time to open it, and a reader's jobs on real networks."""

import shutil
import tempfile
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

import cyclemod
from benchmarks.inputs import FLIGHTS
from benchmarks.measure import row, timed
from cyclemod._utils.messages import collected

WIDTHS = {"desktop": 1280, "phone": 375}


def _jobs(page, use, node):
    """Yield whether each job worked. `use` is a click, or a key."""
    use(page.locator("#map [role=button]").nth(1))
    yield page.inner_text("#panel h3").startswith("Module 1:")
    yield all(page.locator(f"#panel {part}").count() for part in (".chips button", "td", "h4"))
    use(page.locator("#panel .cycles button").first)
    yield page.locator("#panel .ring").is_visible()
    page.fill("#search", node)
    use(page.locator("#matches button").first)
    yield page.inner_text("#panel h3") == node
    page.focus("#view")
    page.keyboard.press("End")
    yield page.locator("#map [aria-pressed=true]").count() == 1
    yield page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def _visit(browser, report, width, use, node):
    """Return the seconds to open it, and the failed jobs, errors and requests."""
    page, faults = browser.new_page(offline=True, viewport={"width": width, "height": 800}), []
    for event in ("pageerror", "console", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    page.on("request", lambda request: request.is_navigation_request() or faults.append(request))
    seconds = timed(partial(page.goto, report.as_uri()))[0]
    failed = sum(not worked for worked in _jobs(page, use, node)) if node else 0
    page.close()
    return seconds, failed + len(faults)


def rows(data):
    inputs = {"flights": (FLIGHTS, None)}
    for name in ("openflights", "fly-larva") if data else ():
        inputs[name] = [data / "labelled" / name / f"{own}.csv.gz" for own in ("edges", "labels")]
    inputs["10⁵ nodes"] = (cyclemod.datasets.planted(10**5)[0], None)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        report = Path(folder, "report.html")
        for name, (network, labels) in inputs.items():
            with collected():
                result = cyclemod.analyse(network, nodes=labels, output=folder)
            # Cycles are too rarely repeated in the largest for each module to have one to trace.
            node = str(result.nodes["bridge"].idxmax()) * (name != "10⁵ nodes")
            visits = [
                _visit(browser, report, width, use, node)
                for width in WIDTHS.values()
                for use in (lambda part: part.click(), lambda part: part.press("Enter"))
            ]
            yield row(f"{name}: size", report.stat().st_size / 1e6, most=10, unit=" MB")
            yield row(f"{name}: slowest opening", max(own for own, _ in visits), most=3, unit=" s")
            yield row(f"{name}: faults", sum(own for _, own in visits), most=0)
