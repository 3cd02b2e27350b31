"""Feeds from spreadsheets and lab sheets: .csv, .tsv and .xlsx."""

from colsynth.cases.feed_tables.reading import read_feed_table

__all__ = ["read_feed_table"]
