"""What a station file says about the thermocouple, whose error the data sheet leaves out."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Annotated, Literal, cast

from pydantic import Field

from guardband.api.datasheet import (
    Accuracy,
    Measurement,
    MeterDatasheet,
    Section,
    Setup,
    Term,
    in_unit,
)


class ThermocoupleSetup(Setup):
    thermocouple: Literal["J", "K", "T"] = "K"
    # A bound. The default is the standard tolerance of types J and K in ASTM E230.
    probe_error: Annotated[float, in_unit("°C"), Field(gt=0)] = 2.2


class Figures(MeterDatasheet):
    def parse_setup(self, section: Section, also: Iterable[str] = ()) -> Setup:
        setup = section.parse(ThermocoupleSetup, also=also)
        setup.check(section)
        return setup

    def accuracy(self, measurement: Measurement, setup: Setup, today: date) -> Accuracy:
        accuracy = super().accuracy(measurement, setup, today)
        remedy = "State a calibrated probe's bound as 'probe_error'."
        bound = cast(ThermocoupleSetup, setup).probe_error
        probe = Term.bounded("thermocouple", 0.0, bound, remedy=remedy)
        return replace(accuracy, terms=(*accuracy.terms, probe))
