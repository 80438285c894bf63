import html
import re

import numpy as np
from oracles import markov_chain

import cyclemod
from cyclemod._utils.messages import collected


def part(result, pattern):
    page = (result.folder / "report.html").read_text(encoding="utf-8")
    return html.unescape(re.search(pattern, page, re.DOTALL)[1])


def paragraph(result):
    return part(result, r'id="paragraph">(.*?)<')


def test_the_methods_say_what_was_asked_for_and_repeat_the_first_screen(run, flights):
    result = run(flights, "--method", "auto", "--modules", 4, "--steps", 10**4)
    assert "into 4 modules, as asked, at resolution 1." in paragraph(result)
    sentences = re.findall(r"<p>(.*?)</p>", part(result, r'id="certainty">(.*?)</section>'))
    assert len(sentences) == 3
    assert all(sentence in paragraph(result) for sentence in sentences[1:])
    assert paragraph(result).count(re.search(r"[\d.]+ standard", sentences[0])[0]) == 1


def test_the_methods_of_a_series_have_its_clock_its_states_and_its_test(run, file):
    rng = np.random.default_rng(0)
    values = np.tile(np.repeat([0, 9], 100), 40) + rng.normal(
        size=8000
    )  # Its stays are too regular.
    text = paragraph(
        run(file("\n".join(map(str, values))), "--sequence", "--dt", "2ps", "--method", "auto")
    )
    for words in ("2 ps apart", "k-means", "fails the Chapman–Kolmogorov test", " ps ("):
        assert words in text


def test_numbered_states_are_called_states_and_time_scales_get_a_table(run, file):
    chain = markov_chain(np.full((3, 3), 0.01) + 0.97 * np.eye(3), 20_000, 0)
    result = run(file("\n".join(map(str, chain))), "--sequence", "--method", "auto")
    assert set(result.table("modules")["name"]) == {"state 0", "state 1", "state 2"}
    assert part(result, r"Time scales at a lag(.*?)</table>").count("<tr>") == 1 + 2


def test_one_warning_at_most_gives_advice_on_the_lag():
    """Regular stays fail the Markov test, and noise makes the paper's methods cut them."""
    values = np.tile(np.repeat([0, 4], 100), 40) + np.random.default_rng(0).normal(size=8000)
    for lag in (None, 1):
        with collected():
            result = cyclemod.analyse(values, sequence=True, states=30, delay=0, lag=lag)
        assert sum("--lag" in warning for warning in result.summary["warnings"]) == 1
