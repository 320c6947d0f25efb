"""Prices, terms and statutory rates."""
