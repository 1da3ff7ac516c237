from types import SimpleNamespace

import pytest

from guardband.config.document import Section
from guardband.config.quantity import parse_quantity
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.reader import read_recording
from guardband.errors import InputError


@pytest.fixture
def read(tmp_path):
    """Read text, bytes or a file, with options as --set gives them."""

    def call(content, *pairs, nominal=None, **purpose):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "data.txt"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        options = Section.from_pairs(pairs).parse(FileOptions)
        found = read_recording(
            path, options, Purpose(nominal and parse_quantity(nominal), **purpose)
        )
        names = (name for name in dir(found.data) if name[0] != "_")
        return SimpleNamespace(source=found.source, **{n: getattr(found.data, n) for n in names})

    return call


@pytest.fixture
def refusal(read):
    def call(*args, **keywords):
        with pytest.raises(InputError) as raised:
            read(*args, **keywords)
        return raised.value

    return call


@pytest.fixture
def evaluate(cli):
    def call(path, uses, *pairs, more=("--json",)):
        options = [("--use", use) for use in uses.split()] + [("--set", pair) for pair in pairs]
        return cli("evaluate", path, *(word for option in options for word in option), *more)

    return call
