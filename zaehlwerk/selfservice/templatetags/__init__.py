"""The template tag that prints a link as a QR code."""
