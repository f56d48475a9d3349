"""Cutting a section into fibres."""
