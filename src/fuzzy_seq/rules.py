"""The built-in rule base."""

from math import inf

from fuzzy_seq.mamdani import RuleBase

RULES = RuleBase(
    ["if extra_vapour is low then split is good", "if extra_vapour is not low then split is bad"],
    {"extra_vapour": {"low": (-inf, -inf, 0, 2)}, "split": {"bad": (0, 0, 1), "good": (0, 1, 1)}},
)
