"""Evaluations that read a whole portfolio, and so are made in the background."""
