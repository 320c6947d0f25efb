"""Template filters for German numbers and dates."""
