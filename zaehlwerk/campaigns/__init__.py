"""Changes of prices and terms, and from which day each binds which contract."""
