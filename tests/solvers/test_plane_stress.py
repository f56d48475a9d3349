"""The plane-stress mesh against closed forms, statics and the other solvers."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import fibersec as fs
from fibersec.solvers.plane_stress.equilibrium import TOLERANCE, Equations
from fibersec.solvers.plane_stress.layout import FIXED, Layout, lay_out, nodal_loads
from fibersec.solvers.plane_stress.mesh_setup import mesh_member
from fibersec_materials.membranes.von_mises import VonMises
from fibersec_methods.shear.plane_stress import PlaneStress

E, NU, B, H = 200_000.0, 0.3, 200.0, 400.0
ELASTIC = fs.Material.of("bilinear", "plate", fy=2000.0).with_membrane(VonMises(2000.0, E, NU))
CONCRETE = fs.Material.of("concrete", "concrete", fc=35.0, ag=19.0)
STEEL = fs.Material.of("steel", "steel", fy=450.0)


def member_of(material, *bars, stirrups=None, **loads):
    section = fs.Section([fs.Region(material, fs.Rectangle(B, H))], bars, stirrups)
    return fs.Member(section, **{"shear_span": 700.0, **loads})


def free_panel(member, x, rows, stresses, **theory):
    """A mesh held against rigid motion alone, with uniform tractions on its edges."""
    layout = Layout("cantilever", np.array(x), (), (x[0], x[-1]))
    meshed = mesh_member(member, layout, rows, (), PlaneStress()._theory(member)._replace(**theory))
    is_free = np.ones((len(x), rows + 1, 2), bool)
    is_free[0, 0] = is_free[0, -1, 0] = False
    numbers = np.where(is_free, is_free.cumsum().reshape(is_free.shape) - 1, FIXED)
    wide, high = (B * np.convolve(np.diff(lines), (0.5, 0.5)) for lines in (x, meshed.y))
    (sx, sy, tau), loads = stresses, np.zeros(numbers.shape)
    for edge, sign in ((0, -1), (-1, 1)):
        loads[edge] += sign * np.outer(high, (sx, tau))
        loads[:, edge] += sign * np.outer(wide, (tau, sy))
    return Equations(meshed.mesh._replace(equations=numbers), loads, 0 * loads, 0.0)


def test_a_patch_of_unequal_elements_carries_a_uniform_stress_exactly():
    sx, sy, tau = 30.0, -70.0, 45.0
    equations = free_panel(member_of(ELASTIC), [0.0, 40.0, 250.0, 300.0, 610.0], 3, (sx, sy, tau))
    equations._least_force = 1e-3
    state = equations.solve(equations.unit_shape(np.zeros(len(equations.pattern))), 0.0)
    assert state.error <= 1.0
    averages = equations.evaluate(state.displacements / state.shear).averages
    expected = {
        "stress_x": sx,
        "stress_y": sy,
        "shear_stress": tau,
        "strain_x": (sx - NU * sy) / E,
        "strain_y": (sy - NU * sx) / E,
        "shear_strain": 2 * (1 + NU) * tau / E,
    }
    for name, value in expected.items():
        np.testing.assert_allclose(averages[name], value, rtol=1e-6, err_msg=name)


def test_an_elastic_cantilever_converges_to_timoshenko():
    span, errors = 5 * H, []
    # Timoshenko's support lets the section contract, and a fixed edge does not.
    member = member_of(ELASTIC.with_membrane(VonMises(2000.0, E, 0.0)), shear_span=span)
    exact = span**3 / (3 * E * B * H**3 / 12) + span / (5 / 6 * E / 2 * B * H)
    for rows in (4, 8, 16):
        layout = lay_out("cantilever", span, H, rows, (1.0, 1.0), ())
        meshed = mesh_member(member, layout, rows, (), PlaneStress()._theory(member))
        pattern, axial = nodal_loads(layout, meshed.y, meshed.row_areas, H / 2)
        equations = Equations(meshed.mesh, pattern, 0 * axial, 0.0)
        shape = equations.unit_shape(np.zeros(len(equations.pattern)))
        state = equations.solve(1e4 * shape, 0.0)
        errors.append(abs(equations.pattern @ state.displacements / state.shear / exact - 1))
    assert errors[2] < errors[1] / 3 < errors[0] / 9
    assert errors[2] < 0.01


@pytest.mark.parametrize(("along", "across"), [(0.018, 0.006), (0.04, 0.04)])
def test_a_uniform_panel_matches_the_method_panel(along, across):
    bars = fs.Bars(STEEL, [(100, 100), (100, 300)], area=along * B * H / 2, web=True)
    member = member_of(CONCRETE, bars, stirrups=fs.Stirrups(STEEL, ratio=across))
    panel = fs.analyse(member, "panel", crack_spacing=150.0)
    bond = 2 * bars.radius / (4 * along)
    equations = free_panel(
        member, [0.0, 200.0, 400.0], 2, (0, 0, 1.0), cracks=lambda y: (150.0, 150.0, bond)
    )
    equations._least_force = 1e-3
    u, found = equations.unit_shape(np.zeros(len(equations.pattern))), []
    steps = slice(1, panel.main_step + 1)
    for strain in panel.curves["strain_xy"][steps]:
        state = equations.solve(u * strain * 400 * B * H / (equations.pattern @ u), 0.0)
        u = state.displacements
        found.append(state.shear)
    np.testing.assert_allclose(found, panel.curves["stress_xy"][steps], rtol=0.02)


@pytest.mark.parametrize("loading", ["two-point", "one-point", "cantilever", "double-curvature"])
def test_every_step_carries_the_forces_of_statics_across_every_cut(loading):
    bars = [fs.Bars(STEEL, [(50, y), (150, y)], diameter=25.0) for y in (50, 350)]
    member = member_of(CONCRETE, *bars, stirrups=fs.Stirrups(STEEL, ratio=0.003), axial_force=-2e5)
    field = fs.StressField(member, loading, PlaneStress()._theory(member), plates=(100.0, 100.0))
    meshed, curves = field._meshed, field.curves()
    quads, x = meshed.mesh.quads, (meshed.mesh.x[1:] + meshed.mesh.x[:-1]) / 2
    area, arm = quads["thickness"] * quads["height"], meshed.y[quads["row"]] - H / 2
    arm += quads["height"] / 2
    clear, inflection = (x > 50) & (x < 650), 0.0 if "point" in loading else 700.0
    assert len(field) > field.peak > 10
    assert curves["unbalanced"].max() <= TOLERANCE
    for step, shear in enumerate(curves["shear"]):
        response, largest = field._response(step), curves["shear"][: step + 1].max() + 4e3
        stress, tau = response.averages["stress_x"], response.averages["shear_stress"]
        in_bars = meshed.mesh.bars["area"][:, None] * response.bar_stress
        across, along, moment = (
            np.bincount(quads["column"], area * own) for own in (tau, stress, -arm * stress)
        )
        along, moment = along + in_bars.sum(axis=0), moment + 150.0 * (in_bars[0] - in_bars[1])
        np.testing.assert_allclose(abs(across[clear]), shear, atol=0.02 * largest)
        np.testing.assert_allclose(along[clear], -2e5, atol=0.02 * largest)
        lever = abs(x - inflection)[clear]
        np.testing.assert_allclose(moment[clear], shear * lever, atol=0.02 * largest * 700.0)


@dataclass(frozen=True)
class Broken(fs.MembraneLaw):
    def stresses(self, strain_1, strain_2, crack):
        return 3e4 * strain_1 if strain_1 < 1e-4 else np.nan, 3e4 * strain_2


def test_bad_arguments_are_refused():
    member = member_of(CONCRETE, fs.Bars(STEEL, [(100, 50)], area=900.0))
    theory, plates = PlaneStress()._theory(member), (100.0, 100.0)
    with pytest.raises(fs.InputError, match="loading must be one of"):
        fs.StressField(member, "three-point", theory, plates=plates)
    with pytest.raises(fs.InputError, match="plates > 0"):
        fs.StressField(member, "two-point", theory, plates=(0.0, 100.0))
    with pytest.raises(fs.InputError, match="sagging"):
        fs.StressField(replace(member, hogging=True), "two-point", theory, plates=plates)
    with pytest.raises(fs.FibersecError, match="Broken"):
        fs.analyse(member, "plane-stress", layers=4, membrane=Broken)
