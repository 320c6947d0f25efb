"""Post that no process causes: free letters, the supplier's own words, and what comes in."""
