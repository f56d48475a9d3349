from dataclasses import dataclass

import pytest

from fibersec import InputError, Law, Material, MembraneLaw, load_case


@dataclass(frozen=True)
class Fibrous(Law):
    fibre_type: str | None = None

    def stress(self, strain):
        return 30_000.0 * strain


@dataclass(frozen=True)
class FibrousMembrane(MembraneLaw):
    fibre_type: str = "straight"

    def stresses(self, e1, e2, crack):
        return 30_000.0 * e1, 30_000.0 * e2


def test_the_type_is_kept_apart_from_the_numbers():
    material = Material.of("popovics", fc=40, modulus=30_000, fibre_type="hooked")
    assert material.fibre_type == "hooked"
    assert material.facts == {"fc": 40, "modulus": 30_000}


def test_an_unknown_type_is_refused_with_the_choices():
    with pytest.raises(InputError, match="'hooked', 'crimped', 'straight' or 'synthetic'"):
        Material.of("concrete", fc=40, fibre_type="wavy")


def test_the_type_goes_to_a_law_and_comes_from_it():
    material = Material.of(Fibrous, fibre_type="crimped")
    assert material.fibre_type == material.law.fibre_type == "crimped"
    assert Material(Fibrous("synthetic")).fibre_type == "synthetic"
    assert Material(Fibrous("synthetic"), fibre_type="hooked").fibre_type == "hooked"


def test_a_law_may_have_types_of_its_own():
    material = Material.of(Fibrous, fibre_type="flax")
    assert (material.law.fibre_type, material.fibre_type) == ("flax", None)


@pytest.mark.parametrize(("given", "expected"), [("hooked", "hooked"), (None, "straight")])
def test_the_type_goes_to_a_membrane_law(given, expected):
    material = Material.of("concrete", fc=40, fibre_type=given, membrane=FibrousMembrane)
    assert material.membrane.fibre_type == expected


def test_a_case_file_gives_the_type(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(
        'format = 1\n[materials.mix]\nlaw = "concrete"\nfc = 40\nfibre_type = "crimped"\n'
        '[[section.regions]]\nmaterial = "mix"\npolygon = [[0, 0], [200, 0], [200, 400], [0, 400]]'
    )
    assert load_case(path).member.concrete.fibre_type == "crimped"
