"""Each stage alone, on what the one before would hand it. Each says what it decided."""

import gzip

import numpy as np
import pytest

from guardband.config.quantity import Quantity
from guardband.config.units import Unit
from guardband.datafiles.account import Account
from guardband.datafiles.file_bytes import FileBytes
from guardband.datafiles.meaning.contents import Evidence, decide_contents
from guardband.datafiles.meaning.measurement import Measurement
from guardband.datafiles.meaning.size import Size
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.series.arrange import arrange
from guardband.datafiles.table.headings import read_heading
from guardband.datafiles.table.layout import find_layout
from guardband.datafiles.table.numbers import Marks
from guardband.datafiles.table.scan import Wanted, scan
from guardband.datafiles.text.lines import Chunk, read_text

NONE = FileOptions()
PURPOSE = Purpose(Quantity(1e7, "Hz"), 1.0, differential=True)


@pytest.fixture
def account():
    return Account()


def test_bytes(tmp_path, account):
    (tmp_path / "log").write_bytes(gzip.compress(b"1.5\n"))
    assert list(FileBytes(tmp_path / "log", account).blocks()) == [b"1.5\n"]
    assert account.sentences == ["The file was unpacked with gzip."]


def test_text(account):
    text = read_text(iter(["f\r\n1,5\r\n1,".encode("utf-16")]), NONE, account)
    assert list(text.chunks) == [Chunk(1, b"f\n1,5"), Chunk(3, b"1,", ended=False)]
    assert "UTF-16" in account.sentences[0]


def test_table(account):
    chunks = [Chunk(1, b"Gate: 1\nn;f\n1;1,5\n\n3;1,25")]
    layout = find_layout(chunks, None, NONE, account)
    table = scan(chunks, layout, Wanted([1], (1,), {}), NONE, account)
    assert (layout.names, table.columns[1].text(1), list(table.vacant)) == (["n", "f"], "1,25", [4])
    assert "Passed over as a title: line 1 ('Gate: 1')." in account.sentences


def test_meaning():
    seen = Evidence(read_heading("x"), "", [(1, "# phase data")], None, np.array([1e-9, 3e-9]), [])
    contents = decide_contents(seen, NONE, PURPOSE)
    assert (contents.holds, contents.why) == ("phase", "line 1 says '# phase data'")


def test_series(account):
    size, marks = Size(0.0, "time_interval", Unit("s"), "", 1), Marks([], "none", None, None)
    phase, lines, empty = np.array([0, 1e-7, 5e-7, 7e-7]) / 10, np.array([1, 2, 4, 5]), np.r_[3]
    found = Measurement(
        "phase", [phase], 1e-12, size, lines, empty, empty[:0], marks, None, {}, None
    )
    readings = arrange(found, NONE, PURPOSE, account).readings
    assert (readings.values - 1e7, readings.times.tolist()) == (pytest.approx([0.1, 0.2]), [1, 4])
    assert "1 row is missing" in account.sentences[0]
