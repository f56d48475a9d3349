"""Opens the fibersec series that lies beside this file.

    paraview --script NAME.paraview.py
    pvpython NAME.paraview.py [PICTURE.png [STEP]]

fibersec overwrites this file with the series: edit a copy.
"""

import os
import sys

from paraview import simple as pv

SCENE = {'series': 'beam.pvd',
         'step': 2,
         'array': 'stress',
         'title': 'stress (MPa)',
         'limit': 26.8,
         'colours': ((0.13, 0.33, 0.7), (0.91, 0.91, 0.9), (0.72, 0.09, 0.15)),
         'bulk': [0],
         'steel': [1],
         'steel_title': 'stress in steel (MPa)',
         'steel_limit': 500.0,
         'steel_colours': ((0.2, 0.95, 0.8), (0.13, 0.13, 0.13), (1.0, 0.72, 0.05)),
         'steel_shift': [0.0, 0.0, 0.5],
         'shaded': False,
         'struts': {},
         'warp': 0.0,
         'axes': [],
         'caption': '',
         'towards_camera': [0.0, 0.0, 1.0],
         'up': [0.0, 1.0, 0.0]}
BLACK = [0, 0, 0]


def own_folder():
    """`paraview --script` sets neither __file__ nor sys.argv, but Linux keeps the command."""
    if "__file__" in globals():
        return os.path.dirname(__file__)
    if os.path.exists("/proc/self/cmdline"):
        with open("/proc/self/cmdline", "rb") as command:
            for word in os.fsdecode(command.read()).split("\0"):
                if word.endswith(".py"):
                    return os.path.dirname(word.replace("--script=", "", 1))
    return os.curdir


def place(source, name):
    return "CELLS" if name in source.CellData.keys() else "POINTS"


def only(source, group):
    """The cells of one group of materials."""
    parts = []
    for number in SCENE[group]:
        part = pv.Threshold(source, registrationName=f"material {number}")
        # Set afterwards: given to the constructor, a zero gives way to the range of the data.
        part.Scalars = ["CELLS", "material"]
        part.LowerThreshold = part.UpperThreshold = number
        parts.append(part)
    return pv.AppendDatasets(registrationName=group, Input=parts)


def deformed(source):
    if not SCENE["warp"]:
        return source
    warp = pv.WarpByVector(source, registrationName="deformed", ScaleFactor=SCENE["warp"])
    warp.Vectors = ["POINTS", "displacement"]
    return warp


def moved(source, name, shift, turn=0):
    result = pv.Transform(source, registrationName=name)
    result.Transform.Rotate, result.Transform.Translate = [0, turn, 0], shift
    return result


def paint(display, array, title, limit, colours, height, separate=False):
    """Colour on a fixed scale that is centred on zero."""
    pv.ColorBy(display, array, separate=separate)
    table = pv.GetColorTransferFunction(array[1], display, separate=separate)
    table.AutomaticRescaleRangeMode = "Never"
    table.ColorSpace = "RGB"
    table.RGBPoints = [x for at, rgb in zip((-limit, 0, limit), colours) for x in (at, *rgb)]
    display.Ambient, display.Diffuse = (0.6, 0.4) if SCENE["shaded"] else (1.0, 0.0)
    display.LineWidth = 3
    display.SetScalarBarVisibility(view, True)
    bar = pv.GetScalarBar(table, view)
    bar.Title, bar.ComponentTitle = title, ""
    bar.TitleColor = bar.LabelColor = BLACK
    bar.RangeLabelFormat = "%.4g"
    bar.WindowLocation, bar.Position, bar.ScalarBarLength = "Any Location", [0.88, height], 0.38


series = os.path.abspath(os.path.join(own_folder(), SCENE["series"]))
if not os.path.isfile(series):
    raise FileNotFoundError(f"{series} is missing: keep this script beside it, and run it there")
source = pv.PVDReader(registrationName=SCENE["series"], FileName=series)
picture = sys.argv[1] if len(sys.argv) > 1 and not sys.argv[1].startswith("-") else None
steps = range(max(len(source.TimestepValues), 1))
step = steps[int(sys.argv[2]) if picture and len(sys.argv) > 2 else SCENE["step"]]

view = pv.GetActiveViewOrCreate("RenderView")
view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
view.OrientationAxesLabelColor = BLACK
animation = pv.GetAnimationScene()
animation.UpdateAnimationUsingDataTimeSteps()
animation.AnimationTime = view.ViewTime = step
source.UpdatePipeline(step)

bulk = deformed(only(source, "bulk") if SCENE["steel"] else source)
body = pv.Show(bulk, view)
if SCENE["array"]:
    array = place(source, SCENE["array"]), SCENE["array"]
    paint(body, array, SCENE["title"], SCENE["limit"], SCENE["colours"], 0.55)

if SCENE["steel"]:
    steel = pv.Show(moved(deformed(only(source, "steel")), "bars", SCENE["steel_shift"]), view)
    scale = SCENE["steel_title"], SCENE["steel_limit"], SCENE["steel_colours"]
    paint(steel, ("CELLS", "stress"), *scale, 0.07, separate=True)

if SCENE["struts"]:
    struts = SCENE["struts"]
    grid = pv.ResampleToImage(source, registrationName="grid", UseInputBounds=0)
    grid.SamplingBounds, grid.SamplingDimensions = struts["bounds"], struts["counts"]
    glyphs = pv.Glyph(deformed(grid), registrationName="directions", GlyphType="Line")
    glyphs.OrientationArray = glyphs.ScaleArray = ["POINTS", "principal_direction_2"]
    glyphs.ScaleFactor, glyphs.GlyphMode = struts["length"], "All Points"
    lines = pv.Show(moved(glyphs, "struts", struts["shift"], struts["turn"]), view, LineWidth=2.5)
    lines.ColorArrayName = ["POINTS", ""]
    lines.AmbientColor = lines.DiffuseColor = BLACK

if SCENE["axes"]:
    body.Representation, body.EdgeColor, body.LineWidth = "Surface With Edges", [0.4] * 3, 1
    view.OrientationAxesVisibility = 0
    axes = view.AxesGrid
    axes.Visibility, axes.ShowGrid, axes.GridColor = 1, 1, [0.7] * 3
    axes.DataScale = [scale for _, scale in SCENE["axes"]]
    for letter, (title, _) in zip("XYZ", SCENE["axes"]):
        settings = {"Title": f"  {title}  ", "TitleColor": BLACK, "LabelColor": BLACK}
        for key, value in {**settings, "TitleFontSize": 16, "LabelFontSize": 13}.items():
            setattr(axes, letter + key, value)

caption = "step {time:.0f}" + SCENE["caption"]
pv.Show(pv.AnnotateTimeFilter(source, registrationName="step", Format=caption), view, Color=BLACK)
pv.SetActiveSource(bulk)

if picture:
    view.ViewSize = [1200, 800]
pv.Render(view)
view.CameraParallelProjection = 1
view.CameraFocalPoint, view.CameraViewUp = [0, 0, 0], SCENE["up"]
view.CameraPosition = SCENE["towards_camera"]
pv.ResetCamera(view)
if SCENE["shaded"] and not SCENE["axes"]:  # a long solid fills little of the sphere around it
    view.CameraParallelScale *= 0.85
pv.Render(view)
if picture:
    pv.SaveScreenshot(picture, view)
