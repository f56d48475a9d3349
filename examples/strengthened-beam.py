"""A beam that gets a reinforced UHPC layer underneath while it carries its dead load."""

import fibersec as fs

concrete = fs.Material.of("parabola-rectangle", "concrete", fc=30)
uhpc = fs.Material.of("aashto-uhpc", "uhpc", fc=150, modulus=48_000, ft_cr=8, eps_t_loc=0.003)
steel = fs.Material.of("bilinear", "steel", fy=500, rupture_strain=0.05)

web = fs.Region(concrete, fs.Rectangle(300, 500))
bars = fs.Bars(steel, fs.row((50, 50), (250, 50), 3), diameter=20)
beam = fs.Section([web], [bars])
dead_load = fs.analyse(beam, "stress-state", moment_x=80e6)

cast = {"cast_at": dead_load}
layer = fs.Region(uhpc, fs.Rectangle(300, 50, origin=(0, -50)), initial_strain=cast)
new_bars = fs.Bars(steel, fs.row((50, -25), (250, -25), 3), diameter=12, initial_strain=cast)
strengthened = fs.Section([web, layer], [bars, new_bars])

before = fs.analyse(beam, "ultimate-moment")
after = fs.analyse(strengthened, "ultimate-moment")
for name, result in (("Before", before), ("After", after)):
    values = result.values
    ending = f"{values['end_reason']} of {values['end_material']}"
    print(f"{name}: {values['moment_x'] / 1e6:.0f} kN m, by {ending}")

if __name__ == "__main__":
    after.plot("out/strengthened-beam.png")
