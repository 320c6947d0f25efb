"""Logging in, for customers and clerks, through django-allauth."""
