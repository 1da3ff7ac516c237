"""What is known of the bench on which a file was recorded: from --set, and from a station file."""

import math
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from guardband.config.complaints import keys_of
from guardband.config.document import Section
from guardband.config.fields import Hertz, Seconds, StrictModel, Text, Volts, in_unit
from guardband.config.quantity import Quantity, format_quantity, parse_quantity, parse_value
from guardband.datafiles.oscilloscope import ScopeOptions, find_screen
from guardband.datafiles.series.arrange import Series
from guardband.errors import InputError, Notice, doubt
from guardband.instruments.datasheet import (
    CounterSetup,
    Datasheet,
    GeneratorDatasheet,
    MeterDatasheet,
    load_datasheet,
)
from guardband.instruments.datasheet.timebase import Timebase, timebase_accuracy
from guardband.instruments.measurement import Accuracy, Settings, Signal, Term, Value
from guardband.instruments.station import Station, StationInstrument
from guardband.journal.run import InstrumentRecord
from guardband.judging.readings import Conditions
from guardband.plugins import Plugins

_SETUP_KEYS = tuple(keys_of(CounterSetup))


class BenchOptions(StrictModel):
    counter: Text | None = None  # a driver, or an instrument of the station
    voltmeter: Text | None = None
    scope: Text | None = None
    generator: Text | None = None  # for `limits=spec`
    gate: Annotated[Seconds, Field(gt=0)] | None = None
    nominal: Text | None = None
    # What the generator was set to, as it arrived at the meter.
    frequency: Annotated[Hertz, Field(gt=0)] | None = None
    amplitude: Annotated[float, Field(gt=0), in_unit("Vpp")] | None = None
    offset: Volts | None = None
    waveform: Text = "sine"


@dataclass(frozen=True)
class _Named:
    name: str
    driver: str
    sheet: Datasheet
    of_station: StationInstrument | None


class Bench:
    def __init__(self, section: Section, station: Station | None, plugins: Plugins) -> None:
        self._section, self._station, self._plugins = section, station, plugins
        self._options = options = section.only(*keys_of(BenchOptions)).parse(BenchOptions)
        with section.blame():
            meters = [name for name in (options.counter, options.voltmeter, options.scope) if name]
            if len(meters) > 1:
                raise InputError(
                    "readings come from one meter", "Keep counter, voltmeter or scope."
                )
            self.nominal = parse_nominal(options.nominal)
            self._meter = self._named(next(iter(meters), None), MeterDatasheet, "meter")
            self._generator = self._named(options.generator, GeneratorDatasheet, "generator")
        self.instruments: list[InstrumentRecord] = []

    @property
    def keys(self) -> list[str]:
        own = self._meter.sheet.settings if self._meter else ()
        return [*keys_of(BenchOptions), *keys_of(ScopeOptions), *_SETUP_KEYS, *own]

    def conditions(self, series: Series) -> Conditions:
        readings, options = series.readings, self._options
        signal = Signal(options.waveform.lower(), self._frequency(series), options.amplitude)
        level = self.nominal.value if self.nominal and self.nominal.unit == "V" else 0.0
        signal = replace(signal, offset=level if options.offset is None else options.offset)
        scope = self._section.only(*keys_of(ScopeOptions))
        with self._section.blame():
            if readings.traces:
                accuracy = self._scope_accuracy(series, signal, scope.parse(ScopeOptions))
            elif scope.data:
                key = next(iter(scope.data))
                raise InputError(f"'{key}' goes only with a trace", "Add --set data=trace.")
            else:
                accuracy = _with_rounding(self._accuracy(series, signal, {}), series)
        told = Conditions(
            series.quantity,
            series.unit,
            readings=int(readings.sizes.max()),
            blocks=len(readings.sizes),
            gate=series.gate or options.gate,
            signal=signal,
            accuracy=accuracy,
        )
        if self._generator is None or not isinstance(self._generator.sheet, GeneratorDatasheet):
            return told
        known = {key: getattr(signal, key) for key in ("waveform", "frequency", "amplitude")}
        settings: Settings = {key: value for key, value in known.items() if value is not None}
        return replace(told, spec=partial(self._generator.sheet.spec, settings=settings))

    def _frequency(self, series: Series) -> float | None:
        """The nominal one. It is never taken from the readings, which would always match it."""
        nominal = self.nominal
        if nominal is None or nominal.value <= 0:
            return self._options.frequency
        if nominal.unit == "Hz" or (not nominal.unit and series.quantity == "frequency"):
            return nominal.value
        return 1 / nominal.value if series.quantity == "period" else self._options.frequency

    def _named(self, name: str | None, kind: type[Datasheet], word: str) -> _Named | None:
        if name is None:
            return None
        if self._station and name in self._station.instruments:
            found = _of_station(self._station.instruments[name])
        else:
            plugin = self._plugins.driver(name)
            sheet = load_datasheet(plugin)
            found = _Named(sheet.role, plugin.name, sheet, None)
        if not isinstance(found.sheet, kind):
            raise InputError(f"'{name}' is a {found.sheet.role}, not a {word}")
        return found

    def _stations_meter(self, quantity: str) -> _Named | None:
        meters = [
            each
            for each in (self._station.instruments.values() if self._station else ())
            if isinstance(each.datasheet, MeterDatasheet) and quantity in each.datasheet.quantities
        ]
        if len(meters) > 1:
            key = meters[0].datasheet.role.replace("oscilloscope", "scope")
            raise InputError(
                f"{' and '.join(each.name for each in meters)} could each have taken the readings",
                f"Name one, as in --set {key}={meters[0].name}.",
            )
        return _of_station(meters[0]) if meters else None

    def _scope_accuracy(
        self, series: Series, signal: Signal, options: ScopeOptions
    ) -> Accuracy | None:
        screen = find_screen(series.readings.traces[0], options)
        if options.figures and self._meter:
            raise InputError("the scope is named, and has figures of its own", "Keep one of them.")
        if options.figures:
            return screen.remarked(screen.stated_accuracy(*options.figures))
        return screen.remarked(self._accuracy(series, signal, screen.settings))

    def _accuracy(self, series: Series, signal: Signal, found: Settings) -> Accuracy | None:
        """`found` are the meter's settings that the data show."""
        meter = self._meter = self._meter or self._stations_meter(series.quantity)
        given = self._section.only(*_SETUP_KEYS)
        if meter is None or not isinstance(sheet := meter.sheet, MeterDatasheet):
            return _time_base_alone(given, series)
        stated = meter.of_station.section.only(*_SETUP_KEYS).data if meter.of_station else {}
        setup = sheet.parse_setup(Section.from_data(stated | given.data, given.file))
        settings: dict[str, Value] = {
            key: sheet.parse_setting(key, str(text))
            for key, text in self._section.only(*sheet.settings).data.items()
            if key not in found
        }
        sheet.complete(settings)
        settings |= found
        # The meter's own error depends on what it saw, whatever was meant to come.
        typical = abs(float(np.median(series.readings.blocks.mean)))
        if typical and series.quantity in ("frequency", "period"):
            seen = typical if series.quantity == "frequency" else 1 / typical
            signal = replace(signal, frequency=seen)
        measurement = sheet.recorded(series.quantity, settings, signal)
        day = series.last_day or date.today()
        if setup.calibrated and series.last_day and (setup.calibrated - day).days > 1:
            raise InputError(
                f"the readings end on {day}, before the calibration of {setup.calibrated}",
                "Give the calibration that was valid then, as in --set calibrated=2024-06-01.",
            )
        accuracy = sheet.accuracy(measurement, setup, day)
        serial = meter.of_station.serial if meter.of_station else ""
        self.instruments.append(
            InstrumentRecord(
                *(meter.name, sheet.role, meter.driver, sheet.maker, sheet.model, serial),
                traceability=setup.traceability(day),
            )
        )
        if "gate" in sheet.settings and "gate" not in settings and accuracy.terms:
            gate = format_quantity(measurement.duration, "s")
            message = f"The counter's resolution is that of a {gate} gate. Give 'gate' for another."
            accuracy = replace(
                accuracy, warnings=(*accuracy.warnings, Notice("assumed_gate", message))
            )
        return accuracy


