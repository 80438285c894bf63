import numpy as np
import pytest

from cyclemod._utils.messages import collected
from cyclemod.io import source

WESTERN = ["Zoë", "São Paulo", "€", "ß", "°C", "ÀÉÎ", "“q”", "½", "a", "$x_1$", "{{7}}", "%%%"]
OTHERS = ["東京", "Москва", "αβγ", "😀", "القاهرة", "→", "Łódź"]


def text_of(path):
    with collected():
        return source.Source(path).text(10**6)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_short_tables_of_odd_names_are_decoded_rightly(file, encoding):
    rng, pool = np.random.default_rng(0), WESTERN + OTHERS * (encoding != "cp1252")
    for _ in range(200):
        rows = rng.choice(rng.choice(pool, 3), (rng.integers(1, 9), 2))
        text = "".join(f"{first},{second}\n" for first, second in rows)
        assert text_of(file(text.encode(encoding))) == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_the_first_accent_may_come_late_and_between_two_blocks(file, monkeypatch, encoding):
    monkeypatch.setattr(source, "_BLOCK", 64)
    for length in range(250, 260):
        text = "a" * length + "é\n" + "b,c\n" * 50
        assert text_of(file(text.encode(encoding))) == text
