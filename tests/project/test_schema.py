import json

import jsonschema
import pytest
from ruamel.yaml import YAML

from mse_rel.project import json_schema, keys_page, limits


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(json.dumps(json_schema()))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_examples_fit_the_schema(files, validator):
    texts = [path.read_text(encoding="utf-8") for path in files.examples.glob("*.yaml")]
    for text in [*texts, files.wall + "  - {name: B, like: A, batter: null}\n"]:
        validator.validate(YAML(typ="safe").load(text))


@pytest.mark.parametrize(
    ("old", "new"), [("height", "heigth"), ("50 mm", "50"), ("aashto-2020", "aashto"), ("34", "{mean: 34}")]
)
def test_the_schema_finds_faults(files, validator, old, new):
    assert not validator.is_valid(YAML(typ="safe").load(files.wall.replace(old, new)))


def test_the_page_of_keys_is_current(files):
    page = (files.examples.parent / "docs" / "keys.md").read_text(encoding="utf-8")
    assert page == keys_page(), "Run: python -m mse_rel.project > docs/keys.md"


def test_the_manual_states_every_limit(files):
    page = (files.examples.parent / "docs" / "project-file.md").read_text(encoding="utf-8").partition("## Limits")[2]
    assert [name for name, limit in vars(limits).items() if name.isupper() and f" {limit:,} " not in page] == []


def test_the_example_in_the_manual_loads(files):
    page = (files.examples.parent / "docs" / "project-file.md").read_text(encoding="utf-8")
    project = files.load(text=page.split("```yaml\n")[1].split("```")[0])
    assert project.section("B").surcharge.live == pytest.approx(11.970, abs=1e-3)
