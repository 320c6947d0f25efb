"""Changes of prices, terms and levies, as campaigns over a whole tariff."""
