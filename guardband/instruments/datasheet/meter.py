"""A meter's data sheet: which signals it can measure, and a table of its accuracy."""

import math
from datetime import date

from guardband.config.document import Section
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, Notice, suggest
from guardband.frozen import replace
from guardband.instruments.datasheet.base import Datasheet
from guardband.instruments.datasheet.entries import entries, number, rows, text
from guardband.instruments.datasheet.measurand import Bound, Measurand, read_measurand
from guardband.instruments.datasheet.setting import Condition, Setting, Span
from guardband.instruments.datasheet.setup import Setup
from guardband.instruments.measurement import (
    Accuracy,
    Measurement,
    Settings,
    Signal,
    Term,
    Value,
    divider,
)
from guardband.instruments.roles import Meter

_HEADROOM = 1.1  # so that a generator which is too high fails, and does not overload the meter


class MeterDatasheet(Datasheet):
    """A meter's quantities, inputs and accuracy. Extend it where a table will not do."""

    keys = (*Datasheet.keys, "inputs", "quantities", "impedance", "damage")
    protocol = Meter

    def __init__(self, section: Section) -> None:
        super().__init__(section)
        self.inputs = tuple(map(text, rows(section.at("inputs")))) or ("1",)
        self._impedance = number(section.at("impedance"), "ohm", 1e6)
        # Conditions may also name the signal's frequency and the quantity.
        quantities = entries(section.at("quantities"))
        self._facts = {
            "frequency": Setting("frequency", "Hz"),
            "quantity": Setting("quantity", choices=tuple(quantities)),
            **self.settings,
        }
        self.quantities = {
            name: read_measurand(each, self.inputs, self._facts)
            for name, each in quantities.items()
        }
        if not self.quantities:
            raise section.error("A meter's data sheet needs 'quantities'")
        self._damage = self.read_levels(section.at("damage"))

    def measurand(self, quantity: str) -> Measurand:
        if quantity not in self.quantities:
            raise InputError(
                f"The {self.model} does not measure '{quantity}'",
                suggest(quantity, self.quantities),
            )
        return self.quantities[quantity]

    def offers(self, quantity: str, input: str, setup: Setup) -> bool:
        return quantity in self.quantities and input in self.quantities[quantity].inputs

    def default_range(self, quantity: str, input: str) -> tuple[float, float]:
        span = self.measurand(quantity).default_frequency
        return max(span.min, 0.0), span.max

    def plan(self, quantity: str, input: str, settings: Settings, signal: Signal) -> Measurement:
        """How to measure this signal. Refuses one that is out of range or would do harm."""
        measurand = self.measurand(quantity)
        words = quantity.replace("_", " ")
        if input not in measurand.inputs:
            raise InputError(
                f"The {self.model} does not measure {words} on input {input}",
                f"Use input {' or '.join(measurand.inputs)}.",
            )
        if signal.waveform == "dc" and measurand.frequency.min > 0:
            raise InputError(
                f"The {self.model} cannot measure {words} on a DC level", "Measure dc_voltage."
            )
        if signal.frequency is not None and signal.frequency not in measurand.frequency:
            raise InputError(
                f"The {self.model} cannot measure {words} at "
                f"{format_quantity(signal.frequency, 'Hz')}",
                f"Its range is {measurand.frequency.describe('Hz')}.",
            )
        self.complete(settings)
        measurement = self._measurement(quantity, input, settings, signal)
        self._check_damage(self.facts(measurement), measurement.signal, measurement.impedance)
        self.check(measurement)
        self.complete(measurement.settings)
        return measurement

    @property
    def idle_impedance(self) -> float:
        """Of an input that is not measuring: the highest that it has."""
        choices = self.settings["impedance"].choices if "impedance" in self.settings else ()
        return max(map(float, choices), default=self._impedance)

    def check_signal(self, input: str, signal: Signal) -> None:
        """Refuse a signal that would harm an idle input. Its levels are those on the cable."""
        facts: dict[str, Value] = {"impedance": self.idle_impedance}
        if signal.frequency is not None:
            facts["frequency"] = signal.frequency
        try:
            self._check_damage(facts, signal, self.idle_impedance)
        except InputError as error:
            error.remedy = f"The signal also reaches its input {input}. {error.remedy}"
            raise

    def recorded(self, quantity: str, settings: Settings, signal: Signal) -> Measurement:
        """A measurement that was made elsewhere, so there is nothing left to refuse."""
        return self._measurement(quantity, self.measurand(quantity).inputs[0], settings, signal)

    def choose_impedance(self, quantity: str, settings: Settings, signal: Signal) -> float:
        return float(self._with_defaults(settings).get("impedance", self._impedance))

    def choose(self, quantity: str, settings: Settings, signal: Signal) -> dict[str, Value]:
        """Settings that suit the signal as it arrives. Stated ones win over them."""
        ranges = self.settings["range"].choices if "range" in self.settings else ()
        level = self._level(quantity, signal)
        if not ranges or level is None:
            return {}
        roomy = (float(each) for each in ranges if float(each) >= _HEADROOM * level)
        return {"range": min(roomy, default=max(map(float, ranges)))}

    def duration(self, quantity: str, settings: Settings, signal: Signal) -> float:
        return float(settings.get("gate", self.measurand(quantity).duration))

    def check(self, measurement: Measurement) -> None:
        """Raise InputError if the measurement could not give a sound reading."""
        full_scale = float(measurement.settings.get("range", math.inf))
        level = self._level(measurement.quantity, measurement.signal)
        if level is not None and level > full_scale:
            raise InputError(
                f"{format_quantity(level, 'V', 3)} would overload the {self.model}'s "
                f"{format_quantity(full_scale, 'V')} range",
                "Lower the amplitude, or leave 'range' out.",
            )
        if self.measurand(measurement.quantity).accuracy:
            self._bound(measurement)

    def accuracy(self, measurement: Measurement, setup: Setup, today: date) -> Accuracy:
        """What the data sheet's accuracy table says about this measurement."""
        setup.age(today)
        measurand = self.measurand(measurement.quantity)
        accuracy = self.table_accuracy(measurement)
        if measurand.accuracy:
            return accuracy
        return replace(accuracy, doubt=self.no_figure(measurement.quantity))

    def table_accuracy(self, measurement: Measurement) -> Accuracy:
        measurand = self.measurand(measurement.quantity)
        terms, warnings = [], []
        if measurand.accuracy:
            bound = self._bound(measurement)
            floor = bound.absolute + bound.of_range * float(measurement.settings.get("range", 0.0))
            terms.append(Term.bounded(f"{self.role} accuracy", bound.relative, floor))
            if bound.unconfirmed:
                warnings.append(self.unconfirmed("accuracy"))
        if measurand.resolution:
            half = measurand.resolution / 2
            terms.append(Term.bounded(f"{self.role} resolution", 0.0, half, kind="resolution"))
        terms += self.loading(measurement)
        return Accuracy(tuple(terms), measurand.noise, warnings=tuple(warnings))

    def loading(self, measurement: Measurement) -> list[Term]:
        """What a terminator's tolerance does to a level."""
        terminator = measurement.signal.terminator
        if terminator is None or measurement.unit not in ("V", "Vrms", "Vpp"):
            return []
        share = terminator.tolerance * (1 - divider(terminator.resistance))
        return [Term.bounded("terminator", share, kind="scale", remedy="Use a closer terminator.")]

    def no_figure(self, quantity: str) -> Notice:
        return Notice(
            "no_accuracy",
            f"The {self.model}'s data sheet file gives no accuracy for {quantity}, so the "
            "uncertainty is incomplete and supports no verdict. Add 'accuracy' to the file.",
        )

    def read_levels(self, section: Section) -> list[tuple[Condition, float]]:
        """A table of rms levels, each with the condition under which it holds."""
        levels = []
        for row in rows(section):
            if "level" not in entries(row, ("when", "level")):
                raise row.error("This row needs a 'level'", "Write it as {level: 5 Vrms}.")
            when = Condition.read(row.at("when"), self._facts)
            levels.append((when, number(row.at("level"), "Vrms", 0.0)))
        return levels

    def facts(self, measurement: Measurement) -> Settings:
        """What the conditions in this data sheet are tested against."""
        frequency = measurement.signal.frequency
        return {
            **measurement.settings,
            "quantity": measurement.quantity,
            **({} if frequency is None else {"frequency": frequency}),
        }

    def _measurement(
        self, quantity: str, input: str, settings: Settings, signal: Signal
    ) -> Measurement:
        impedance = self.choose_impedance(quantity, settings, signal)
        signal = signal.across(impedance)
        chosen = {"impedance": impedance, **self.choose(quantity, settings, signal)}
        chosen = {name: value for name, value in chosen.items() if name in self.settings}
        filled = self._with_defaults({**chosen, **settings})
        unit, duration = self.measurand(quantity).unit, self.duration(quantity, filled, signal)
        return Measurement(quantity, unit, input, filled, signal, impedance, duration)

    def _level(self, quantity: str, signal: Signal) -> float | None:
        """The voltage that a range must hold."""
        unit = self.measurand(quantity).unit
        if signal.amplitude is None or unit not in ("V", "Vrms"):
            return None
        return signal.ac_rms if unit == "Vrms" else abs(signal.offset) + signal.amplitude / 2

    def _bound(self, measurement: Measurement) -> Bound:
        facts = self.facts(measurement)
        table = self.measurand(measurement.quantity).accuracy
        for bound in table:
            if bound.when.holds(facts):
                if bound.of_range and "range" not in facts:
                    raise InputError(
                        f"The {self.model}'s accuracy depends on its range",
                        "State the 'range', or the generator's amplitude.",
                    )
                return bound
        missing = sorted({name for bound in table for name, _ in bound.when.tests} - facts.keys())
        raise InputError(
            f"The {self.model}'s data sheet gives no accuracy for {measurement.quantity} "
            "with this signal and these settings",
            f"State the {' and the '.join(missing)}." if missing else "Change one of them.",
        )

    def _check_damage(self, facts: Settings, signal: Signal, impedance: float) -> None:
        rms = signal.rms
        level = min((volts for when, volts in self._damage if when.holds(facts)), default=math.inf)
        if rms is not None and rms not in Span(max=level):
            raise InputError(
                f"{format_quantity(rms, 'Vrms', 3)} would arrive at the {self.model}'s "
                f"{format_quantity(impedance, 'ohm')} input, and more than "
                f"{format_quantity(level, 'Vrms')} can damage it",
                "Lower the amplitude or the offset. A generator set for a 50 Ω load puts twice "
                "the stated level on a high impedance.",
            )
