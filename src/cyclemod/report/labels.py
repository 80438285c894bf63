"""Users' names as labels: on one line, short, and still different from each other."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

#: A Chinese, Japanese or Korean character is as wide as so many Latin letters.
_WIDE = 1.65
#: A cut goes back to the start of a word, if that is within so many characters.
_WORD = 6


def width_of(text: str) -> float:
    """Return it in Latin letters."""
    return sum(_WIDE if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def one_line(name: object) -> str:
    """Return a name without line breaks, and without the control characters that SVG refuses."""
    text = " ".join(str(name).split())
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)


def shortened(name: object, longest: int) -> str:
    text = one_line(name)
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def told_apart(names: Iterable[object], longest: int) -> list[str]:
    """Shorten names, and where that would make some equal, cut what they have in common.

    >>> told_apart(["Department of Energy", "Department of Education", "Department"], 14)
    ['Dep…Energy', 'Dep…Education', 'Department']
    """
    texts = list(map(one_line, names))
    long = list(dict.fromkeys(text for text in texts if len(text) > longest))
    cuts = dict(zip(long, _cut(long, longest), strict=True))
    uses, seen = Counter(cuts.values()), Counter[str]()
    for text, cut in cuts.items():
        if uses[cut] > 1:
            seen[cut] += 1
            cuts[text] = f"{cut[: max(longest - 4, 1)]} #{seen.total()}"
    return [cuts.get(text, text) for text in texts]


def _cut(texts: list[str], longest: int) -> list[str]:
    alike = defaultdict(list)
    for text in texts:
        alike[text[: longest // 2]].append(text)
    cuts = {text: shortened(text, longest) for text in texts}
    for group in alike.values():
        if len({cuts[text] for text in group}) == len(group) or longest < _WORD:
            continue
        common = os.path.commonprefix(group)  # noqa: RUF071  These are no paths.
        word = re.search(rf"(?<=[\W_])[^\W_]{{0,{_WORD}}}$", common)
        start, head = word.start() if word else len(common) - 1, common[: longest // 4]
        rests = _cut([text[start:] for text in group], longest - len(head) - 1)
        cuts |= {text: f"{head}…{rest}" for text, rest in zip(group, rests, strict=True)}
    return [cuts[text] for text in texts]
