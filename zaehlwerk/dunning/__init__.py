"""From the Mahnung to the restoration of supply."""
