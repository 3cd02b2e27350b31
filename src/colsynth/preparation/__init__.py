"""The step that every command starts with: from a case to a mixture and its feeds, in SI."""

from colsynth.preparation.feeds import FeedStream, feed_condition, normalized
from colsynth.preparation.system import System, prepare

__all__ = ["FeedStream", "System", "feed_condition", "normalized", "prepare"]
