"""A case: one problem, as one file states it. Each command reads the tables that it needs."""

from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, model_validator

from colsynth import limits
from colsynth.cases.column import Column
from colsynth.cases.cost import Cost
from colsynth.cases.design import Design
from colsynth.cases.feed import Feed
from colsynth.cases.fuzzy import Fuzzy
from colsynth.cases.network import Network, Product, Separator
from colsynth.cases.overrides import Overrides, overridden
from colsynth.cases.profile import Profile
from colsynth.cases.rank import Rank
from colsynth.cases.stages import LinkedColumn
from colsynth.cases.table import Table
from colsynth.cases.thermo import ComponentData, Thermo
from colsynth.cases.uncertainty import Uncertainty
from colsynth.cases.values import Name
from colsynth.cases.vle import Vle


class Case(Table):
    """A colsynth case. In code, each table is a dict with the keys and values that a file would have.

    >>> case = Case(feed={"flows": {"benzene": 40, "toluene": 60}}, column={"pressure": "2 bar"})
    >>> case.column.pressure
    200000.0
    >>> case.with_values({"column.pressure": "1 atm"}).column.pressure
    101325.0
    """

    title: str | None = Field(None, description="Shown above results.")
    thermo: Thermo = Field(default_factory=Thermo, description="The model and its parameters.")
    components: dict[Name, ComponentData] = Field({}, description="Your own components and data, by name.")
    feed: Feed | None = Field(None, description="The feed, if there is one.")
    feeds: tuple[Feed, ...] = Field((), description="The feeds, if there are several.")
    column: Column = Field(default_factory=Column, description="The column or, for rank, every column.")
    columns: tuple[LinkedColumn, ...] = Field((), description="For simulate: the columns of a network.")
    cost: Cost = Field(default_factory=Cost, description="The cost basis.")
    vle: Vle = Field(default_factory=Vle, description="For vle.")
    rank: Rank = Field(default_factory=Rank, description="For rank.")
    fuzzy: Fuzzy = Field(default_factory=Fuzzy, description="For rank: the fuzzy choice.")
    uncertainty: Uncertainty | None = Field(None, description="For rank: ranges to sample.")
    profile: Profile = Field(default_factory=Profile, description="For profile.")
    design: Design = Field(default_factory=Design, description="For design of a network of columns.")
    network: Network = Field(default_factory=Network, description="For network: the method.")
    products: tuple[Product, ...] = Field((), description="For network: the products.")
    separators: tuple[Separator, ...] = Field((), description="For network: the separators on offer.")

    if TYPE_CHECKING:  # tables are given as dicts and quantities as text, whatever types they are held in

        def __init__(self, **keys: Any) -> None: ...

    @model_validator(mode="after")
    def _feeds_given_one_way(self) -> Self:
        if self.feed and self.feeds:
            raise ValueError("give either [feed] or [[feeds]], not both")
        limits.FEEDS.check(len(self.feeds))
        return self

    @property
    def all_feeds(self) -> tuple[Feed, ...]:
        """The feeds, whether they were given as [feed] or as [[feeds]]."""
        return (self.feed,) if self.feed else self.feeds

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as a file would have them. `Case(**case.to_dict())` equals `case`."""
        return self.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)

    def with_values(self, overrides: Overrides) -> "Case":
        """A copy with some keys changed, each named as for `--set`. A value of None removes its key."""
        return Case(**overridden(self.to_dict(), overrides))
