"""Design resistance in bending: the rules of each code, and applying them to a section."""
