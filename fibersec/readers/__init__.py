"""Reading case files and member tables."""
