"""From a member to the paper's column: what is refused, and what is assumed."""

from collections.abc import Iterator

from fibersec import InputError, Member
from fibersec_materials.deng_uhpsfrc import DengUhpsfrc
from fibersec_materials.membranes.deng import DengMembrane
from fibersec_materials.refit import refit
from fibersec_methods.common.simple_member import check_section, stirrups_of
from fibersec_methods.deng2015.web import Column


def check(member: Member) -> None:
    check_section(member)
    if member.axial_force > 0.0:
        raise InputError("the theory is for columns in compression, and this member is in tension")
    if not member.stirrup_ratio:
        raise InputError("missing input: stirrups, by whose yield the theory defines failure")


def law_of(member: Member, peak_strain: float | None, crack_shear: float | None) -> DengMembrane:
    """From the options, or else the concrete's own Deng law, or else its facts."""
    concrete = member.concrete
    own = concrete.membrane
    if not isinstance(own, DengMembrane):
        fc, vf = concrete.require("fc"), concrete.require("vf")
        facts = {"lf": concrete.lf, "df": concrete.df, "modulus": concrete.modulus}
        fitted = refit(DengUhpsfrc, concrete.law, fc=fc, vf=vf, **facts)
        own = DengMembrane(fc, vf, uniaxial=fitted)
    return refit(DengMembrane, own, peak_strain=peak_strain, crack_shear=crack_shear)


def column_of(member: Member, law: DengMembrane) -> Column:
    concrete = law.concrete
    return Column(
        b=member.web_width,
        h0=member.effective_depth,
        length=member.require("shear_span"),
        compression=-member.axial_force,
        fc=concrete.fc,
        modulus=concrete.initial_modulus,
        e0=concrete.peak_strain,
        ecu=concrete.crushing_strain,
        fcr=concrete.fcr,
        sci=concrete.pull_out,
        tci=law.crack_shear,
        stirrups=stirrups_of(member),
    )


def safety_warnings(member: Member) -> Iterator[str]:
    yield (
        "not for design: the method overestimates the paper's own tests, by about 20% "
        "on average at shear spans of 1.5 to 2 effective depths"
    )
    if member.span_ratio > 2.01:
        yield (
            "unconservative at long shear spans: at 5 effective depths the method gives about "
            "twice the tested load, and it leaves out second-order moments"
        )


def law_warnings(member: Member, law: DengMembrane) -> Iterator[str]:
    yield from law.warnings
    if member.concrete.ft_cr:
        yield (
            f"Note: ft_cr is not used: the paper's concrete cracks at {law.concrete.fcr:.3g} MPa"
        )


def assumptions(member: Member, law: DengMembrane) -> Iterator[str]:
    yield from law_warnings(member, law)
    if member.shape != "rectangle":
        yield ("Note: flanges count in bending, but carry no shear")
