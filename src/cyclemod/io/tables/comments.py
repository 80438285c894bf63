"""Tell the comments of a text table from rows that start like one, such as "#tag" or "#N/A"."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass

from cyclemod.io.source import Source

#: What every comment starts with, and some rows too. Text pasted from Markdown has its fence.
MARKS = ("#", "%", "//", "@", "```")
MARKED = r"^\s*([#%@]|//|```)"
_PLAIN = re.compile(r"\s*([#%]+(\s|$)|##|%%|//|#!|```)")
#: A blank follows the mark, which is seldom so in a name.
_CERTAIN = re.compile(r"\s*([#%]+|//+|#!|```\w*)( |$)")
SPREADSHEET_ERROR = r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|NV\b|WERT!|BEZUG!)"
#: Marks of a missing value that name nothing, and then also those that are words or symbols.
MISSING = rf"NA|[nN]/[aA]|<NA>|NaT|-?nan|NaN|NAN|NULL|null|\\N|{SPREADSHEET_ERROR}"
MARK = rf"(?i)^({MISSING}|none|missing|[-?.])$"
#: GROMACS writes .xvg files for Grace, whose commands start with @. Elsewhere that starts a name.
_XVG_SIGNATURE = r'(?m)^@\s*(TYPE\s+xy|(title|[xy]axis\s+label|s\d+\s+legend)\s+")'
KONECT_HEADER = r"%\s*(sym|asym|bip)(?:[\s,]+(\w+))?\s*$"
_ADJACENCY_DATE = r"# GMT \w{3} \w{3} +\d+ [\d:]{8} \d{4}"


def adjacency_preamble(lines: list[str]) -> list[str]:
    """Return the command line and the date, if the lines start as networkx's adjacency lists do."""
    return lines[:2] if len(lines) > 1 and re.match(_ADJACENCY_DATE, lines[1]) else []


def is_xvg(source: Source) -> bool:
    return re.search(_XVG_SIGNATURE, source.head_text) is not None


@dataclass(frozen=True)
class CommentRule:
    xvg: bool
    #: Whether # and % also begin names here, so that only a plain comment is one.
    only_plain: bool = False
    #: Splits a line into its cells.
    split: Callable[[str], list[str]] = str.split
    #: Names that are known to occur, however they start.
    names: Collection[str] = ()
    #: Lines that the format makes comments, however they start.
    preamble: Collection[str] = ()

    def holds(self, line: str) -> bool:
        """Whether a line is a comment."""
        if line in self.preamble:
            return True
        start = line.lstrip()
        if not start.startswith(MARKS) or re.match(SPREADSHEET_ERROR, start):
            return False
        if start.startswith("@"):
            return self.xvg
        if self.names and self.split(line)[0].strip() in self.names:
            return False
        return not self.only_plain or _PLAIN.match(line) is not None

    def could_be_row(self, comment: str, like: list[str]) -> bool:
        """Whether a comment has the shape of the row `like`."""
        if comment in self.preamble or _CERTAIN.match(comment) or comment.lstrip().startswith("@"):
            return False
        return any(map(str.isalnum, comment)) and len(self.split(comment)) == len(like)
