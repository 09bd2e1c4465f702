"""A workbook as a zip archive of parts that link to each other."""

from __future__ import annotations

import posixpath
from collections.abc import Mapping
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from defusedxml.ElementTree import fromstring

from ... import limits

WORKBOOK = "xl/workbook.xml"


class Package:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self._archive = ZipFile(BytesIO(data))
        # Excel minds neither the case of a path nor which way its slashes lean.
        self._members = {_plain(member.filename): member for member in self._archive.infolist()}

    def __contains__(self, path: str) -> bool:
        return _plain(path) in self._members

    def __reduce__(self) -> tuple[type[Package], tuple[bytes]]:
        return Package, (self.data,)

    def enforce_limit(self, name: str) -> None:
        size = sum(member.file_size for member in self._archive.infolist())
        limits.enforce(size, limits.BYTES, "bytes", f"{name}, unpacked,", name)
        for member in self._archive.infolist():
            with self._archive.open(member) as part:  # which also catches a size that was a lie
                while part.read(2**24):
                    pass

    def text(self, path: str) -> str:
        """Empty for a part that is not there."""
        return self._read(path).decode("utf-8", "surrogateescape") if path in self else ""

    def links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that one refers to, by the id of the link."""
        folder, file = posixpath.split(path)
        if (listing := f"{folder}/_rels/{file}.rels") not in self:
            return {}
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in fromstring(self._read(listing))
        }

    def sheets(self) -> dict[str, str]:
        """The path of each sheet by its title. Empty for other kinds of archive, such as ods."""
        if WORKBOOK not in self:
            return {}
        links = self.links(WORKBOOK)
        return {
            sheet.get("name", ""): links[value][1]
            for sheet in fromstring(self._read(WORKBOOK)).iterfind("{*}sheets/{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id") and value in links
        }

    def changed(self, parts: Mapping[str, str | None], packed: bool = True) -> bytes:
        """A copy in which these parts have other text. None leaves one out."""
        texts = {_plain(path): text for path, text in parts.items()}
        result = BytesIO()
        with ZipFile(result, "w", ZIP_DEFLATED if packed else ZIP_STORED) as copy:
            for path, member in self._members.items():
                if path not in texts:
                    data = self._read(path)
                elif (text := texts[path]) is not None:
                    data = text.encode("utf-8", "surrogateescape")
                else:
                    continue
                # A name alone would stamp the part with the time of writing.
                copy.writestr(ZipInfo(member.filename, member.date_time), data, copy.compression)
        return result.getvalue()

    def _read(self, path: str) -> bytes:
        return self._archive.read(self._members[_plain(path)])


def _plain(path: str) -> str:
    return path.replace("\\", "/").lower()
