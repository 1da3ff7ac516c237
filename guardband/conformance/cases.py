"""What the check asks of an instrument, worked out from its data sheet alone."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from guardband.errors import InputError
from guardband.instruments.datasheet import (
    Datasheet,
    GeneratorDatasheet,
    MeterDatasheet,
    Setting,
    SwitchDatasheet,
)
from guardband.instruments.datasheet.levels import LEVEL_UNITS, from_peak_to_peak
from guardband.instruments.measurement import SOURCE_IMPEDANCE, Measurement, Settings, Signal, Value

LOW_AMPLITUDE = 0.1  # Vpp
LOW_SIGNAL = "a low signal"
_HARMLESS_UNITS = ("Hz", "s", "1")  # any other may raise a level: a load does, and so do dBm
_FREQUENCY = 1e3
_AWKWARD = 1.23456789012345  # shows a command that drops digits
_FAR = 1e3  # beyond a range by this factor, which no cautious data sheet explains
_OF_EDGES = ("duty_cycle", "rise_time", "fall_time")


@dataclass(frozen=True, slots=True)
class Case:
    verb: str  # apply, configure or route
    argument: Settings | Measurement | str
    words: str

    @property
    def settings(self) -> Settings:
        if isinstance(self.argument, Measurement):
            return self.argument.settings
        return {} if isinstance(self.argument, str) else self.argument


@dataclass
class Cases:
    usual: Case
    measurements: list[Measurement] = field(default_factory=list)
    changes: list[tuple[Case, Case]] = field(default_factory=list)  # each in one setting
    ends: list[Case] = field(default_factory=list)
    beyond: list[Case] = field(default_factory=list)


def plan_cases(sheet: Datasheet, gentle: bool) -> Cases:
    """`gentle` keeps a generator's levels low, even with its output off."""
    if isinstance(sheet, SwitchDatasheet):
        return _of_switch(sheet)
    if isinstance(sheet, MeterDatasheet):
        measurements = list(_measurements(sheet))
        bases = list(map(measuring, measurements))
        cases = Cases(bases[0], measurements)
    else:
        bases = list(_signals(sheet))
        cases = Cases(bases[0])
    for setting in sheet.settings.values():
        _vary(cases, sheet, setting, bases, gentle and isinstance(sheet, GeneratorDatasheet))
    return cases


def measuring(measurement: Measurement) -> Case:
    return Case("configure", measurement, f"{measurement.quantity} on input {measurement.input}")


def _of_switch(sheet: SwitchDatasheet) -> Cases:
    banks = [[Case("route", name, name) for name in bank] for bank in sheet.banks.values()]
    banks = [bank for bank in banks if bank]
    return Cases(
        banks[0][0],
        changes=[(bank[0], bank[1]) for bank in banks if len(bank) > 1][:1],
        ends=[case for bank in banks for case in bank],
        beyond=[Case("route", "99999", "99999")],
    )


def _signals(sheet: Datasheet) -> Iterator[Case]:
    """A low signal, and the same with each choice, since ranges depend on choices."""
    low: dict[str, Value] = {}
    level = sheet.level or "amplitude"
    unit = sheet.settings[level].unit if level in sheet.settings else ""
    quiet = LOW_AMPLITUDE
    if unit in LEVEL_UNITS:
        quiet = float(f"{from_peak_to_peak(quiet, unit, Signal(load=SOURCE_IMPEDANCE)):.2g}")
    for name, value in (("frequency", _FREQUENCY), (level, quiet), ("offset", 0.0)):
        if name in sheet.settings:
            span = sheet.settings[name].span
            low[name] = min(max(value, span.min), span.max)
            if choices := sheet.settings[name].choices:
                low[name] = min(choices, key=lambda choice: abs(float(choice) - value))
    yield Case("apply", sheet.complete(low), LOW_SIGNAL)
    for name, setting in sheet.settings.items():
        for choice in () if setting.is_number else setting.choices:
            with suppress(InputError):
                chosen = sheet.complete(_applicable(sheet, {**low, name: choice}))
                yield Case("apply", chosen, f"{name} {choice}")


def _applicable(sheet: Datasheet, settings: Settings) -> dict[str, Value]:
    """Without those that a choice rules out, as a DC level does a frequency."""
    filled = {n: s.default for n, s in sheet.settings.items() if s.default is not None} | {
        **settings
    }
    return {n: v for n, v in settings.items() if sheet.settings[n].only_when.holds(filled)}


