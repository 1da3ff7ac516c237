"""Readings absurdly far from what is expected bring a question, and no verdict."""

import pytest

MEGAHERTZ = "10.000030139\n10.000029804\n10.000029685\n"
CHANNELS = "Time (s),Frequency,Ch2\n0,5000004.928,9999975.941\n1,5000004.953,9999976.063\n"
BAND = "limits={min: 9.9999 MHz, max: 10.0001 MHz}"
ERROR = ("nominal=10 MHz", "timebase_error=0.1 ppm", "limits=±20 ppm")


@pytest.mark.parametrize(
    ("text", "use", "pairs", "option", "code", "value"),
    [
        (MEGAHERTZ, "limit", (BAND, "meter_error=1 Hz"), "unit=MHz", 0, 10000029.876),
        (
            MEGAHERTZ,
            "limit",
            ("limits={max: 10.00001 MHz}", "meter_error=1 Hz"),
            "unit=MHz",
            1,
            10000029.876,
        ),
        (
            MEGAHERTZ,
            "frequency_error",
            ("frequency_error.nominal=10 MHz",),
            "unit=MHz",
            0,
            2.9876e-6,
        ),
        (CHANNELS, "frequency_error", ERROR, "column=3", 0, -2.3998e-6),
        (CHANNELS, "limit", (BAND, "meter_error=1 Hz"), "column=3", 0, 9999976.002),
        ("23.51\n23.49\n", "frequency_error", ERROR, "unit=Hz", 1, 23.5e-7 - 1),
    ],
    ids=range(6),
)
def test_the_question_and_its_answer(evaluate, write, text, use, pairs, option, code, value):
    path = write("log.txt", text)
    asked = evaluate(path, use, *pairs)
    assert (asked.code, option in asked.err, "log.txt, line" in asked.err) == (2, True, True)
    answered = evaluate(path, use, *pairs, option)
    assert answered.json["results"][0]["value"] == pytest.approx(value, rel=1e-9, abs=1e-15)
    assert answered.code == code


@pytest.mark.parametrize(
    ("text", "use", "pairs"),
    [
        ("5000004.9\n5000005.1\n", "frequency_error", ERROR),
        (
            "offset [mV]\n50.1\n50.3\n",
            "limit",
            ("limits=±1 mV", "nominal=0 V", "meter_error=0.1 mV"),
        ),
        (
            "offset [Hz]\n5.1\n5.2\n",
            "limit",
            ("limits={min: -0.1 Hz, max: 0.1 Hz}", "meter_error=1 mHz"),
        ),
    ],
    ids=range(3),
)
def test_a_unit_that_is_just_bad_fails(evaluate, write, text, use, pairs):
    assert evaluate(write("log.txt", text), use, *pairs).code == 1


@pytest.mark.parametrize("setting", ["Gate: 1", "Gate;1", "Samples;30", "Gate = 1 s", "N=3"])
@pytest.mark.parametrize(
    "rows", ["{}", "F: {}", "F:{}", "7;{}", "ok;{}", "name;f\nok;{}", "12:00:00 {}"]
)
def test_a_number_above_the_data_is_no_reading(read, setting, rows):
    header, _, row = rows.rpartition("\n")
    lines = [setting, header, *(row.format(f"1000.00{n}5") for n in range(4)), ""]
    found = read("\n".join(lines), "column=2") if row[0] == "7" else read("\n".join(lines))
    assert found.readings.values.tolist() == [1000.0005, 1000.0015, 1000.0025, 1000.0035]


BODY = "".join(f"10000025.0{n}31\n" for n in range(8))


@pytest.mark.parametrize(
    ("text", "line"),
    [("0\n" + BODY, 1), ("Gate:\n1.0\n" + BODY, 2), (f"f\n{BODY}\n8\n", 11)],
    ids=range(3),
)
def test_a_bare_number_beside_the_readings_is_asked_about(read, refusal, text, line):
    assert f"skip={line}" in refusal(text).remedy
    assert read(text, f"skip={line}").readings.count == 8


@pytest.mark.parametrize("text", ["00000000.0000\n" + BODY, "f\n0\n" + BODY, BODY + "0\n"])
def test_a_signal_that_is_missing_at_an_end_counts_if_that_is_said(read, refusal, text):
    assert "no_data=none" in refusal(text).remedy
    assert read(text, "no_data=none").readings.values.min() == 0


@pytest.mark.parametrize("nominal", [None, "10 MHz"])
@pytest.mark.parametrize("first", ["10000000", "1e7", "10000000.0000", "f\n10000000"])
def test_the_nominal_value_above_the_readings_is_asked_about(refusal, first, nominal):
    assert f"skip={len(first.split())}" in refusal(f"{first}\n{BODY}", nominal=nominal).remedy


def test_a_round_first_reading_among_its_like_counts(read):
    assert read("1000.000\n1000.002\n999.999\n1000.001\n", nominal="1 kHz").readings.count == 4


@pytest.mark.parametrize("head", ["", "f [kHz]\n", "period [ns]\n"])
@pytest.mark.parametrize("mark", ["0", "-1", "-999", "999999999"])
def test_a_loggers_mark_is_asked_about_and_leaves_a_gap(read, refusal, head, mark):
    text = f"{head}{BODY}{mark}.000\n{BODY}"
    assert f"no_data={mark}." in refusal(text).remedy
    found = read(text, f"no_data={mark}").readings
    assert (found.positions.tolist(), found.missing) == ([*range(8), *range(9, 17)], 1)


def test_zero_among_deviations_is_a_reading(read):
    assert read("offset [Hz]\n0.4\n-1\n0\n0.7\n-0.3\n1.1\n").readings.count == 6


def test_a_setting_in_another_unit_is_not_taken_for_the_readings(refusal):
    text = "Frequency (MHz),Counter\n" + "".join(f"10.0000000,{f}\n" for f in BODY.split())
    assert "column=counter" in refusal(text, nominal="10 MHz").remedy
