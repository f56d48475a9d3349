"""Redraw the FRCC study's series A to E: its published values beside both procedures."""

from importlib.resources import files
from pathlib import Path

from matplotlib.figure import Figure

import fibersec

VARIED = {
    "A": ("d_mm", "effective depth (mm), at two widths"),
    "B": ("fc_mpa", "fc (MPa)"),
    "C": ("fy_mpa", "fy (MPa)"),
    "D": ("as_mm2", "tension steel (mm²)"),
    "E": ("rho_v", "stirrup ratio"),
}
CURVES = {
    "capacity (the bars yield)": ("frcc-element", "shear_capacity"),
    "web element alone": ("frcc-element", "web_capacity"),
    "strips, uncapped": ("frcc-strips", "section_shear"),
}

rows = fibersec.load_table(files("fibersec_methods") / "specimens" / "frcc.csv")
values = {
    (row.id, method): fibersec.analyse(row.member, method).values
    for row in rows
    for method in ("frcc-element", "frcc-strips")
}
shear = {
    (row.id, label): values[row.id, method][name]
    for row in rows
    for label, (method, name) in CURVES.items()
}

figure = Figure(figsize=(15, 3.8), layout="constrained")
panels = figure.subplots(1, len(VARIED), sharey=True)
for axes, (series, (column, title)) in zip(panels, VARIED.items(), strict=True):
    for width, style in (("150", "-"), ("200", "--")):
        own = [row for row in rows if row.id[0] == series and row.cells["b_mm"] == width]
        x = [float(row.cells[column]) for row in own]
        for colour, label in enumerate(CURVES):
            y = [shear[row.id, label] / 1e3 for row in own]
            axes.plot(x, y, f"C{colour}{style}", label=label)
        axes.plot(x, [float(row.cells["v_paper_kn"]) for row in own], "ko", label="published")
    axes.set(title=f"Series {series}", xlabel=title)
panels[0].set(ylabel="shear (kN)", ylim=(0, 1000))
figure.legend(handles=panels[0].lines[:4], loc="outside lower center", ncols=4)

if __name__ == "__main__":
    Path("out").mkdir(exist_ok=True)
    figure.savefig("out/frcc-study.png", dpi=120)
