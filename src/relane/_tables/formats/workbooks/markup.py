"""Finding things in the XML of a workbook by pattern, so that all else keeps its bytes."""

from __future__ import annotations

import re
from functools import cache

from ..grids import Area

MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_CORNER = r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})"


@cache
def element(name: str) -> re.Pattern[str]:
    """An element that never nests in itself: its prefix, attributes and content."""
    content = rf"([^<]*+(?:<(?!/?\1{name}[\s/>])[^<]*+)*+)"
    return re.compile(rf"<(\w++:|){name}((?:\s[^<>]*?)?)(?:/>|>{content}</\1{name}\s*>)")


@cache
def opening(name: str) -> re.Pattern[str]:
    """The first tag of an element."""
    return re.compile(rf"<(?:\w++:)?(?:{name})(?=[\s/>])[^<>]*+>")


def attribute(tag: str, name: str) -> str | None:
    found = _attribute(name).search(tag)
    return found[2] if found else None


def with_attribute(tag: str, name: str, value: object) -> str:
    """The tag with another value for an attribute that it has."""
    return _attribute(name).sub(lambda old: f"{old[1]}{value}", tag, count=1)


@cache
def _attribute(name: str) -> re.Pattern[str]:
    return re.compile(rf"""(\s{name}\s*=\s*["'])([^"']*)""")


@cache
def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1


@cache
def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def area_of(reference: str | None) -> Area | None:
    """The cells of ``B2``, ``$A$1:$C$9`` or ``A:C``."""
    if found := re.fullmatch(r"\$?([A-Za-z]{1,3}):\$?([A-Za-z]{1,3})", reference or ""):
        return Area(0, column_index(found[1]), MOST_ROWS - 1, column_index(found[2]))
    if found := re.fullmatch(f"{_CORNER}(?::{_CORNER})?", reference or ""):
        left, right = column_index(found[1]), column_index(found[3] or found[1])
        return Area(int(found[2]) - 1, left, int(found[4] or found[2]) - 1, right)
    return None


def storable(text: str) -> str:
    """The text with Excel's own escapes for what XML cannot hold."""
    return _NOT_XML.sub(lambda character: f"_x{ord(character[0]):04X}_", text)
