"""What is missing is counted; what is ambiguous or wrong is refused, with what settles it."""

import re

import pytest

from guardband.datafiles import file_bytes
from guardband.datafiles.text import lines


@pytest.mark.parametrize(
    "cell", ["9.91E37", "+9.91000000E+037", "-9.9E37", "9,91E+37", "NaN", "inf", "#N/A", "-", ""]
)
def test_no_data(read, cell):
    found = read(f"n;f [MHz]\n1;{cell}\n2;1.5\n3;{cell}\n4;1.75\n").readings
    assert (found.values.tolist(), found.positions.tolist()) == ([1.5e6, 1.75e6], [1, 3])
    (notice,) = found.warnings
    assert notice.code == "no_data"
    assert re.search("2 of 4 readings .* lines 2 and 4", notice.message)


def test_no_data_in_a_tiny_unit_and_among_units(read):
    assert read("period [ns]\n100.5\n9.91E37\n").readings.values.tolist() == [100.5e-9]
    assert read("1.5 kHz\n9.91E37\n1.6 kHz\n").readings.values.tolist() == [1500, 1600]


@pytest.mark.parametrize(
    "line",
    [
        "19999787.140",
        "19 999 787,140",
        "+9.99996728609E+006",
        "9.999,967,286,098,0  MHz",
        "2026-06-01T12:00:00,999.98984",
        "01.06.2026 12:00:00 999,98984 Hz",
        "999.98984;2026-06-01 12:00:00",
        "12:00:00,9.9999672,MHz",
    ],
)
def test_a_last_line_that_stops_anywhere_is_left_out(read, line):
    whole = read(f"{line}\n" * 4 + line).readings
    assert (whole.count, whole.warnings) == (5, ())
    for length in range(1, len(line)):
        found = read(f"{line}\n" * 4 + line[:length]).readings
        assert found.values.tolist() == whole.values[:4].tolist(), line[:length]
        assert "Line 5 is only half written" in found.warnings[0].message


def test_a_last_line_that_only_dropped_a_zero_is_kept(read):
    assert read("1.255\n1.26\n1.251\n1.2").readings.count == 4


@pytest.mark.parametrize("start", ["67,286,098,0  MHz", "286,098,0  MHz", "0  MHz"])
def test_a_print_out_that_was_joined_in_mid_line(read, start):
    found = read(f"{start}\n" + "9.999,967,286,098,0  MHz\n" * 3).readings
    assert found.values.tolist() == [9999967.286098] * 3
    assert "Line 1" in found.warnings[0].message


