"""A generator's data sheet: the signal that its settings make, and the maker's limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from guardband.config.document import Section
from guardband.config.quantity import format_quantity, parse_quantity
from guardband.errors import InputError
from guardband.frozen import replace
from guardband.instruments.datasheet.base import Datasheet
from guardband.instruments.datasheet.entries import entries, flag, number, rows, text
from guardband.instruments.datasheet.levels import LEVEL_UNITS, from_peak_to_peak, to_peak_to_peak
from guardband.instruments.datasheet.setting import Condition, Setting, Span
from guardband.instruments.measurement import (
    SOURCE_IMPEDANCE,
    Settings,
    Signal,
    Terminator,
    Tolerance,
    Value,
    divider,
)
from guardband.instruments.roles import Generator, SeveralOutputs

# The engine reads these settings, so their units are fixed. A data sheet may add any other.
_UNITS = {
    "frequency": "Hz",
    "offset": "V",
    "load": "ohm",
    "duty_cycle": "1",
    "pulse_width": "s",
    "edge_time": "s",
}
_FIGURE_UNITS = {
    **_UNITS, "amplitude": "Vpp", "rise_time": "s", "fall_time": "s", "stability": "1/s",
    "drift": "1/s", "harmonics": "dB", "flatness": "dB", "thd": "1", "linearity": "1",
    "overshoot": "1",
}  # fmt: skip
_LEVEL_NAMES = ("amplitude", "level", "power")
# A figure may depend on the amplitude as it would be into 50 Ω, whatever `load` is set to.
_MATCHED = Setting("into_50_ohm", "Vpp")
_WHOLE_EDGE = 1.6  # the time that a pulse must leave for an edge, in units of its edge time


@dataclass(frozen=True, slots=True)
class _Figure:
    period: str
    when: Condition
    relative: float
    absolute: float
    time: float  # a share of the signal's period, stated as a time
    of_amplitude: float
    limits: Span
    unconfirmed: bool


class GeneratorDatasheet(Datasheet):
    """Level ranges are stated into 50 Ω, and follow the `load` setting where there is one."""

    keys = (*Datasheet.keys, "spec", "peak", "square_edge", "levels_into", "outputs")
    protocol = Generator

    def __init__(self, section: Section) -> None:
        super().__init__(section)
        for name, setting in self.settings.items():
            if setting.unit != _UNITS.get(name, setting.unit):
                raise section.at("settings", name).error(
                    f"The unit of {name} must be '{_UNITS[name]}'"
                )
        self.level = _level_setting(section.at("settings"), self.settings)
        outputs = section.at("outputs")
        by_model = entries(outputs) if isinstance(outputs.data, dict) else {"": outputs}
        self._outputs = {name: tuple(map(text, rows(each))) for name, each in by_model.items()}
        # Those of the model in the series that has most.
        self.outputs = max(self._outputs.values(), key=len, default=()) or ("1",)
        self._peak = number(section.at("peak"), "V", math.inf)
        self._square_edge = number(section.at("square_edge"), "s", 0.0) or None
        into = section.at("levels_into")
        self._levels_into = (
            None if into.data is None else float(Setting("load", "ohm", high=True).read(into))
        )
        self._figures = {
            name: [self._read_figure(name, row) for row in rows(entry)]
            for name, entry in entries(section.at("spec")).items()
        }

    @property
    def protocols(self) -> list[type]:
        return [*super().protocols, *([SeveralOutputs] if len(self.outputs) > 1 else [])]

    def outputs_of(self, model: str) -> tuple[str, ...]:
        """Those of a unit that identifies as this model."""
        return self._outputs.get(model.upper()) or self._outputs.get("") or self.outputs[:1]

    def signal(self, settings: Settings) -> Signal:
        """The signal that these settings make. Its load is None unless they state one."""
        filled = self._with_defaults(settings)
        shape = self._shape(settings, filled)
        if shape.waveform == "dc":
            return replace(shape, frequency=None, amplitude=0.0)
        # A model may take its level as `amplitude` or as `power`. Then the larger counts.
        others = [name for name in _LEVEL_NAMES if name in settings and name in self.settings]
        names = [self.level, *(name for name in others if self.settings[name].unit == "dBm")]
        found = [self._at_level(shape, n, float(filled[n])) for n in names if n in filled]
        return max(found, key=lambda each: each.amplitude or 0.0, default=shape)

    def signal_on(self, settings: Settings, terminator: Terminator | None) -> Signal:
        """The same on a cable that may have a terminator."""
        signal = self.signal(settings)
        return replace(signal, terminator=terminator) if terminator else signal

    def _at_level(self, shape: Signal, name: str, level: float) -> Signal:
        unit = self.settings[name].unit
        if unit not in LEVEL_UNITS:
            raise InputError(
                f"The {self.model}'s {name} cannot be turned into volts, so nothing could "
                "keep it from harming an input",
                "Give it the unit Vpp, Vrms or dBm in its data sheet.",
            )
        if unit == "dBm" and shape.load is None:
            shape = replace(shape, load=SOURCE_IMPEDANCE)
        return replace(shape, amplitude=to_peak_to_peak(level, unit, shape))

    def read_setting(self, name: str, text: str, others: Settings) -> dict[str, Value]:
        """A level may be written in Vpp, Vrms or dBm. Unless a load is set, dBm means into 50 Ω."""
        own = self.setting(name).unit
        if name != self.level or own not in LEVEL_UNITS:
            return super().read_setting(name, text, others)
        written = parse_quantity(text)
        if written.unit == own or written.unit not in LEVEL_UNITS:
            return super().read_setting(name, text, others)
        shape, implied = self._shape(others, self._with_defaults(others)), {}
        if shape.load is None and "dBm" in (own, written.unit):
            shape = replace(shape, load=SOURCE_IMPEDANCE)
            implied = self.matching_load(SOURCE_IMPEDANCE)
        level = from_peak_to_peak(to_peak_to_peak(written.value, written.unit, shape), own, shape)
        return {**implied, name: float(f"{level:.{int(self.setting(name).digits)}g}")}

    def _shape(self, settings: Settings, filled: Settings) -> Signal:
        """All of the signal but its amplitude. `filled` has the defaults too."""
        numbers = {n: float(v) for n, v in filled.items() if n in _UNITS and not isinstance(v, str)}
        waveform = str(filled.get("waveform", "sine"))
        frequency = numbers.get("frequency")
        duty_cycle = numbers.get("duty_cycle", 0.5)
        if "pulse_width" in numbers and frequency:
            duty_cycle = numbers["pulse_width"] * frequency
        return Signal(
            waveform=waveform,
            frequency=frequency,
            offset=numbers.get("offset", 0.0),
            duty_cycle=duty_cycle,
            edge_time=self._square_edge if waveform == "square" else numbers.get("edge_time"),
            load=numbers["load"] if "load" in settings else self._levels_into,
        )

    def load_for(self, impedance: float, terminator: Terminator | None) -> dict[str, Value]:
        """`matching_load`, on a cable that may have a terminator."""
        if terminator is not None:
            impedance = float(round(terminator.beside(impedance)))
        return self.matching_load(impedance)

    def matching_load(self, impedance: float) -> dict[str, Value]:
        """The `load` setting under which the stated levels arrive at such an input."""
        if "load" not in self.settings:
            return {}
        load = self.settings["load"]
        if self.level and self.settings[self.level].unit == "dBm":
            impedance = SOURCE_IMPEDANCE
        if load.allows(impedance, load.span):
            return {"load": impedance}
        return {"load": math.inf} if load.high else {}

    def complete(self, settings: Settings) -> dict[str, Value]:
        filled = super().complete(settings)
        signal = self.signal(filled)
        self._check_peak(signal, filled)
        if signal.waveform == "pulse" and signal.frequency and "pulse_width" in self.settings:
            if {"duty_cycle", "pulse_width"} <= settings.keys():
                raise InputError("A pulse takes a duty_cycle or a pulse_width, not both")
            filled.pop("duty_cycle", None)
            filled.setdefault("pulse_width", signal.duty_cycle / signal.frequency)
            self._check(self.settings["pulse_width"], filled)
        return filled

    def spec(self, figure: str, period: str | None, settings: Settings | None = None) -> Tolerance:
        """The maker's limits at these settings; without a period, the first that are listed."""
        words = figure.replace("_", " ")
        stated = self._figures.get(figure, [])
        if not stated:
            raise InputError(
                f"The {self.model}'s data sheet has no figure for {words}",
                "State the limits instead of 'spec'.",
            )
        found = [row for row in stated if not period or _same_period(row.period, period)]
        if not found:
            periods = " or ".join(dict.fromkeys(f"'{row.period}'" for row in stated if row.period))
            raise InputError(
                f"The {self.model}'s data sheet has no {words} figure for '{period}'",
                f"Use {periods}, or state the limits." if periods else "Use plain 'spec'.",
            )
        filled = None if settings is None else self._with_defaults(settings)
        if filled and any(_MATCHED.name in dict(row.when.tests) for row in found):
            matched = self.signal(filled).across(SOURCE_IMPEDANCE).amplitude
            filled |= {} if matched is None else {_MATCHED.name: matched}
        for row in found:
            if row.when.holds(filled or {}) and (not row.time or "frequency" in (filled or {})):
                return self._tolerance(row, filled or {})
        # The last row of a long table is its widest.
        widest = found if len(found) < 3 else found[-1:]
        cases = ", or for ".join(row.when.wording or "a stated frequency" for row in widest)
        raise InputError(
            f"The {self.model}'s data sheet gives {words} only for {cases}",
            "Change the settings, or state the limits instead of 'spec'.",
        )

    def _tolerance(self, row: _Figure, settings: Settings) -> Tolerance:
        source = f"{self.model} data sheet" + (f", {row.period}" if row.period else "")
        of_amplitude = row.of_amplitude and row.of_amplitude * (
            self.signal(settings).amplitude or 0
        )
        return Tolerance(
            relative=row.relative,
            absolute=row.absolute + of_amplitude + row.time * float(settings.get("frequency", 0.0)),
            min=row.limits.min if math.isfinite(row.limits.min) else None,
            max=row.limits.max if math.isfinite(row.limits.max) else None,
            source=source + (" (figure unconfirmed)" if row.unconfirmed else ""),
            warnings=(self.unconfirmed("limits"),) if row.unconfirmed else (),
        )

    def _read_figure(self, name: str, row: Section) -> _Figure:
        figures = ("relative", "absolute", "time", "of_amplitude", "min", "max")
        keys = entries(row, ("period", "when", *figures, "unconfirmed"))
        if not keys.keys() & set(figures):
            raise row.error(f"The figure for {name} is empty", "Give relative, absolute or max.")
        own = name in self.settings and name != "amplitude"  # which is judged in volts
        unit = self.settings[name].unit if own else _FIGURE_UNITS.get(name, "")
        figure = _Figure(
            period=text(keys["period"]) if "period" in keys else "",
            when=Condition.read(row.at("when"), {_MATCHED.name: _MATCHED, **self.settings}),
            relative=number(row.at("relative"), "1", 0.0),
            absolute=number(row.at("absolute"), unit, 0.0),
            time=number(row.at("time"), "s", 0.0),
            of_amplitude=number(row.at("of_amplitude"), "1", 0.0),
            limits=Span.read(row, unit),
            unconfirmed=flag(row.at("unconfirmed")),
        )
        if min(figure.relative, figure.absolute, figure.time, figure.of_amplitude) < 0:
            raise row.error("A tolerance cannot be negative", "Leave out the sign.")
        return figure

    def _level_scale(self, settings: Settings) -> float:
        load = settings.get("load", SOURCE_IMPEDANCE)
        if isinstance(load, str) or not load > 0:
            return 1.0  # the load's own check will speak
        return divider(load) / divider(SOURCE_IMPEDANCE)

    def _span(self, setting: Setting, settings: Settings) -> Span:
        span = super()._span(setting, settings)
        if setting.name in ("amplitude", "offset") and setting.unit != "dBm":
            scale = self._level_scale(settings)
            return Span(span.min * scale, span.max * scale)
        frequency = float(settings.get("frequency", 0.0))
        if setting.name == "duty_cycle" and "pulse_width" in self.settings:
            # Neither half of a cycle can be shorter than the shortest pulse.
            share = max(0.0, self.settings["pulse_width"].span.min) * frequency
            return Span(max(span.min, share), min(span.max, 1 - share))
        if setting.name == "pulse_width" and frequency:
            room = max(span.min, _WHOLE_EDGE * float(settings.get("edge_time", 0.0)))
            return Span(room, min(span.max, 1 / frequency - room))
        return span

    def _circumstances(self, setting: Setting, settings: Settings) -> str:
        if setting.name in ("amplitude", "offset") and "load" in settings:
            return f" with load {self.setting('load').show(settings['load'])}"
        if setting.name == "duty_cycle":
            return " at this frequency"
        if setting.name == "pulse_width":
            return " at this frequency and edge time"
        return super()._circumstances(setting, settings)

    def _check_peak(self, signal: Signal, settings: Settings) -> None:
        peak = abs(signal.offset) + (signal.amplitude or 0.0) / 2
        highest = self._peak * self._level_scale(settings)
        if peak not in Span(max=highest):
            raise InputError(
                f"Amplitude and offset together reach {format_quantity(peak, 'V')}, and the "
                f"{self.model} reaches only {format_quantity(highest, 'V')} into this load",
                "Lower one of them.",
            )


def _level_setting(section: Section, settings: Mapping[str, Setting]) -> str:
    """By its name, or else by its unit. The guard against harming an input reads it."""
    if "amplitude" in settings:
        return "amplitude"
    levels = [name for name, setting in settings.items() if setting.unit in LEVEL_UNITS]
    levels = [name for name in _LEVEL_NAMES if name in levels][:1] or levels
    if len(levels) > 1:
        raise section.error(
            f"Either of {' and '.join(levels)} could be the output's level",
            "Name the one that is 'amplitude'.",
        )
    named = (name for name in _LEVEL_NAMES if name in settings and settings[name].is_number)
    return next(iter(levels), "") or next(named, "")


def _same_period(stated: str, asked: str) -> bool:
    def key(period: str) -> str:
        word = period.lower().replace("one", "1").replace("-", "").replace(" ", "").rstrip("s")
        return {"12month": "1year", "1y": "1year", "3month": "90day", "90d": "90day"}.get(
            word, word
        )

    return key(stated) == key(asked)
