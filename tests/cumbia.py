"""Example 1 of Montejo and Kowalsky (2007), CUMBIA Theory and User Guide."""

import fibersec as fs


def pier(crushing_strain=0.016, spacing=120):
    """CUMBIA goes on past Mander's limit, so the core's limit is raised to reach its curvatures."""
    cover = fs.Material.of(
        "popovics", "cover", fc=35, modulus=29580, crushing_strain=0.0064, spalls=True
    )
    spiral = {"core_diameter": 909, "tie_diameter": 9, "spacing": spacing, "fyh": 400}
    spiral |= {"confinement": "spiral", "longitudinal_area": 10799}
    core = fs.Material.of("mander", "core", fc=35, crushing_strain=crushing_strain, **spiral)
    steel = fs.Material.of("steel", fy=460, fu=620, hardening_strain=0.008, rupture_strain=0.12)
    section = fs.Section(
        fs.cover_and_core(fs.Region(cover, fs.Circle(1000)), core, 45.5),
        [fs.Bars(steel, fs.ring(centre=(0, 0), radius=437.5, count=22), diameter=25)],
        fs.Stirrups(fs.Material.of("steel", fy=400), diameter=9, spacing=spacing),
    )
    return fs.Member(section, shear_span=3000, axial_force=-4e5)
