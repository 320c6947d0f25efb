"""What a clerk does about meters: exchanges and mix-ups."""
