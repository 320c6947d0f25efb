"""The pages for moving in from another system."""
