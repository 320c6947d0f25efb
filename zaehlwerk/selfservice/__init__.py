"""What is stored when people log in, and when customers act for themselves."""
