"""Compiled kernels, and the Python that prepares their input."""
