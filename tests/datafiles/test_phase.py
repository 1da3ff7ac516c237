"""What a file holds is said or asked, and phase gives what allantools makes of it."""

import allantools
import numpy as np
import pytest

BOTH = "allan_deviation frequency_error"
NOISE = np.random.default_rng(17)
X = np.round(2.5e-7 + np.cumsum(6e-9 + NOISE.normal(0, 3e-10, 60)), 13)
ERROR = (X[-1] - X[0]) / 59
(DEVIATION,) = allantools.oadev(X, data_type="phase", taus=[1])[1]
STEADY = np.round(2.5e-7 + np.random.default_rng(3).normal(0, 3e-10, 60), 13)
COMPARED = {"nominal": "10 MHz", "interval": 1.0, "differential": True, "absolute": False}


def column(values, form="{:+.14E}"):
    return "".join(form.format(value, n=n) + "\n" for n, value in enumerate(values))


def stamps(start, tail=""):
    return "".join(
        f"{start + n}.{3127 * 10**9 - round(x * 1e13):013}{tail}\n" for n, x in enumerate(X)
    )


def errors(found):
    return found.readings.values / 1e7 - 1


SAID = {
    "heading": "phase [s]\n" + column(X),
    "TI": "Time (s),TI (ns)\n" + column(X * 1e9, "{n},{:.4f}"),
    "a time like the other": "Time [s];Time interval [us]\n" + column(X * 1e6, "{n};{:.7f}"),
    "degrees": "phase (deg)\n" + column(X * 3.6e9, "{:.6f}"),
    "remark": "# 53230A frequency counter\n# Function: Time Interval\n# Gate: 1\n" + column(X),
    "wraps with the carrier": "phase\n" + column(X % 1e-7),
    "wraps with the second": "phase\n" + column((X - 4e-7) % 1, "{:.13f}"),
    "wraps about zero": "phase [rad]\n" + column(((X * 1e7 + 0.5) % 1 - 0.5) * 2 * np.pi),
    "stamps": "# TICC, timestamp mode\n# timestamp (seconds)\n" + stamps(100, " chA"),
    "stamps beyond a float's digits": "timestamp\n" + stamps(1_780_000_000),
    "stamps that start again": "timestamp\n"
    + stamps(170).replace("\n1", "\n").replace("\n2", "\n")[1:],
    "newest first": "t [s],phase [s]\n" + "".join(column(X, "{n},{:.13f}").splitlines(True)[::-1]),
}


@pytest.mark.parametrize("name", SAID)
def test_phase_that_says_so(read, name):
    found = read(SAID[name], **COMPARED)
    assert errors(found) == pytest.approx(np.diff(X), abs=2e-15)
    assert (found.quantity, found.unit, found.gate) == ("frequency", "Hz", 1)
    assert any("holds phase" in sentence for sentence in found.source.how_read)


@pytest.mark.parametrize("text", [column(X), stamps(100), SAID["TI"]], ids=["bus", "stamps", "TI"])
def test_the_command_on_phase(evaluate, write, text):
    pairs = ("data=phase", "nominal=10 MHz", "interval=1 s", "tau=1 s")
    outcome = evaluate(write("x.csv", text), BOTH, *pairs, "allan_deviation.limits={max: 1e-10}")
    deviation, error = outcome.json["results"]
    assert [deviation["value"], error["value"]] == pytest.approx(
        [DEVIATION, ERROR], rel=1e-5, abs=0
    )
    assert (outcome.code, deviation["warnings"]) == (1, [])


