"""The only ways in which the town reaches the product."""
