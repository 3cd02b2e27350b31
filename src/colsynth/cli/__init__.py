"""The `colsynth` command."""

from colsynth.cli.app import main

__all__ = ["main"]
