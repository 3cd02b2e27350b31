"""The rows that comparisons yield, each with its target, and the Markdown that shows them."""

import os
import platform
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import ClassVar

GIGABYTE = 10**9
# Caches and the iteration count differ between sizes, so a growth of 10 may read as 15. Quadratic would be 100.
GROWTH_ALLOWANCE = 1.5


@dataclass(frozen=True)
class Ratio:
    """Seconds beside a peer: so many times `faster` than it, or at most so many times `as_long`."""

    HEADINGS: ClassVar = ("Work", "Beside", "colsynth", "Peer", "Ratio", "Target")

    work: str
    peer: str
    ours: float
    theirs: float
    faster: float | None = None
    as_long: float | None = None

    @property
    def holds(self) -> bool:
        if self.as_long:
            return self.ours <= self.as_long * self.theirs
        return self.theirs >= (self.faster or 0) * self.ours

    @property
    def cells(self) -> tuple[str, ...]:
        if self.as_long:
            ratio, target = f"{self.ours / self.theirs:.1f} times as long", f"at most {self.as_long:g}"
        else:
            ratio = f"{self.theirs / self.ours:.1f} times faster"
            target = f"at least {self.faster:g}" if self.faster else "none"
        return self.work, self.peer, _time(self.ours), _time(self.theirs), ratio, target


@dataclass(frozen=True)
class Budget:
    """Seconds within a limit. A whole process must stay under a gigabyte too."""

    HEADINGS: ClassVar = ("Work", "Time", "Peak memory", "Target")

    work: str
    seconds: float
    limit: float
    peak_bytes: int | None = None

    @property
    def holds(self) -> bool:
        return self.seconds < self.limit and (self.peak_bytes or 0) < GIGABYTE

    @property
    def cells(self) -> tuple[str, ...]:
        memory, memory_limit = (_size(self.peak_bytes), ", 1 GB") if self.peak_bytes else ("", "")
        return self.work, _time(self.seconds), memory, f"under {_time(self.limit)}{memory_limit}"


@dataclass(frozen=True)
class Growth:
    """Seconds and bytes at the usual size and at ten times it, which should grow as size ** `power`."""

    HEADINGS: ClassVar = ("Work", "Time", "Growth", "Peak memory", "Growth", "Target")

    work: str
    seconds: Sequence[float]
    peak_bytes: Sequence[int]
    memory: str  # "allocated" or "resident"
    power: int = 1

    @property
    def holds(self) -> bool:
        most = GROWTH_ALLOWANCE * 10**self.power
        return all(large <= most * usual for usual, large in (self.seconds, self.peak_bytes))

    @property
    def cells(self) -> tuple[str, ...]:
        times, sizes = " to ".join(map(_time, self.seconds)), " to ".join(map(_size, self.peak_bytes))
        slower, larger = (f"{large / usual:,.1f}" for usual, large in (self.seconds, self.peak_bytes))
        target = {1: "linear: 10", 3: "cubic: 1,000"}[self.power]
        return self.work, times, slower, f"{sizes} {self.memory}", larger, target


Row = Ratio | Budget | Growth


def markdown(rows: Sequence[Row], clock: str) -> str:
    """A table for each kind of row, and the machine."""
    tables = []
    for kind in (Ratio, Budget, Growth):
        if lines := [line(row) for row in rows if isinstance(row, kind)]:
            headings = (*kind.HEADINGS, "Met")
            tables.append("\n".join([_cells(headings), "|---" * len(headings) + "|", *lines]))
    return "\n\n".join([*tables, _machine(clock)])


def line(row: Row) -> str:
    return _cells((*row.cells, "yes" if row.holds else "**no**"))


def _cells(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _time(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1e3 * seconds:.3g} ms"


def _size(count: int) -> str:
    return f"{count / 1e6:.3g} MB"


def _machine(clock: str) -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [text.partition(":")[2].strip() for text in lines if text.startswith("model name")]
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("colsynth", "numba", "numpy", "scipy", "highspy")
    )
    return (
        f"{'CPU' if clock == 'cpu' else 'Elapsed'} times on {names[0] if names else platform.machine()}, "
        f"{os.cpu_count()} cores, {platform.system()}.\nPython {platform.python_version()}, {libraries}."
    )
