"""Data sheet maths. Expected values are the makers' own, or worked by hand from their formulas."""

import math
from datetime import date

import pytest
from support.wire import setup_of, sheet_of, sine

from guardband.errors import InputError
from guardband.instruments.measurement import Signal

TODAY = date(2026, 12, 1)
ROOT3 = math.sqrt(3)


def accuracy(driver, quantity, signal, setup=(), **settings):
    sheet = sheet_of(driver)
    measurement = sheet.plan(quantity, "1", settings, signal)
    return sheet.accuracy(measurement, setup_of(sheet, **dict(setup)), TODAY)


def bounds(found, reading=1.0):
    return {term.source: term.standard_uncertainty(reading) * ROOT3 for term in found.terms}


def codes(found):
    return {warning.code for warning in found.warnings}


def timebase(driver="agilent_53131a", quantity="frequency", **setup):
    return accuracy(driver, quantity, sine(10e6), setup)


@pytest.mark.parametrize(
    ("frequency", "gate", "resolution"),
    [(10e6, 1.0, 5.45e-11), (10e6, 0.1, 6.42e-10), (1e3, 1.0, 5.70e-8), (50.0, 1.0, 9.00e-6)],
)
def test_the_53131as_rms_resolution(frequency, gate, resolution):
    for quantity, reading in (("frequency", frequency), ("period", 1 / frequency)):
        found = accuracy("agilent_53131a", quantity, sine(frequency), gate=gate)
        assert found.noise / reading == pytest.approx(resolution, rel=1e-3)


@pytest.mark.parametrize(
    ("driver", "frequency", "systematic"),
    [
        ("agilent_53131a", 1e3, 3e-9),
        ("agilent_53131a", 30.0, 1.25e-8),
        ("keysight_53230a", 1e3, 1e-9),
    ],
)
def test_the_systematic_error_at_the_default_gate(driver, frequency, systematic):
    found = bounds(accuracy(driver, "frequency", sine(frequency)))
    assert found["counter systematic error"] == pytest.approx(systematic)


def test_the_53230as_random_uncertainty():
    # 1 MHz, 1 Vpp: 500 µV over 3.14e6 V/s is 159.2 ps, and 1.4 × √(20² + 159.2²) is 224.6.
    found = accuracy("keysight_53230a", "frequency", sine(1e6), gate=1.0)
    assert found.noise / 1e6 == pytest.approx(224.6e-12, rel=1e-3)


@pytest.mark.parametrize(
    ("setup", "total"),
    [({}, 8.6e-6), ({"timebase": "010"}, 0.1825e-6), ({"timebase": "001"}, 3.6e-6)],
)
def test_without_a_date_a_year_is_assumed_and_said(setup, total):
    """The totals are those of Keysight's note on the 53131A's accuracy."""
    found = timebase(**setup)
    assert bounds(found)["time base"] == pytest.approx(total)
    assert codes(found) - {"unconfirmed_figure"} == {"assumed_ageing"}
    assert ("unconfirmed_figure" in codes(found)) == (setup == {"timebase": "001"})


@pytest.mark.parametrize(
    ("option", "calibrated", "bound"),
    [
        ("standard", "2026-12-01", 5e-6 + 3e-7),  # a monthly rate says nothing about a day
        ("standard", "2022-12-01", 5e-6 + 48 * 3e-7),
        ("010", "2026-11-21", 2.5e-9 + 10 * 5e-10),
        ("012", "2024-12-01", 2.5e-9 + 2 * 2e-8),
    ],
)
def test_ageing_follows_the_calibration_date(option, calibrated, bound):
    found = timebase(timebase=option, calibrated=calibrated)
    assert bounds(found)["time base"] == pytest.approx(bound, rel=1e-3)
    assert codes(found) == ({"unconfirmed_figure"} if option == "012" else set())


def test_a_stated_bound_replaces_ageing_and_temperature():
    for setup in ({}, {"reference": "external"}):
        found = timebase(timebase_error="0.2 ppm", **setup)
        assert bounds(found)["time base"] == pytest.approx(0.2e-6)
        assert not found.warnings


