"""The proofs of a takeover: sums and balances, the parallel run, and their protocols."""
