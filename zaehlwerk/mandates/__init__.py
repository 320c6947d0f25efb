"""Customers' bank accounts: SEPA mandates and accounts for payouts."""
