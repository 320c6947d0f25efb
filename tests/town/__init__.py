"""A seeded town that drives Zählwerk through its doors and compares it with its own truth."""
