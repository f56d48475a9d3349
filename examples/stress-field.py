"""The RPC beam LL3 as a stress field, with the strut and the tie of Cao's own model."""

from importlib.resources import files
from pathlib import Path

import shapely

import fibersec

rows = fibersec.load_table(files("fibersec_methods") / "specimens" / "cao.csv")
beam = next(row for row in rows if row.id == "LL3")
field = fibersec.analyse(beam.member, "plane-stress")
truss = fibersec.analyse(beam.member, "cao-strut-tie")

figure = field.plot()
curve, compression, *_ = figure.axes
others = {
    "cao-strut-tie": truss.values["shear_capacity"] / 1e3,
    "test": float(beam.cells["v_test_kn"]),
}
for (name, shear), style in zip(others.items(), ("C1--", "k:"), strict=True):
    curve.plot(
        curve.get_xlim(), (shear, shear), style, label=f"{name}: {shear:.0f} kN", scalex=False
    )
curve.legend(fontsize="small")

# Both methods measure x from the support, so the mechanism fits on the left shear span.
(frame,) = truss.fields
cells = [frame.points[cell, :2] for cell in frame.cells]
stresses = list(zip(cells, frame.arrays["stress"], strict=True))
strut = shapely.MultiPoint(
    [point for cell, stress in stresses if stress < 0 for point in cell]
).convex_hull
for outline in [shapely.get_coordinates(strut), *(cell for cell, stress in stresses if stress > 0)]:
    compression.plot(*outline.T, "C1--")

if __name__ == "__main__":
    Path("out").mkdir(exist_ok=True)
    figure.savefig("out/stress-field.png", dpi=100)
    field.write_vtk("out/plane-stress.pvd", "RPC beam LL3")
    truss.write_vtk("out/cao-strut-tie.pvd", "RPC beam LL3")
