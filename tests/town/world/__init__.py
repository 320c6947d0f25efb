"""What is true in the town, whatever the product believes."""
