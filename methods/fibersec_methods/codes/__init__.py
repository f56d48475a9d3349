"""The sectional shear checks of design codes, one module each."""
