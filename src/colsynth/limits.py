"""Limits of size. Each is well above real use, and is checked before the work that it guards begins."""

from dataclasses import dataclass

from colthermo.errors import TooLarge


@dataclass(frozen=True)
class Limit:
    """The most of something that is accepted, and what to do about a problem that has more."""

    what: str
    most: int
    cure: str

    def check(self, count: int) -> None:
        if count > self.most:
            raise TooLarge(f"Too many {self.what}: {count:,}, and the limit is {self.most:,}. {self.cure}")


FILE_BYTES = Limit("bytes in the file", 5_000_000, "Save the case or the feed alone in a file of its own.")
WORKBOOK_BYTES = Limit("bytes in the unpacked workbook", 50_000_000, "Copy the feed to a new workbook.")
RESULT_BYTES = Limit("bytes in the saved result", 500_000_000, "Run the case again.")
TABLE_CELLS = Limit("cells in the feed table", 200_000, "Copy the feed to a file of its own.")
COMPONENTS = Limit("components", 52, "Lump close boilers into cuts, or leave out traces.")
FEEDS = Limit("feeds", 100, "Merge feeds that enter at the same place.")
STAGES = Limit("stages in a column", 5_000, "Use fewer stages.")
SWEEP_POINTS = Limit("points in the sweep", 100_000, "Use fewer points, or fewer keys at a time.")
FUZZY_RULES = Limit("fuzzy rules", 500, "Merge rules, or use fewer terms.")
SAMPLES = Limit("samples", 100_000, "A few thousand samples settle every share of wins to about 1%.")
PGRAPH_UNITS = 5_000  # operating units of a process network
PGRAPH_STRUCTURES = 200_000  # solution structures that are counted one by one
NETWORK_COMPONENTS = 64  # a group of components is the bits of one machine word
NETWORK_VARIABLES = 2_000_000  # outlets of all dividers in a superstructure
JOBS = Limit("jobs", 256, "Use about one job for each core, or a cluster with --scheduler.")