@pytest.mark.parametrize("nominal", [None, "10 MHz", "1 Hz"])
@pytest.mark.parametrize(
    "text",
    [
        column(X),
        column(X * 1e9, "{:.3f} ns"),
        column(X * 1e9, "{:.3f}"),
        "# Frequency: 10 MHz\n" + column(X),
        "Frequency 10 MHz\n" + column(X),
        "Universal frequency counter\n\nvalue\n" + column(X),
        stamps(100),
        stamps(1_780_000_000),
        column(100 + NOISE.normal(0, 0.3, 60), "{:.3f} ns"),
        "x,y\n" + column(X, "{n},{:.6e}"),
        column(STEADY),
        column(STEADY - 2.5e-7),
        column(0.6 + STEADY),
    ],
    ids=range(13),
)
def test_numbers_that_could_be_phase_bring_the_question(refusal, text, nominal):
    assert "data=phase" in refusal(text, **COMPARED | {"nominal": nominal}).remedy


@pytest.mark.parametrize("purpose", [COMPARED, {}])
def test_just_under_a_second_at_one_hertz_is_asked_about(refusal, purpose):
    assert "data=phase" in refusal(column(1 - STEADY), **purpose | {"nominal": "1 Hz"}).remedy


@pytest.mark.parametrize(
    ("values", "unit"), [(STEADY * 1e6, "us"), (STEADY * 1e9, "ns"), (2500 + STEADY, "ns")]
)
def test_bare_phase_that_may_not_be_seconds(read, refusal, values, unit):
    text = "phase\n" + column(values)
    assert f"unit={unit}" in refusal(text, **COMPARED | {"interval": 1000.0}).remedy
    steps = np.diff(values) * {"us": 1e-6, "ns": 1e-9}[unit]
    assert errors(read(text, f"unit={unit}", **COMPARED)) == pytest.approx(steps, abs=1e-15)


Y = np.round(NOISE.normal(0, 0.01, 60), 6)


@pytest.mark.parametrize(
    ("head", "pairs", "nominal"),
    [
        ("deviation\n", (), "10 MHz"),
        ("offset [Hz]\n", (), "10 MHz"),
        ("# fractional frequency\n# bench 2\n", (), "1 Hz"),
        ("", ("data=frequency",), "1 Hz"),
        ("", ("unit=Hz",), "10 MHz"),
        ("", ("data=frequency",), "10 MHz"),
    ],
)
def test_deviations_that_show_what_they_are(read, head, pairs, nominal):
    found = read(head + column(Y), *pairs, **COMPARED | {"nominal": nominal})
    assert (found.readings.values.tolist(), found.quantity) == (Y.tolist(), "frequency")


FRACTIONS = np.round(2.5e-6 + Y * 1e-7, 15)


@pytest.mark.parametrize(
    ("head", "scale", "pairs", "answer"),
    [
        ("Fractional frequency\n", 1, ("nominal=10 MHz",), ""),
        ("# df/f of unit 3\n# bench 2\n", 1, ("nominal=10 MHz",), ""),
        ("deviation\n", 1, ("nominal=10 MHz",), "unit=none"),
        ("", 1, ("nominal=10 MHz", "data=frequency"), "unit=none"),
        ("Frequency stability\n", 1, ("nominal=10 MHz",), "unit=none"),
        ("deviation [Hz]\n", 1e7, (), "nominal=10 MHz"),
    ],
)
def test_deviations_are_divided_by_the_frequency_once(evaluate, write, head, scale, pairs, answer):
    path, pairs = write("y.txt", head + column(FRACTIONS * scale)), [*pairs, "interval=1 s"]
    if answer:
        asked = evaluate(path, "allan_deviation", *pairs)
        assert (asked.code, answer.partition("=")[0] in asked.err) == (2, True)
        pairs.append(answer)
    (expected,) = allantools.oadev(FRACTIONS, data_type="freq", taus=[1])[1]
    found = evaluate(path, "allan_deviation", *pairs).json["results"][0]["value"]
    assert found == pytest.approx(expected, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "title", ["Warm-up phase", "Phase noise bench", "Time interval: 1 s", "# phase locked"]
)
def test_a_word_in_a_title_makes_no_frequency_phase(read, title):
    assert errors(read(f"{title}\n" + "10000000.5\n" * 9, **COMPARED))[0] == pytest.approx(5e-8)


