"""[profile]: how section profiles are computed."""

from typing import Literal

from pydantic import Field

from colsynth.cases.table import Table


class Profile(Table):
    """How section profiles are computed."""

    model: Literal["continuous", "staged"] = Field(
        "continuous", description="Differential equations, or real stages."
    )
