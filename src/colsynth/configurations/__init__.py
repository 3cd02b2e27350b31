"""Networks of prefractionating and thermally coupled columns, designed as a whole."""

from colsynth.configurations.command import design_network
from colsynth.configurations.ranking_result import NetworkRanking
from colsynth.configurations.result import NetworkDesign

__all__ = ["NetworkDesign", "NetworkRanking", "design_network"]
