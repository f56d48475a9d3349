"""`fibersec show`."""

from collections.abc import Iterator
from pathlib import Path

from fibersec.cli.notices import show_assumptions, show_doubts
from fibersec.cli.run import input_files
from fibersec.cli.summary import show_section
from fibersec.cli.terminal import say
from fibersec.errors import InputError
from fibersec.export.atomic import replacing, spare
from fibersec.export.formatting import quantity
from fibersec.export.sketch import bar_sizes, sketch
from fibersec.export.units import System
from fibersec.export.warning_kinds import Notice
from fibersec.model.input_warnings import member_doubts
from fibersec.model.material import Material
from fibersec.readers.case.load import load_case


def show_case(path: Path, out: Path | None, system: System) -> None:
    def show(value: float, unit: str = "mm") -> str:
        return " ".join(quantity(value, unit, system))

    def notes(material: Material) -> Iterator[str]:
        for fact in ("fc", "fy"):
            if strength := getattr(material, fact):
                yield f"{fact} = {show(strength, 'MPa')}"
        yield from sizes.get(material.name, ())

    case, out = load_case(path), out or Path(f"{path.stem}.section.svg")
    if out.suffix.lower() != ".svg":
        raise InputError(f"cannot write {out}: end its name in .svg")
    spare(input_files(path), out)
    section = case.section
    sizes = bar_sizes(section.bars, show)
    details = {material.name: list(notes(material)) for material in section.materials}
    picture = sketch(section.regions, section.bars, section.origin, show, details)
    with replacing(out) as scratch:
        scratch.write_text(picture, encoding="utf-8")
    show_section(case, system)
    notices = [Notice(warning, "") for warning in member_doubts(case.member)]
    show_assumptions(notices)
    show_doubts(notices)
    say(f"The picture is {out}")
