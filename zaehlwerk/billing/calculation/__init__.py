"""The billing core: from a contract's facts to its bill, with no database and no clock."""
