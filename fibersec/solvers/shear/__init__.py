"""The layered solver: axial force, bending and shear."""
