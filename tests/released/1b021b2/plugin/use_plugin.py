"""Use each plugin by its registered name, and compare with closed-form answers."""

from math import isclose

import fibersec as fs
from fibersec.testing import check

for name in ("parabola", "plastic", "membrane", "web-stress"):
    check(f"released-{name}")

concrete = fs.Material.of("released-parabola", fc=30)
steel = fs.Material.of("released-plastic", fy=500)
regions = [fs.Region(concrete, fs.Rectangle(300, 500))]
beam = fs.Section(regions, [fs.Bars(steel, [(150, 50)], area=1500)])

# The parabola-rectangle stress block, with yielding steel.
pull = 1500 * 500
lever = 450 - 99 / 238 * pull / (17 / 21 * 30 * 300)
assert isclose(fs.analyse(beam, "ultimate-moment").values["moment_x"], pull * lever, rel_tol=1e-3)

# A plate bent to 20 times its yield curvature, then unloaded elastically by that curvature.
plate = fs.Section([fs.Region(steel, fs.Rectangle(20, 200))])
moments = fs.analyse(plate, "moment-curvature", curvatures=[5e-4, 4.75e-4]).curves["moment"]
assert isclose(moments[-2], 500 * 20 * 200**2 / 4, rel_tol=2e-3)
assert isclose(moments[-2] - moments[-1], 500 * 20 * 200**2 / 6, rel_tol=1e-3)

# Without steel, a panel in pure shear carries its tensile strength.
panel = fs.analyse(fs.Section(regions), "panel", membrane="released-membrane")
assert isclose(panel.values["stress_xy"], 5.0, rel_tol=1e-3)

web = fs.analyse(beam, "released-web-stress", factor=0.2)
assert isclose(web.values["shear_capacity"], 0.2 * 30**0.5 * 300 * 500)
assert any("fc" in warning for warning in web.warnings), "30 MPa is outside the tested range"
