"""The empirical constants of `capacity`, with their origins and their places in the source.

A number or a choice of form counts as one, and so does a whole published formula.
"""

# ruff: noqa: RUF001 (the page uses Greek symbols)

from typing import NamedTuple

FITTED, CHOSEN, PUBLISHED, NO_SOURCE = "fitted", "chosen on tests", "published", "no source"


class Constant(NamedTuple):
    meaning: str
    """With {} where its value stands."""
    origin: str
    text: str
    """A piece of the source that occurs once, with {} where the number stands."""
    change: float | tuple[str, str] = 1.2
    """A factor on the number, or the name and text of another form."""
    source: str = ""


_CAPACITY, _MATERIALS = "fibersec_methods.capacity.", "fibersec_materials."
_MEMBRANES = _MATERIALS + "membranes."
_CODE, _RECORDS = "Model Code 2010", "six Response-2000 records"

# fmt: off
_ROWS = {
    _CAPACITY + "constants": [
        ("Strut efficiency ν = {}", FITTED, "efficiency: float = {}"),
        ("Size effect depth d₀ = {} mm", FITTED, "size: float = {}"),
        ("Maximum a/h of the strut, r = {}", FITTED, "reach: float = {}"),
        ("Dowel factor k = {}", FITTED, "dowel: float = {}"),
    ],
    _CAPACITY + "arch": [
        ("Brittleness ({} / fc)^(1/3)", PUBLISHED, "({} / self.fc)", 1.2, _CODE),
        ("Size effect as a square root", CHOSEN, "math.sqrt(1.0 + self.depth / constants.size)",
         ("power 1", "(1.0 + self.depth / constants.size)")),
        ("Web crushing at {} × 0.45 fce bw d", CHOSEN, "_WEB_CRUSHING = {}", 1.2,
         "the number is the Model Code's"),
        ("S decreases linearly with a/h", CHOSEN, "1.0 - self.span / constants.reach",
         ("parabola", "1.0 - (self.span / constants.reach) ** 2")),
        ("Strut width from the cracked elastic zone c", CHOSEN, "zone = depth *",
         ("c +20%", "zone = 1.2 * depth *")),
        ("Va = S R / √(S² + R²)", CHOSEN, "strut * left / math.hypot(strut, left)",
         ("min(S, R)", "min(strut, left)")),
    ],
    _CAPACITY + "mechanisms": [
        ("Dowel force varies as bw fc^(1/3)", CHOSEN, "strut.fc ** (1 / 3)",
         ("√fc, equal at 30 MPa", "strut.fc**0.5 / 30 ** (1 / 6)"), "after Baumann and Rüsch"),
        ("Dowel force of FRP, times Es / {} MPa", NO_SOURCE, "_STEEL_MODULUS = {}"),
        ("M/V is at least {}/3 of dv", NO_SOURCE, "_LEAST_LEVER = {}"),
    ],
    "fibersec_methods.common.member_quantities": [
        ("dv = max({} d, 0.72 h)", PUBLISHED, "max({} * member.tension", 1.2, "CSA A23.3"),
        ("Critical section at dv from the load", PUBLISHED, "span - shear_depth(member)",
         ("at the load", "span"), "Bentz"),
        ("Critical section at most a/{} from the load", NO_SOURCE, "span / {})"),
    ],
    _CAPACITY + "flexure": [
        ("Bars without fu harden to {} fy", CHOSEN, "_ASSUMED_HARDENING = {}"),
        ("Tie effectiveness in plan, {}", CHOSEN, "_TIE_EFFECTIVENESS = {}"),
        ("Tie stress is at most {} MPa", CHOSEN, "_STRONGEST_TIE = {}"),
        ("Confining pressure is at most {} fc", NO_SOURCE, "_MOST_PRESSURE = {}", 0.1),
        ("Concrete softens up to a strain of {}", CHOSEN, "_SOFTENED_STRAIN = {}"),
    ],
    _MATERIALS + "mander": [
        ("Confined concrete, with {} fl/fc", PUBLISHED, "1.0 + {} * pressure", 1.2, "Mander"),
    ],
    _MATERIALS + "steel": [
        ("Steel hardens from a strain of {}", NO_SOURCE, "hardening_strain: Strain = {}"),
        ("Steel reaches fu at a strain of {}", NO_SOURCE, "rupture_strain: Strain = {}"),
    ],
    _MATERIALS + "concrete": [
        ("Flexural cracks are {} mm apart", NO_SOURCE, "spacing={},"),
    ],
    _MATERIALS + "crack_spacing": [
        ("Crack spacing {} c + 0.1 db/ρ", PUBLISHED, "return {} * distance", 1.2, "Bentz"),
        ("Crack spacing at most h", NO_SOURCE, "minimum(spacing, member.height)",
         ("1.2 h", "minimum(spacing, 1.2 * member.height)")),
        ("A bar controls cracks within {} db", PUBLISHED, "_REACH = {}", 1.2, "CEB-FIP"),
        ("Bond far from a bar, c² / ({} db)", CHOSEN, "({} * diameter)"),
        ("Bar diameter {} mm, if not given", CHOSEN, "ASSUMED_BAR = {}"),
        ("Transverse crack spacing, at most {} h", NO_SOURCE, "_FREE = {}"),
        ("Minimum stirrups {} √fc", PUBLISHED, "return {} * math.sqrt", 1.2, "CSA A23.3"),
        ("Exponent {} on ρv,min / ρv", NO_SOURCE, "1.0) ** {},"),
        ("Stirrup spacing {} h, if not given", NO_SOURCE, "min({} * self.member"),
        ("Default stirrup spacing at most {} mm", NO_SOURCE, "height, {})"),
    ],
    _MATERIALS + "shear_defaults": [
        ("Shear redistribution {}", CHOSEN, "redistribution: float = {}"),
        ("Pivot of the crack check, {} h", NO_SOURCE, "pivot: float = {}"),
        ("Maximum crack opening {} mm", CHOSEN, "_NO_INTERLOCK = {}", 0.5, _RECORDS),
        ("Stirrup gauge length, {} diameters", CHOSEN, "_GAUGE_LENGTH = {}", 0.5, _RECORDS),
        ("Stirrup rupture strain at most {}", NO_SOURCE, "_MOST_DUCTILE = {}", 0.5),
        ("Default stirrup diameter at least {} mm", NO_SOURCE, "_THINNEST_STIRRUP = {}", 0.5),
    ],
    _MEMBRANES + "mcft": [
        ("Cracking stress {} fc^0.4", PUBLISHED, "float = {} * fc", 1.2, "Bentz"),
        ("Tension stiffening, with {} times the bond", PUBLISHED, "per_bond={}", 1.2, "Bentz"),
        ("Aggregate size {} mm, if not given", NO_SOURCE, "ASSUMED_AGGREGATE = {}"),
    ],
    _MEMBRANES + "tension": [
        ("Aggregate interlock, {} √fc", PUBLISHED, "return {} * math.sqrt", 1.2, "MCFT"),
        ("Aggregate size is zero above {} MPa", PUBLISHED, "(({} - self.fc)", 1.2, "Bentz"),
        ("Softening slope at cracking, {} Ec", NO_SOURCE, "_SHEDDING = {}"),
    ],
    _MEMBRANES + "compression": [
        ("Modulus {} √fc + 6900", PUBLISHED, "return {} * math.sqrt", 1.2, "Collins"),
        ("Compression curve, n = 0.8 + fc/{}", PUBLISHED, "0.8 + self.fc / {}", 1.2, "Collins"),
        ("Crushing strain, at least {}", PUBLISHED, "max({}, 1.1", 1.2, "EN 1992"),
        ("Crushing strain, at least {} × peak strain", NO_SOURCE, "{} * self.peak_strain)"),
        ("Softening of plain concrete, {} ε₁/ε₀", PUBLISHED, "{} * stretch / self", 1.2, "MCFT"),
        ("Softening of UHPC, with {} ε₁", PUBLISHED, "{} * stretch) **", 1.2, "Diab and Ferche"),
        ("Fibre concrete: softening is interpolated", NO_SOURCE, "share = self.fibre_share",
         ("parabola", "share = self.fibre_share**2")),
    ],
    _MEMBRANES + "fibre_concrete": [
        ("Fully effective fibre stress f₀ = {} MPa", FITTED, "WEAKEST_PATH = {}"),
        ("Cube root of the fibre stress above f₀", CHOSEN, "(single * weakest_path**2) ** (1 / 3)",
         ("square root", "(single * weakest_path) ** 0.5"), "after the Model Code"),
        ("Fibre stress above ft is fully effective", CHOSEN, "bridging, cracking_stress(fc)",
         ("limit +20%", "bridging, 1.2 * cracking_stress(fc)")),
        ("Fibre stress is taken at w = {} mm", NO_SOURCE, "TYPICAL_WIDTH = {}"),
        ("Pull-out, with atan({} w/df)", PUBLISHED, "atan({} *", 1.2, "Voo and Foster"),
        ("Bond of straight fibres, {} √fc", CHOSEN, '"straight": {}', 1.2,
         "Hosseini's three mixes in direct tension"),
        ("Bond of hooked fibres, {} √fc", CHOSEN, '"hooked": {}', 1.2,
         "0.37 fR1 of Cuenca's mixes"),
        ("Bond of crimped fibres, {} √fc", NO_SOURCE, '"crimped": {}'),
        ("Bond of synthetic fibres, {} √fc", NO_SOURCE, '"synthetic": {}'),
        ("Fibres under {} mm are straight, if not given", NO_SOURCE, "_MICRO_FIBRE = {}", 0.5),
        ("Fibre length {} mm, if not given", NO_SOURCE, "_ASSUMED_ASPECT = {},"),
        ("Fibre aspect ratio {}, if not given", NO_SOURCE, ", {}\nTYPICAL"),
        ("Fibres replace tension stiffening linearly", NO_SOURCE, "1.0 - bridging / self.matrix.ft",
         ("they add to it", "1.0")),
        ("Residual compression with fibres, {} fc", NO_SOURCE, "RESIDUAL_COMPRESSION = {}", 0.8),
    ],
    _MATERIALS + "mc2010_frc": [
        ("Tension from bending tests, {} fR1", PUBLISHED, "service = {} * fr1", 1.2, _CODE),
    ],
    _MATERIALS + "aashto_uhpc": [
        ("Modulus of UHPC, {} fc^0.33", PUBLISHED, "float = {} * fc", 1.2, "FHWA"),
    ],
    _MEMBRANES + "uhpc": [
        ("Localisation strain {}, if not given", NO_SOURCE, "_ASSUMED_LENGTH = {},"),
        ("UHPC fibre length {} mm, if not given", NO_SOURCE, ", {}\n_FINE_SAND"),
        ("UHPC has no coarse aggregate", NO_SOURCE, "_FINE_SAND = 0.0",
         ("10 mm", "_FINE_SAND = 10.0")),
    ],
}
# fmt: on
CONSTANTS = [(module, Constant(*row)) for module, rows in _ROWS.items() for row in rows]
