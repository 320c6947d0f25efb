"""The customers' pages, and logging in."""
