"""A step that measures nothing, worked out for each generator that it concerns."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from guardband.config.complaints import keys_of, unknown_key
from guardband.config.document import Section
from guardband.config.quantity import parse_quantity
from guardband.config.sequence import (
    REQUESTS,
    AskStep,
    Instruction,
    Question,
    SelfTestStep,
    TypedReading,
    WaitStep,
)
from guardband.config.units import parse_unit
from guardband.errors import InputError
from guardband.instruments.measurement import Accuracy, Term
from guardband.instruments.station import StationInstrument
from guardband.journal.identity import digest, key
from guardband.journal.procedure import Requirement
from guardband.journal.run import PlannedCheck
from guardband.judging.check import prepare_check
from guardband.judging.meaning import canonical
from guardband.judging.readings import Conditions
from guardband.plan.frame import Frame
from guardband.plan.requirements import keys_for
from guardband.plan.sweep import combinations
from guardband.plan.task import Action, Pause, Reading, SelfTest, Task, choice_of, typed_value

_BETWEEN_TERMS = re.compile(r"±|\+\s*/?\s*[-−–]|[()\[\]]|(?<![eE])\+")


def tasks(frame: Frame, step: AskStep | WaitStep | SelfTestStep, first: int) -> Iterator[Task]:
    station, sweep = frame.station, frame.section.at("sweep")
    for axis in sweep.without("generator").data or ():
        raise sweep.at(axis).error(
            f"a step that measures nothing cannot sweep '{axis}'", "It can sweep 'generator'."
        )
    generators: list[StationInstrument | None] = [*station.generators] or [None]
    if sweep.data:
        swept = (each["generator"] for each in combinations(sweep, station, len(generators)))
        generators = [station.instruments[each.data] for each in swept if isinstance(each, Section)]
    once = not sweep.data and not isinstance(step, SelfTestStep)
    same = None if isinstance(step, SelfTestStep) else _action(frame, step)
    for index, generator in enumerate(filter(frame.applies_to, generators), first):
        action = same or _self_test(frame.section, generator)
        source = generator.name if generator else ""
        planned, asked = _checks(frame, action, generator)
        policies = frame.policies(step)
        yield Task(
            index, frame.name, source, action, *policies, planned, asked, frame.number * once
        )


def meaning(action: Action) -> object:
    """Stored keys rest on this. The wording counts, but for its spaces."""
    match action:
        case Question():
            return ["question", action.question.split(), action.expect, sorted(action.choices)]
        case Instruction():
            return ["instruction", action.instruction.split()]
        case Reading(request, _, told):
            terms = told.accuracy.terms if told.accuracy else ()
            stated = canonical([[term.relative, term.absolute] for term in terms])
            return ["reading", request.split(), told.unit, stated]
        case Pause(duration):
            return ["wait", canonical(duration)]
    return ["self_test"]


def _checks(
    frame: Frame, action: Action, generator: StationInstrument | None
) -> tuple[tuple[PlannedCheck, ...], tuple[Requirement, ...]]:
    method = ""
    if generator is not None:
        prepared = frame.prepared.get(generator.name, "")
        method = digest([key(generator.datasheet.model), meaning(action), prepared])
    if isinstance(action, Reading):
        pairs = list(zip(action.checks, keys_for(method, action.checks), strict=True))
        return tuple(PlannedCheck(c.name, c.title, c.unit, k) for c, k in pairs), tuple(
            Requirement(k, c.title, frame.name, "", c.unit, c.limits, c.judged)
            for c, k in pairs
            if k
        )
    if isinstance(action, Instruction | Pause):
        return (), ()
    name, title = "self_test", "Self-test"
    if isinstance(action, Question):
        name, title = "question", frame.name if frame.section.at("name").data else action.question
    asked = (Requirement(method, title, frame.name, ""),) if method else ()
    return (PlannedCheck(name, title, "", method),), asked


def _self_test(section: Section, generator: StationInstrument | None) -> SelfTest:
    entry = section.at("self_test")
    if not section.parse(SelfTestStep).self_test:
        raise entry.error("this step would do nothing", "Remove it, or write self_test: yes.")
    if generator is None:
        raise entry.error("the station has no generator to test")
    if generator.manual or generator.datasheet.self_test is None:
        raise entry.error(
            f"the {generator.datasheet.model} ({generator.name}) has no self-test",
            "Name the models that have one: when: {model: [...]}.",
        )
    return SelfTest(generator.datasheet.self_test)


def _action(frame: Frame, step: AskStep | WaitStep) -> Action:
    if isinstance(step, WaitStep):
        return Pause(step.wait)
    ask = frame.section.at("ask")
    kinds = [kind for kind in REQUESTS if kind in step.ask]
    if len(kinds) != 1:
        known = {name for model in REQUESTS.values() for name in keys_of(model)}
        for name in step.ask.keys() - known:
            with ask.at(name).blame():
                raise unknown_key(name, known)
        raise ask.error("'ask' takes one of question, instruction and reading", "Give just one.")
    request = ask.parse(REQUESTS[kinds[0]])
    if isinstance(request, TypedReading):
        return _reading(frame, request)
    if step.evaluate is not None:
        raise frame.section.at("evaluate").error(
            "only a reading can be evaluated", "A question is judged by 'expect'."
        )
    return _question(ask, request) if isinstance(request, Question) else request


def _question(ask: Section, question: Question) -> Question:
    choices = tuple(" ".join(choice.lower().split()) for choice in question.choices)
    if len(set(choices) - {""}) < len(choices):
        raise ask.at("choices").error("two of the choices are alike", "Give each once.")
    with ask.at("expect").blame():
        expect = choice_of(question.expect, choices)
    return question.model_copy(update={"expect": expect, "choices": choices})


def _reading(frame: Frame, request: TypedReading) -> Reading:
    unit = written_in = request.unit.strip()
    with suppress(InputError):  # any other is a label, and is never converted
        unit = parse_unit(written_in).name
    stated = frame.section.at("ask", "u" if request.U is None else "U")
    with stated.blame():
        text, k = stated.data.strip().removeprefix("±"), request.k or 1.0
        if text.endswith(("%", "ppm")) and unit != "1":
            term = Term("stated uncertainty", parse_quantity(text).value / k, 0.0, "normal")
        else:
            term = Term(
                "stated uncertainty", 0.0, typed_value(text, written_in, unit) / k, "normal"
            )
        if term.standard_uncertainty(1.0) <= 0:
            raise InputError("an uncertainty must be above zero", "Take it from the certificate.")
    told = Conditions("reading", unit, 1, 1, accuracy=Accuracy((term,)))
    evaluate, checks = frame.section.at("evaluate"), []
    for entry in evaluate.listed() if evaluate.data is not None else ():
        with entry.blame():
            if written_in != unit:
                _refuse_bare_limits(frame, entry, told, written_in)
            check = prepare_check(entry, frame.station.plugins, told, frame.rule)
        if check.compares:
            raise entry.error(f"'{check.name}' compares the points of a sweep", "Use 'limit'.")
        named = frame.section.at("name").data
        checks.append(replace(check, title=frame.name) if named else check)
    return Reading(request.reading, written_in, told, tuple(checks))


def _refuse_bare_limits(frame: Frame, entry: Section, told: Conditions, written_in: str) -> None:
    """Beside `unit: mV`, a limit of 300 would be taken for 300 V."""
    limits = entry.at("limits")
    ends = [*map(limits.at, limits.data)] if isinstance(limits.data, dict) else [limits]
    for end in (each for each in ends if isinstance(each.data, str)):
        for term in filter(_is_bare, map(str.strip, _BETWEEN_TERMS.split(end.data))):
            check = prepare_check(entry.without("limits"), frame.station.plugins, told, frame.rule)
            if check.unit == told.unit and typed_value("1", written_in, told.unit) != 1:
                raise end.error(f"the limit '{term}' needs a unit", f"Write {term} {written_in}.")


def _is_bare(text: str) -> bool:
    with suppress(InputError):
        found = parse_quantity(text)
        return not found.unit and found.value != 0
    return False
