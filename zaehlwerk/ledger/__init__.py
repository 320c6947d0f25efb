"""The Vertragskonto: entries, clearing, fees and payment plans."""
