"""Running many analyses."""
