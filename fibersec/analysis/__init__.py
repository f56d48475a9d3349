"""Methods and their results."""
