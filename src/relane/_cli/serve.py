"""``relane serve``."""

import gc
from typing import Annotated, Any

import typer

from . import shared
from .terminal import flag, say


@shared.command
def run(
    settings: dict[str, Any],
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="The bookings to edit at the desk.")
    ] = None,
    host: Annotated[
        str, typer.Option("--host", metavar="ADDRESS", help="Any but this machine's needs --token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option("--port", metavar="N", help="0 takes a free one.")] = 8000,
    token: Annotated[
        str | None,
        typer.Option(
            "--token", metavar="SECRET", envvar="RELANE_TOKEN", help="Every request must bear it."
        ),
    ] = None,
    workers: Annotated[
        int | None,
        typer.Option(
            "--workers",
            metavar="N",
            help="Requests planned at once. Without it: one for each core, and at least 4.",
        ),
    ] = None,
    deadline: Annotated[
        float, typer.Option("--deadline", metavar="SECONDS", help="The most for one request.")
    ] = 30.0,
    lanes: shared.LanesOption = None,
    now: shared.NowOption = None,
    buffer: shared.BufferOption = None,
    upgrade: shared.UpgradeOption = None,
    upgrade_cost: shared.UpgradeCostOption = None,
) -> int:
    """Answer booking systems over HTTP and, with FILE, open a desk to edit it in the browser."""
    from .. import serve

    def announce(address: str) -> None:
        what = "the API" if file is None else f"the desk for {file}"
        hint = " In a browser, add /?token= and the token." if token and file else ""
        say([f"Serving {what} at {address}", f"Ctrl-C stops it.{hint}"])

    gc.set_threshold(20_000)  # the other commands hardly collect garbage, as they soon end
    serve(
        file,
        lanes,
        host=host,
        port=port,
        token=token,
        workers=workers,
        deadline=deadline,
        now=now,
        buffer=buffer,
        upgrades=shared.upgrades_in(upgrade),
        upgrade_cost=upgrade_cost,
        ready=announce,
        spell=flag,
        **settings,
    )
    return 0
