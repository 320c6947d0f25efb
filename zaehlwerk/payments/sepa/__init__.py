"""Direct debits and transfers: proposed by the nightly run, released by a clerk."""
