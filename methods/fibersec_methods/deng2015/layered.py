"""The paper's membrane law in every layer of the section."""

import math
from dataclasses import dataclass

from fibersec import Member, Method, Result, ShearPath
from fibersec.quantities import Strain, StressOrZero
from fibersec_methods.common.simple_member import with_paper_laws
from fibersec_methods.deng2015 import Deng2015
from fibersec_methods.deng2015.inputs import check, law_of, law_warnings, safety_warnings
from fibersec_methods.shear.base import LayerCount
from fibersec_methods.shear.layered_shear import LayeredShear
from fibersec_methods.shear.results import capacity_result


@dataclass(frozen=True)
class Deng2015Layered(Method):
    """Layered shear analysis of a UHPC column with Deng's law, at the section where M = V L."""

    citation = Deng2015.citation
    specimens = Deng2015.specimens
    tested_range = Deng2015.tested_range
    units = LayeredShear.units
    main_values = ("shear_capacity", "mode")

    peak_strain: Strain | None = None
    """Strain at fc. By default it comes from the concrete's Deng law, or else is 0.002."""
    crack_shear: StressOrZero | None = None
    """Shear stress tci on the crack faces. By default that of a `deng-membrane` law, or else 0."""
    layers: LayerCount = 30
    """Number of layers over the depth."""

    def run(self, member: Member) -> Result:
        check(member)
        law, span = law_of(member, self.peak_strain, self.crack_shear), member.require("shear_span")
        seen = with_paper_laws(member, law.concrete)
        path = ShearPath(seen, span, lambda _: law, layers=self.layers, largest_opening=math.inf)
        warnings = [*safety_warnings(member), *path.warnings, *law_warnings(member, law)]
        return capacity_result(path, span, None, warnings)