@pytest.mark.parametrize(
    ("text", "line", "cause", "option", "expected"),
    [
        ("1,000\n", 1, "may be 1000 or 1", "decimal=comma", [1]),
        ("999.5\n1,000\n", 2, "ambiguous", "decimal=point", [999.5, 1000]),
        ("999,5\n1.000\n", 2, "ambiguous", "decimal=comma", [999.5, 1000]),
        ("0,1000\n7,1001\n9,1000\n", 1, "or 2 columns", "separator=comma", None),
        ("Bench, left\n999,98\n999,97\n", 2, "or 2 columns", "separator=none", [999.98, 999.97]),
        ("f1 [Hz],f2 [Hz]\n1.5,2.5\n", 1, "could each be", "column=f2", [2.5]),
        ("f,counter B\n1.51,1.52\n", 1, "could each be", "column=counter b", [1.52]),
        ("5.5 7.5\n5.4 7.6\n", 1, "column 1 and column 2", "column=2", [7.5, 7.6]),
        ("1,47,4 Hz\n2,46,3 Hz\n3,46,1 Hz\n", 1, "could each be", "column=3", None),
        ("f,note\n3,06\n2,95\n3,02\n", 2, "or 2 columns", "separator=none", None),
        ("n,f,note\n1,3,06,a\n2,2,95,b\n", 2, "or two cells", "semicolons", None),
        ("0,20 000,002\n2,19 999,991\n4,20 000,001\n", 1, "grouped by", "semicolons", None),
        ("n the f [kHz]\n1 1.5\n2 1.6\n3 1.4\n", 1, "has 3 names", "unit=Hz", [1.5, 1.6, 1.4]),
        ("f [mhz]\n1.5\n", 1, "ambiguous", "unit=MHz", [1.5e6]),
        ("# values in MHz\n# gate 1 s\n1.5\n", 1, "mentions MHz", "unit=MHz", [1.5e6]),
        ("n,min,mean,max\n1,1,2,3\n2,1,2,3\n,1,2,3\n", 4, "row of totals", "skip=4", None),
        ("1.5 mhz\n", 1, "ambiguous", "unit=MHz", [1.5e6]),
        ("P [mW]\n1.5\n", 1, "not a known unit", "unit=none", [1.5]),
        ("1.5 kHz\n1.6\n1.7 kHz\n", 2, "has no unit", "unit=Hz", [1500, 1.6, 1700]),
        ("1.5 kHz\n1.6 V\n", 2, "is in V", "skip=2", [1500]),
        ("1.5\nTimeout\n1.6\n", 2, "is not a number", "skip=2", [1.5, 1.6]),
        ("f [Hz]\nTimeout\n1.6\n", 2, "is not a number", "skip=2", [1.6]),
        ("999.9O\n999.91\n999.92\n", 1, "is not a number", "skip=1", [999.91, 999.92]),
        ("+2.5E 00\n+2.6E-00\n+2.7E-00\n", 1, "is not a number", "skip=1", [2.6, 2.7]),
        ("1.5\n1.61.7\n1.8\n", 2, "is not a number", "skip=2", [1.5, 1.8]),
        ("f,note\n1.5,\n1.7,\n1.6,Average\n", 4, "a summary", "skip=4", [1.5, 1.7]),
        ("t,T,f\n1,22,1.5\n2,1.6\n3,22,1.7\n", 3, "only 2 of", "skip=3", [1.5, 1.7]),
        ("serial,f\nA1,1.5\nA1,1.6\nA2,1.7\n", 4, "more than one", "where.serial=A1", [1.5, 1.6]),
    ],
)
def test_the_message_names_the_option_that_settles_it(
    read, refusal, text, line, cause, option, expected
):
    error = refusal(text)
    assert (error.line, error.file.endswith("data.txt")) == (line, True)
    assert cause in error.cause
    assert option in error.remedy
    if expected:
        assert read(text, option).readings.values.tolist() == expected


def test_decimal_commas_between_commas(refusal):
    error = refusal("n,f\n1,999,98\n2,999,97\n")
    assert (error.line, "semicolons" in error.remedy) == (2, True)


def test_a_header_that_says_kilohertz_over_hertz(read, refusal):
    text = "f [kHz]\n999.98\n"
    error = refusal(text, nominal="1 kHz")
    assert "the header says kHz" in error.cause
    assert "1,000 times the nominal 1 kHz" in error.cause
    assert "--set unit=Hz" in error.remedy
    found = read(text, "unit=Hz", nominal="1 kHz")
    assert found.readings.values.tolist() == [999.98]
    assert "in place of the header's kHz" in " ".join(found.source.how_read)


def test_megahertz_without_a_unit(refusal):
    assert "--set unit=MHz" in refusal("9.9999672\n", nominal="10 MHz").remedy


def test_a_generator_that_is_just_wrong_is_left_to_the_evaluator(read):
    assert read("10000.5\n", nominal="1 kHz").readings.values.tolist() == [10000.5]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b"time,f\n", "no readings"),
        (b"Time (s),10 MHz\n", "no readings"),
        (b"# only a comment\n", "no readings"),
        (b"9.91E37\n9.91E37\n", "no row holds data"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        ((b"1.5," * 2000 + b"\n") * 2, "limit of 1,000 columns"),
        (b"1" * 200_000, "limit of 100,000 characters"),
    ],
    ids=range(9),
)
def test_files_without_readings(refusal, content, cause):
    assert cause in refusal(content).cause


def test_limits_on_size(refusal, monkeypatch):
    monkeypatch.setattr(lines, "MAX_LINES", 10)
    assert "limit of 10 lines" in refusal("1.5\n" * 11).cause
    monkeypatch.setattr(file_bytes, "MAX_BYTES", 1000)
    assert "the limit is 0.001 MB" in refusal("1.5\n" * 300).cause
