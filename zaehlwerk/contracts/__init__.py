"""Contracts, orders and notice dates."""
