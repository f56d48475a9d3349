"""The check of a grade table."""

from fibersec.errors import located
from fibersec.model.grades import GradeTable
from fibersec.model.material import Material
from fibersec.testing.curves import Faults


class GradeChecks:
    FIRST = ("materials",)
    THEN = ()

    def __init__(self, table: GradeTable) -> None:
        self.table = table

    def materials(self) -> Faults:
        for name, entry in self.table.grades.items():
            values = dict(entry)
            if "law" not in values:
                yield f"{name} names no law"
            with located(name):
                Material.of(values.pop("law"), name, **values)
