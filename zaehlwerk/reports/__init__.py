"""Figures out: yearly reports, exports, accounts and price sheets."""
