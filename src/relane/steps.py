"""Private. Pickled plans of the first release name this module, so it stays for them to load."""

from ._base.steps import Shift

__all__ = ["Shift"]
