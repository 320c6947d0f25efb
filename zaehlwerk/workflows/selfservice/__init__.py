"""What customers do for themselves, where it is more than a call of a clerk's workflow."""
