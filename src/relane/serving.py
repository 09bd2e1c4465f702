"""``serve``: the API over HTTP and, with a file, the desk in the browser."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Callable
from typing import Any

from ._base.checks import seconds, whole_number
from ._base.messages import counted, setting
from ._base.times import Duration, Time
from ._house.lanes import Upgrades
from .errors import InputError
from .reading import PathName

_MOST_SECONDS = 86_400


def serve(
    path: PathName | None = None,
    lanes: Any = None,
    *,
    host: str = "127.0.0.1",
    port: int = 8000,
    token: str | None = None,
    workers: int | None = None,
    deadline: float = 30.0,
    now: Time | None = None,
    buffer: Duration | None = None,
    upgrades: Upgrades | None = None,
    upgrade_cost: int | None = None,
    ready: Callable[[str], None] | None = None,
    spell: Callable[[str, Any], str] | None = None,
    **settings: Any,
) -> None:
    """Answer requests until interrupted. ``ready`` is given the address once the server listens.

    Any ``host`` but the loopback address needs a ``token``. Port 0 takes a free one. At most
    ``workers`` requests are planned at once, each for at most ``deadline`` seconds. With ``path``,
    ``/`` is the desk for that file: ``settings`` are the keywords of ``read``, and the other
    arguments those of ``assign``. The desk names settings by ``spell``, as in ``Message.spelled``.
    """
    from ._service.api.workers import Workers
    from ._service.app import application, listening, run
    from ._service.replies import log

    _check_address(host, port, token)
    count = max(os.cpu_count() or 1, 4) if workers is None else workers
    if not 0 < seconds(setting("deadline"), deadline) <= _MOST_SECONDS:
        raise InputError(setting("deadline") + f" must be above 0, and at most {_MOST_SECONDS:,}")
    pool = Workers(whole_number(setting("workers"), count), deadline)
    rules = {"now": now, "buffer": buffer, "upgrades": upgrades, "upgrade_cost": upgrade_cost}
    desk = routes = None
    if path is not None:
        from ._service.desk.desk import Desk
        from ._service.desk.routes import desk_routes

        desk = Desk(os.fspath(path), lanes, settings, rules)
        routes = desk_routes(desk, spell or (lambda name, value: str(setting(name, value))))
    else:
        for name, value in ({"lanes": lanes} | rules | settings).items():
            if value or (value is not None and name in ("day_first", "decimal_comma")):
                raise InputError(setting(name) + " is for the desk, which needs a file")
    try:
        listener = listening(host, port)
    except OSError as error:
        advice = "port" if error.errno in (errno.EADDRINUSE, errno.EACCES) else "host"
        cause = str(error.strerror).partition(" (")[0]
        message = f"cannot listen on {host}, port {port}: {cause}. Give another " + setting(advice)
        raise InputError(message) from None
    address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"

    def on_end() -> None:
        if desk is not None and (count := desk.unsaved()):
            log.warning("%s to %s not saved", counted(count, "change"), desk.name)

    with listener:
        app = application(pool, token, routes)
        run(app, listener, lambda: ready(address) if ready else None, on_end)


def _check_address(host: str, port: int, token: str | None) -> None:
    from ._service.guard import is_loopback

    if whole_number(setting("port"), port, least=0) > 65_535:
        raise InputError(setting("port") + f" must be at most 65535, not {port}")
    if token is None and not is_loopback(host):
        raise InputError(
            f'other machines could reach "{host}", so it needs a secret: give ' + setting("token")
        )
    if token is not None and not re.fullmatch("[!-~]+", token):
        raise InputError(setting("token") + " must be ASCII text without spaces, and not empty")
