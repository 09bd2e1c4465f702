"""Private. Pickled plans of the first release name this module, so it stays for them to load."""

from typing import NamedTuple


class Change(NamedTuple):
    stamp: object
    lanes: tuple[object, ...]
    bookings: tuple[object, ...]
