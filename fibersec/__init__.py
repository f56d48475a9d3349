"""Fibre and strip analysis of beam and column sections. Units are N, mm and MPa.

The names in `__init__.pyi`, in `fibersec.quantities` and in `fibersec.testing` are the whole public
interface. Each is imported on first use, so that the command line starts quickly.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
