"""Bank statements, read from camt, MT940 and CSV files without Django or a database."""
