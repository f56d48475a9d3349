from dataclasses import dataclass, replace

from fibersec import Member, Result, ShearPath
from fibersec_methods.frcc.beam import FrccMethod
from fibersec_methods.shear.base import LayerCount
from fibersec_methods.shear.layered_shear import LayeredShear
from fibersec_methods.shear.results import capacity_result


@dataclass(frozen=True)
class FrccStrips(FrccMethod):
    """The strip method of the FRCC study: a layered analysis at the middle of the shear span."""

    units = LayeredShear.units
    main_values = ("shear_capacity", "mode")

    layers: LayerCount = 30
    """Number of layers over the depth."""

    def run(self, member: Member) -> Result:
        beam = self.beam_of(member)
        gross = replace(member, section=replace(member.section, bars_displace=False))
        path = ShearPath(
            gross,
            beam.a / 2,
            lambda _: beam.law,
            layers=self.layers,
            profile="parabolic",
            clamping=beam.clamping,
        )
        limit = beam.chord_limit if self.flexure_limit else None
        result = capacity_result(path, beam.a / 2, limit, [])
        caveats = self.caveats(member, beam, result.values["shear_capacity"])
        return replace(result, warnings=[*caveats, *path.warnings])
