"""Reading numbers with units."""
