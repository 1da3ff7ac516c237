"""The keys of a sequence file. Settings are typed by data sheets, and checks by evaluators."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, WithJsonSchema, model_validator

from guardband.config.fields import (
    Count,
    Flag,
    Integer,
    Number,
    Seconds,
    StrictModel,
    Text,
    Texts,
    TimeOfDay,
)
from guardband.errors import InputError

MAX_POINTS = 100_000
MAX_READINGS = 10_000_000  # of one point

Policy = Literal["continue", "stop_generator", "stop_run"]


class Span(StrictModel):
    """An axis given by its ends."""

    start: Text = Field(alias="from")
    to: Text
    points: Annotated[Count, Field(ge=2)]
    spacing: Literal["linear", "log"] = "linear"


class Measure(StrictModel):
    """Any other key is a setting of the meter, such as gate."""

    quantity: Text
    readings: Count = Field(1, description="In each block.")
    blocks: Count = 1

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if self.readings * self.blocks > MAX_READINGS:
            raise InputError(
                f"a point takes at most {MAX_READINGS:,} readings", "Split it with 'repeat'."
            )
        return self


class Repeat(StrictModel):
    """It ends with whichever of count, for and until comes first."""

    count: Annotated[Count, Field(le=MAX_POINTS)] | None = None
    duration: Annotated[Seconds, Field(gt=0)] | None = Field(None, alias="for")
    until: TimeOfDay | None = Field(None, description="A local time of day, such as 06:30.")
    every: Seconds = Field(0.0, description="From the start of one round to the next.")

    @model_validator(mode="after")
    def _ends(self) -> Self:
        if self.count is None and self.duration is None and self.until is None:
            raise InputError("this repeat never ends", "Add count, for or until.")
        return self


class When(StrictModel):
    model: Annotated[Texts, Field(min_length=1, description="The drivers that it applies to.")]


class _Entry(StrictModel):
    name: Text = ""
    when: When | None = None


class Include(_Entry):
    """Another sequence's steps. Its name is put before theirs."""

    include: Text = Field(description="A file, relative to this one; or a shipped sequence.")
    values: dict[str, Any] = Field({}, alias="with", description="For its parameters.")


class AnyStep(_Entry):
    sweep: dict[str, Any] = Field(
        default_factory=dict, description="The product of its axes, outermost first."
    )
    on_fail: Policy | None = None
    on_error: Policy | None = None


class Step(AnyStep):
    """A measurement."""

    points: Annotated[list[dict[str, Any]], Field(min_length=1)] | None = Field(
        None, description="A table: each row has settings, and may have 'limits'."
    )
    set: dict[str, Any] = Field(
        default_factory=dict, description="Of the generator; name.setting for any other."
    )
    settle: Seconds = 0.0
    measure: dict[str, Any]
    evaluate: Any = Field(None, description="A list of checks, each with 'use'.")
    repeat: Repeat | None = None
    early_stop: Flag | None = None


# An editor's YAML takes yes and no for flags.
Word = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean"]})]
Sentence = Annotated[Text, Field(min_length=1, max_length=1000)]


class Question(StrictModel):
    question: Sentence
    expect: Word = Field(description="The answer that passes: yes, no, or one of the choices.")
    choices: tuple[Word, ...] = Field(("yes", "no"), min_length=2, max_length=20)


class Instruction(StrictModel):
    instruction: Sentence


class TypedReading(StrictModel):
    reading: Sentence
    unit: Text = Field(description="That of a number which is typed without one.")
    u: Text | None = Field(None, description="The standard uncertainty.")
    U: Text | None = Field(None, description="The expanded uncertainty, with k.")
    k: Annotated[Number, Field(ge=1, le=20)] | None = None

    @model_validator(mode="after")
    def _uncertain(self) -> Self:
        if (self.u is None) == (self.U is None) or (self.U is None) != (self.k is None):
            raise InputError("a typed reading needs its uncertainty", "Give either u, or U and k.")
        return self


class AskStep(AnyStep):
    """For the operator: once, or for each generator that it sweeps."""

    ask: dict[str, Any]
    evaluate: Any = Field(None, description="The checks of a reading.")


class WaitStep(_Entry):
    wait: Seconds


class SelfTestStep(AnyStep):
    """The generator's own, with its calibration count and text on record."""

    self_test: Flag


REQUESTS: dict[str, type[Question | Instruction | TypedReading]] = {
    "question": Question,
    "instruction": Instruction,
    "reading": TypedReading,
}
STEPS: dict[str, type[Step | AskStep | WaitStep | SelfTestStep]] = {
    "measure": Step,
    "ask": AskStep,
    "wait": WaitStep,
    "self_test": SelfTestStep,
}


class SequenceFile(StrictModel):
    name: Text = ""
    revision: Text = Field("", description="Printed with the name wherever results are.")
    scope: Text = Field("", description="What it covers and leaves out, for the certificate.")
    parameters: dict[str, Any] = Field({}, description="Defaults; $name stands for a whole value.")
    warm_up: Seconds = Field(0.0, description="One wait for the whole bench.")
    decision_rule: Any = Field(None, description="For every check that names none.")
    repeat: Repeat | None = Field(None, description="Repeats all steps together.")
    on_fail: Policy = "continue"
    on_error: Policy = "continue"
    early_stop: Flag = Field(False, description="End each point once its verdicts are clear.")
    retries: Annotated[Integer, Field(ge=0, le=1000)] = Field(
        5, description="How often a block is tried again after a fault."
    )
    # Each is read as a Step when it is planned, so that thousands of them take no room.
    steps: list[Any] = Field(min_length=1)
