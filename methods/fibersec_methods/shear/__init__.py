"""Methods on the layered solver."""
