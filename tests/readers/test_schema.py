"""The JSON Schema of the case file."""

import json
import re
import tomllib

import pytest
from jsonschema import Draft7Validator

import fibersec
from fibersec.readers.case.schema import case_schema
from support import EXAMPLES, REFERENCE, ROOT

CASE = (EXAMPLES / "rpc-beam.toml").read_text()


@pytest.fixture(scope="module")
def validator():
    Draft7Validator.check_schema(schema := json.loads(json.dumps(case_schema(), allow_nan=False)))
    return Draft7Validator(schema)


def test_every_case_file_is_valid(validator):
    texts = [path.read_text() for path in (*EXAMPLES.glob("*.toml"), *REFERENCE.glob("*.toml"))]
    for page in (ROOT / "docs").rglob("*.md"):
        texts += re.findall(r"```toml\n(format.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    for text in texts:
        validator.validate(tomllib.loads(text))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("fc = 117.2", "fck = 117.2"),
        ("fc = 117.2", "fc = -1"),
        ("fc = 117.2", 'fc = "high"'),
        ("fc = 117.2", ""),
        ('"wang-rpc"', '"wang"'),
        ("width = 150.0", "diameter = 150.0"),
        ("[40.0, 26.0]", "[40.0]"),
        ('method = "wang2018"', 'method = "wang2018"\nbars = "rigid"'),
    ],
)
def test_mistakes_are_not(validator, old, new):
    assert not validator.is_valid(tomllib.loads(CASE.replace(old, new)))


def test_a_file_may_name_its_schema_and_hold_quantities(validator, tmp_path):
    case = {"$schema": "case.schema.json", **tomllib.loads(CASE.replace("117.2", '"17 ksi"'))}
    validator.validate(case)
    (tmp_path / "case.json").write_text(json.dumps(case))
    assert fibersec.load_case(tmp_path / "case.json").member.concrete.fc == pytest.approx(117.21087)


def test_keys_are_described_with_their_units(validator):
    member = validator.schema["properties"]["member"]["properties"]
    assert member["axial_force"]["description"] == "Axial force; tension is positive. [N]"
