"""A bounded, seeded fuzzing run of the parsers: no traceback, no hang, no silent misread.

    python benchmarks/fuzz.py [quantity table log trace expression scpi yaml] [--rounds 5000]

Each round writes a known value in a random spelling, which must give that value or be refused, and
then a damaged copy of it, which must give any value or be refused. Exits 1 on a finding.
"""

import argparse
import faulthandler
import math
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from random import Random

import yaml
from fuzz_logs import SCOPE_FORMS, random_log, scope_file

from guardband.config.fields import parse_date, parse_duration
from guardband.config.quantity import parse_quantity, parse_value
from guardband.config.yaml_tree import parse_yaml
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.oscilloscope import ScopeOptions, find_screen
from guardband.datafiles.reader import read_recording
from guardband.drivers.agilent_33220a.twin import Agilent33220ATwin
from guardband.drivers.agilent_53131a.twin import Agilent53131ATwin
from guardband.errors import InputError
from guardband.simulation.twin import Twin
from guardband.uncertainty.expression import Expression

SLOW = 1.0  # seconds of the processor, for one round
HANG = 60.0
JUNK = [
    *"019,.;:-+eE#\"'()[]{}/*^?&!%@µ−²٣１\\|TZ \t\n\r\0\u00a0\ufeff\x85",
    *("  ", ": ", "- ", "<<: ", "*a", "&a "),
    *("Hz", "min", "nan", "inf", "9.91E37", "1e999", "1e-999", "9" * 400, "(" * 300, "00:00"),
]  # fmt: skip
PREFIXES = {"": 0, "k": 3, "M": 6}


class Misread(Exception):
    pass


def damaged(rng: Random, text: str) -> str:
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(text))
        end = start + rng.choice([0, 0, 1, 1, 3, 30])
        text = (
            text[:start] + rng.choice(["", text[start:end] * 2, *rng.sample(JUNK, 3)]) + text[end:]
        )
    return text


def expect(found: object, truth: object, text: object) -> None:
    if found != truth:
        raise Misread(f"{text!r} gave {found!r}, not {truth!r}")


def number_style(rng: Random) -> Callable[[Decimal], str]:
    mark = rng.choice(".,")
    group = rng.choice(["", "", "", " ", "\u00a0", "'", "," if mark == "." else "."])
    form, minus, trim = rng.choice(["f", "f", "f", "E"]), rng.choice("-−"), rng.random() < 0.3

    def spell(value: Decimal) -> str:
        text = format(value, "E" if form == "E" else ",f")
        if trim and form == "f" and "." in text and group != ".":  # 1.000 alone is always one
            text = text.rstrip("0").rstrip(".")
        return text.translate({ord(","): group, ord("."): mark, ord("-"): minus})

    return spell


def quantity(rng: Random, _: Path) -> None:
    value = Decimal(rng.randint(-(10**12), 10**12) // 10 ** rng.randint(0, 11)).scaleb(
        -rng.randint(1, 6)
    )
    prefix = rng.choice(list(PREFIXES))
    text = (
        f"{number_style(rng)(value)}{rng.choice(['', ' ', '  '])}{prefix}{rng.choice(['Hz', 'HZ'])}"
    )
    for parse in (parse_quantity, parse_duration, parse_date):
        with suppress(InputError):
            parse(damaged(rng, rng.choice([text, "1 h 30 min", "1.6.2026", "5 ppb/h"])))
    expect(parse_value(text, "Hz"), float(value.scaleb(PREFIXES[prefix])), text)


def _first_column(rng: Random) -> tuple[str, Callable[[int], str]]:
    start, pattern = (
        rng.randint(10**9, 2 * 10**9),
        rng.choice(["%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%H:%M:%S"]),
    )
    choices: list[tuple[str, Callable[[int], str]]] = [
        ("n", lambda row: str(row + 1)),
        ("t [s]", lambda row: str(2 * row)),
        ("unix", lambda row: str(start + row)),
        ("time", lambda row: datetime.fromtimestamp(start + row, UTC).strftime(pattern)),
    ]
    return rng.choice(choices)


