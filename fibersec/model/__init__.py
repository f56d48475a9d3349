"""Materials, sections and members."""
