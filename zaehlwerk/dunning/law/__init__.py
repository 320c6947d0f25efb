"""The dunning decision: from an account's facts to its next step, with no database and no clock."""