def _of_station(instrument: StationInstrument) -> _Named:
    return _Named(instrument.name, instrument.plugin.name, instrument.datasheet, instrument)


def parse_nominal(text: str | None) -> Quantity | None:
    if text is None:
        return None
    if text[-1:] in "kKMG":  # 10M
        return Quantity(parse_value(text, "Hz"), "Hz")
    try:
        return parse_quantity(text)
    except InputError as error:
        raise InputError(f"nominal: {error.cause}", error.remedy) from None


def _time_base_alone(given: Section, series: Series) -> Accuracy | None:
    if not given.data:
        return None
    setup = given.parse(CounterSetup)
    setup.check(given)
    if setup.timebase_error is None:
        raise InputError(
            f"'{next(iter(given.data))}' needs the counter's data sheet",
            "Name it with --set counter=DRIVER; see 'guardband driver list'.",
        )
    if series.unit not in ("Hz", "s"):
        raise InputError("a time base's error applies only to frequencies and times")
    accuracy = timebase_accuracy(Timebase(), setup, None)
    if series.unit == "s":  # a time base that runs fast reads times long
        return replace(accuracy, correction=1 / (1 + accuracy.correction) - 1)
    return accuracy


def _with_rounding(accuracy: Accuracy | None, series: Series) -> Accuracy | None:
    """A spreadsheet saves 19999787 as 2.00E+07, and no averaging brings the rest back."""
    readings, digit = series.readings, series.last_digit
    table = readings.table
    columns = [readings.values] if table is None else [table.minimum, table.mean, table.maximum]
    first = float(columns[0][0])
    variance = np.mean([c.var() for c in columns]) + np.var([c.mean() for c in columns])
    if not math.isfinite(digit) or math.sqrt(variance) >= digit / 2:
        return accuracy
    cause = (
        f"The file's last digit is {format_quantity(digit, series.unit)}, and the readings "
        "scatter by less than half of that, so its rounding does not average out."
    )
    advice = "If a spreadsheet shortened the numbers, export them with all their digits."
    if accuracy is None or not accuracy.terms:
        return replace(accuracy or Accuracy(), doubt=doubt("coarse_digits", cause, advice))
    remedy = "More digits in the file would make it smaller."
    term = Term.bounded("rounding in the file", 0.0, digit / 2, "resolution", remedy)
    if any(
        t.kind == "resolution" and t.standard_uncertainty(first) >= term.absolute
        for t in accuracy.terms
    ):
        return accuracy  # the meter itself showed no more
    notice = Notice("coarse_digits", f"{cause} {advice}")
    return replace(accuracy, terms=(*accuracy.terms, term), warnings=(*accuracy.warnings, notice))
