"""[network], [[products]] and [[separators]]: a separation network to find."""

from typing import Literal

from pydantic import Field

from colsynth.cases.table import Table
from colsynth.cases.values import Count, Fraction, Name, NonNegative, Positive


class Product(Table):
    """A product, by its exact flows or by bounds."""

    name: Name = Field(description="What results call this product.")
    flows: dict[Name, NonNegative] | None = Field(None, description="Exact flows by component.")
    min_flows: dict[Name, NonNegative] = Field({}, description="Least flows by component.")
    max_flows: dict[Name, NonNegative] = Field({}, description="Greatest flows by component.")
    min_fractions: dict[Name, Fraction] = Field({}, description="Least fractions by component.")
    max_fractions: dict[Name, Fraction] = Field({}, description="Greatest fractions by component.")
    min_total: NonNegative | None = Field(None, description="Least total flow.")
    max_total: NonNegative | None = Field(None, description="Greatest total flow.")
    ratios: dict[Name, Positive] = Field({}, description="Components in fixed proportion.")


class Separator(Table):
    """A sharp separator. One in use costs fixed_cost + cost * load ** exponent."""

    name: Name = Field(description="What results call this separator.")
    top: tuple[Name, ...] = Field(description="The components that leave at the top.")
    bottom: tuple[Name, ...] = Field(description="The components that leave at the bottom.")
    cost: NonNegative = Field(description="The coefficient of the load.")
    exponent: Positive = Field(1, le=1, description="The power of the load.")
    fixed_cost: NonNegative = Field(0, description="The cost of using it at all.")


class Network(Table):
    """How the network is found."""

    method: Literal["auto", "lp", "p-graph", "global"] = Field("auto", description="The solution method.")
    superstructure: Literal["reduced", "unreduced"] = Field("reduced", description="The superstructure.")
    top: Count = Field(10, description="How many networks to list.")
    gap: Positive = Field(1e-4, description="The relative tolerance of the global method.")
    count_structures: bool = Field(False, description="Also count the feasible structures.")
