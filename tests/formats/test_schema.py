import jsonschema
import pytest
import yaml

import fta_cli
from fta_cli.formats.native import read
from fta_cli.formats.native.events import event_keys
from fta_cli.formats.write import write_model
from tests.support import SAMPLES

EVENT_KEYS = event_keys()


@pytest.fixture
def validator(fta):
    schema = fta("schema").data
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.yaml")), ids=lambda path: path.stem)
def test_samples_fit(validator, sample):
    for text in (sample.read_text(encoding="utf-8"), write_model(fta_cli.load(sample), "json")[0]):
        validator.validate(yaml.safe_load(text))


def test_the_known_cases_fit(validator, shared):
    for path in (shared / "cases").glob("*.yaml"):
        validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    "text",
    [
        "gate: {}",
        "gates: {T: {ore: [a]}}",
        "gates: {T: {or: [{probability: 0.1}]}}",
        "events: {a: 1.5}",
        "events: {a: {kind: odd}}",
        "diagram: {serial: [a]}",
        "checks: [{min_order: 2, allow: [a]}]",
    ],
)
def test_mistakes_do_not_fit(validator, text):
    assert not validator.is_valid(yaml.safe_load(text))


def test_it_has_every_key_of_the_reader(validator):
    assert set(read._KEYS) <= validator.schema["properties"].keys()
    assert set(EVENT_KEYS) <= validator.schema["definitions"]["event"]["properties"].keys()
