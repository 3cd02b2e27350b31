"""`colsynth rank light-ends` beside a BioSTEAM script, as whole processes on their second run."""

import json

from benchmarks.speed.environments import BIOSTEAM
from benchmarks.speed.report import Ratio
from benchmarks.speed.timing import Command, agree, colsynth_command, require

RANK = ("rank", "light-ends", "--set", "thermo.model=unifac")  # BioSTEAM's default model


def measure(bench):
    ours = colsynth_command(*RANK)
    theirs = Command((bench.python_of(BIOSTEAM), "-m", "benchmarks.speed.light_ends"))
    ours.run()
    ranked = json.loads(colsynth_command(*RANK, "--json").run().output)
    expected = {tuple(row["splits"]): row["duty"] for row in json.loads(theirs.run().output)}
    duties = {
        tuple(row["splits"]): sum(ranked["tasks"][split]["reboiler_duty_kW"] for split in row["splits"])
        for row in ranked["sequences"]
    }
    require(duties.keys() == expected.keys(), "The two list different sequences.")
    # The cost correlations differ, so the order is not compared.
    agree("duties of the sequences", [duties[key] for key in expected], list(expected.values()), relative=0.1)
    work = "`colsynth rank light-ends`, whole process"
    yield Ratio(work, f"a script for {BIOSTEAM.name}", *bench.race(ours, theirs, slow=True), faster=10)
