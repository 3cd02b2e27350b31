"""Every sharp sequence of simple columns for a feed, ranked."""
