from datetime import UTC, date, datetime, timedelta

import pytest

START = datetime(2026, 5, 31, 23, 59, 58, tzinfo=UTC)
MOMENTS = [START + timedelta(seconds=n) for n in range(5)]
VALUES = [999.98, 1000.01, 999.97, 999.99, 1000.02]


def log(stamp, separator=";", header=""):
    texts = [stamp(m) if callable(stamp) else m.strftime(stamp) for m in MOMENTS]
    return header + "".join(f"{t}{separator}{v}\n" for t, v in zip(texts, VALUES, strict=True))


def mjd(moment):
    return f"{(moment - datetime(1858, 11, 17, tzinfo=UTC)) / timedelta(days=1):.9f}"


STAMPS = [
    "%Y-%m-%dT%H:%M:%S",
    "%Y-%m-%dT%H:%M:%S.%fZ",
    "%Y-%m-%d %H:%M:%S+02:00",
    "%Y/%m/%d %H:%M:%S",
    "%Y%m%dT%H%M%S",
    "[%Y-%m-%d %H:%M:%S]",
    "%d.%m.%Y %H:%M:%S",
    "%d.%m.%y %H:%M:%S",
    "%d/%m/%Y %H:%M:%S",
    "%m/%d/%Y %I:%M:%S %p",
    "%d-%b-%Y %H:%M:%S",
    "%a %b %d %H:%M:%S %Y",
    lambda m: f"{m.day}. {m.month}. {m.year} {m.hour}:{m:%M:%S}",
    lambda m: f"{m.timestamp():.0f}",
    lambda m: f"{m.timestamp():.3f}",
    lambda m: f"{m.timestamp() * 1000:.0f}",
    mjd,
]


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("stamp", STAMPS)
def test_stamps_across_midnight(read, stamp, separator):
    found = read(log(stamp, separator))
    assert found.readings.values.tolist() == VALUES
    assert found.readings.times == pytest.approx(range(5), abs=1e-4)
    assert (found.last_day, found.readings.warnings) == (date(2026, 6, 1), ())


@pytest.mark.parametrize(
    "text",
    [
        log("%H:%M:%S"),
        log("%d.%m.%Y;%H:%M:%S", header="Datum;Zeit;Frequenz\n"),
        log("%Y-%m-%d %H:%M:%S", " ", header="date time frequency\n"),
        log("%Y-%m-%d %H:%M:%S,000", " ", header="time frequency [Hz]\n"),
        log(lambda m: f"{(m - START).seconds * 1000}", header="t [ms];f\n"),
        log(lambda m: f"{(m - START).seconds / 60}", header="time (min);f\n"),
    ],
)
def test_other_forms(read, text):
    found = read(text).readings
    assert (found.values.tolist(), found.times) == (VALUES, pytest.approx(range(5)))


def test_the_change_to_winter_time(read, refusal):
    lines = ["02:59:59+02:00;1.5", "02:00:00+01:00;1.6", "02:00:01+01:00;1.7"]
    text = "".join(f"2026-10-25T{line}\n" for line in lines)
    assert read(text).readings.times.tolist() == [0, 1, 2]
    local = text.replace("+02:00", "").replace("+01:00", "")
    assert (refusal(local).line, read(local, "time=none").readings.times) == (2, None)


def test_newest_first(read):
    found = read("".join(reversed(log("%Y-%m-%d %H:%M:%S").splitlines(keepends=True))))
    assert (found.readings.values.tolist(), found.readings.times[-1]) == (VALUES, 4)


def test_day_or_month_first(read, refusal):
    text = "01/06/2026 08:00;1.5\n02/06/2026 08:00;1.6\n"
    assert "date_order=dmy" in refusal(text).remedy
    assert read(text, "date_order=dmy").readings.times[1] == 86400
    assert read(text, "date_order=mdy").readings.times[1] == 31 * 86400
    # Within one day it makes no difference, and neither does it just across midnight.
    assert read("01/06/2026 08:00;1.5\n01/06/2026 08:01;1.6\n").readings.times[1] == 60
    assert read("01/06/2026 23:59;1.5\n02/06/2026 00:00;1.6\n").readings.times[1] == 60


def test_seconds_or_days(read, refusal):
    text = "time,f\n60000,1.5\n60001,1.6\n60002,1.4\n"
    assert "time_unit=days" in refusal(text).remedy
    assert read(text, "time_unit=s").readings.times.tolist() == [0, 1, 2]
    assert read(text, "time_unit=days").readings.times.tolist() == [0, 86400, 172800]


def test_elapsed_time_keeps_its_origin(read):
    assert read("t [s],f\n5,1.5\n6,1.6\n").readings.times.tolist() == [5, 6]


@pytest.mark.parametrize("stamp", ["2026-02-30 12:00:01", "2026-02-03 12:61:00", "noon", ""])
def test_a_bad_stamp(refusal, stamp):
    assert refusal(f"2026-02-03 12:00:00;1.5\n2026-02-03 12:00:00;1.5\n{stamp};1.6\n").line == 3


def timed(seconds):
    return "t [s],f\n" + "".join(f"{second},1.5\n" for second in seconds)


def test_gaps_are_counted_and_no_block_spans_a_long_one(read):
    found = read(timed([*range(10), *range(11, 16), *range(100, 110)]), "readings=10").readings
    assert found.sizes.tolist() == [10, 5, 10]
    assert "2 gaps" in found.warnings[0].message
    assert "the longest 1 min 25 s before line 17" in found.warnings[0].message


@pytest.mark.parametrize("pace", [1.1, 0.1])
def test_whole_seconds_make_no_gaps(read, pace):
    assert read(timed(int(pace * n) for n in range(100))).readings.warnings == ()


@pytest.mark.parametrize(
    ("time", "unit"),
    [
        (lambda n: 1000 * n, "ms"),
        (lambda n: f"{0.5 + n / 86400:.11f}", "days"),
        (lambda n: f"00:{n:02}", "s"),
    ],
    ids=range(3),
)
def test_times_that_may_not_be_seconds_are_asked_about_where_they_count(read, refusal, time, unit):
    text = "time;f\n" + "".join(f"{time(n)};1000.{n}5\n" for n in range(12))
    assert read(text).readings.count == 12
    assert f"time_unit={unit}" in refusal(text, differential=True).remedy
    times = read(text, f"time_unit={unit}", differential=True).readings.times
    assert times - times[0] == pytest.approx(range(12), abs=1e-5)


def test_a_time_of_day_without_colons_is_no_count_of_seconds(read, refusal):
    clock = "time;f\n" + "".join(f"10{n // 60:02}{n % 60:02};1000.5\n" for n in range(50, 70))
    assert "colons" in refusal(clock, differential=True).cause
    slow = "time;f\n" + "".join(f"{1000 * n};1000.5\n" for n in range(5))
    assert read(slow, differential=True, interval=1000.0).readings.times[1] == 1000