def test_periods(read, refusal):
    text = "100.00002 ns\n100.00001 ns\n100.00003 ns\n"
    assert read(text, **COMPARED).quantity == "period"
    assert "data=period" in refusal(text, differential=True).remedy
    assert read("1.0e-7\n1.1e-7\n", "data=period", differential=True).unit == "s"
    assert "cannot be of phase" in refusal("f [Hz]\n1.5\n1.6\n", "data=phase").cause


def test_a_delay_that_is_held_against_limits_stays_a_time(read):
    found = read(SAID["TI"])
    assert (found.quantity, found.readings.values) == ("time_interval", pytest.approx(X, abs=1e-15))


def test_data_picks_the_column(read):
    text = "f [Hz],phase [s]\n" + column(X, "10000000.5,{:.13f}")
    assert errors(read(text, **COMPARED))[0] == pytest.approx(5e-8)
    assert errors(read(text, "data=phase", **COMPARED)) == pytest.approx(np.diff(X), abs=1e-15)


@pytest.mark.parametrize("text", [SAID["heading"], SAID["TI"], "timestamp\n" + stamps(100)])
def test_no_reading_spans_missing_phase(read, text):
    lines = text.splitlines(keepends=True)
    lines[11:14] = ["\n"] * 3
    found = read("".join(lines), **COMPARED)
    kept = np.delete(np.arange(59), [9, 10, 11, 12])
    assert errors(found) == pytest.approx(np.diff(X)[kept], abs=2e-15)
    assert found.readings.times.tolist() == (kept + 1).tolist()


def test_a_phase_that_wraps_does_not_show_whole_turns(evaluate, write):
    path = write("x.csv", SAID["wraps with the carrier"])  # as of a unit that is 100 ppm off
    pairs = ["nominal=10 MHz", "interval=1 s", "timebase_error=1 ppm", "tau=1 s"]
    pairs += ["frequency_error.limits=±20 ppm", "allan_deviation.limits={max: 1 ppb}"]
    for more, verdict in (((), "inconclusive"), (("wrap=100 ns",), "pass")):
        results = evaluate(path, BOTH, *pairs, *more).json["results"]
        assert [result["verdict"] for result in results] == ["pass", verdict]


def test_megahertz_are_not_taken_for_deviations(refusal):
    text = column(10.000025 + Y * 1e-6, "{:.10f}")
    assert "unit=MHz" in refusal(text, "data=frequency", **COMPARED).remedy


def test_a_jump_that_no_period_explains_is_asked_about(read, refusal):
    text = "phase\n" + column(X % 2e-7)
    assert '"wrap=200 ns"' in refusal(text, **COMPARED).remedy
    assert errors(read(text, "wrap=200 ns", **COMPARED)) == pytest.approx(np.diff(X), abs=1e-15)
    assert errors(read(text, "wrap=none", **COMPARED)).min() < -1.9e-7


@pytest.mark.parametrize(
    ("text", "purpose", "remedy"),
    [
        ("phase\n" + column(X), {"interval": None}, "interval=1 s"),
        ("phase\n" + column(X * 1e9), {}, "unit=ns"),
        ("# phase data\n# in ps\n# bench 2\n" + column(X), {}, "unit=ps"),
        (SAID["degrees"], {"nominal": None}, "'nominal'"),
        (SAID["stamps"], {"interval": None}, "interval=1 s"),
        (
            SAID["stamps"].replace("130.3127", "130.5127").replace("130.3126", "130.5126"),
            {},
            "skip",
        ),
        (SAID["stamps"] + stamps(100, " chB"), {}, "where.2=chA"),
    ],
    ids=range(7),
)
def test_what_phase_leaves_open(refusal, text, purpose, remedy):
    assert remedy in refusal(text, **COMPARED | purpose).remedy
