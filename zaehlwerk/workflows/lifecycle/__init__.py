"""A contract from its order to its end."""
