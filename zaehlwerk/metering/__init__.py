"""Meters, their readings, and the weighting of days."""
