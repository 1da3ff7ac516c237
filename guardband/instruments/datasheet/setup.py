"""What a station file says about one unit: its calibration, and a time base or reference."""

import calendar
from datetime import date
from typing import Literal

from guardband.config.document import Section
from guardband.config.fields import Date, Months, Number, Ratio, StrictModel, Text
from guardband.config.quantity import format_quantity
from guardband.errors import InputError, Notice, departure

# Beyond this a figure is a slip, such as a forgotten "ppm": no time base is that far out.
_LARGEST_ERROR = 1e-2
_LOCKED = departure(
    "external_reference",
    "The generator was locked to an external reference, so its frequency says nothing of its own "
    "time base.",
    "Unplug the reference, remove 'reference: external' from the generator in the station file, "
    "and measure again.",
    voids_limits=True,
)


class Certificate(StrictModel):
    number: Text = ""
    laboratory: Text = ""


class Setup(StrictModel):
    """The keys of a station file that describe one specimen, such as its calibration."""

    calibrated: Date | None = None
    calibration_interval: Months | None = None
    certificate: Certificate | None = None

    def check(self, section: Section) -> None:
        """Refuse keys that make no sense together."""
        if self.calibration_interval is not None and self.calibrated is None:
            raise section.at("calibration_interval").error(
                "A calibration_interval needs a date to count from", "Add 'calibrated: YYYY-MM-DD'."
            )

    def departures(self, quantity: str) -> tuple[Notice, ...]:
        """Those that this set-up puts on every result of a quantity, whatever its limits."""
        return ()

    def due(self) -> date | None:
        """The last day on which the calibration is valid."""
        if self.calibrated is None or self.calibration_interval is None:
            return None
        start = self.calibrated
        year, month = divmod(start.year * 12 + start.month - 1 + self.calibration_interval, 12)
        if year > date.max.year:
            return date.max
        return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))

    def age(self, today: date) -> int | None:
        """Days since the calibration."""
        if self.calibrated is None:
            return None
        days = (today - self.calibrated).days
        if days < -1:  # a day's grace, because the certificate's time zone is not known
            raise InputError(
                f"The calibration date {self.calibrated} lies in the future",
                "Give the day on which the calibration was made, not the day it is due.",
            )
        return max(days, 0)

    def traceability(self, today: date) -> tuple[tuple[str, str], ...]:
        """Labelled lines for the report."""
        lines = []
        if self.calibrated is not None:
            lines.append(("Calibrated", self.calibrated.isoformat()))
        if (due := self.due()) is not None:
            lines.append(("Calibration due", f"{due} (overdue)" if today > due else str(due)))
        if self.certificate is not None:
            names = (self.certificate.number, self.certificate.laboratory)
            if any(names):
                lines.append(("Certificate", ", ".join(filter(None, names))))
        return tuple(lines)


class GeneratorSetup(Setup):
    reference: Literal["internal", "external"] = "internal"
    reference_name: Text = ""

    def departures(self, quantity: str) -> tuple[Notice, ...]:
        locked = self.reference == "external" and quantity in ("frequency", "period")
        return (_LOCKED,) if locked else ()

    def traceability(self, today: date) -> tuple[tuple[str, str], ...]:
        lines = super().traceability(today)
        return (*lines, _external(self.reference_name)) if self.reference == "external" else lines


class TimebaseCertificate(Certificate):
    # The time base's relative frequency offset, which is also the correction of a frequency.
    correction: Ratio | None = None
    U: Ratio | None = None
    k: Number | None = None

    @property
    def standard_uncertainty(self) -> float | None:
        return self.U / self.k if self.U and self.k else None


class CounterSetup(Setup):
    """A counter's keys in a station file: what is known of its time base."""

    certificate: TimebaseCertificate | None = None
    timebase: Text | None = None  # the option fitted
    timebase_error: Ratio | None = None  # a bound that replaces ageing and temperature
    temperature_error: Ratio | None = None  # a bound that replaces the temperature term
    reference: Literal["internal", "external"] = "internal"
    reference_name: Text = ""

    def check(self, section: Section) -> None:
        super().check(section)
        _check_size(section.at("timebase_error"), self.timebase_error)
        _check_size(section.at("temperature_error"), self.temperature_error or None)
        if self.timebase_error is not None and self.temperature_error is not None:
            raise section.at("temperature_error").error(
                "timebase_error already covers temperature", "Give only one of the two."
            )
        if self.reference == "external" and self.timebase_error is None:
            raise section.at("reference").error(
                "The data sheet says nothing about an external reference",
                "State the bound of its error, such as 'timebase_error: 0.01 ppb'.",
            )
        if self.certificate is None:
            return
        entry = section.at("certificate")
        correction, expanded, k = (
            self.certificate.correction,
            self.certificate.U,
            self.certificate.k,
        )
        if (correction, expanded, k).count(None) in (1, 2):
            raise entry.error(
                "A certificate's correction, U and k belong together",
                "Give all three, such as {correction: 0.31 ppm, U: 0.01 ppm, k: 2}.",
            )
        if self.reference == "external" and correction is not None:
            raise entry.at("correction").error(
                "The correction is for the counter's own time base, which an external reference "
                "replaces",
                "Remove correction, U and k.",
            )
        _check_size(entry.at("correction"), abs(correction or 0.0) or None)
        _check_size(entry.at("U"), expanded)
        if k is not None and not 1 <= k <= 20:
            raise entry.at("k").error(f"{k:g} is not a coverage factor", "It is usually 2.")

    def traceability(self, today: date) -> tuple[tuple[str, str], ...]:
        lines = list(super().traceability(today))
        if self.reference == "external":
            lines.append(_external(self.reference_name))
        elif self.timebase is not None:
            lines.append(("Time base", self.timebase))
        elif self.timebase_error is None:
            lines.append(("Time base", "not stated; the standard one is assumed"))
        if (stated := self.certificate) and stated.correction is not None and stated.U:
            correction, expanded = (format_quantity(x, "1") for x in (stated.correction, stated.U))
            lines.append(("Time-base correction", f"{correction} ± {expanded} (k = {stated.k:g})"))
        if self.timebase_error is not None:
            lines.append(
                ("Time-base error", f"±{format_quantity(self.timebase_error, '1')}, stated")
            )
        elif self.calibrated is None:
            lines.append(("Calibrated", "date not stated; a year of ageing is assumed"))
        if self.temperature_error is not None:
            bound = format_quantity(self.temperature_error, "1")
            lines.append(("Temperature error", f"±{bound}, stated"))
        return tuple(lines)


def _external(name: str) -> tuple[str, str]:
    return "Reference", ", ".join(filter(None, ("external", name)))


def _check_size(section: Section, value: float | None) -> None:
    if value is not None and not 0 < value < _LARGEST_ERROR:
        raise section.error(
            f"'{section.data}' cannot be a time base's error",
            "It must be above zero and under 1 %. Give its unit, such as '0.2 ppm'.",
        )
