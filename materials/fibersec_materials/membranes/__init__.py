"""Membrane laws, and the parts from which they are composed."""
