"""The error of a counter's time base, from its data sheet and its calibration."""

from guardband.config.fields import Flag, Ratio, StrictModel, Text
from guardband.errors import Notice
from guardband.instruments.datasheet.setup import CounterSetup
from guardband.instruments.measurement import Accuracy, Term

YEAR = 365.25  # days


class Timebase(StrictModel):
    """One time-base option. All figures are bounds."""

    temperature: Ratio = 0.0
    per_day: Ratio | None = None
    per_month: Ratio | None = None
    per_year: Ratio | None = None
    adjustment: Ratio = 0.0  # what is left just after a calibration
    reported_as: Text = ""  # in the answer to *OPT?
    unconfirmed: Flag = False

    def ageing(self, days: float) -> float:
        """The tightest stated bound. A rate says nothing about less than its own span."""
        rates = ((self.per_day, 1.0), (self.per_month, YEAR / 12), (self.per_year, YEAR))
        return min(rate * max(1.0, days / span) for rate, span in rates if rate is not None)


def timebase_accuracy(timebase: Timebase, setup: CounterSetup, age: int | None) -> Accuracy:
    """The terms and the correction of a frequency reading, `age` days after the calibration."""
    terms, warnings = [], []
    certified = setup.certificate.standard_uncertainty if setup.certificate else None
    if setup.timebase_error is not None:
        bound = setup.timebase_error
        remedy = "A better frequency reference would make it smaller."
    else:
        bound = timebase.ageing(YEAR if age is None else age)
        remedy = "An oven time base, a new calibration or an external reference would help."
        if age is None:
            warnings.append(_ASSUMED_YEAR)
        if not certified:
            bound += timebase.adjustment
        # A certificate holds at its laboratory's temperature, and says nothing of this room's.
        bound += (
            timebase.temperature if setup.temperature_error is None else setup.temperature_error
        )
        if certified and setup.temperature_error is None:
            remedy = _BOUND_TEMPERATURE
    # Bounds add up, as the makers state them: both may lie at the same end.
    terms.append(Term.bounded("time base", bound, kind="scale", remedy=remedy))
    if certified:
        terms.append(Term("time-base calibration", certified, distribution="normal", kind="scale"))
    correction = (setup.certificate.correction if setup.certificate else None) or 0.0
    return Accuracy(tuple(terms), correction=correction, warnings=tuple(warnings))


_ASSUMED_YEAR = Notice(
    "assumed_ageing",
    "The counter has neither a calibration date nor a stated time-base error, so a year of ageing "
    "is assumed. Give it 'calibrated' or 'timebase_error' in the station file.",
)
_BOUND_TEMPERATURE = (
    "It holds the data sheet's whole temperature range. If you know what this room's temperature "
    "does to the time base, give the counter 'temperature_error' in the station file."
)
