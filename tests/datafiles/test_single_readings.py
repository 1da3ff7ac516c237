"""Every spelling of the same three readings gives exactly those readings."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from guardband.datafiles import file_bytes
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.reader import read_recording

HERTZ = [9999967.286, 10000000.254, 9999967.31]
PLAIN = "9999967.286\n10000000.254\n9999967.310\n"

SPELLINGS = {
    "plain": PLAIN,
    "comments": "# bench 2\n\n9999967.286\n// door\n10000000.254  # odd\n\n; x\n9999967.31\n\n",
    "no line end": PLAIN[:-1],
    "zeros after a power cut": PLAIN + "\0" * 500,
    "DOS end": PLAIN + "\x1a",
    "print-out": "9.999,967,286,0  MHz\r\n10.000,000,254  MHz\r\n9.999,967,31 MHz\r\n",
    "bus": "+9.999967286E+006\n+1.0000000254E+007\n+9.99996731E+006\n",
    "decimal comma": PLAIN.replace(".", ","),
    "spaces": "9 999 967,286\n10 000 000,254\n9 999 967,310\n",
    "narrow spaces": "9\u202f999\u202f967,286\n10\u00a0000\u00a0000,254\n9 999 967,310\n",
    "apostrophes": "9'999'967.286\n10'000'000.254\n9’999’967.310\n",
    "commas group": "9,999,967.286\n10,000,000.254\n9,999,967.310\n",
    "points group": "9.999.967,286\n10.000.000,254\n9.999.967,310\n",
    "quoted": '"f"\n"9999967,286"\n"10000000,254"\n"9999967,31"\n',
    "units in cells": "9999.967286 kHz\n10.000000254MHz\n9999967.31 HZ\n",
    "unit in brackets": "Frequency (kHz)\n9999.967286\n10000.000254\n9999.96731\n",
    "unit after a slash": "f / MHz\n9,999967286\n10,000000254\n9,99996731\n",
    "unit after a comma": "Frequency, kHz\n9999,967286\n10000,000254\n9999,96731\n",
    "unit in a name": "freq_khz\n9999.967286\n10000.000254\n9999.96731\n",
    "unit in a comment": "# frequency in kHz\n9999.967286\n10000.000254\n9999.96731\n",
    "nominal in a comment": "# nominal 10 MHz\n" + PLAIN,
    "nominal in a title": "33220A at 10 MHz\n" + PLAIN,
    "unit row": "n;f\n-;kHz\n1;9999,967286\n2;10000,000254\n3;9999,96731\n",
    "unit column": "9999.967286,kHz\n10.000000254,MHz\n9999967.31,Hz\n",
    "counted": "1,9999967.286\n2,10000000.254\n3,9999967.31\n",
    "counted, spaces": "  1   9999967.286\n  2  10000000.254\n  3   9999967.31\n",
    "counted, grouped": "1   9 999 967,286\n2  10 000 000,254\n3   9 999 967,310\n",
    "trailing separator": "f,\n9999967.286,\n10000000.254,\n9999967.31,\n,\n",
    "other columns": "T [°C]\tf [Hz]\tnote\n22.1\t9999967.286\tok\n22.1\t10000000.254\n"
    "22.2\t9999967.31\tunit #2, door open\n",
    "set and measured": "setpoint [Hz],measured [Hz]\n1e7,9999967.286\n1e7,10000000.254\n"
    "1e7,9999967.31\n",
    "title": "Counter log 2026\nGate:;1\nOperator:;QA\n\nNo.;Frequency\n1;9999967,286\n"
    "2;10000000,254\n3;9999967,31\n",
    "folded cells": '"f\n[kHz]",note\n9999.967286,"a\n1,b"\n10000.000254,\n9999.96731,\n',
    "Markdown": "| n | f [Hz] |\n|---|---|\n| 1 | 9999967.286 |\n| 2 | 10000000.254 |\n"
    "| 3 | 9999967.31 |\n",
    "stamped print-out": "12:00:00,9.999,967,286  MHz\n12:00:01,10.000,000,254  MHz\n"
    "12:00:02,9.999,967,31  MHz\n",
    "numbered readings": "Reading,Value\n1,9999967.286\n2,10000000.254\n3,9999967.31\n",
    "a channel and a T": "ch1;T\n9999967,286;22,1\n10000000,254;22,0\n9999967,31;22,0\n",
    "long comments": "# settings\n" * 1500 + PLAIN,
    "joined logs": "f [Hz]\n9999967.286\nf [Hz]\n10000000.254\n9999967.31\n",
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spelling(read, name):
    found = read(SPELLINGS[name])
    assert found.readings.values.tolist() == HERTZ
    assert (found.quantity, found.unit, found.readings.warnings) == ("frequency", "Hz", ())


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "cp1252"]
)
def test_encoding_and_line_end(read, monkeypatch, encoding, end):
    monkeypatch.setattr(file_bytes, "BLOCK", 61)  # so that characters and line ends straddle chunks
    text = "Prüfung bei 22 °C\nperiod [µs]\n" + "1\u00a0000,5\n" * 30 + "oops\n"
    data = text.replace("\n", end).encode(encoding)
    assert read(data, "skip=33").readings.values.tolist() == [1000.5e-6] * 30


def test_a_unicode_minus(read):
    found = read("offset [mV]\n−1,5\n–2,5\n-3,5e−1\n+4\n")
    assert found.readings.values.tolist() == [-1.5e-3, -2.5e-3, -3.5e-4, 4e-3]
    assert (found.quantity, found.unit) == ("dc_voltage", "V")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,999.5\n2,999.6\n3,999.4\n", [999.5, 999.6, 999.4]),
        ("1,000.5\n1,000.6\n1,000.4\n", [1000.5, 1000.6, 1000.4]),
        ("1 999,5\n2 999,6\n3 999,4\n", [999.5, 999.6, 999.4]),
        ("1 000,5\n999,9\n1 000,4\n", [1000.5, 999.9, 1000.4]),
        ("n,f\n1,1000\n5,1001\n", [1000, 1001]),
        ("1,000\n0,998\n", [1, 0.998]),
        ("1,000\n0,9985\n", [1, 0.9985]),
        ("1,000\n1,000.5\n", [1000, 1000.5]),
        ("n;f\n1;999,998\n2;999,997\n", [999.998, 999.997]),
        ("3000 Hz\n2999.9993 Hz\n3000.0007 Hz\n", [3000, 2999.9993, 3000.0007]),
        ("1.000\n1.002\n", [1, 1.002]),
    ],
)
def test_the_rest_of_the_file_settles_a_comma_or_a_space(read, text, expected):
    assert read(text).readings.values.tolist() == expected


def test_the_nominal_value_settles_a_short_print_out(read, refusal):
    text = "999.989,88  Hz\n999.989,91  Hz\n"
    assert read(text, nominal="1 kHz").readings.values.tolist() == [999.98988, 999.98991]
    assert "--set decimal=point for 999.98988" in refusal(text).remedy


def test_a_file_that_pymeasure_wrote(read, tmp_path):
    from pymeasure.experiment import FloatParameter, Procedure, Results

    class Log(Procedure):
        gate = FloatParameter("Gate time", units="s", default=1.0)
        DATA_COLUMNS = ("Iteration", "Time (s)", "Frequency (Hz)", "Temperature (degC)")

    path = tmp_path / "log.csv"
    results = Results(Log(), str(path))
    with path.open("a", encoding="utf-8") as file:
        for number, hertz in enumerate(HERTZ):
            row = dict(zip(Log.DATA_COLUMNS, (number, 1.5 * number, hertz, 22.5), strict=True))
            file.write(results.format(row) + "\n")
    found = read(path).readings
    assert (found.values.tolist(), found.times.tolist()) == (HERTZ, [0, 1.5, 3])


def test_a_file_that_numpy_wrote(read, tmp_path):
    path = tmp_path / "log.dat"
    np.savetxt(path, np.c_[[0, 500, 1000], HERTZ], header="t_ms frequency_Hz")
    found = read(path).readings
    assert (found.values.tolist(), found.times.tolist()) == (HERTZ, [0, 0.5, 1])


@given(
    st.lists(st.floats(-1e30, 1e30) | st.floats(1, 1e9), min_size=1, max_size=30),
    st.sampled_from(["{!r}", "{:+.11E}", "{:.17g}", "{:.6f}", "{:.25f}"]),
)
def test_numbers_come_out_as_python_reads_them(tmp_path_factory, values, form):
    path = tmp_path_factory.getbasetemp() / "numbers.txt"
    cells = [form.format(value) for value in values]
    path.write_text("".join(f"{cell}\n" for cell in ["value", *cells]), encoding="utf-8")
    options = FileOptions(no_data="none", duplicates="keep")
    assert read_recording(path, options, Purpose()).data.readings.values.tolist() == [
        *map(float, cells)
    ]


@pytest.mark.parametrize(
    ("count", "pairs", "sizes", "said"),
    [
        (130, (), [60, 60, 10], "of 60 readings each by default"),
        (119, (), [119], "By default, fewer than 120 readings are one block"),
        (100, ("readings=50",), [50, 50], "2 blocks were cut, of 50 readings each."),
    ],
)
def test_blocks(read, count, pairs, sizes, said):
    found = read("1000.5\n" * count, *pairs)
    assert found.readings.sizes.tolist() == sizes
    assert said in found.source.how_read[-1]


def test_a_column_of_block_numbers_is_followed(read):
    text = "block,f\n1,1.5\n,1.6\n1,1.4\n2,1.5\n2,1.7\n"
    assert read(text).readings.sizes.tolist() == [3, 2]
    assert read(text, "readings=4").readings.sizes.tolist() == [4, 1]
