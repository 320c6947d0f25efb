"""The clerks' pages and the commands."""
