import pytest

from guardband.config.document import Section
from guardband.config.quantity import parse_quantity
from guardband.datafiles.options import FileOptions
from guardband.datafiles.reader import read_recording
from guardband.errors import InputError


@pytest.fixture
def read(tmp_path):
    """Read text, bytes or a file, with options as --set gives them."""

    def call(content, *pairs, nominal=None):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "data.txt"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        options = Section.from_pairs(pairs).parse(FileOptions)
        return read_recording(path, options, nominal and parse_quantity(nominal))

    return call


@pytest.fixture
def refusal(read):
    def call(*args, **keywords):
        with pytest.raises(InputError) as raised:
            read(*args, **keywords)
        return raised.value

    return call
