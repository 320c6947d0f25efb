"""The tables with which a supplier moves in from another system."""
