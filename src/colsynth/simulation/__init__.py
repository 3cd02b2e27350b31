"""Rigorous columns and networks: `simulate`, and the ways between the solver and cases and results."""

from colsynth.simulation.command import simulate
from colsynth.simulation.describing import describe_column, describe_network
from colsynth.simulation.results import NetworkSimulationResult, SimulationResult
from colsynth.simulation.writing import column_case, network_case

__all__ = [
    "NetworkSimulationResult",
    "SimulationResult",
    "column_case",
    "describe_column",
    "describe_network",
    "network_case",
    "simulate",
]
