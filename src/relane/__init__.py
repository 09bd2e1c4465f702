"""Assign bookings to interchangeable lanes: accept all that fit, move as few as possible.

The public interface is the names in ``__all__``. Every module but ``theory`` is private.
"""

from importlib import import_module

TYPE_CHECKING = False  # typing alone would double the time to import this package
if TYPE_CHECKING:
    from . import theory
    from ._tables.frames import assign
    from .cyclic import assign_cyclic
    from .errors import ClashError, InputError, NoRoomError, StalePlanError, UndecidedError
    from .model import Booking, Move, Plan
    from .schedule import Schedule

__all__ = [
    "Booking",
    "ClashError",
    "InputError",
    "Move",
    "NoRoomError",
    "Plan",
    "Schedule",
    "StalePlanError",
    "UndecidedError",
    "assign",
    "assign_cyclic",
    "theory",
]

_HOMES = {
    "Booking": "model",
    "ClashError": "errors",
    "InputError": "errors",
    "Move": "model",
    "NoRoomError": "errors",
    "Plan": "model",
    "Schedule": "schedule",
    "StalePlanError": "errors",
    "UndecidedError": "errors",
    "assign": "_tables.frames",
    "assign_cyclic": "cyclic",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "theory":
            return import_module(".theory", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
        return value

    def __dir__() -> list[str]:
        return list(__all__)
