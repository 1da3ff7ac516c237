"""What a run does beside measuring: ask the operator, pause, or have a unit test itself."""

from dataclasses import dataclass

from guardband.config.quantity import format_duration, format_quantity, parse_quantity, parse_value
from guardband.config.sequence import Instruction, Policy, Question
from guardband.config.text import quoted
from guardband.errors import InputError, suggest
from guardband.instruments.datasheet.entries import value_in
from guardband.instruments.station import Station
from guardband.journal.procedure import Requirement
from guardband.journal.run import PlannedCheck, PlannedPoint
from guardband.judging.check import Check
from guardband.judging.labels import is_label
from guardband.judging.readings import Conditions


@dataclass(frozen=True, slots=True)
class Reading:
    """One that the operator takes and types."""

    request: str
    written_in: str  # the unit of a number that is typed without one, such as mA
    conditions: Conditions
    checks: tuple[Check, ...]

    def value(self, typed: str) -> float:
        return typed_value(typed, self.written_in, self.conditions.unit)

    def text(self, value: float) -> str:
        return format_quantity(value, self.conditions.unit, 12)


def typed_value(typed: str, written_in: str, unit: str) -> float:
    if is_label(unit):
        return value_in(typed, unit)
    return parse_value(typed if parse_quantity(typed).unit else f"{typed} {written_in}", unit)


def choice_of(answer: str, choices: tuple[str, ...]) -> str:
    text = " ".join(answer.lower().split())
    text = text if text in choices else {"true": "yes", "false": "no"}.get(text, text)
    if text not in choices:
        raise InputError(
            f"{quoted(text)} is not among the answers",
            f"{suggest(text, choices)} A question lists others under 'choices'.",
        )
    return text


@dataclass(frozen=True, slots=True)
class Pause:
    duration: float


@dataclass(frozen=True, slots=True)
class SelfTest:
    duration: float


Action = Question | Instruction | Reading | Pause | SelfTest


@dataclass(frozen=True, slots=True, eq=False)
class Task:
    """For one generator. What is done once for all is a task of each, and so on each's record."""

    index: int
    step: str
    source: str  # the generator; empty on a station without one
    action: Action
    on_fail: Policy
    on_error: Policy
    planned: tuple[PlannedCheck, ...] = ()
    asked: tuple[Requirement, ...] = ()
    shared: int = 0  # the number of its step, if that is done once for all
    follows: bool = False  # the task before it does the work for both
    opens: bool = False  # the operator is asked before the warm-up and any other wait

    @property
    def kind(self) -> str:
        kinds = {Question: "question", Instruction: "instruction", Reading: "reading"}
        return {**kinds, Pause: "wait", SelfTest: "self_test"}[type(self.action)]

    @property
    def text(self) -> str:
        match self.action:
            case Question(question=text) | Instruction(instruction=text) | Reading(request=text):
                return text
            case Pause(duration):
                return f"Wait {format_duration(duration)}."
        return "Self-test"

    @property
    def needs_operator(self) -> bool:
        return not isinstance(self.action, Pause | SelfTest)

    @property
    def prepares(self) -> bool:
        """Whether later results may depend on it."""
        return isinstance(self.action, Instruction | Pause)

    @property
    def duration(self) -> float:
        action = self.action
        return action.duration if isinstance(action, Pause | SelfTest) and not self.follows else 0.0

    @property
    def expected(self) -> float:
        return self.duration

    @property
    def instruments(self) -> list[str]:
        """Those that it cannot do without."""
        return [self.source] if isinstance(self.action, SelfTest) else []

    @property
    def axes(self) -> dict[str, float | str | bool]:
        return {"generator": self.source} if self.source else {}

    @property
    def requirements(self) -> tuple[str, ...]:
        return tuple(check.requirement for check in self.planned)

    @property
    def judged(self) -> tuple[bool, ...]:
        if isinstance(self.action, Reading):
            return tuple(check.judged for check in self.action.checks)
        return (True,) * len(self.planned)

    def record(self, station: Station, round_: int = 0) -> PlannedPoint:
        told = self.action.conditions if isinstance(self.action, Reading) else None
        return PlannedPoint(
            self.step, self.source, self.axes, {}, self.planned, told.quantity if told else "",
            told.unit if told else "", duration=self.duration, round=round_, origin=self.index,
        )  # fmt: skip
