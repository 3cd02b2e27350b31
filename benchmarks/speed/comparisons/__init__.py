"""One file for each comparison, with both sides' calls next to each other.

`measure(bench)` yields the rows. Each side is a function that sets its problem up and returns the work to
time. It runs in a process of its own, perhaps in a peer's environment, so it imports its own library.
"""
