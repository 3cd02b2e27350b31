"""The `colsynth` command."""
