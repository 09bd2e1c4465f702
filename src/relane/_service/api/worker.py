"""A worker process. It answers one request at a time, until its input ends."""

from __future__ import annotations

import faulthandler
import gc
import os
import struct
import sys

from .. import limits
from ..replies import Reply, unexpected

REQUEST = struct.Struct("!16sdI")  # the route, the seconds allowed, and the length of the body
REPLY = struct.Struct("!HI")  # the status, and the length of the body


def main() -> None:
    source, sink = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)  # a stray print must not pass for a reply
    from .calls import answer

    answer("assign", b'{"lanes": 1, "bookings": [{"id": 1, "start": 0, "end": 1, "lane": 1}]}', 9)
    gc.freeze()  # all that is loaded by now stays, so it need not be scanned again
    reply = Reply(200, b"")  # the first says that the worker is ready
    while True:
        sink.write(REPLY.pack(reply.status, len(reply.body)) + reply.body)
        sink.flush()
        if len(header := source.read(REQUEST.size)) < REQUEST.size:
            return
        route, seconds, length = REQUEST.unpack(header)
        # The server stops a worker that is late. This ends one whose server has been killed.
        patience = seconds + 2 * limits.GRACE_SECONDS
        faulthandler.dump_traceback_later(patience, file=nowhere, exit=True)
        try:
            reply = answer(route.rstrip(b"\0").decode(), source.read(length), seconds)
        except Exception as error:
            reply = unexpected(error)
        faulthandler.cancel_dump_traceback_later()
