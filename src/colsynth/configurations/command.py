"""`colsynth design` for a case with a configuration."""

from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path

from colsynth.cases import Case
from colsynth.configurations.describing import design_configuration
from colsynth.configurations.ranking import rank_configurations
from colsynth.configurations.ranking_result import NetworkRanking
from colsynth.configurations.reading import named_configuration, read_problem, unused_keys
from colsynth.configurations.result import NetworkDesign
from colsynth.preparation import prepare
from colsynth.progress import Progress, silent


def design_network(
    case: Case,
    *,
    executor: Executor | None = None,
    checkpoint: Path | None = None,
    progress: Progress = silent,
) -> NetworkDesign | NetworkRanking:
    """Design the configuration that the case names or, for "all", design and rank every basic one.

    >>> case = Case(
    ...     thermo={"model": "constant-alpha"},
    ...     components={"A": {"alpha": 4}, "B": {"alpha": 2}, "C": {"alpha": 1}},
    ...     feed={"flows": {"A": 30, "B": 40, "C": 30}},
    ...     design={"configuration": ["AB/BC", "A/B", "B/C"], "thermally_coupled": ["AB", "BC"]},
    ... )
    >>> petlyuk = design_network(case)
    >>> round(petlyuk.minimum_vapour_kmol_h, 2), round(petlyuk.check.products["B"].x["B"], 4)
    (144.03, 0.99)
    """
    system = prepare(case)
    problem = read_problem(case, system)
    if case.design.configuration == "all":
        return rank_configurations(case, system, problem, executor, checkpoint, progress)
    design = design_configuration(case, system, problem, named_configuration(case, system.mixture.size))
    header = system.header([*unused_keys(case), *design.warnings])
    return replace(design, **header, configuration=_as_listed(design.configuration, case))


def _as_listed(splits: tuple[str, ...], case: Case) -> tuple[str, ...]:
    """The splits in the order in which the user gave them."""
    listed = ["".join(text.split()) for text in case.design.configuration or ()]
    return tuple(sorted(splits, key=listed.index))