def _measurements(sheet: MeterDatasheet) -> Iterator[Measurement]:
    for quantity, measurand in sheet.quantities.items():
        for input in measurand.inputs:
            low, high = sheet.default_range(quantity, input)
            signal = Signal(
                "square" if quantity in _OF_EDGES else "sine",
                min(max(_FREQUENCY, low), high),
                duty_cycle=0.3 if quantity == "duty_cycle" else 0.5,
            )
            yield _planned(sheet, quantity, input, signal)


def _planned(sheet: MeterDatasheet, quantity: str, input: str, signal: Signal) -> Measurement:
    def plan(amplitude: float) -> Measurement:
        offset = amplitude / 2 if sheet.measurand(quantity).unit == "V" else 0.0
        return sheet.plan(quantity, input, {}, replace(signal, amplitude=amplitude, offset=offset))

    for amplitude in (1.0, 0.1, 5.0):
        with suppress(InputError):
            return plan(amplitude)
    return plan(1.0)  # for its message


def _vary(cases: Cases, sheet: Datasheet, setting: Setting, bases: list[Case], low: bool) -> None:
    name = setting.name
    is_level = low and setting.is_number and setting.unit not in _HARMLESS_UNITS
    if is_level and name != "amplitude":
        return
    tried: set[tuple[Value, ...]] = set()
    for base in [base for base in bases if name in base.settings] or bases:
        now = base.settings.get(name)

        def case(value: Value, base: Case = base) -> Case | None:
            too_high = is_level and float(value) > float(base.settings[name])
            return None if too_high else _changed(sheet, base, setting, value)

        values = tuple(_ends(sheet, setting, base.settings, case))
        if not values or values in tried:
            continue
        cases.ends += filter(None, map(case, values))
        if not tried:
            others = (*_near(setting, now), *values)
            after = (case(v) for v in others if now is None or not setting.agrees(now, v))
            cases.changes += [(base, each) for each in filter(None, after)][:1]
            if not is_level:
                cases.beyond += _beyond(setting, base.settings)
        tried.add(values)


def _changed(sheet: Datasheet, base: Case, setting: Setting, value: Value) -> Case | None:
    """The case with one setting changed, if the data sheet allows that."""
    wanted = {**base.settings, setting.name: value}
    if setting.name == "duty_cycle":
        wanted.pop("pulse_width", None)  # which follows from it
    if not setting.is_number:
        wanted = _applicable(sheet, wanted) | {setting.name: value}
    words = f"{setting.name} {setting.show(value)}"
    try:
        settings = sheet.complete(wanted)
    except InputError:
        return None
    if isinstance(base.argument, Measurement):
        return Case(base.verb, replace(base.argument, settings=settings), words)
    if setting.name != "waveform" and (waveform := settings.get("waveform", "sine")) != "sine":
        words += f", {waveform}"
    return Case(base.verb, settings, words)


def _ends(
    sheet: Datasheet, setting: Setting, base: Settings, case: Callable[[Value], Case | None]
) -> Iterator[Value]:
    if setting.is_flag or setting.choices:
        yield from filter(case, setting.choices or (False, True))
        return
    span = setting.span_given(base)
    ends = [end for end in (span.min, span.max) if math.isfinite(end)]
    if len(ends) == 2:
        ends = list(sheet.setting_range(setting.name, base))
    for end in ends:
        if case(end):
            yield end
        elif setting.name in base:
            yield _furthest(float(base[setting.name]), end, case)
    if setting.high and case(math.inf):
        yield math.inf


def _furthest(good: float, bad: float, case: Callable[[Value], Case | None]) -> float:
    """Where other settings stop this one short of its end, as an amplitude does an offset."""
    for _ in range(40):
        middle = float(f"{(good + bad) / 2:.3g}")
        if middle in (good, bad):
            break
        good, bad = (middle, bad) if case(middle) else (good, middle)
    return good


def _near(setting: Setting, now: Value | None) -> Iterator[float]:
    """Values close by, with all the digits that the data sheet says the instrument takes."""
    if isinstance(now, str | bool | None) or setting.choices or not math.isfinite(now):
        return
    for value in (now * _AWKWARD, now / _AWKWARD, LOW_AMPLITUDE * _AWKWARD):
        value = round(value / setting.step) * setting.step if setting.step else value
        yield float(f"{value:.{min(max(int(setting.digits), 1), 15)}g}")


def _beyond(setting: Setting, base: Settings) -> list[Case]:
    span = setting.span
    ends = [(end, sign) for end, sign in ((span.max, 1), (span.min, -1)) if math.isfinite(end)]
    values = [end + sign * _FAR * max(abs(end), 1.0) for end, sign in ends]
    if setting.choices and setting.is_number:
        values = [_FAR * max(abs(float(choice)) for choice in setting.choices)]
    return [
        Case("apply", {**base, setting.name: value}, f"{setting.name} {setting.show(value)}")
        for value in values
    ]
