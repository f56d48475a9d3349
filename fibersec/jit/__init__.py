"""Turning plain Python into cached machine code with numba."""
