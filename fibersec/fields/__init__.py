"""Values on cells, step by step."""
