"""Sent twice, done once: every POST form carries a one-time key, and a repeat gets the first result."""
