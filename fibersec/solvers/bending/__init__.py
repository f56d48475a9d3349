"""The fibre solver: axial force and bending."""
