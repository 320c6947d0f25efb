"""SEPA files to the bank, and statements from it."""
