"""Writing files so that a crash or a full disk leaves the old ones whole."""

from __future__ import annotations

import errno
import os
import secrets
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from .streams import is_stream, write_stream

_ACL = "system.posix_acl_access"


def write_all(files: Mapping[Path, bytes]) -> None:
    """Replace the files. None is touched until all are safely on the disk."""
    drafts: dict[Path, Path] = {}
    streams = {}
    path = None
    try:
        for path, data in files.items():
            if is_stream(path):
                streams[path] = data
                continue
            target = Path(os.path.realpath(path))  # a link goes on pointing at the file
            draft = drafts[target] = target.with_name(f".relane-{secrets.token_hex(6)}.tmp")
            _write_draft(draft, target, data)
        for path, data in streams.items():
            write_stream(path, data)
        for path in list(drafts):
            if _would_lock_out(drafts[path], path):
                _copy_in(drafts.pop(path), path)
            else:
                drafts[path].replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, target: Path, data: bytes) -> None:
    exists = target.exists()
    if exists and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    mode = 0o600 if exists else 0o666  # no one else may read it before it has the old one's rights
    with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if exists:
        _copy_rights(target, draft)


def _copy_rights(target: Path, draft: Path) -> None:
    """As far as the system allows: only root gives a file away, and some drives have no modes."""
    old = target.stat()
    for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
        with suppress(OSError, AttributeError):  # Windows has no owners
            os.chown(draft, owner, group)
    with suppress(OSError, AttributeError):
        os.removexattr(draft, _ACL)  # the folder may have given it one
    for name in _attributes(target):
        with suppress(OSError):
            os.setxattr(draft, name, os.getxattr(target, name))
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))


def _attributes(path: Path) -> list[str]:
    """The extended attributes, among which Linux keeps the access control list."""
    with suppress(OSError, AttributeError):
        return os.listxattr(path)
    return []


def _would_lock_out(draft: Path, target: Path) -> bool:
    """Whether the old owner or group would lose rights that the draft could not be given."""
    if not target.exists():
        return False
    old, new = target.stat(), draft.stat()
    owner, group, others = (old.st_mode >> shift & 0o6 for shift in (6, 3, 0))
    has_list = _ACL in _attributes(target)
    return (new.st_uid != old.st_uid and (has_list or group != owner)) or (
        new.st_gid != old.st_gid and (has_list or others != group)
    )


def _copy_in(draft: Path, target: Path) -> None:
    """Write into the old file, which keeps all its rights. The draft stays until that is done."""
    try:
        with open(os.open(target, os.O_WRONLY), "wb") as file:
            file.write(draft.read_bytes())
            file.truncate()
            os.fsync(file.fileno())
    except OSError as error:
        raise OSError(error.errno, f"{error.strerror}. The new content is in {draft}") from None
    draft.unlink()
