"""Names that tell materials apart wherever they are shown, even if they were given the same one."""

from collections.abc import Sequence

from fibersec.model.material import Material


def material_name(number: int, materials: Sequence[str]) -> str:
    """A name that no other of the materials has."""
    name = (materials[number] if 0 <= number < len(materials) else "") or f"material {number}"
    return f"{name} ({number})" if list(materials).count(name) > 1 else name


def name_among(materials: Sequence[Material], material: Material) -> str:
    return material_name(materials.index(material), [own.name for own in materials])
