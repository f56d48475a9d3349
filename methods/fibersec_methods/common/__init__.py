"""Helpers that several theories use."""
