"""Reports, trial runs and other long work of clerks, done in the background."""
