"""Known series, written as logs and traces of every ordinary kind and shape."""

import gzip
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import accumulate, zip_longest
from pathlib import Path
from random import Random

import numpy as np

from guardband.config.document import Section
from guardband.config.quantity import Quantity
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.reader import read_recording
from guardband.errors import InputError

NOMINAL = 10**7
STAMPS = [
    "%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%d/%m/%Y-%H:%M:%S", "%H:%M:%S:000", "%H:%M:%S",
]  # fmt: skip
# With the power of ten of the unit that they state, or that is assumed.
HEADINGS = {
    "frequency": {"Frequency (Hz)": 0, "f [MHz]": 6, "value": 0, "10 MHz": 0, "频率（kHz）": 3},
    "period": {"Period [ns]": -9, "period": 0, "value": 0},
    "phase": {"phase [s]": 0, "TI (ns)": -9, "Time interval [us]": -6, "value": 0},
    "stamps": {"timestamp (seconds)": 0, "value": 0},
}
REMARKS = ["Counter log", "Gate: 1", "Samples;30", "# Frequency: 10 MHz", "Time interval: 1 s"]


@dataclass(frozen=True)
class Log:
    text: str
    encoding: str
    packed: bool
    pairs: list[str]
    purpose: Purpose
    kind: str
    errors: dict[int, float]  # the fractional frequency in each place that gives one

    def write(self, path: Path, text: str | None = None) -> Path:
        data = (self.text if text is None else text).encode(self.encoding, "replace")
        path.write_bytes(gzip.compress(data) if self.packed else data)
        return path

    def read(self, path: Path) -> dict[float, float]:
        """As `errors`. The question of what the file holds is answered."""
        options = Section.from_pairs(self.pairs).parse(FileOptions)
        try:
            series = read_recording(path, options, self.purpose).data
        except InputError as question:
            if options.data or "data=" not in question.remedy:
                raise
            answer = options.model_copy(update={"data": self.kind.replace("stamps", "phase")})
            series = read_recording(path, answer, self.purpose).data
        readings, step = series.readings, self.purpose.interval
        hertz = 1 / readings.values if series.quantity == "period" else readings.values
        places = np.arange(hertz.size) if readings.positions is None else readings.positions
        if readings.times is not None:
            places = (readings.times - readings.times[0]) / step
        return dict(zip(places.tolist(), (hertz / NOMINAL - 1).tolist(), strict=True))

    def is_right(self, found: dict[float, float]) -> bool:
        same = list(found) == list(self.errors)
        return same and np.allclose([*found.values()], [*self.errors.values()], 0, 1e-13)


def _values(rng: Random, kind: str, errors: list[Decimal], step: int) -> list[Decimal]:
    if kind == "frequency":
        return [NOMINAL * (1 + y) for y in errors]
    if kind == "period":
        return [round(1 / (NOMINAL * (1 + y)), 22) for y in errors]
    if kind == "stamps":
        start = Decimal(rng.choice([0, 100, 10**6, 1_780_000_000])) + Decimal("0.3127")
        return [*accumulate((round(step / (1 + y), 15) for y in errors), initial=start)]
    start = Decimal(rng.randint(0, 999)).scaleb(-9)
    phase = [*accumulate((y * step for y in errors), initial=start)]
    wrap = rng.choice([None, None, Decimal(1) / NOMINAL, Decimal(1)])
    return [(x - start + 1) % wrap for x in phase] if wrap else phase


def _clock(rng: Random, step: int) -> tuple[str, Callable[[int], str]]:
    start = datetime.fromtimestamp(rng.randint(10**9, 2 * 10**9), UTC)
    pattern = rng.choice(STAMPS)
    choices: list[tuple[str, Callable[[int], str]]] = [
        ("n", lambda place: str(place + 1)),
        ("Time (s)", lambda place: str(place * step)),
        ("time", lambda place: (start + timedelta(seconds=place * step)).strftime(pattern)),
    ]
    return rng.choice(choices)


def random_log(rng: Random) -> Log:
    kind, step, count = rng.choice(list(HEADINGS)), rng.choice([1, 1, 2, 10]), rng.randint(12, 40)
    offset = rng.randint(-4000, 4000)
    errors = [Decimal(offset + rng.randint(-99, 99)).scaleb(-12) for _ in range(count)]
    form = rng.choice(["table"] * 5 + ["labels", "one line", "LabVIEW"])
    headed = form == "LabVIEW" or (form == "table" and rng.random() < 0.7)
    name, power = rng.choice(list(HEADINGS[kind].items())) if headed else ("value", 0)
    style = rng.choice(["f", "f", "+.14E"]) if kind == "frequency" else "f"
    cells = [format(x.scaleb(-power), style) for x in _values(rng, kind, errors, step)]
    first = rng.randint(3, 6)
    missing = set(range(first, first + rng.choice([0, 0, 1, 3])))
    pairs = [f"data={kind.replace('stamps', 'phase')}"] * (rng.random() < 0.5)
    if form == "one line":
        lines = [
            rng.choice(",; ").join("9.91E37" if n in missing else c for n, c in enumerate(cells))
        ]
    elif form == "LabVIEW":
        lines = _labview(rng, name, cells, missing, step)
    else:
        lines = _table(rng, form, name if headed else "", cells, missing, step, pairs)
    lost = missing | ({place - 1 for place in missing} if len(cells) > count else set())
    eastern = ["gbk"] * (not name.isascii())
    return Log(
        rng.choice(["\n", "\r\n"]).join([*lines, ""]),
        rng.choice(["utf-8", "utf-8-sig", "utf-16", *eastern]),
        rng.random() < 0.2,
        pairs,
        Purpose(Quantity(NOMINAL, "Hz"), step, differential=True, absolute=rng.random() < 0.5),
        kind,
        {place: float(y) for place, y in enumerate(errors) if place not in lost},
    )


