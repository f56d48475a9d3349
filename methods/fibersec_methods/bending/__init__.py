"""Methods on the fibre solver."""
