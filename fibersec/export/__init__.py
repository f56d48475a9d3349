"""Writing curves, pictures and VTK series."""
