"""Worker processes. Unlike ``concurrent.futures``, this pool can stop one and keep the rest."""

from __future__ import annotations

import asyncio
import os
import signal
import sys
from asyncio.subprocess import PIPE, Process
from contextlib import suppress

from .. import limits
from ..replies import Reply, log, refusal
from .worker import REPLY, REQUEST

# The worker finds relane where this process did.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__package__}.worker import main; main()"


class Workers:
    """Up to ``count`` processes. One is kept ready beyond those at work, and more start on need."""

    def __init__(self, count: int, deadline: float) -> None:
        self.count = count
        self.deadline = deadline
        self._turns = asyncio.Semaphore(count)
        self._idle: list[asyncio.Task[Process]] = []  # the last has worked most recently
        self._all: set[Process] = set()
        self._busy = 0

    def keep_one_ready(self) -> None:
        if not self._idle and self._busy < self.count:
            self._idle.append(asyncio.create_task(self._started()))

    async def ask(self, route: str, body: bytes) -> Reply:
        async with self._turns:
            self._busy += 1
            try:
                return await self._ask(await self._free_worker(), route, body)
            except (OSError, EOFError):
                log.error("a worker has died, and is replaced")
                return refusal(503, "the worker died, perhaps for want of memory: try again")
            finally:
                self._busy -= 1
                self.keep_one_ready()

    async def close(self) -> None:
        for starting in self._idle:
            starting.cancel()
        await asyncio.gather(*self._idle, return_exceptions=True)
        await asyncio.gather(*map(self._stop, list(self._all)))

    async def _ask(self, worker: Process, route: str, body: bytes) -> Reply:
        assert worker.stdin is not None
        reply = None
        try:
            async with asyncio.timeout(self.deadline + limits.GRACE_SECONDS):
                worker.stdin.write(REQUEST.pack(route.encode(), self.deadline, len(body)) + body)
                reply = await _reply_of(worker)
        except TimeoutError:
            return refusal(413, f"the request takes more than the limit of {self.deadline:g} s")
        finally:
            if reply is None:
                await self._stop(worker)
        self._idle.append(asyncio.create_task(asyncio.sleep(0, worker)))
        return reply

    async def _free_worker(self) -> Process:
        for _ in range(self.count):  # each might have died while it was idle
            if not self._idle:
                break
            starting = self._idle.pop()
            self.keep_one_ready()
            worker = await starting
            if worker.returncode is None:
                return worker
            await self._stop(worker)
        return await self._started()

    async def _started(self) -> Process:
        worker = await asyncio.create_subprocess_exec(
            *(sys.executable, "-c", _START, *map(str, sys.path)),
            stdin=PIPE,
            stdout=PIPE,
            start_new_session=True,  # Ctrl-C is for the server, which then stops its workers
        )
        self._all.add(worker)
        with suppress(EOFError):
            await _reply_of(worker)
        return worker

    async def _stop(self, worker: Process) -> None:
        assert worker.stdin is not None
        with suppress(OSError):
            if worker.returncode is None and hasattr(os, "killpg"):
                os.killpg(worker.pid, signal.SIGKILL)  # with any solver that it has started
            elif worker.returncode is None:
                worker.kill()
        worker.stdin.close()
        await worker.wait()
        self._all.discard(worker)


async def _reply_of(worker: Process) -> Reply:
    assert worker.stdout is not None
    status, length = REPLY.unpack(await worker.stdout.readexactly(REPLY.size))
    return Reply(status, await worker.stdout.readexactly(length))
