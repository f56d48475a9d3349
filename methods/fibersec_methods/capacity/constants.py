"""What laboratory tests set. `validation/run.py` fits these again, and cross-validates them.

The method's page lists them with all the other constants, and says where each comes from.
"""

from typing import NamedTuple

from fibersec_materials.membranes.fibre_concrete import WEAKEST_PATH


class Constants(NamedTuple):
    efficiency: float = 1.05
    """The strut's strength over that of the concrete, in a small member with no shear span."""
    size: float = 13400.0
    """The effective depth, in mm, at which the size effect has taken 29% of the strut."""
    reach: float = 2.27
    """The shear span, in heights, at which the inclined crack cuts the strut through."""
    dowel: float = 10.4
    """The dowel force of steel bars, over the web width and the cube root of fc, in N and mm."""
    weakest_path: float = WEAKEST_PATH
    """The stress, in MPa, up to which fibres act in full across an inclined crack."""


LOWER_FACTORS = {
    "beam action": 0.73,
    "arch action": 0.73,
    "flexure": 0.71,
    "wall": 0.71,
    "fibre concrete": 0.62,
    "strain-hardening concrete": 0.6,
}
"""For each kind of member, the 5% fractile of test / predicted in cross-validation, on its worst
table. The two kinds with fibres rest on few laboratories, and are lowered for that."""
