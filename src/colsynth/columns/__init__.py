"""One simple column by the shortcut method, and the cost record that every column shares."""
