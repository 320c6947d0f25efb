"""Work that a clerk orders and that is too long for a request."""
