"""Circular hoops and spirals."""

import math
from typing import Any

import shapely

from fibersec.errors import InputError
from fibersec.model.polygons import footprint

_ROUND = 0.99
"""The least 4 pi A / P^2 of a circle; a regular polygon of 20 sides has it."""
_FIT = 0.95
"""A circle fits an outline if their sizes agree to this share, which allows for chamfers."""


def is_circle(outline: Any) -> bool:
    """Whether it is a solid circle."""
    return bool(4 * math.pi * outline.area > _ROUND * outline.length**2)


def is_round(outline: Any) -> bool:
    """Whether the outer boundary is a circle; the section may be hollow."""
    return is_circle(footprint(outline))


def check_hoops(shape: str, outline: Any) -> None:
    """A circle, a square or an octagon can hold one circular hoop that spans its depth."""
    left, bottom, right, top = outline.bounds
    centre = shapely.Point((left + right) / 2, (bottom + top) / 2)
    circle = centre.buffer(_FIT * max(right - left, top - bottom) / 2)
    if not is_round(outline) and not footprint(outline).contains(circle):
        raise InputError(
            f'stirrups of shape "{shape}" are circular, and need an outline that a circle fills, '
            'such as a circle, a square or an octagon; rectangular ties have the shape "straight"'
        )
