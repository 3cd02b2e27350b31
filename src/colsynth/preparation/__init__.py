"""The step that every command starts with: from a case to a mixture and its feeds, in SI."""

from colsynth.preparation.feeds import FeedCondition, FeedStream, feed_condition, normalized
from colsynth.preparation.system import System, prepare

__all__ = ["FeedCondition", "FeedStream", "System", "feed_condition", "normalized", "prepare"]
