"""Whole commands on their second run, beside a Python that only imports numpy and scipy.optimize."""

import sys

from benchmarks.speed.report import Budget, Ratio
from benchmarks.speed.timing import Command, case_file, colsynth_command

IMPORTS = "import numpy, scipy.optimize"
COMMANDS = (  # the work, its command line, and how many times as long it may take
    ("`rank` on ten real components", ("rank", "real-ten"), 4),
    ("`simulate` on the 30-stage column", ("simulate", case_file("thirty-stages")), 4),
    ("`network` on 15 components", ("network", "network-fifteen"), 4),
    ("`network` on the concave example", ("network", "network-concave"), 4),
    ("`design` of a quaternary network", ("design", case_file("quaternary-network")), 12),
)


def measure(bench):
    sides = [Command((sys.executable, "-c", IMPORTS)), colsynth_command("--help")]
    sides += [colsynth_command(*arguments) for _, arguments, _ in COMMANDS]
    for side in sides:
        side.run()
    imports, help_page, *times = bench.race(*sides)
    for (work, _, as_long), seconds in zip(COMMANDS, times, strict=True):
        yield Ratio(f"{work}, whole process", f'`python -c "{IMPORTS}"`', seconds, imports, as_long=as_long)
    yield Budget("`colsynth --help`", help_page, 0.3)
