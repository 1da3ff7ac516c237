"""The forms in which loggers and instruments save the same readings."""

import gzip
import hashlib

import numpy as np
import pytest

from guardband.datafiles import file_bytes

HERTZ = [10000000.008, 10000000.012, 10000000.011, 9999999.99, 10000000.013, 10000000.004]


def rows(form):
    return "".join(form.format(f"{hertz:.3f}", n=n) + "\n" for n, hertz in enumerate(HERTZ))


def lvm(body, samples=6, between="\t", mark=".", names="Untitled"):
    head = (
        f"LabVIEW Measurement|\nWriter_Version|2\nDecimal_Separator|{mark}\nDate|2026/04/09\n"
        "Time|10:15:02.5\n***End_of_Header***|\n|\n"
    )
    return (head + segment(body, samples, names).replace(".", mark)).replace("|", between)


def segment(body, samples, names="Untitled"):
    return (
        f"Channels|1|\nSamples|{samples}|\nDate|2026/04/09|\nTime|10:15:02.5|\nY_Unit_Label|Hz|\n"
        "X_Dimension|Time|\nX0|0.0000000000000000E+0|\nDelta_X|2.000000|\n***End_of_Header***||\n"
        f"X_Value|{names}|Comment\n{body}"
    )


FIRST, *OTHERS = (f"{2 * n}.000000|{hertz:.6f}\n" for n, hertz in enumerate(HERTZ))
REPLY = ",".join(f"{hertz:+.14E}" for hertz in HERTZ)
# With the time from one reading to the next
FORMS = {
    "LabVIEW without X": (lvm(rows("|{}")), 2),
    "LabVIEW with X": (lvm(rows("{n}.000000|{}"), samples=1), 1),
    "LabVIEW, a row at a time": (lvm(rows("|{}"), samples=1), None),
    "LabVIEW with commas": (lvm(rows("|{}"), between=","), 2),
    "LabVIEW with decimal commas": (lvm(rows("|{}"), mark=","), 2),
    "LabVIEW in segments": (lvm(FIRST + "".join("|\n" + segment(r, 1) for r in OTHERS), 1), 2),
    "a dash before the time": (rows("20/10/2024-01:18:4{n} {}"), 1),
    "a colon before milliseconds": ("Time,Frequency (Hz)\n" + rows("09:30:00:{n}17,{}"), 0.1),
    "a number for a heading": ("Time (s),10 MHz\n" + rows("{n},{}"), 1),
    "a number for a heading, and units": ("10 MHz,Time\nHz,s\n" + rows("{},{n}"), 1),
    "a number for the only heading": ("10 MHz\n" + rows("{}"), None),
    "a channel for a heading": ("time,1\n" + rows("{n},{}"), 1),
    "a channel's letter": ("Frequency (A)\n" + rows("{}"), None),
    "one reply": (REPLY + "\n", None),
    "a list": (f"{HERTZ}\n", None),
    "one reply in a block": (f"#3{len(REPLY)}{REPLY}", None),
    "one line under a title": (
        "Bench 2\n" + rows("{}").replace(".", ",").replace("\n", "; "),
        None,
    ),
    "a prefix": (rows("F:{}"), None),
    "two prefixes": (rows("F: {}, T: 23.5"), None),
    "prefixes with digits": (rows("12:00:0{n} temp=23.5 ch1={}Hz"), 1),
    "JSON lines": (rows('{{"t": {n}, "freq": {}}}'), 1),
}


@pytest.mark.parametrize("name", FORMS)
def test_form(read, name):
    text, step = FORMS[name]
    found = read(text)
    assert (found.readings.values.tolist(), found.unit, found.readings.warnings) == (
        HERTZ,
        "Hz",
        (),
    )
    times = found.readings.times
    assert times is None if step is None else times == pytest.approx(np.arange(6) * step)


def test_a_stated_interval_wins_over_labviews(read):
    assert read(lvm(rows("|{}")), interval=5.0).readings.times is None


def test_one_long_line(read, monkeypatch):
    monkeypatch.setattr(file_bytes, "BLOCK", 10_001)
    assert read(", ".join([REPLY] * 2000)).readings.values.tolist() == HERTZ * 2000


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (rows("{n}.000,{}").replace("\n", ",")[:-1], "column="),
        (rows("F: {}\nT: 23.5000000"), "where.1=F:"),
        (rows("ch1={0}\nch2={0}"), "where.1=ch1="),
    ],
)
def test_two_things_in_turn_are_not_mixed(refusal, text, remedy):
    assert remedy in refusal(text).remedy


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("gbk", "时间,频率（kHz）,温度（℃）"),
        ("big5", "時間,頻率（kHz）,溫度（℃）"),
        ("shift_jis", "時刻,周波数（kHz）,温度（℃）"),
        ("euc_kr", "시간,주파수(kHz),온도(℃)"),
    ],
)
def test_east_asian_code_pages(read, encoding, header):
    found = read(f"{header}\n14:00:00,1.5,24.0\n14:00:01,1.25,24.1\n".encode(encoding))
    assert (found.readings.values.tolist(), found.readings.times.tolist()) == ([1500, 1250], [0, 1])
    assert header.split(",")[1] in " ".join(found.source.how_read)


def test_a_code_page_that_no_word_gives_away_is_named(read, refusal):
    data = "甲,乙（kHz）\n7.5,1.5\n7.4,1.25\n".encode("gbk")
    assert "encoding" in refusal(data).remedy
    assert "mentions kHz" in refusal(data, "column=2").cause
    assert read(data, "encoding=gbk", "column=乙").readings.values.tolist() == [1500, 1250]


def test_gzip(read, refusal, monkeypatch):
    packed = gzip.compress(rows("{}").encode("utf-16"))
    found = read(packed)
    assert found.readings.values.tolist() == HERTZ
    assert found.source.sha256 == hashlib.sha256(packed).hexdigest()
    assert "damaged or incomplete" in refusal(packed[:-9]).cause
    monkeypatch.setattr(file_bytes, "MAX_BYTES", 1000)
    assert "unpacked, the file is past the limit" in refusal(gzip.compress(b"1.5\n" * 300)).cause


def test_a_log_of_many_chunks_is_read_as_one(read, monkeypatch):
    lines = [
        f"2026-05-{30 + n // 120} 12:{n // 60 % 2:02}:{n % 60:02};{'AB'[n % 2]};{n / 8}"
        for n in range(240)
    ]
    monkeypatch.setattr(file_bytes, "BLOCK", 500)
    found = read("\n".join(["time;dut;f", *lines, ""]), "where.dut=B").readings
    assert found.values.tolist() == [n / 8 for n in range(1, 240, 2)]
    assert found.times.tolist() == [n // 120 * 86400 + n % 120 - 1 for n in range(1, 240, 2)]
