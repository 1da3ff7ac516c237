"""Journals written by hand, for the tests of everything that is made from one."""

from dataclasses import replace
from html.parser import HTMLParser

from guardband.journal.journal import Journal
from guardband.journal.result import BudgetLine, Result
from guardband.journal.run import (
    Amendment,
    Grounds,
    Header,
    Inspection,
    InstrumentRecord,
    LogEntry,
    PlannedCheck,
    PlannedPoint,
)
from guardband.report.dossier import Dossiers
from guardband.uncertainty import normal, propagate
from guardband.uncertainty.decision import DecisionRule
from guardband.verdict import Limits, Verdict

NOON = 1_780_315_200.0  # 2026-06-01 12:00 UTC
DAY = 86400.0
SPEC = Limits(-20e-6, 20e-6)
GOOD, BORDERLINE, BAD = -10.354e-6, 19.9e-6, 35e-6
AWKWARD = (
    "<script>alert(1)</script>",
    "=1+1",
    "../x",
    "Žluťoučký 01/2",
    "a\"b'&amp;{{7*7}}</style>",
)
COUNTER = InstrumentRecord(
    "counter", "counter", "any", "Maker", "C1", "CNT-7",
    traceability=(("Calibrated", "2026-01-15, certificate K-114"),),
)  # fmt: skip


def result(value, expanded=0.232e-6, limits=SPEC, rule="guard_band", **changes):
    u = expanded / 2
    decision = limits and DecisionRule(rule).decide(propagate(normal("x", value, u), k=2), limits)
    made = Result(
        "frequency_error",
        "Frequency error",
        decision.verdict if decision else Verdict.NONE,
        value=value,
        standard_uncertainty=u,
        k=2.0,
        coverage=0.9545,
        expanded_uncertainty=expanded,
        limits=limits,
        decision=decision,
        budget=(BudgetLine("time base", "B", u, 1.0, u, None, "rectangular", "1", 0.0),),
        method="y = mean / nominal − 1.",
    )
    return replace(made, **changes)


def point(frequency=1e3, generator="gen1", **changes):
    planned = PlannedPoint(
        "Frequency",
        generator,
        {"generator": generator, "frequency": frequency},
        {"frequency": "Hz"},
        (PlannedCheck("frequency_error", "Frequency error", "1"),),
        quantity="frequency",
        unit="Hz",
        meter="counter",
        readings=3,
        blocks=1,
    )
    return replace(planned, **changes)


class Recording:
    """A run that is being written. Leaving the `with` before `end` is how a run dies."""

    def __init__(self, out, serials=None, lot="", started=NOON, **header):
        self.journal = Journal(out, "create")
        self.time = started
        inspection = Inspection(lot, "The supplier", "Production", "QA inspector", 23.0, 0.45)
        known = {"kind": "run", "title": "Inspection", "version": "1.2.3", "inspection": inspection}
        self.writer = self.journal.begin(Header(**known | header), started)
        self.name = self.writer.name
        for name, serial in ({"gen1": "S-1"} if serials is None else serials).items():
            self.writer.instrument(
                InstrumentRecord(name, "generator", "any", "Maker", "G1", serial)
            )
        self.writer.instrument(COUNTER)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.journal.__exit__()

    def read(self, point_id, values, block=1):
        applied = {"gen1": {"amplitude": 1.0, "load": float("inf")}}
        number = self.writer.begin_block(point_id, block, self.time, applied)
        for index, value in enumerate(values, 1):
            self.writer.reading(number, index, self.time + index, float(index), value)
        self.time += len(values)
        return number

    def measure(self, planned, *results, values=(1000.001, 1000.003, 1000.002)):
        (point_id,) = self.writer.plan([planned])
        self.writer.end_block(self.read(point_id, values))
        self.writer.results(point_id, results)

    def event(self, level, code, message):
        self.writer.event(LogEntry(self.time, level, code, message))

    def end(self, status="finished", reason=""):
        self.writer.end(status, self.time, reason)
        return self.name


def inspect(out, value, serial="S-1", **header):
    """A finished run of one generator at two frequencies. Returns its name."""
    with Recording(out, {"gen1": serial}, **header) as run:
        for frequency in (1e3, 20e6):
            run.measure(point(frequency), result(value))
        return run.end()


def amend(out, run, kind, value, reason="Good enough for us"):
    with Journal(out, "append") as journal:
        grounds = None
        if kind == "decision":
            found = Dossiers(journal).at(run, "gen1").assessment
            grounds = Grounds(found.evidence, tuple(s.requirement.key for s in found.open))
        made = Amendment(NOON + 3600, "gen1", kind, value, "Quality manager", reason, grounds)
        journal.amend(run, made)


class Page(HTMLParser):
    """What a page says and which elements it has, as an HTML parser sees them."""

    def __init__(self, html):
        super().__init__()
        self.elements, self._pieces, self._in_style = [], [], False
        self.feed(html)
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._in_style = tag == "style"
        if tag not in ("bdi", "b", "a", "span"):
            self._pieces.append(" ")

    def handle_data(self, data):
        if not self._in_style:
            self._pieces.append(data)

    def all(self, tag, style=None):
        return [a for t, a in self.elements if t == tag and style in (None, a.get("class"))]


def read_page(path):
    return Page(path.read_text(encoding="utf-8"))