def table(rng: Random, folder: Path) -> None:
    names = rng.choice([["frequency"], ["frequency"], ["min", "mean", "max"]])
    header, prefix = len(names) > 1 or rng.random() < 0.5, rng.choice(list(PREFIXES))
    in_cells, places = not header or rng.random() < 0.2, rng.randint(1, 7)
    unit = f" {prefix}Hz" if in_cells and (prefix or rng.random() < 0.5) else ""
    centre = rng.choice([3, 10, 20, 47]) * 10 ** (places + rng.randint(0, 6))
    truth = [
        [Decimal(centre + rng.randint(-9, 9)).scaleb(-places) for _ in names]
        for _ in range(rng.randint(3, 12))
    ]
    spell, separator = number_style(rng), rng.choice([",", ", ", ";", "\t", " ", "   "])
    rows = [[spell(value) + unit for value in row] for row in truth]
    names = [name if in_cells else f"{name} [{prefix}Hz]" for name in names]
    if rng.random() < 0.6:
        name, cell = _first_column(rng)
        names, rows = [name, *names], [[cell(n), *row] for n, row in enumerate(rows)]
    if header and rng.random() < 0.3:
        names, rows = [*names, "note"], [[*row, rng.choice(["ok", "door", "A1"])] for row in rows]
    quote = '"{}"' if "," in separator and rng.random() < 0.5 else "{}"
    lines = [separator.join(map(quote.format, row)) for row in [names] * header + rows]
    for extra in rng.sample(["", "# gate 1 s", " "], rng.randint(0, 2)):
        lines.insert(rng.randint(0, len(lines)), extra)
    title = rng.choice([[], [], ["Counter log"], ["Bench 2, 1 June 2026", ""]])
    text = rng.choice(["\n", "\r\n", "\r"]).join([*title, *lines, ""])
    encoding, path = rng.choice(["utf-8", "utf-8-sig", "utf-16"]), folder / "table.txt"

    spoilt = damaged(rng, text)
    path.write_bytes(spoilt.encode(encoding)[: rng.choice([None, None, rng.randint(0, len(text))])])
    with suppress(InputError):
        read_recording(path, FileOptions(), Purpose())
    path.write_bytes(text.encode(encoding))
    readings = read_recording(path, FileOptions(), Purpose()).data.readings
    blocks = readings.table
    columns = [readings.values] if blocks is None else [blocks.minimum, blocks.mean, blocks.maximum]
    hertz = [[float(value.scaleb(PREFIXES[prefix])) for value in row] for row in truth]
    expect([list(map(float, row)) for row in zip(*columns, strict=True)], hertz, text)


def log(rng: Random, folder: Path) -> None:
    """Frequency, period or phase, with gaps, in the forms that loggers write."""
    made, path = random_log(rng), folder / "log"
    data = made.write(path, damaged(rng, made.text)).read_bytes()
    cut = rng.choice([len(data), len(data), rng.randint(0, len(data))])
    path.write_bytes(data[:cut] + rng.choice([b"", rng.randbytes(1) + data[cut + 1 :]]))
    with suppress(InputError):
        read_recording(path, FileOptions(data=rng.choice([None, "phase", "trace"])), made.purpose)
    found = made.read(made.write(path))
    if not made.is_right(found):
        expect(found, made.errors, (made.text, made.pairs))


def trace(rng: Random, folder: Path) -> None:
    code, step = rng.choice([1, 4, 20]), rng.choice([1e-7, 2e-6, 4e-5])
    volts = [code * rng.randint(-99, 99) / 1000 for _ in range(rng.randint(20, 80))]
    text = scope_file(rng.choice(list(SCOPE_FORMS)), volts, -rng.randint(0, 9) * step, step)
    path, options = folder / "scope.csv", FileOptions(data=rng.choice([None, "trace"]))
    path.write_bytes(damaged(rng, text[:300]).encode() + text[300:].encode())
    with suppress(InputError):
        for found in read_recording(path, options, Purpose()).data.readings.traces:
            find_screen(found, ScopeOptions())
    path.write_bytes(text.encode())
    (found,) = read_recording(path, options, Purpose()).data.readings.traces
    expect((found.samples.tolist(), round(found.interval / step, 6)), (volts, 1), text)


def _formula(rng: Random, depth: int) -> str:
    if depth == 0:
        return rng.choice(["a", "b", "2.0", "0.5", "3e-1", "pi"])
    left, right = _formula(rng, depth - 1), _formula(rng, rng.randrange(depth))
    forms = ["{} + {}", "{}-{}", "{} * {}", "{}/{}", "-{}", "({})", "{}**2.0", "a**-{}", "sin({})"]
    return rng.choice([*forms, "hypot({}, {})"]).format(left, right)


