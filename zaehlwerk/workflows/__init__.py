"""What a person asks for: a contract's life, changes of prices and terms, self-service and privacy."""
