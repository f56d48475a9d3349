"""One run of a study: the case with some inputs changed."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path
from typing import Any

from fibersec.analysis.method import Method
from fibersec.batch.attempt import attempt, caught
from fibersec.batch.csv_output import Record
from fibersec.batch.key_paths import Steps, steps_of, with_value
from fibersec.batch.select_methods import Chosen
from fibersec.errors import FibersecError, InputError, located
from fibersec.model.member import Member
from fibersec.readers.case.load import analysis_labels, read_case
from fibersec.readers.case.syntax import parse
from fibersec.readers.keys import entries


@dataclass(frozen=True)
class Template:
    """A case file as data, which is read anew for each run so that all its rules hold."""

    data: dict[str, Any]
    folder: Path
    steps: Mapping[str, Steps]
    methods: Chosen | None
    """In place of the case's own analyses."""

    def run(self, inputs: Mapping[str, Any]) -> Record:
        """The run's entry in the journal."""
        data = self.changed(inputs)
        case = caught(lambda: read_case(data, self.folder))
        labels = list(self.methods or _labels(data))
        if isinstance(case, FibersecError):
            outcomes = [_failure(case)] * len(labels)
        else:
            methods = self.methods.values() if self.methods else case.analyses
            outcomes = [_outcome(case.member, method) for method in methods]
        return {"inputs": dict(inputs), "outcomes": dict(zip(labels, outcomes, strict=True))}

    def changed(self, inputs: Mapping[str, Any]) -> dict[str, Any]:
        data = self.data
        for key, value in inputs.items():
            with located(key):
                data = with_value(data, self.steps[key], value)
        return data


def load_template(path: Path, first: Mapping[str, Any], methods: Chosen | None) -> Template:
    """Whatever would make every run fail is raised now. `first` holds the first run's inputs."""
    steps = {}
    for key in first:
        with located(key):
            steps[key] = steps_of(key)
            if steps[key][0] == "analyses" and (methods or len(steps[key]) < 3):
                raise InputError("vary an option of one of the case's own analyses, with no method")
    for (key, own), (other, longer) in permutations(steps.items(), 2):
        if longer[: len(own)] == own:
            raise InputError(f"{key} and {other} vary the same input")
    with located(path):
        data = parse(path)
        if methods:
            data.pop("analyses", None)
        template = Template(data, path.absolute().parent, steps, methods)
        changed = template.changed(first)
        if not (methods or _labels(changed)):
            raise InputError("there is nothing to run; add an [[analyses]] table or name a method")
        error = caught(lambda: read_case(changed, template.folder))
        if isinstance(error, FibersecError):
            # It may be only this run's values that are at fault, which stops no other run.
            as_written = caught(lambda: read_case(data, template.folder))
            if "unknown key" in str(error) or str(as_written) == str(error):
                raise error
    return template


def _labels(data: Mapping[str, Any]) -> list[str]:
    names = [str(table.get("method")) for _, table in entries(dict(data), "analyses")]
    return analysis_labels(names)


def _outcome(member: Member, method: Method | FibersecError) -> Record:
    result = attempt(member, method)
    if isinstance(result, FibersecError):
        return _failure(result)
    return {
        "status": "ok",
        "messages": list(map(str, result.warnings)),
        "values": dict(result.values),
        "units": {name: unit for name, unit in result.units.items() if name in result.values},
    }


def _failure(cause: FibersecError) -> Record:
    return {"status": "error", "messages": [str(cause)], "values": {}, "units": {}}
