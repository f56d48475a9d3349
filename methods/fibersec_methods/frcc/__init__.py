"""Shear strength of FRCC beams as a softened truss: by one web element, or by strips."""
