"""What the inspection shows, shared between its own thread and those that serve the browser.

The pages hold no state, so any number of them can come and go. A prompt takes one answer.
"""

import math
import secrets
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from guardband.errors import Notice
from guardband.journal import events
from guardband.journal.result import Result
from guardband.journal.run import Inspection
from guardband.report.dossier import Dossier, Lot

_SLICE = 0.2  # seconds between two looks at the meter and at the stop request
_MOST_RESULTS, _MOST_MESSAGES = 12, 5
_SAID_ELSEWHERE = events.Interrupted | events.CannotAccept | events.OutputLeftOn

Form = Mapping[str, str]


def _token() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Prompt:
    kind: str  # the name of its template
    shown: Mapping[str, Any]
    typed: Form = field(default_factory=dict)
    errors: Mapping[str, str] = field(default_factory=dict)  # by field; "" for the whole form
    id: str = field(default_factory=_token, init=False)


@dataclass(frozen=True)
class Running:
    units: str
    stop: Callable[[], None]
    id: str = field(default_factory=_token)
    stopping: bool = False
    progress: events.Progress | None = None
    began: float = 0.0  # on the run's clock
    heard: float = 0.0  # when `progress` was, in real time
    results: tuple[tuple[str, Result], ...] = ()  # the latest, each with its place
    failed: int = 0
    messages: tuple[events.Logged, ...] = ()

    @property
    def left(self) -> int:
        if self.progress is None:
            return 0
        passed = (time.monotonic() - self.heard) * self.progress.speed
        return math.ceil(max(self.progress.left - passed, 0.0))

    @property
    def share(self) -> float:
        if self.progress is None:
            return 0.0
        whole = self.progress.time + self.progress.left - self.began
        return max(1 - self.left / max(whole, 1.0), 0.0)

    def after(self, event: events.Event) -> "Running":
        if isinstance(event, events.Progress):
            began = self.began if self.progress else event.time
            return replace(self, progress=event, began=began, heard=time.monotonic())
        if isinstance(event, events.OperatorActed):  # the wait for a person was no progress
            return replace(self, heard=time.monotonic())
        if isinstance(event, events.PointJudged):
            place = event.message.rpartition(": ")[0]
            results = (*self.results, *((place, result) for result in event.results))
            failed = self.failed + sum(result.verdict == "fail" for result in event.results)
            return replace(self, results=results[-_MOST_RESULTS:], failed=failed)
        if isinstance(event, events.Logged) and not isinstance(event, _SAID_ELSEWHERE):
            told = (*self.messages, event) if event.level != "info" else self.messages
            return replace(self, messages=told[-_MOST_MESSAGES:])
        return self


@dataclass(frozen=True)
class View:
    title: str
    station: str
    simulated: bool
    inspection: Inspection | None = None
    lot: Lot | None = None
    forecasts: tuple[Notice, ...] = ()
    obstacles: tuple[str, ...] = ()
    alarms: tuple[str, ...] = ()  # outputs that may still be on
    problem: str = ""  # why the last run did not get to its end
    reminders: tuple[str, ...] = ()
    outcomes: tuple[tuple[Dossier, str], ...] = ()  # the latest, each with a remark
    running: Running | None = None
    prompt: Prompt | None = None
    reading: str = ""
    ended: bool = False


class Board:
    def __init__(self, view: View) -> None:
        self.view = view
        self._changed = threading.Condition()
        self._answer: Form | None = None

    def show(self, **changes: Any) -> None:
        with self._changed:
            self.view = replace(self.view, **changes)
            self._changed.notify_all()

    def hear(self, event: events.Event) -> None:
        with self._changed:
            if self.view.running:
                self.show(running=self.view.running.after(event))

    def ask(self, prompt: Prompt, meanwhile: Callable[[], None]) -> Form:
        """In the inspection's thread, which alone may touch the bench."""
        try:
            meanwhile()
            self.show(prompt=prompt)
            while True:
                with self._changed:
                    self._changed.wait_for(lambda: self._answer is not None, _SLICE)
                    if self._answer is not None:
                        return self._answer
                meanwhile()
        finally:
            with self._changed:
                self._answer = None
                self.show(prompt=None, reading="")

    def answer(self, prompt: str, form: Form) -> bool:
        """False if that prompt is no longer open. Else it waits a little for what comes next."""
        with self._changed:
            if self.view.prompt is None or self.view.prompt.id != prompt:
                return False
            self._answer = form
            self.show(prompt=None)
            self._changed.wait_for(self._has_moved_on, 2.0)
            return True

    def _has_moved_on(self) -> bool:
        return self._answer is None and bool(
            self.view.prompt or self.view.running or self.view.ended
        )

    def stop(self, run: str) -> bool:
        """False if that run is over: a stale page must not stop the next."""
        with self._changed:
            running = self.view.running
            if running is None or running.id != run:
                return False
            running.stop()
            self.show(running=replace(running, stopping=True), prompt=None)
            return True
