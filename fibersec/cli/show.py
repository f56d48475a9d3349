"""`fibersec show`."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from fibersec.cli.notices import show_assumptions, show_doubts
from fibersec.cli.run import input_files
from fibersec.cli.summary import show_section
from fibersec.cli.terminal import say
from fibersec.errors import InputError
from fibersec.export.atomic import replacing, spare
from fibersec.export.formatting import with_unit
from fibersec.export.sketch import bar_sizes, sketch
from fibersec.export.units import System
from fibersec.export.warning_kinds import Notice, member_warnings
from fibersec.fields.material_names import name_among
from fibersec.model.material import Material
from fibersec.readers.case.load import load_case


def show_case(path: Path, out: Path | None, system: System) -> None:
    def notes(material: Material) -> Iterator[str]:
        for fact in ("fc", "fy"):
            if strength := getattr(material, fact):
                yield f"{fact} = {with_unit(strength, 'MPa', system)}"
        yield from sizes.get(name_among(materials, material), ())

    case, out = load_case(path), out or Path(f"{path.stem}.section.svg")
    if out.suffix.lower() != ".svg":
        raise InputError(f"cannot write {out}: end its name in .svg")
    spare(input_files(path), out)
    section, show = case.section, partial(with_unit, system=system)
    materials, length = section.all_materials, partial(show, unit="mm")
    sizes = bar_sizes(section.bars, materials, show)
    details = {name_among(materials, material): list(notes(material)) for material in materials}
    picture = sketch(section.regions, section.bars, materials, section.origin, length, details)
    with replacing(out) as scratch:
        scratch.write_text(picture, encoding="utf-8")
    show_section(case, system)
    notices = [Notice(warning, "") for warning in member_warnings(case.member)]
    show_assumptions(notices)
    show_doubts(notices)
    say(f"The picture is {out}")
