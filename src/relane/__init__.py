"""Assign bookings to lanes: accept all that fit, move as few as possible.

The public interface is the names in ``__all__``. Every module but ``theory`` is private.
"""

from importlib import import_module

TYPE_CHECKING = False  # typing alone would double the time to import this package
if TYPE_CHECKING:
    from . import theory
    from ._base.messages import Message
    from .batch import Assignment, assign
    from .checking import Chart, Check, chart, check
    from .cyclic import CyclicAssignment, assign_cyclic
    from .errors import ClashError, InputError, NoRoomError, StalePlanError, UndecidedError
    from .model import Booking, Lane, Move, Offer, Plan
    from .reading import Reading, read
    from .replaying import Replay, replay
    from .schedule import Schedule
    from .selling import Alternatives, Availability, Tidying, alternatives, availability, tidy
    from .serving import serve

__all__ = [
    "Alternatives",
    "Assignment",
    "Availability",
    "Booking",
    "Chart",
    "Check",
    "ClashError",
    "CyclicAssignment",
    "InputError",
    "Lane",
    "Message",
    "Move",
    "NoRoomError",
    "Offer",
    "Plan",
    "Reading",
    "Replay",
    "Schedule",
    "StalePlanError",
    "Tidying",
    "UndecidedError",
    "alternatives",
    "assign",
    "assign_cyclic",
    "availability",
    "chart",
    "check",
    "read",
    "replay",
    "serve",
    "theory",
    "tidy",
]

# Each name is imported when it is first used, so that a program pays only for what it calls.
_MODULES = {
    "batch": ["Assignment", "assign"],
    "model": ["Booking", "Lane", "Move", "Offer", "Plan"],
    "checking": ["Chart", "Check", "chart", "check"],
    "errors": ["ClashError", "InputError", "NoRoomError", "StalePlanError", "UndecidedError"],
    "_base.messages": ["Message"],
    "reading": ["Reading", "read"],
    "replaying": ["Replay", "replay"],
    "schedule": ["Schedule"],
    "selling": ["Alternatives", "Availability", "Tidying", "alternatives", "availability", "tidy"],
    "serving": ["serve"],
    "cyclic": ["assign_cyclic", "CyclicAssignment"],
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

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
