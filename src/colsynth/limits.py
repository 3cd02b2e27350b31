"""Limits of size. Past one, a command refuses with `too-large` before it does any work."""

NETWORK_COMPONENTS = 64  # a group of components is the bits of one machine word
NETWORK_VARIABLES = 2_000_000  # outlets of all dividers in a superstructure