CERTIFIED = {
    "calibrated": "2026-12-01",
    "certificate": {"number": "K-17", "correction": "0.31 ppm", "U": "0.02 ppm", "k": "2"},
}


def test_a_certificate_corrects_and_ageing_goes_on():
    found = timebase(**CERTIFIED)
    terms = {term.source: term.relative for term in found.terms}
    assert terms["time-base calibration"] == pytest.approx(0.01e-6)
    assert terms["time base"] == pytest.approx((5e-6 + 3e-7) / ROOT3)
    assert "temperature_error" in found.terms[0].remedy
    # A time base 0.31 ppm fast reads a true 1 Hz as 1 / 1.00000031, and 1 s as 1.00000031.
    assert (1 + found.correction) / 1.00000031 == pytest.approx(1, abs=1e-15)
    period = timebase(quantity="period", **CERTIFIED)
    assert (1 + period.correction) * 1.00000031 == pytest.approx(1, abs=1e-15)


def test_a_stated_temperature_error_is_added_to_the_ageing():
    found = timebase(temperature_error="1 ppm", **CERTIFIED)
    assert bounds(found)["time base"] == pytest.approx(1.3e-6)
    assert not found.warnings


@pytest.mark.parametrize(
    ("setup", "complaint"),
    [
        ({"timebase": "10"}, "no time base '10'"),
        ({"timebase_error": "0.2"}, "cannot be a time base's error"),
        ({"timebase_error": "-1 ppm"}, "above zero"),
        ({"timebase_error": "1 ppm", "temperature_error": "1 ppm"}, "already covers"),
        ({"reference": "external"}, "State the bound"),
        ({"reference": "external", "timebase_error": "1 ppb", **CERTIFIED}, "own time base"),
        ({"certificate": {"correction": "1 ppm"}}, "belong together"),
        ({"certificate": {"correction": "1 ppm", "U": "1 ppb", "k": "95"}}, "coverage factor"),
        ({"calibration_interval": "12 months"}, "needs a date"),
        ({"calibrated": "2027-06-01"}, "in the future"),
    ],
)
def test_a_station_that_contradicts_itself(setup, complaint):
    with pytest.raises(InputError, match=complaint):
        timebase(**setup)


def test_the_due_date_and_the_lines_for_the_report():
    keys = {**CERTIFIED, "calibrated": "2026-08-31", "calibration_interval": "6 months"}
    setup = setup_of(sheet_of("agilent_53131a"), **keys)
    assert dict(setup.traceability(date(2027, 2, 28))) == {
        "Calibrated": "2026-08-31",
        "Calibration due": "2027-02-28",
        "Certificate": "K-17",
        "Time base": "not stated; the standard one is assumed",
        "Time-base correction": "0.31 ppm ± 20 ppb (k = 2)",
    }
    assert ("Calibration due", "2027-02-28 (overdue)") in setup.traceability(date(2027, 3, 1))


def square(frequency, edge=13e-9, **more):
    return Signal("square", frequency, 1.0, edge_time=edge, **more)


def test_a_duty_cycle_has_the_makers_resolution_and_no_time_base():
    found = accuracy("agilent_53131a", "duty_cycle", square(1e6))
    # √((750 ps)² + 2 × (16.25 ps)²) × √(1 + 0.5²) × 1 MHz
    assert found.noise == pytest.approx(8.389e-4, rel=1e-3)
    assert bounds(found)["counter channel delay"] == pytest.approx(1.5e-3)
    assert "time base" not in bounds(found)


@pytest.mark.parametrize("quantity", ["rise_time", "fall_time"])
def test_an_edge_too_fast_for_the_counter(quantity):
    def edge(seconds):
        return accuracy("agilent_53131a", quantity, square(1e3, seconds))

    assert edge(5e-9).doubt.code == "too_slow"
    assert "too slow to judge a 5 ns edge" in edge(5e-9).doubt.message
    assert edge(13e-9).doubt is None
    assert "slow_counter" in codes(edge(13e-9))
    assert "slow_counter" not in codes(edge(100e-9))
    assert bounds(edge(13e-9), 13e-9)["counter channel delay"] == pytest.approx(1.5e-9)


