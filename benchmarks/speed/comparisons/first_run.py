"""The first ranking after installing: an empty cache, so kernels compile and component data are looked up."""

from tempfile import TemporaryDirectory

from benchmarks.speed.report import Budget
from benchmarks.speed.timing import colsynth_command, require


def measure(bench):
    with TemporaryDirectory() as cache:
        command = colsynth_command("rank", "light-ends", COLSYNTH_CACHE=cache)
        first, second = command.run(), command.run()
    require("Compiling" in first.messages, "The first run did not say that it was compiling.")
    require("Compiling" not in second.messages, "The second run compiled again.")
    require(first.output == second.output, "The second run gave another ranking.")
    yield Budget(
        "`colsynth rank light-ends` with an empty cache", first.seconds[bench.clock], 30, first.peak_bytes
    )
