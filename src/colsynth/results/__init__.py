"""What every result shares, and results to and from JSON."""

from colsynth.results.base import ComponentInfo, Interaction, Result, Stream
from colsynth.results.loading import load_result

__all__ = ["ComponentInfo", "Interaction", "Result", "Stream", "load_result"]
