"""Loading files: all of one, or nothing."""
