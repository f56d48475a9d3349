"""Parameters that are checked against their annotations."""
