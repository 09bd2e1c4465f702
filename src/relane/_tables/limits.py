"""The largest input that is read. Past these, a file is damaged or hostile rather than real."""

BYTES = 2**30  # of one file, after unpacking
ROWS = 10_000_000
CELLS = 100_000_000
CELL_CHARACTERS = 1_000_000
LANES = 100_000  # in one pool
OCCURRENCES = 250_000  # of all the recurring events in a calendar
TITLE_ROWS = 100  # above the header


class Refused(ValueError):
    """Input that is sound but will not be read, as against a fault that a library stumbles on."""


def enforce(count: int, limit: int, what: str, where: str) -> None:
    if count > limit:
        raise Refused(f"{where} is past the limit of {limit:,} {what}")


def enforce_size(rows: int, columns: int, where: str) -> None:
    enforce(rows, ROWS, "rows", where)
    enforce(rows * columns, CELLS, "cells", where)
