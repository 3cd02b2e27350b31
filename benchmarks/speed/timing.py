"""The timing that all comparisons share: sides take turns, after their answers have been checked."""

import json
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.speed.environments import ROOT, BenchmarkError, Peer, installed, variables
from benchmarks.speed.worker import Work, resident_bytes


class Side(Protocol):
    def seconds(self, clock: str) -> float: ...


class Call:
    """Work inside a running process. Its first, untimed run warms it up and gives the `answer`."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self._process = process
        self.answer = self._ask("answer")

    def seconds(self, clock: str) -> float:
        return self._ask(clock)

    def peak_bytes(self, kind: str) -> int:
        """What the work has "allocated", or what the whole process has held "resident"."""
        return self._ask(kind)

    def _ask(self, request: str) -> Any:
        assert self._process.stdin
        assert self._process.stdout
        print(request, file=self._process.stdin, flush=True)
        if not (reply := self._process.stdout.readline()):
            raise BenchmarkError("A worker stopped with the error above.")
        return json.loads(reply)


class Run(NamedTuple):
    """What a whole process did."""

    seconds: dict[str, float]  # by the clock, "wall" or "cpu"
    peak_bytes: int  # resident
    output: str
    messages: str


@dataclass(frozen=True)
class Command:
    """A whole process, from its start to its exit."""

    words: tuple[str, ...]
    more_variables: dict[str, str] = field(default_factory=dict)

    def run(self) -> Run:
        with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
            start = time.perf_counter()
            process = subprocess.Popen(
                self.words, stdout=output, stderr=messages, cwd=ROOT, env=variables(**self.more_variables)
            )
            _, status, usage = os.wait4(process.pid, 0)
            seconds = {"wall": time.perf_counter() - start, "cpu": usage.ru_utime + usage.ru_stime}
            process.returncode = os.waitstatus_to_exitcode(status)
            output.seek(0)
            messages.seek(0)
            run = Run(seconds, resident_bytes(usage), output.read(), messages.read())
        if process.returncode:
            raise BenchmarkError(f"`{' '.join(self.words)}` failed:\n{run.messages}")
        return run

    def seconds(self, clock: str) -> float:
        return self.run().seconds[clock]


def case_file(name: str) -> str:
    return str(Path(__file__).parent / "cases" / f"{name}.toml")


def colsynth_command(*arguments: str, **more_variables: str) -> Command:
    """The installed `colsynth`, as a user types it."""
    return Command((str(Path(sysconfig.get_path("scripts"), "colsynth")), *arguments), more_variables)


@dataclass(frozen=True)
class Bench:
    """The settings of a run. `cleanup` ends the processes that a comparison has started."""

    peers_folder: Path
    python_312: str
    clock: str
    turns: int
    cleanup: ExitStack

    def python_of(self, peer: Peer | None) -> str:
        return installed(peer, self.peers_folder, self.python_312) if peer else sys.executable

    def start(self, set_up: Callable[..., Work], *arguments: object, peer: Peer | None = None) -> Call:
        """Run `set_up(*arguments)` in a new process: in the peer's environment, or else in this one."""
        worker = ["-m", "benchmarks.speed.worker", set_up.__module__, set_up.__name__, json.dumps(arguments)]
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            [self.python_of(peer), *worker], stdin=pipe, stdout=pipe, text=True, cwd=ROOT, env=variables()
        )
        return Call(self.cleanup.enter_context(process))

    def race(self, *sides: Side, slow: bool = False) -> list[float]:
        """Each side's median time. They take turns, so that a busy spell slows them all alike."""
        turns = min(self.turns, 3) if slow else self.turns
        times = [[side.seconds(self.clock) for side in sides] for _ in range(turns)]
        return [median(column) for column in zip(*times, strict=True)]


def agree(what: str, ours: ArrayLike, theirs: ArrayLike, *, within: float = 0, relative: float = 0) -> None:
    """No time counts unless the two sides solved the same problem."""
    if np.shape(ours) != np.shape(theirs) or not np.allclose(ours, theirs, rtol=relative, atol=within):
        raise BenchmarkError(f"The {what} differ:\n{np.asarray(ours)}\nand\n{np.asarray(theirs)}")


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise BenchmarkError(otherwise)
