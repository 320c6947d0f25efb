"""Template tags for the graphics of letters."""
