"""The sequencer's session, moved on just as far as each test needs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace

import pytest

from guardband.clock import Stopped
from guardband.errors import GuardbandError
from guardband.journal import run as stored
from guardband.journal.result import Result
from guardband.plan.plan import Plan
from guardband.plan.stage import Item
from guardband.pytest_plugin.outcome import Finding, Record
from guardband.report.drawing.plots import readings_plot
from guardband.report.outline import concern
from guardband.verdict import Verdict
from guardband.workflow.run import Measured, Options, Session

_DOTS = 400


@dataclass
class _Rounds:
    """Of one result of one check: the gravest, and a count of all."""

    place: stored.Point
    finding: Finding
    verdicts: Counter[Verdict] = field(default_factory=Counter)


class Run:
    def __init__(
        self, plan: Plan, tested: Collection[int], options: Options, record: Record,
        tests: pytest.Session,
    ) -> None:  # fmt: skip
        """`tested` has the indexes of the items that tests ask for. The plan may need more."""
        self._plan, self._record, self._tests = plan, record, tests
        self._session = Session(plan, options, record.display, [record.display])
        self._held = ExitStack()
        self._measuring = self._measure()
        self._stages = {p.index: n for n, stage in enumerate(plan.stages) for p in stage.items}
        self._rounds: dict[tuple[int, int], dict[int, _Rounds]] = defaultdict(dict)
        self._complete: set[int] = set()
        self._tested = set(tested)
        self._problem = ""

    def findings(self, point: Item, check: int) -> tuple[list[Finding], str]:
        """What the check found over all rounds, and why that is not all, if it is not."""
        self._advance(point.index)
        findings = []
        for rounds in self._rounds[point.index, check].values():
            remark, total = "", rounds.verdicts.total()
            if number := rounds.place.plan.round:
                passed = rounds.verdicts[Verdict.PASS]
                remark = f"round {number} is the worst of {total}, of which {passed} passed"
            findings.append(replace(rounds.finding, remark=remark))
        return findings, "" if point.index in self._complete else f"ERROR: {self._problem}"

    def close(self) -> str:
        """Outputs off and the report written. Returns what went wrong that no test shows."""
        self._held.close()
        if self._session.report and self._session.report not in self._record.reports:
            self._record.reports.append(self._session.report)
        self._record.simulated |= bool(self._session.environment.simulated)
        alarms = [f"OUTPUT MAY STILL BE ON. {text}" for text in self._session.alarms]
        self._record.alarms += [alarm for alarm in alarms if alarm not in self._record.alarms]
        if reason := self._session.environment.clock.stop_reason or " ".join(alarms):
            self._tests.shouldstop = reason
        unfinished = self._all_complete() and self._session.status == "interrupted"
        return " ".join(alarms) or (self._session.reason if unfinished else "")

    def _advance(self, index: int) -> None:
        # The run is recorded as finished only when the session has found nothing left to do.
        try:
            while not self._problem and (index not in self._complete or self._all_complete()):
                self._take(next(self._measuring))
            self._session.environment.clock.check_stop()
        except StopIteration:
            self._complete.update(origin for (origin, _), found in self._rounds.items() if found)
            self._problem = "The point was not measured."
        except Stopped as stop:
            self._problem = f"The run was interrupted: {stop}."
        except GuardbandError as error:
            self._problem = str(error)
        except BaseException:  # such as a time-out of another plugin: it has ended the session
            self._problem = "The run was broken off in an earlier test."
            raise
        finally:
            if self._problem:
                self.close()

    def _all_complete(self) -> bool:
        return self._tested <= self._complete

    def _measure(self) -> Iterator[Measured]:
        yield from self._held.enter_context(self._session).run()

    def _take(self, measured: Measured) -> None:
        point, session = measured.point, self._session
        stage = self._stages[point.index]
        # A repeated point is complete only when the run has gone on to another stage.
        if stage and self._plan.stages[stage - 1].repeat:
            self._complete.update(p.index for p in self._plan.stages[stage - 1].items)
        if not measured.round:
            self._complete.add(point.index)
        planned = point.record(self._plan.station, measured.round)
        place = stored.Point(measured.id, planned, {}, None, True, ())
        drawn = self._tests.config.getoption("htmlpath", None)
        plot = readings_plot(session.journal, [place], _DOTS) if drawn and planned.meter else None
        for check, results in enumerate(measured.results or [[]]):
            for nth, result in enumerate(results or [Result("", "Readings", Verdict.NONE)]):
                finding = Finding(result, readings=None if nth else plot)
                rounds = self._rounds[point.index, check].setdefault(nth, _Rounds(place, finding))
                rounds.verdicts[result.verdict] += 1
                if _rank(place, result) > _rank(rounds.place, rounds.finding.result):
                    rounds.place, rounds.finding = place, finding


def _rank(place: stored.Point, result: Result) -> tuple[object, ...]:
    """The verdict comes first: a round in error has no figure, and must not hide behind one."""
    return list(Verdict).index(result.verdict), *concern((place, result))
