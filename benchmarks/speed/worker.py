"""One side of a comparison, in a process of its own: `python -m benchmarks.speed.worker MODULE NAME ARGUMENTS`.

The function NAME sets the problem up and returns the work. Each line of input then names a request, and
gets one line of JSON in reply. This file runs in the peers' environments too, so it needs no other.
"""

import importlib
import json
import os
import resource
import statistics
import sys
import time
import tracemalloc
from collections.abc import Callable

Work = Callable[[], object]

_BURST = (
    0.1  # s. Short work is repeated for this long, since the other side's turn has emptied the CPU's caches.
)


def seconds(work: Work, clock: Callable[[], float]) -> float:
    """The median time of a burst of runs."""
    times: list[float] = []
    while sum(times) < _BURST:
        start = clock()
        work()
        times.append(clock() - start)
    return statistics.median(times)


def allocated(work: Work) -> int:
    """The most bytes that the work holds at once, in Python's objects and in the arrays of numpy and numba."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def resident_bytes(usage: resource.struct_rusage) -> int:
    """A process's peak size."""
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def serve(module: str, name: str, arguments: str) -> None:
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a library prints is no reply
    work = getattr(importlib.import_module(module), name)(*json.loads(arguments))
    requests: dict[str, Work] = {
        "answer": work,
        "wall": lambda: seconds(work, time.perf_counter),
        "cpu": lambda: seconds(work, time.process_time),
        "allocated": lambda: allocated(work),
        "resident": lambda: resident_bytes(resource.getrusage(resource.RUSAGE_SELF)),
    }
    for line in sys.stdin:
        reply = requests[line.strip()]()
        print(json.dumps(reply, default=lambda array: array.tolist()), file=replies, flush=True)


if __name__ == "__main__":
    serve(*sys.argv[1:])