def expression(rng: Random, _: Path) -> None:
    text, inputs = _formula(rng, rng.randint(1, 5)), {"a": 1.5, "b": -0.7}
    with suppress(InputError):
        Expression(damaged(rng, text)).evaluate(inputs)
    try:  # Python is the oracle, for formulas that were made here
        truth = eval(text, {"sin": math.sin, "hypot": math.hypot, "pi": math.pi, **inputs})
    except (ArithmeticError, ValueError):
        return
    found = Expression(text.replace("**", rng.choice(["^", "**"]))).evaluate(inputs).value
    if not math.isclose(found, truth, rel_tol=1e-6, abs_tol=1e-9):
        expect(found, truth, text)


def _ask(twin: Twin, message: str) -> str:
    """Empty if the twin would wait for long, as for a measurement without a signal."""
    running = twin.execute(message)
    try:
        for _ in range(20):
            until = next(running)
            if until > twin.now + 100:
                break
            twin.run_until(until)
    except StopIteration as done:
        return str(done.value)
    return ""


def scpi(rng: Random, _: Path) -> None:
    hertz = Decimal(rng.randint(1, 2 * 10**7))
    suffix, power = rng.choice([("", 0), (" HZ", 0), ("kHz", 3), (" MHZ", 6)])
    header = rng.choice(["FREQ", ":frequency", "SOUR:FREQ", "Source:Frequency"])
    message = f"{header} {hertz.scaleb(-power):{rng.choice('fE')}}{suffix}"
    others = [
        "APPL:SIN 1 KHZ, 2 VPP, 0;:OUTP:LOAD INF;*SAV 1",
        ':FUNC "FREQ 1";:FREQ:ARM:STOP:TIM .1;:INP1:IMP 50',
        ":CONF:FREQ 1E6,DEF,(@1);*ESE 128;:EVEN1:LEV? MAX",
    ]
    for twin in (Agilent33220ATwin(), Agilent53131ATwin()):
        spoilt = damaged(rng, rng.choice([message, *others])).encode().decode("latin-1")
        _ask(twin, spoilt)
        # A twin turns an exception of its own into this code.
        expect("-300" in _ask(twin, "SYST:ERR?;:SYST:ERR?;:SYST:ERR?"), False, spoilt)
    expect(float(_ask(Agilent33220ATwin(), f"{message};:FREQ?")), float(hertz), message)


def _tree(rng: Random, depth: int) -> object:
    if depth == 0:
        return rng.choice(["010", "on", "1 kHz", "1,5", "±20 ppm", "a: b", "2026-06-01", "1e3"])
    parts = [_tree(rng, rng.randrange(depth)) for _ in range(rng.randint(1, 3))]
    parts += parts[:1] * rng.randint(0, 1)  # written as an alias
    return parts if rng.random() < 0.5 else {f"k{n}": part for n, part in enumerate(parts)}


def yaml_file(rng: Random, _: Path) -> None:
    tree = _tree(rng, 4)
    flow = rng.choice([True, False, None])
    text = yaml.safe_dump(tree, default_flow_style=flow, allow_unicode=True)
    with suppress(InputError):
        parse_yaml(damaged(rng, text))
    expect(parse_yaml(text).data, tree, text)


TARGETS = {
    "quantity": quantity, "table": table, "log": log, "trace": trace, "expression": expression,
    "scpi": scpi, "yaml": yaml_file,
}  # fmt: skip


def fuzz(name: str, rounds: int, seed: int) -> Counter[str]:
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for number in range(rounds):
            faulthandler.dump_traceback_later(HANG, exit=True)
            started = time.process_time()
            try:
                TARGETS[name](Random(f"{seed}/{number}"), Path(folder))
                outcome = "right"
            except InputError:
                outcome = "refused"
            except Exception:
                outcome = "findings"
                print(f"{name}, round {number}: {traceback.format_exc(limit=-2)}", file=sys.stderr)
            if time.process_time() - started > SLOW:
                outcome = "findings"
                print(f"{name}, round {number}: slow", file=sys.stderr)
            outcomes[outcome] += 1
    faulthandler.cancel_dump_traceback_later()
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parsers", nargs="*", default=list(TARGETS), metavar="PARSER")
    parser.add_argument("--rounds", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if unknown := set(arguments.parsers) - set(TARGETS):
        parser.error(f"{', '.join(unknown)}: choose from {', '.join(TARGETS)}")
    findings = 0
    print("| Parser | Read right | Refused | Findings |\n|---|---|---|---|")
    for name in arguments.parsers:
        found = fuzz(name, arguments.rounds, arguments.seed)
        print(
            f"| {name} | {found['right']} | {found['refused']} | {found['findings']} |", flush=True
        )
        findings += found["findings"]
    return int(findings > 0)


if __name__ == "__main__":
    sys.exit(main())
