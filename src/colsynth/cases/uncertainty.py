"""[uncertainty]: the ranges over which a ranking is sampled."""

from pydantic import Field

from colsynth.cases.table import Table
from colsynth.cases.values import Count, Integer


class Uncertainty(Table):
    """The ranges over which a ranking is sampled."""

    samples: Count = Field(200, description="How many samples to rank.")
    seed: Integer = Field(0, ge=0, description="The seed of the random numbers.")
