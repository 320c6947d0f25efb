"""Files in: each is loaded whole, or not at all."""
