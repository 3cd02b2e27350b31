"""The best sequences, and the rank of any one, from a value for each column and without listing them all.

A group's sequences are those of a top product joined with those of a bottom product, so dynamic
programming over the groups takes a time that is cubic in the number of products.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from colthermo.arrays import Array
from shortcut import Split

Group: TypeAlias = tuple[int, int]  # the components from start up to stop

MOST_PARTIAL_SUMS = 3_000_000  # held while counting a rank; enough for any sequence of 15 products
_TIE = 1e-12  # relative difference that rounding can make between equal values


class Ranked(NamedTuple):
    """A sequence: each split is followed by those of its top product, and then by those of its bottom one."""

    value: float
    splits: tuple[Split, ...]


class _Choice(NamedTuple):
    """One way to separate a group: a split, then the nth best way for each of its products."""

    value: float
    split: Split | None  # None for a final product
    top: int
    bottom: int


class Ranking:
    """The sequences that can be made from the splits in `values`, each worth the sum of its splits' values.

    `bounds` are the edges of the products: (0, 1, 2, 3) for three pure components.

    >>> values = {Split(0, 1, 3): 5.0, Split(1, 2, 3): 2.0, Split(0, 2, 3): 3.0, Split(0, 1, 2): 1.0}
    >>> ranking = Ranking(values, bounds=range(4))
    >>> ranking.count, [sequence.value for sequence in ranking.best(5)]
    (2, [4.0, 7.0])
    """

    def __init__(self, values: Mapping[Split, float], bounds: Sequence[int]) -> None:
        self._values = values
        self._feed = (bounds[0], bounds[-1])
        self._counts: dict[Group, int] = dict.fromkeys(pairwise(bounds), 1)
        self._found = {product: [_Choice(0.0, None, 0, 0)] for product in pairwise(bounds)}
        self._frontier: dict[Group, list[_Choice]] = defaultdict(list)
        self._splits: dict[Group, list[Split]] = defaultdict(list)  # only those that lead to the products
        for split in sorted(values, key=lambda split: (split.stop - split.start, split)):
            if split.top in self._counts and split.bottom in self._counts:
                ways = self._counts[split.top] * self._counts[split.bottom]
                self._counts[split.group] = self._counts.get(split.group, 0) + ways
                self._splits[split.group].append(split)
                self._offer(split, 0, 0)

    @property
    def count(self) -> int:
        """How many sequences there are."""
        return self._counts.get(self._feed, 0)

    def separable(self, group: Group) -> bool:
        """Whether any sequence takes this group apart into its products."""
        return group in self._counts

    def best(self, k: int) -> list[Ranked]:
        """The k sequences of least value, best first."""
        return [
            Ranked(self._nth(self._feed, n).value, tuple(self._unfold(self._feed, n)))
            for n in range(min(k, self.count))
        ]

    def value(self, splits: Iterable[Split]) -> float | None:
        """The value of a sequence, or None if one of its splits has none."""
        try:
            return sum(self._values[split] for split in splits)
        except KeyError:
            return None

    def rank(self, splits: Iterable[Split]) -> int | None:
        """One more than the number of better sequences; None if this has no value, or too many are better."""
        value = self.value(splits)
        better = None if value is None else self._count_below(value * (1.0 - _TIE))
        return None if better is None else better + 1

    def _nth(self, group: Group, n: int) -> _Choice:
        """A group's nth best, found only when it is asked for (the lazy k-best of Huang and Chiang)."""
        found = self._found.setdefault(group, [])
        while len(found) <= n:
            if found and (last := found[-1]).split:
                self._offer(last.split, last.top, last.bottom + 1)
                if last.bottom == 0:  # so that each pair is reached by one path only
                    self._offer(last.split, last.top + 1, 0)
            found.append(heapq.heappop(self._frontier[group]))
        return found[n]

    def _offer(self, split: Split, top: int, bottom: int) -> None:
        if top < self._counts[split.top] and bottom < self._counts[split.bottom]:
            value = (
                self._values[split] + self._nth(split.top, top).value + self._nth(split.bottom, bottom).value
            )
            heapq.heappush(self._frontier[split.group], _Choice(value, split, top, bottom))

    def _unfold(self, group: Group, n: int) -> list[Split]:
        _, split, top, bottom = self._nth(group, n)
        return [split, *self._unfold(split.top, top), *self._unfold(split.bottom, bottom)] if split else []

    def _count_below(self, limit: float) -> int | None:
        """Count by keeping, for each group, the sorted values of just those sequences that could still fit."""
        allowance = self._allowances(limit)
        sums: dict[Group, Array] = defaultdict(lambda: np.zeros(1))
        held = better = 0
        for group, splits in self._splits.items():  # smallest first
            if group not in allowance:
                continue
            parts = []
            for split in splits:
                tops, bottoms = self._values[split] + sums[split.top], sums[split.bottom]
                fitting = np.searchsorted(bottoms, allowance[group] - tops)
                if group == self._feed:
                    better += int(fitting.sum())
                elif (held := held + int(fitting.sum())) > MOST_PARTIAL_SUMS:
                    return None
                else:
                    parts.append(np.repeat(tops, fitting) + bottoms[_ramps(fitting)])
            sums[group] = np.sort(np.concatenate([np.empty(0), *parts]))
        return better

    def _allowances(self, limit: float) -> dict[Group, float]:
        """The most that each group's sequence may be worth, if the rest of the feed's is at its best."""
        allowance = {self._feed: limit}
        for group in reversed(self._splits):
            for split in self._splits[group] if group in allowance else ():
                for one, other in ((split.top, split.bottom), (split.bottom, split.top)):
                    left = allowance[group] - self._values[split] - self._nth(other, 0).value
                    allowance[one] = max(left, allowance.get(one, left))
        return allowance


def _ramps(lengths: np.ndarray) -> np.ndarray:
    """0, 1, ... up to each of the lengths in turn."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
