import pytest

import fibersec as fs

ELASTIC = fs.Material.of("elastic", "concrete", modulus=30_000)
STRAND = fs.Material.of("strand", "strand")


def beam(concrete=ELASTIC, y=200, area=800):
    tendon = fs.Bars(STRAND, [(150, y)], area=area, effective_stress=1100)
    return fs.Section([fs.Region(concrete, fs.Rectangle(300, 600))], [tendon], bars_displace=False)


@pytest.mark.parametrize(("y", "angle", "sign"), [(200, 0, -1), (200, 180, 1), (300, 0, 0)])
def test_the_elastic_camber(y, angle, sign):
    result = fs.analyse(beam(y=y), "moment-curvature", moment_angle=angle, curvatures=[1e-6])
    force = 800 * 1100
    curvature = sign * force * 100 / (30_000 * 5.4e9)
    assert result.values["camber_curvature"] == pytest.approx(curvature, rel=1e-4, abs=1e-15)
    assert result.values["camber_axial_strain"] == pytest.approx(-force / 5.4e9, rel=1e-4)
    assert not result.warnings


@pytest.mark.parametrize("law", [{"ft_cr": 2.5}, {}])
def test_a_camber_that_cracks_the_top_brings_a_warning(law):
    section = beam(fs.Material.of("parabola-rectangle", "concrete", fc=50, **law), y=100)
    result = fs.analyse(section, "moment-curvature")
    state = fs.analyse(section, "stress-state").values
    assert result.values["camber_curvature"] == pytest.approx(state["curvature_x"], rel=1e-6)
    assert any("cracked at zero moment" in warning for warning in result.warnings)


def test_there_is_no_camber_if_the_prestress_crushes_the_bottom():
    concrete = fs.Material.of("parabola-rectangle", "concrete", fc=30)
    result = fs.analyse(beam(concrete, y=60, area=2500), "moment-curvature")
    assert "camber_curvature" not in result.values
    assert any("no camber" in warning for warning in result.warnings)


def test_there_is_no_camber_without_prestress():
    concrete = fs.Material.of("parabola-rectangle", "concrete", fc=30)
    bars = fs.Bars(STRAND, [(150, 60)], area=500)
    section = fs.Section([fs.Region(concrete, fs.Rectangle(300, 600))], [bars])
    assert "camber_curvature" not in fs.analyse(section, "moment-curvature").values
