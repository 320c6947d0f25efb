"""The clerks' start page: what needs doing."""
