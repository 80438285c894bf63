"""Options as Python's keywords: refuse unknown ones, and spell them so in messages."""

import difflib
import re
from collections.abc import Mapping
from typing import Any

from cyclemod._utils.declaration import Group
from cyclemod._utils.flags import Flag, flags_by_key, flags_of
from cyclemod.options import NO_CLOCK, RUN_OPTIONS, UNWEIGHTED

#: Quoted text is the user's, and stays. A flag may have a value or a placeholder after it.
_MENTION = re.compile(
    r"""(?<!\w)'[^']*'(?!\w)|(?<![\w-])--(?P<no>no-)?(?P<key>[a-z]+(?:-[a-z]+)*)"""
    r"""(?: (?P<value>'[^']*'|\d+(?:\.\d+)?\w*|[A-Z]+(?::[A-Z]+)?\b|[a-z]+|[.,](?!\w)))?"""
)
_FLAGS = flags_by_key(RUN_OPTIONS)


def refuse_unknown(function: str, keywords: Mapping[str, Any], known: Mapping[str, Any]) -> None:
    for key in keywords.keys() - known.keys():
        close = difflib.get_close_matches(key, known, 1)
        hint = "".join(f"; did you mean {name!r}?" for name in close)
        raise TypeError(f"{function}() got an unexpected keyword argument {key!r}{hint}")


def as_keywords(message: str, group: type[Group] | None, renamed: Mapping[str, str]) -> str:
    """The function takes the options of `group`. `renamed` has its own words for some flags.

    >>> as_keywords("pass --lag auto or --no-header, but '--lag' is a name", None, {})
    "pass lag='auto' or header=False, but '--lag' is a name"
    >>> from cyclemod.options import NetworkOptions
    >>> as_keywords("--min-stay must be 1; pass --rates", NetworkOptions, {})
    "min_stay must be 1; pass kind='rates'"
    """
    of_group = {flag.key: flag for flag in flags_of(group)} if group else {}

    def keyword(mention: re.Match[str]) -> str:
        key, value = (mention["key"] or "").replace("-", "_"), mention["value"]
        if key not in _FLAGS and key not in renamed:
            return mention[0]
        rest, flag = f" {value}" if value else "", of_group.get(key) or _FLAGS.get(key)
        if key in renamed or flag is None:
            return renamed[key] + rest
        name = flag.option if key in of_group else key
        if flag.values.typed is bool:
            meaning = key in of_group and flag.means
            return f"{name}={meaning or not mention['no']!r}{rest}"
        if not value or not _is_value(flag, value):
            is_subject = not mention.start() or message[: mention.start()].endswith(": ")
            return (name if is_subject else f"`{name}`") + rest
        is_literal = value.isdecimal() or value.isupper() or value.startswith("'")
        return f"{name}={value if is_literal else repr(value)}"

    return _MENTION.sub(keyword, message)


def _is_value(flag: Flag, word: str) -> bool:
    """A word in lower case is the next of the sentence, unless the option takes it."""
    is_prose = word.isalpha() and word.islower()
    return not is_prose or word in (UNWEIGHTED, NO_CLOCK, *flag.values.metavar.split("|"))
