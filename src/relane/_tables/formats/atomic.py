"""Writing files so that a crash or a full disk leaves the old ones whole."""

from __future__ import annotations

import errno
import os
import secrets
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path


def write_all(files: Mapping[Path, bytes]) -> None:
    """Replace the files. None is touched until all are safely on the disk."""
    drafts: dict[Path, Path] = {}
    devices = {}
    path = None
    try:
        for path, data in files.items():
            if _is_stream(path):
                devices[path] = data
                continue
            target = Path(os.path.realpath(path))  # a link goes on pointing at the file
            draft = drafts[target] = target.with_name(f".relane-{secrets.token_hex(6)}.tmp")
            _write_draft(draft, target, data)
        for path, data in devices.items():
            path.write_bytes(data)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _is_stream(path: Path) -> bool:
    """A device or a pipe must stay one, and so must a redirected standard output."""
    return str(path).startswith(("/dev/std", "/dev/fd/")) or (path.exists() and not path.is_file())


def _write_draft(draft: Path, target: Path, data: bytes) -> None:
    old = target.stat() if target.exists() else None
    if old and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    mode = stat.S_IMODE(old.st_mode) if old else 0o666
    with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if old:
        with suppress(OSError, AttributeError):  # only some may, and Windows has no owners
            os.chown(draft, old.st_uid, old.st_gid)
        with suppress(OSError):  # some shared drives have no modes
            draft.chmod(mode)
