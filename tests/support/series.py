"""Judging made-up series the way the engine does."""

import numpy as np

from guardband.config.document import Section
from guardband.instruments.measurement import Accuracy, Term
from guardband.judging.check import prepare_check
from guardband.judging.readings import Conditions, Readings
from guardband.plugins import Plugins
from guardband.uncertainty.decision import DecisionRule

PLUGINS = Plugins()
COUNTER = Accuracy(
    (
        Term.bounded("time base", 0.2e-6, kind="scale"),
        Term.bounded("resolution", absolute=5e-8, kind="resolution"),
    )
)


def conditions(**given):
    return Conditions(
        **{"quantity": "frequency", "unit": "Hz", "readings": 0, "blocks": 1, **given}
    )


def prepare(use, told=None, **options):
    section = Section.from_data({"use": use, **options}, "sequence.yaml")
    return prepare_check(section, PLUGINS, told or conditions(), DecisionRule())


def judge(use, values, times=None, told=None, **options):
    values = np.asarray(values, dtype=float)
    times = None if times is None else np.asarray(times, dtype=float)
    told = told or conditions()
    return prepare(use, told, **options).run(Readings(values, np.array([values.size]), times), told)


def codes(result):
    return [notice.code for notice in result.warnings]
