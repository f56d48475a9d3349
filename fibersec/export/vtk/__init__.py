"""Fields for ParaView and pyvista."""
