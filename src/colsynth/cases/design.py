"""[design]: a network of columns to design."""

from typing import Literal

from pydantic import Field

from colsynth.cases.table import Table
from colsynth.cases.values import Name, OpenFraction


class Design(Table):
    """A network of columns to design."""

    configuration: tuple[Name, ...] | Literal["all"] | None = Field(
        None, description='Splits such as ["AB/BC", "A/B", "B/C"], or "all".'
    )
    thermally_coupled: tuple[Name, ...] = Field(
        (), description="The streams that pass as two-way links of liquid and vapour."
    )
    purity: OpenFraction = Field(0.99, description="The mole fraction of each product's own component.")
