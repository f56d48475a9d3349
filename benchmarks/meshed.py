"""A curve beside concreteproperties, which meshes the section anew for every strain plane."""

from functools import partial

import numpy as np
from bending import rectangle
from timing import Row, once, side_by_side

import fibersec


def peer_section(section):
    from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
    from concreteproperties import stress_strain_profile as curves
    from sectionproperties.pre.library import rectangular_section

    law = section.materials[0].law
    strains = [-0.1, *np.linspace(0.0, 0.002, 11), 0.0035, 0.004]
    service = curves.ConcreteServiceProfile(strains, [-law.stress(-e) for e in strains], 0.0035)
    concrete = Concrete(
        "c", 0.0, service, "grey", curves.RectangularStressBlock(30, 1, 0.8, 0.0035), 0.0
    )
    steel = SteelBar("s", 0.0, curves.SteelElasticPlastic(500.0, 200_000.0, 0.1), "black")
    geometry = rectangular_section(500, 300, concrete)
    for bars in section.bars:
        for x, y in bars.at:
            geometry = add_bar(geometry, bars.area, steel, x, y)
    return ConcreteSection(geometry)


def concreteproperties():
    section, found = rectangle(layers=100, bars_displace=True), []
    peer = peer_section(section)
    theirs = once(lambda: found.append(peer.moment_curvature_analysis(progress_bar=False)))
    curvatures, moments = found[0].kappa[:-1], found[0].m_x[:-1]
    ours = partial(fibersec.analyse, section, "moment-curvature", curvatures=curvatures)
    np.testing.assert_allclose(ours().curves["moment_x"], moments, atol=0.005 * max(moments))
    times = (side_by_side(ours, ours, rounds=3)[0], theirs)
    yield Row(f"moment-curvature, its {len(moments)} points", "concreteproperties", times, 0)
