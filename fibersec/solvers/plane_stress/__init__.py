"""The plane-stress solver: a whole member as a mesh of membrane elements."""
