"""The parts from which an input builds its own section of the report."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str
    is_note: bool = False


class Picture(NamedTuple):
    #: A key of `Account.pictures`.
    name: str
    description: str
    width: str = "100%"


class Table(NamedTuple):
    title: str
    rows: pd.DataFrame
    #: The column of `rows` under each heading.
    columns: dict[str, str]


class Section(NamedTuple):
    #: Its word in the page's list of contents.
    link: str
    title: str
    #: Tables stand side by side.
    parts: Sequence[Heading | Paragraph | Picture | list[Table]]
