"""What the general ledger and the tax adviser get."""
