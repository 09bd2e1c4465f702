"""The commands, and the options that come before one."""

from typing import Annotated

import typer

from . import assign, availability, chart, check, replay, serve, tidy

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("assign")(assign.run)
app.command("check")(check.run)
app.command("tidy")(tidy.run)
app.command("availability")(availability.run)
app.command("chart")(chart.run)
app.command("replay")(replay.run)
app.command("serve")(serve.run)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"relane {version('relane')}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Assign bookings to rooms, sites or gates: accept all that fit, move as few as possible.

    Exit status: 0 all placed, 1 some refused or clashing, 2 bad input or usage.
    """
