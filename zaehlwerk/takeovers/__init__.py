"""What came from another system: its files, open items, plans and bills, and its names for our things."""
