"""Zählwerk: the back office of a German electricity and gas supplier."""
