import numpy as np
import pytest

from colthermo import Mixture, component
from tcollocation import Column, Feed, Product, product_flows

ANTOINE = {
    "pentane": (8.97786, 1064.84, -41.136),
    "hexane": (9.00139, 1170.875, -48.833),
    "heptane": (9.02023, 1263.909, -56.718),
}


@pytest.fixture(scope="session")
def alkanes():
    return Mixture([component(name, antoine=constants) for name, constants in ANTOINE.items()], "ideal")


@pytest.fixture(scope="session")
def constant_alpha():
    return lambda *alpha: Mixture(
        [component(f"c{i}", alpha=a) for i, a in enumerate(alpha)], "constant-alpha"
    )


@pytest.fixture(scope="session")
def alkane_column(alkanes):
    def build(distillate=(0.95, 0.049, 0.001), pentane_in_bottoms=0.05, reflux_ratio=2.0, staged=False):
        feed = np.array([30.0, 30.0, 40.0])
        bottoms = np.array([pentane_in_bottoms, np.nan, np.nan])
        products = [Product("distillate", np.array(distillate)), Product("bottoms", bottoms)]
        top, bottom = product_flows(feed, products, alkanes.names)
        return Column(alkanes, 101325.0, top, reflux_ratio, (Feed(feed),), bottom, staged)

    return build
