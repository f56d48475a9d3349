"""What laboratory tests set. `validation/run.py` fits them again, and cross-validates them.

The other four calibrated constants belong to the layered solver and its laws; the method's page
lists all eight with their data.
"""

from typing import NamedTuple


class ArchConstants(NamedTuple):
    efficiency: float = 0.87
    """The strut's strength over that of the concrete, in a small member with no clear span."""
    size: float = 1540.0
    """The effective depth, in mm, at which the size effect has taken 29% of the strut."""
    reach: float = 2.28
    """The clear span, in heights, at which the inclined crack cuts the strut through."""
    fibre_reach: float = 0.5
    """How much further the strut reaches if fibres hold that crack closed."""


LOWER_FACTORS = {"beam action": 0.79, "arch action": 0.73, "flexure": 0.87, "fibre concrete": 0.74}
"""The 5% fractile of test / predicted in cross-validation, for each kind of member."""
