"""A model file on its own, without a bench: what `guardband budget` states."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from guardband.config.document import Section
from guardband.journal.result import Result
from guardband.judging.check import parse_rule
from guardband.judging.model import Model, Trials
from guardband.judging.results import judge
from guardband.uncertainty.decision import DecisionRule


def model_result(section: Section, monte_carlo: Mapping[str, int] | None = None) -> Result:
    """`monte_carlo` asks for a simulation, with these options in place of the file's."""
    model, trials = Model(section), None
    if monte_carlo is not None:
        trials = (model.trials or Trials()).model_copy(update=monte_carlo)
    has_rule = "decision_rule" in section.data
    with section.blame(), np.errstate(all="ignore"):  # what is not finite is refused later
        return judge(
            model.estimate({}, judged=model.limits is not None, trials=trials),
            evaluator="model",
            title=model.name or Path(section.file).stem,
            unit=model.unit,
            rule=parse_rule(section.at("decision_rule")) if has_rule else DecisionRule(),
            limits=model.limits,
            reading_count=sum(len(stated.readings) for stated in model.inputs.values()),
        )