@pytest.mark.parametrize(
    ("volts", "limit"), [(0.1, 8.5e-6), (1, 47e-6), (10, 400e-6), (100, 5.1e-3)]
)
def test_the_34401a_at_full_scale_has_the_service_guides_one_year_limits(volts, limit):
    found = accuracy("hp_34401a", "dc_voltage", Signal(), range=float(volts))
    assert bounds(found, volts) == {"voltmeter accuracy": pytest.approx(limit)}
    assert not found.warnings


def test_the_34401as_ac_figures_say_that_they_are_unconfirmed():
    found = accuracy("hp_34401a", "ac_voltage", sine(1e3), {"calibrated": "2025-01-01"})
    assert bounds(found, 0.35) == {"voltmeter accuracy": pytest.approx(0.21e-3 + 0.3e-3)}
    assert codes(found) == {"unconfirmed_figure", "old_calibration"}


def test_the_34401as_footnotes():
    small = bounds(accuracy("hp_34401a", "ac_voltage", sine(1e3, 0.01)))
    assert small["small signal"] == pytest.approx(0.13e-3)
    # Summing a square wave's harmonics through a 1 MHz low-pass gives the loss independently.
    kept = sum(8 / (math.pi * n) ** 2 / (1 + (n / 100) ** 2) for n in range(1, 200_000, 2))
    shaped = bounds(accuracy("hp_34401a", "ac_voltage", square(10e3)))
    assert shaped["waveform"] == pytest.approx(0.05e-2 + 1 - math.sqrt(kept), rel=0.01)


@pytest.mark.parametrize(
    ("period", "relative"),
    [(None, 20e-6), ("1 year", 20e-6), ("12 months", 20e-6), ("90 days", 10e-6), ("90-day", 10e-6)],
)
def test_the_33220as_90_day_and_one_year_figures(period, relative):
    figure = sheet_of("agilent_33220a").spec("frequency", period)
    assert (figure.relative, figure.absolute) == (relative, 3e-12)


def test_a_figure_that_the_maker_does_not_give():
    with pytest.raises(InputError, match=r"no frequency figure for '90 days'.*Use '1 year'"):
        sheet_of("keysight_33500b").spec("frequency", "90 days")
    sheet = sheet_of("agilent_33220a")
    with pytest.raises(InputError, match="only for waveform sine and frequency 1 kHz"):
        sheet.spec("amplitude", None, {"frequency": 1e6})
    asymmetry = sheet.spec("duty_cycle", None, {"waveform": "square", "frequency": 1e6})
    assert asymmetry.absolute == pytest.approx(0.01 + 0.005)


@pytest.mark.parametrize(("load", "absolute"), [(50.0, 1e-3), (math.inf, 2e-3)])
def test_the_33220as_amplitude_limit_doubles_without_its_load(load, absolute):
    figure = sheet_of("agilent_33220a").spec("amplitude", None, {"load": load})
    assert (figure.relative, figure.absolute) == (0.01, absolute)


def test_a_data_sheet_may_state_its_ambient_range():
    assert sheet_of("agilent_33220a").ambient == (18, 28)
    assert sheet_of("agilent_53131a").ambient == (0, 50)
    assert sheet_of("hung_chang_g305").ambient is None


def test_an_external_reference_is_a_departure_for_a_generators_frequency_alone():
    sheet = sheet_of("agilent_33220a")
    locked = setup_of(sheet, reference="external", reference_name="house")
    for quantity in ("frequency", "period"):
        [found] = locked.departures(quantity)
        assert (found.code, found.kind, found.voids_limits) == (
            "external_reference",
            "departure",
            True,
        )
    assert locked.departures("ac_voltage") == setup_of(sheet).departures("frequency") == ()
    assert ("Reference", "external, house") in locked.traceability(TODAY)
