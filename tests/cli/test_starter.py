import json
from pathlib import Path

import jsonschema
import pytest
import yaml

from guardband.config.shipped import shipped

PUBLISHED = Path(__file__).parents[2] / "docs" / "schemas"


def as_an_editor_reads(text):
    return json.loads(json.dumps(yaml.safe_load(text), default=str))


def published(kind):
    schema = json.loads((PUBLISHED / f"{kind}.schema.json").read_text(encoding="utf-8"))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_init_writes_files_that_run_and_overwrites_nothing(cli, tmp_path):
    assert cli("init", "new").code == 0
    assert cli("run", "new/sequence.yaml", "--station", "new/station.yaml").code == 0
    for kind in ("station", "sequence"):
        text = (tmp_path / "new" / f"{kind}.yaml").read_text(encoding="utf-8")
        schema = json.loads((tmp_path / "new" / text.split("$schema=")[1].split()[0]).read_bytes())
        jsonschema.validate(as_an_editor_reads(text), schema)
    (tmp_path / "new" / "station.yaml").write_text("mine", encoding="utf-8")
    assert cli("init", "new").code == 2
    assert (tmp_path / "new" / "station.yaml").read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize("kind", ["station", "sequence"])
def test_the_shipped_files_follow_the_published_schemas(kind):
    for path in shipped(kind).values():
        published(kind).validate(as_an_editor_reads(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("kind", "name", "old", "new"),
    [
        ("station", "simulated", "wired_to", "wire_to"),
        ("station", "simulated", "agilent_33220a", "agilent_3322"),
        ("sequence", "inspection", "settle", "setle"),
        ("sequence", "inspection", "limits: spec", "limit: spec"),
        ("sequence", "inspection", "guard_band", "guardband"),
    ],
)
def test_the_schemas_catch_a_slip(kind, name, old, new):
    text = shipped(kind)[name].read_text(encoding="utf-8")
    assert not published(kind).is_valid(as_an_editor_reads(text.replace(old, new)))


@pytest.mark.parametrize("kind", ["station", "sequence"])
def test_the_published_schemas_know_every_name(cli, kind):
    """If not: guardband schema KIND > docs/schemas/KIND.schema.json"""

    def names(part):
        if isinstance(part, list):
            return {name for item in part for name in names(item)}
        if not isinstance(part, dict):
            return set()
        own = {*part.get("properties", ()), *map(str, part.get("enum", ())), str(part.get("const"))}
        return own | names(list(part.values()))

    assert names(published(kind).schema) == names(cli("schema", kind).json)
