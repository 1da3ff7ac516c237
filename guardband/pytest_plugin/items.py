"""A sequence file as a collector, and each check at each point as a test."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any, cast

import pytest

from guardband.config.document import Sources
from guardband.errors import GuardbandError
from guardband.instruments.station import Station
from guardband.plan.plan import Variant, read_plan
from guardband.plan.stage import Item
from guardband.plan.task import Task
from guardband.pytest_plugin.outcome import Record, describe, note
from guardband.pytest_plugin.run import Run
from guardband.report.wording import point_text
from guardband.verdict import Verdict, worst
from guardband.workflow.options import Options


class SequenceFile(pytest.File):
    def __init__(
        self, *, station: Station, options: Options, record: Record, variant: Variant, **keys: Any
    ) -> None:
        super().__init__(**keys)
        self._station, self._options, self._record = station, options, record
        self._variant = variant

    def collect(self) -> Iterator["CheckItem"]:
        station_file = cast(Path, self._station.section.path)
        try:
            self._plan = read_plan(self.path, station_file, Sources(), date.today(), self._variant)
        except GuardbandError as error:
            raise self.CollectError(str(error)) from None
        seen: Counter[str] = Counter()
        for point in self._plan.items:
            if isinstance(point, Task) and point.prepares:
                continue
            for number, check in enumerate([c.evaluator for c in point.planned] or ["readings"]):
                name = self._name(point, check)
                seen[name] += 1
                if seen[name] > 1:
                    name = self._name(point, f"{check}-{seen[name]}")
                nodeid = f"{self.nodeid}::{name}"  # left to pytest, --lf would not find it again
                yield CheckItem.from_parent(
                    self, name=name, nodeid=nodeid, point=point, check=number
                )

    def _name(self, point: Item, check: str) -> str:
        """Without spaces, which -k cannot match, and without pytest's own separators."""
        axes = (
            point_text(replace(point.record(self._station), marks={})).replace(" ", "").split(",")
        )
        parts = point.step, "-".join(filter(None, (point.source, *axes, check)))
        return "{}[{}]".format(*(re.sub(r"[\s:\[\]]+", "_", part) for part in parts))

    def setup(self) -> None:
        """Only now is it known which tests were selected."""
        items = [i for i in self.session.items if isinstance(i, CheckItem) and i.parent is self]
        self.judges = any(item.judged for item in items)
        points = {item.point.index for item in items if not item.has_run}
        points = points or {item.point.index for item in items}
        everything = all(
            i.index in points or (isinstance(i, Task) and i.prepares) for i in self._plan.items
        )
        plan = self._plan if everything else self._plan.only(points)
        self.run = Run(plan, points, self._options, self._record, self.session)

    def teardown(self) -> None:
        if problem := self.run.close():
            pytest.fail(problem, pytrace=False)


class CheckItem(pytest.Item):
    def __init__(self, *, point: Item, check: int, **keys: Any) -> None:
        super().__init__(**keys)
        self.point, self._check = point, check
        self.judged = bool(point.planned) and point.judged[check]
        self.has_run = False

    def runtest(self) -> None:
        sequence, self.has_run = cast(SequenceFile, self.parent), True
        findings, problem = sequence.run.findings(self.point, self._check)
        note(self, findings)
        text = "\n".join(filter(None, (problem, describe(findings))))
        verdict = Verdict.ERROR if problem else worst(found.result.verdict for found in findings)
        if verdict is Verdict.PASS:
            self.add_report_section("call", "result", text)
        elif verdict is not Verdict.NONE:
            pytest.fail(text, pytrace=False)
        elif sequence.judges:
            pytest.skip(text or "NOT JUDGED: the step only takes readings")
        else:  # pytest would end with 0, and forgotten limits must never look like a pass
            pytest.fail(
                f"No selected check has limits, so nothing can pass.\n{text}", pytrace=False
            )

    def reportinfo(self) -> tuple[Path, None, str]:
        return self.path, None, self.name
