"""What one run was asked to do."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple, TypeVar

from . import datasets
from .workloads import Workload

T = TypeVar("T")


class Settings(NamedTuple):
    hotel: Path | None = None
    flights: Path | None = None
    repairs: Path | None = None
    quick: bool = False
    seed: int = 0
    pictures: Path | None = None  # the folder of the page's pictures, if the page is written
    batches: Path | None = None
    shifts: Path | None = None
    contest: Path | None = None
    overbooked: Path | None = None

    def size(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def seeds(self, count: int) -> range:
        return range(self.seed * count, self.seed * count + self.size(count, 1))

    @property
    def patience(self) -> float:
        """The seconds that one contender may take over one workload."""
        return self.size(180, 10)

    def logs(self) -> list[Workload]:
        """The public logs whose files were given."""
        logs = [datasets.hotel(self.hotel)] if self.hotel else []
        logs += [datasets.flights(self.flights)] if self.flights else []
        return [log.head(1500) for log in logs] if self.quick else logs
