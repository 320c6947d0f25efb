"""Klärfälle: what a job could not do for a contract, and why."""
