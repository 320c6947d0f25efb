"""Writes bookings in the formats that German banks offer."""
