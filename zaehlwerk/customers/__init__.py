"""Customers, their consents, and Verbrauchsstellen."""
