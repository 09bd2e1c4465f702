"""The command line: ``app`` lists the commands, each a thin module of its own."""

import os
import sys


def main() -> None:
    """Run the command in ``sys.argv``, and exit with its status."""
    try:
        from .app import app  # slow enough for Ctrl-C to land here

        app(prog_name="relane")
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:  # from printing the help; the commands report their own
        print(f"relane: error: {error.strerror}", file=sys.stderr, flush=True)
        os._exit(2)  # an orderly exit would try the same output again
