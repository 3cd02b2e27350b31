"""[cost]: the basis on which columns are priced."""

from typing import Literal

from pydantic import Field

from colsynth.cases.table import Table
from colsynth.cases.values import Positive


class Cost(Table):
    """The basis on which columns are priced."""

    basis: Literal["turton", "luyben"] = Field("turton", description="The equipment and utility prices.")
    cepci: Positive = Field(797.9, description="The plant cost index, which scales capital.")
    hours: Positive = Field(8000, le=8784, description="Operating hours in a year.")
    payback: Positive = Field(3, description="Years over which capital is spread.")
