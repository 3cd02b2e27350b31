"""The light-ends feed in BioSTEAM. Run as a script, it ranks the 14 sequences as a BioSTEAM user would."""

import json
import warnings
from itertools import combinations

NAMES = ["Propane", "Isobutane", "Butane", "Isopentane", "Pentane"]
FLOWS = [45.36, 136.08, 226.8, 181.44, 317.52]  # kmol/h, as in the bundled example
SPLITS = list(combinations(range(len(NAMES) + 1), 3))  # (start, cut, stop)
RECOVERY, REFLUX_FACTOR = 0.99, 1.2
# colsynth's defaults: the temperature at which cooling water condenses a distillate, and the economics.
CONDENSING, HOURS, PAYBACK = 322.0, 8000, 3


def import_biosteam():
    import biosteam

    warnings.simplefilter("ignore")  # it warns of each cost correlation that is out of its range
    biosteam.settings.set_thermo(NAMES)
    return biosteam


def group(biosteam, start, stop):
    return biosteam.Stream(None, **dict(zip(NAMES[start:stop], FLOWS[start:stop], strict=True)))


def saturated_feed(biosteam, split, pressure):
    feed = group(biosteam, split[0], split[2])
    feed.vle(V=0, P=pressure)
    return feed


def costed_column(biosteam, feed, cut):
    column = biosteam.ShortcutColumn(
        None,
        ins=feed,
        LHK=NAMES[cut - 1 : cut + 1],
        Lr=RECOVERY,
        Hr=RECOVERY,
        k=REFLUX_FACTOR,
        P=feed.P,
        partial_condenser=False,
    )
    # As shipped, a non-key whose trace in a product rounds to zero loses its volatility and goes the wrong way.
    column._distillate_recoveries_hook = lambda _, recoveries: recoveries.clip(1e-9, 1 - 1e-9, out=recoveries)
    column.simulate()
    return column


def reboiler_kilowatts(column):
    return sum(utility.unit_duty for utility in column.reboiler.heat_utilities) / 3600


def sequences(start, stop):
    if stop - start == 1:
        yield []
    for cut in range(start + 1, stop):
        for top in sequences(start, cut):
            for bottom in sequences(cut, stop):
                yield [(start, cut, stop), *top, *bottom]


def ranking():
    """The sequences, cheapest first, each with its annual cost and its reboiler duty."""
    biosteam, costs, duties = import_biosteam(), {}, {}
    for split in SPLITS:
        pressure = max(101325.0, group(biosteam, *split[:2]).bubble_point_at_T(CONDENSING).P)
        column = costed_column(biosteam, saturated_feed(biosteam, split, pressure), split[1])
        costs[split] = HOURS * column.utility_cost + column.installed_cost / PAYBACK
        duties[split] = reboiler_kilowatts(column)
    rows = [
        {
            "splits": [f"{'ABCDE'[start:cut]}/{'ABCDE'[cut:stop]}" for start, cut, stop in sequence],
            "cost": sum(costs[split] for split in sequence),
            "duty": sum(duties[split] for split in sequence),
        }
        for sequence in sequences(0, len(NAMES))
    ]
    return sorted(rows, key=lambda row: row["cost"])


if __name__ == "__main__":
    print(json.dumps(ranking()))
