"""Bytes into text and back, so that what was not edited keeps its bytes."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from ..._base.messages import setting
from ...errors import InputError

READ_FORMATS = "CSV, xlsx, xls, ods, HTML, Parquet, JSON or iCalendar"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254")
_EAST_ASIAN = ("cp932", "gb18030", "cp949", "cp950")
_POLISH = rb"[A-Za-z][\xb3\xb9\xbf][a-z]"  # in Windows-1252, these are signs and no letters


class Encoding(NamedTuple):
    codec: str = "utf-8"
    mark: bytes = b""
    doubt: str | None = None  # a warning, where the file does not settle it

    def decode(self, data: bytes, name: str) -> str:
        try:
            return str(memoryview(data)[len(self.mark) :], self.codec, self._errors)
        except UnicodeError as error:
            raise InputError(f"{name} is not valid {self.codec}: {error}", name) from None

    def encode(self, text: str) -> bytes:
        try:
            return self.mark + text.encode(self.codec, self._errors)
        except UnicodeEncodeError as error:
            raise InputError(
                f'"{text[error.start : error.end]}" cannot be written in {self.codec}, the '
                "input's encoding. Save the input as UTF-8, or give its " + setting("encoding")
            ) from None

    @property
    def _errors(self) -> str:
        return "strict" if self.codec.startswith(("utf-16", "utf-32")) else "surrogateescape"


def decodings(data: bytes, name: str, declared: str | None) -> list[Encoding]:
    """The encodings that the bytes could be in, the likeliest first."""
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return [Encoding(codec, mark)]
    head = data[:1000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:
        return [Encoding("utf-16-be" if even > odd else "utf-16-le")]
    if declared is not None:
        try:
            "".encode(declared)
            return [Encoding(codecs.lookup(declared).name.removesuffix("-sig"))]
        except (LookupError, ValueError):
            advice = setting("encoding", "utf-8") + " or " + setting("encoding", "cp1250")
            raise InputError(f'there is no encoding "{declared}": try ' + advice, name) from None
    if data.isascii():
        return [Encoding()]
    text = data.decode("utf-8", "surrogateescape")
    stray = re.search("[\udc80-\udcff]", text)
    if not stray:
        return [Encoding()]
    sample = "".join(re.findall(r"[^\x00-\x7f]+", text[: stray.start() + 2**20]))
    if 2 * len(re.findall("[\udc80-\udcff]", sample)) < len(sample):
        line = text.count("\n", 0, stray.start()) + 1
        return [Encoding(doubt=f"line {line} has a byte that is not UTF-8; it is kept as it is")]
    advice = "If names look wrong, give " + setting("encoding")
    pages = ["cp1250"] * bool(re.search(_POLISH, data[: 2**20]))
    pages += [*_CODE_PAGES, *(page for page in _EAST_ASIAN if _keeps_bytes(data, page))]
    return [
        Encoding(page, doubt=f"{name} is not UTF-8, and is read as {page}. " + advice)
        for page in dict.fromkeys(pages)
    ]


def _keeps_bytes(data: bytes, codec: str) -> bool:
    try:
        return not data[:1000].isascii() and data.decode(codec).encode(codec) == data
    except UnicodeError:
        return False


def markup_text(data: bytes, name: str, declared: str | None) -> tuple[str, list[str]]:
    """The text of HTML or XML, and any warning about its encoding.

    Bytes that are valid UTF-8 are taken as such, since a page often keeps a stale label.
    """
    encoding = decodings(data, name, declared)[0]
    label = re.search(
        rb"""(?i)<[^<>]{0,200}?(?:charset|encoding)\s*=\s*["']?([\w-]+)""", data[:4096]
    )
    if encoding.doubt and label:
        with suppress(LookupError):
            codec = codecs.lookup(label[1].decode()).name
            if re.match(r"cp\d|iso8859|koi8|mac-|shift_jis|euc|gb|big5", codec):
                # Browsers, and so those who write pages, mean Windows-1252 by Latin-1.
                encoding = Encoding("cp1252" if codec == "iso8859-1" else codec)
    return encoding.decode(data, name), [encoding.doubt] if encoding.doubt else []
