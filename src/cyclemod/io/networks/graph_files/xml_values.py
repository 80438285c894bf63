"""What GraphML and GEXF share: one graph in safely parsed XML, and values of declared types."""

from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from cyclemod._utils import limits
from cyclemod.errors import InputError
from cyclemod.io.source import Source

_WHOLE = ("int", "integer", "long", "short", "byte", "biginteger")
_REAL = ("float", "double", "bigdecimal")
TRUTH = {"true": True, "1": True, "false": False, "0": False}


def parse_xml(source: Source) -> tuple[Element, Element]:
    """Return the document and its one graph. Search them with {*}, as namespaces vary."""
    try:
        root = fromstring(source.read(limits.DOCUMENT_BYTES).lstrip())
    except DefusedXmlException:
        raise InputError("it declares XML entities, which we do not expand") from None
    graphs = root.findall("{*}graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} graphs, and one is needed")
    return root, graphs[0]


def typed(text: str | None, kind: str) -> Any:
    """Return a value as its declared type, or as text if it is not of that type; None if empty.

    A bad value thus matters only if its attribute is used.
    """
    kind = kind.lower()
    if text is None or (kind != "string" and not text.strip()):
        return None
    if kind == "boolean":
        return TRUTH.get(text.strip().lower(), text)
    if kind in _WHOLE:
        with suppress(ValueError):
            return int(text)
    if kind in _WHOLE + _REAL:
        with suppress(ValueError):
            return float(text)
    return text
