"""Carrying out what is no measurement: questions, typed readings, instructions, pauses, tests."""

import getpass
from contextlib import suppress
from dataclasses import replace

import numpy as np

from guardband.config.quantity import format_duration
from guardband.config.sequence import Instruction, Question
from guardband.errors import InstrumentError, Notice
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.labels import time_text
from guardband.journal.result import Result
from guardband.journal.run import Answer
from guardband.judging.point import judge_point
from guardband.judging.readings import Readings
from guardband.plan.task import Pause, Reading, SelfTest, Task
from guardband.sequencer.back_off import back_off
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.operator import Operator
from guardband.sequencer.simulated_operator import simulated_answer
from guardband.verdict import Verdict

Done = tuple[list[list[Result]], Answer | None]


class Tasks:
    def __init__(
        self, bench: Bench, operator: Operator, name: str, countdown: Countdown, tell: Listener,
        retries: int,
    ) -> None:  # fmt: skip
        self._retries = retries
        self._bench, self._operator, self._countdown, self._tell = bench, operator, countdown, tell
        self._environment = environment = bench.pool.environment
        self._clock = countdown.clock
        self._name = "the simulated operator" if environment.simulates_operator else name
        self._name = self._name or _login()
        self._last: tuple[tuple[int, int], Done] | None = None  # of a step that is done once

    def carry_out(self, task: Task, round_: int, label: str) -> Done:
        """With all outputs off."""
        if task.shared and self._last and self._last[0] == (task.shared, round_):
            return self._last[1]
        self._bench.switch_off()
        done: Done = [], None
        match task.action:
            case Question() as question:
                done = self._question(task, question)
            case Reading() as reading:
                done = self._reading(task, reading)
            case Instruction():
                self._instruction(task)
            case Pause(duration):
                self._tell(events.Pausing(task.text))
                self._countdown.left -= task.duration
                self._countdown.wait("Pausing", duration)
            case SelfTest():
                self._countdown.doing(label)
                done = [[self._self_test(task)]], None
        self._last = (task.shared, round_), done
        return done

    def _request(self, task: Task) -> str:
        """Tells that the run waits for it."""
        request = task.text if task.shared else f"{self._bench.name_of(task.source)}: {task.text}"
        self._clock.check_stop()
        if not self._environment.simulates_operator:
            self._tell(events.OperatorAsked(f"Waiting for the operator: {request}"))
        return request

    def _instruction(self, task: Task) -> None:
        request = self._request(task)
        if not self._environment.simulates_operator:
            self._operator.confirm(request, self._clock)
        self._bench.cables_touched()
        self._tell(events.OperatorActed(f"{request} Confirmed by {self._name}."))

    def _question(self, task: Task, question: Question) -> Done:
        request = self._request(task)
        if self._environment.simulates_operator:
            text = simulated_answer(self._environment, task)
        else:
            text = self._operator.choose(request, self._clock, question.choices)
        answer = self._answered(task, request, text)
        verdict = Verdict.PASS if text == question.expect else Verdict.FAIL
        facts = ("Question", task.text), ("Answer", text), ("Expected", question.expect)
        check = task.planned[0]
        result = Result(check.evaluator, check.title, verdict, "", details=(*facts, _by(answer)))
        return [[result]], answer

    def _reading(self, task: Task, reading: Reading) -> Done:
        request = f"{self._request(task)} ({reading.written_in})".removesuffix(" ()")
        if self._environment.simulates_operator:
            text = reading.text(reading.value(simulated_answer(self._environment, task)))
        else:
            text = self._operator.enter(
                request, self._clock, lambda typed: reading.text(reading.value(typed))
            )
        answer = self._answered(task, request, text)
        typed = Readings(np.array([reading.value(text)]), np.array([1]))
        facts = ("Request", task.text), ("Typed reading", text), _by(answer)
        with self._clock.interruptible():
            found = judge_point(reading.checks, typed, reading.conditions)
        return [[replace(r, details=(*facts, *r.details)) for r in each] for each in found], answer

    def _answered(self, task: Task, request: str, text: str) -> Answer:
        self._tell(events.OperatorActed(f"{request} Answer of {self._name}: {text}."))
        return Answer(task.text, text, self._name, self._clock.now())

    def _self_test(self, task: Task) -> Result:
        check, fault = task.planned[0], None
        tries = self._retries + 1
        for done in range(tries):  # a fault of the link, never a failed test, gets another try
            if fault is not None:
                pause = back_off(done - 1)
                again = f"try {done + 1} of {tries} in {format_duration(pause)}"
                self._tell(events.Fault(f"{fault.cause.rstrip('.')} (self-test; {again})."))
                self._clock.sleep(pause)
            try:
                with self._bench.pool.talking(task.source) as generator:
                    found = generator.self_test()
                    facts = (*(("Error", text) for text in found.errors), *found.facts)
            except InstrumentError as error:
                fault = error
                if error.passing:
                    continue
                break
            verdict = Verdict.PASS if found.passed else Verdict.FAIL
            return Result(check.evaluator, check.title, verdict, "", details=facts)
        assert fault is not None
        self._tell(events.GaveUp(f"The self-test of {task.source} gave no result. {fault}"))
        why = Notice(fault.code, str(fault))
        return Result(check.evaluator, check.title, Verdict.ERROR, "", warnings=(why,))


def _by(answer: Answer) -> tuple[str, str]:
    return "Answered by", f"{answer.by}, {time_text(answer.time)}"


def _login() -> str:
    with suppress(OSError, KeyError, ImportError):
        return f"the user {getpass.getuser()}"
    return "the operator"
