"""The page of a Vertragskonto, and the jobs that start there."""
