"""The people around a contract: partners, recipients and payers, deaths, and duplicates."""
