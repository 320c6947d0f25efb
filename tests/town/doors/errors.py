class RefusedError(Exception):
    """The product said no, in words."""
