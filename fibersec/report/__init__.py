"""Pages that an engineer can hand to a checker."""
