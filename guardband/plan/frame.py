"""What surrounds a step: the station, the file that it stands in, and the steps before it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from guardband.config.document import Section
from guardband.config.sequence import AnyStep, Policy, SequenceFile, WaitStep
from guardband.instruments.station import Station, StationInstrument
from guardband.judging.check import Evaluators
from guardband.uncertainty.decision import DecisionRule


@dataclass(slots=True)
class Frame:
    station: Station
    sequence: SequenceFile
    rule: DecisionRule
    today: date
    section: Section
    name: str = ""
    number: int = 1
    drivers: frozenset[str] | None = None  # that `when` lets through
    # By generator: a digest of the instructions and pauses so far, on which a result may depend.
    prepared: Mapping[str, str] = field(default_factory=dict)
    evaluators: Evaluators = field(default_factory=dict)

    def applies_to(self, generator: StationInstrument | None) -> bool:
        return self.drivers is None or bool(generator and generator.plugin.name in self.drivers)

    def policies(self, step: AnyStep | WaitStep) -> tuple[Policy, Policy]:
        """on_fail and on_error."""
        own = step if isinstance(step, AnyStep) else AnyStep()
        return own.on_fail or self.sequence.on_fail, own.on_error or self.sequence.on_error
