import os
import stat
import struct
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from relane._tables.formats.atomic import write_all

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="owners, lists and /dev")
as_root = pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="plays two users")
ACL = "system.posix_acl_access"
COLLEAGUE, ME, TEAM = 60_001, 60_002, 60_003


def access_list(user):
    """The owner, the group and one more user may read and write, as Linux stores it."""
    entries = [(1, 6, -1), (2, 6, user), (4, 6, -1), (16, 6, -1), (32, 0, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def set_list(path, value, name=ACL):
    try:
        os.setxattr(path, name, value)
    except OSError:
        pytest.skip("this file system has no access control lists")


@contextmanager
def acting_as_me(groups):
    before = os.getgroups()
    os.setgroups(groups)
    os.setresgid(ME, ME, 0)
    os.setresuid(ME, ME, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)
        os.setresgid(0, 0, 0)
        os.setgroups(before)


@pytest.fixture
def theirs():
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        path = Path(folder, "plan.csv")
        path.write_bytes(b"the old plan")
        os.chown(path, COLLEAGUE, TEAM)
        path.chmod(0o660)
        yield path
        assert (os.listdir(folder), path.read_bytes()) == (["plan.csv"], b"new")


def rights(path):
    return path.stat().st_uid, path.stat().st_gid, stat.S_IMODE(path.stat().st_mode)


@as_root
def test_root_keeps_the_owner_the_group_the_mode_and_the_list(theirs):
    set_list(theirs, access_list(ME))
    inode = theirs.stat().st_ino
    write_all({theirs: b"new"})
    assert (rights(theirs), os.getxattr(theirs, ACL)) == ((COLLEAGUE, TEAM, 0o660), access_list(ME))
    assert theirs.stat().st_ino != inode


@as_root
def test_a_member_of_the_group_keeps_the_group_and_the_mode(theirs):
    with acting_as_me([TEAM]):
        write_all({theirs: b"new"})
    assert rights(theirs) == (ME, TEAM, 0o660)


@as_root
@pytest.mark.parametrize("groups", [[TEAM], []])
def test_a_colleague_who_shares_a_file_by_its_list_is_not_locked_out(theirs, groups):
    set_list(theirs, access_list(ME))
    with acting_as_me(groups):
        write_all({theirs: b"new"})
    assert (rights(theirs), os.getxattr(theirs, ACL)) == ((COLLEAGUE, TEAM, 0o660), access_list(ME))


def test_a_file_does_not_gain_the_list_of_its_folder():
    path = Path("plan.csv")
    path.write_bytes(b"old")
    set_list(".", access_list(ME), "system.posix_acl_default")
    write_all({path: b"new"})
    assert ACL not in os.listxattr(path)


def test_no_file_is_touched_unless_all_can_be_written():
    Path("a").write_bytes(b"old")
    with pytest.raises(FileNotFoundError):
        write_all({Path("a"): b"new", Path("missing/b"): b"new"})
    assert (os.listdir(), Path("a").read_bytes()) == (["a"], b"old")


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_standard_output_that_appends_goes_on_appending(name):
    Path("log").write_bytes(b"before\n")
    Path("link").symlink_to("/dev/stdout")
    program = (
        "from pathlib import Path; from relane._tables.formats.atomic import write_all;"
        f"print('first'); write_all({{Path({name!r}): b'\\x1b[2J\\n'}}); print('last')"
    )
    with open("log", "ab") as log:
        subprocess.run([sys.executable, "-c", program], stdout=log, check=True)
    assert Path("log").read_bytes() == b"before\nfirst\n\x1b[2J\nlast\n"


@pytest.mark.parametrize("codec", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", [lambda fd: f"/dev/fd/{fd}", lambda fd: os.ttyname(fd)])
def test_a_terminal_gets_no_escape_codes(name, codec):
    screen, terminal = os.openpty()
    write_all({Path(name(terminal)): "a\x1b[2J\u202e\tb\r\n".encode(codec)})
    assert os.read(screen, 100) == b"a\\x1b[2J\\u202e\tb\r\n"
    os.close(screen)
    os.close(terminal)