def _labview(rng: Random, name: str, cells: list[str], missing: set[int], step: int) -> list[str]:
    timed, end = rng.random() < 0.5, "***End_of_Header***\t"
    head = ["LabVIEW Measurement\t", "Decimal_Separator\t.", end, "\t", "Channels\t1\t"]
    head += [f"Samples\t{len(cells)}\t", f"Delta_X\t{step}.000000\t", end]
    rows = (
        f"{f'{n * step}.000000' * timed}\t{'NaN' if n in missing else cell}"
        for n, cell in enumerate(cells)
    )
    return [*head, f"X_Value\t{name}\tComment", *rows]


def _table(
    rng: Random,
    form: str,
    name: str,
    cells: list[str],
    missing: set[int],
    step: int,
    pairs: list[str],
) -> list[str]:
    separator = rng.choice([",", ";", "\t", "   "])
    if separator != "," and rng.random() < 0.3:
        cells = [cell.replace(".", ",") for cell in cells]
    names, rows = [name], [[cell] for cell in cells]
    if form == "labels":
        label, more = rng.choice(["value = ", "x=", "Reading:"]), ["T: 23.5"] * rng.randint(0, 1)
        rows = [[label + cell, *more] for cell in cells]
    if rng.random() < 0.6:
        heading, clock = _clock(rng, step)
        names, rows = [heading, name], [[clock(n), *row] for n, row in enumerate(rows)]
    above = rng.sample(REMARKS, rng.randint(0, 2)) + [separator.join(names)] * bool(name)
    lines = [separator.join(row) for row in rows]
    filler = rng.choice(["", '""', "read timed out"])
    for place in missing:
        lines[place] = filler
    if missing and filler.startswith("read") and rng.random() < 0.8:
        pairs.append(f"skip={min(missing) + len(above) + 1}-{max(missing) + len(above) + 1}")
    return above + lines


_TEKTRONIX = (
    "Record Length,{count},|Sample Interval,{step:e},|Trigger Point,1.25e+03,|,,|Source,CH1,"
    "|Vertical Units,V,|Vertical Scale,5.0e-01,|Horizontal Units,s,|Model Number,TDS2024C,"
)
_SIGLENT = (
    "Record Length,{count},|Sample Interval,CH1:{step:.10f},|Vertical Unit,CH1:V,"
    "|Vertical Scale,CH1:0.50,|Horizontal Units,s,|Software Version,5.01.02.32,"
)
# The lines above the samples, a sample's line, and the lines beside the first ones
SCOPE_FORMS = {
    "Keysight": ("x-axis,1|second,Volt|-1.0E+00,", "{t:+.6E},{v:+.9E}", ""),
    "Rigol": ("X,CH1,Start,Increment,|Sequence,Volt,{start:e},{step:e}", "{n},{v:.3e},", ""),
    "Rigol, with times": ("X,CH1,|Second,Volt,", "{t:.5e},{v:.3e},", ""),
    "Rigol's screen": ("Time(s),CH1V", "{t:+.6E},{v:+.6E}", ""),
    "Rigol's memory": ("CH1V,t0 ={start:e}, tInc = {step:e},", "{v:+.6E},,", ""),
    "Tektronix": (
        "Model,MDO3014|Firmware Version,1.20||Horizontal Units,s|Sample Interval,{step:g}"
        "|Record Length,{count}|Vertical Units,V|Vertical Scale,0.5|,|Label,|TIME,CH1",
        "{t:.5e},{v:g}",
        "",
    ),
    "Tektronix, head beside": ("", "  {t:.12f},   {v:.5f},", _TEKTRONIX),
    "Siglent": (
        "Record Length,Analog:{count}|Sample Rate,250000.0|Vertical Scale,CH1: 0.50"
        "|Vertical Offset,CH1:0.00000|Horizontal Scale, 0.001000000|Second,Volt",
        "{t:.11f},{v:.5f}",
        "",
    ),
    "Siglent, newer": (
        "Record Length,Analog:{count}|Vertical Units,V,|Horizontal Units,s|Source,C1|Second,Value",
        "{t:.9E},{v:.6E}",
        "",
    ),
    "Siglent, head beside": ("Source,CH1|Second,Volt", "{t:.8f},{v:.5f}", _SIGLENT),
    "named": ("Time (s),Voltage (V)", "{t:.9f},{v}", ""),
    "bare": ("", "{t:.5e} {v}", ""),
}


def scope_file(form: str, volts: list[float], start: float, step: float) -> str:
    above, row, beside = SCOPE_FORMS[form]
    lines = above.split("|") if above else []
    lines += [row.format(n=n, t=start + n * step, v=v) for n, v in enumerate(volts)]
    if beside:
        pairs = zip_longest(beside.split("|"), lines, fillvalue=",,")
        lines = [",".join(pair) for pair in pairs]
    return "\r\n".join([*lines, ""]).format(count=len(volts), start=start, step=step)
