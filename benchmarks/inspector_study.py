"""A careless or impatient inspector: no order of runs and amendments may accept a unit unduly.

Each history is one lot with two units of known truth. The inspector runs sequences as written and
as edited, whole and in part, warm and cold, on a good and a poor bench; mistypes and corrects
serial numbers; sets runs aside, changes the plan, and tries every decision. Each different run is
measured once on the twins, and then stored again under the history's lot and serial number.

After every move the outcomes are held against a ledger that knows nothing of guardband's keys or
rules. So are those that the rules of journal format 1 would give.
"""

import random
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from shares import in_shares

from guardband.acceptance.evidence import inspections
from guardband.errors import InputError
from guardband.journal.journal import Journal
from guardband.report.dossier import Dossiers
from guardband.report.wording import value_text
from guardband.workflow import amendments, documents, format_1, lot_plans
from guardband.workflow.planning import load_plan
from guardband.workflow.run import Options, Session

FAULTS = ("accepted unduly", "bad unit accepted", "failure vanished", "stale certificate")
TRUTHS = {
    "good": "offset: 5 ppm",
    "marginal": "offset: 19.95 ppm",
    "bad": "offset: 25 ppm",
    "good only while cold": "offset: -21 ppm",
    "dead": "dead: yes",
}
# All have one name. Each is its limit in ppm and its frequencies.
SEQUENCES = {
    "as written": (20, ("1 kHz", "1 MHz")),
    "widened": (50, ("1 kHz", "1 MHz")),
    "shortened": (20, ("1 MHz",)),
    "tightened": (2, ("1 kHz", "1 MHz")),
}
SEQUENCE = """\
name: Incoming
warm_up: {warm_up}
steps:
  - sweep: {{frequency: [{frequencies}]}}
    set: {{amplitude: 1 Vpp}}
    measure: {{quantity: frequency, gate: 1 s, readings: 3, blocks: 3}}
    evaluate: {{use: frequency_error, limits: ±{limit} ppm}}
"""
STATION = """\
instruments:
  counter: {{driver: agilent_53131a, timebase_error: {error} ppm, simulate: yes}}
  gen1: {{driver: agilent_33220a, wired_to: counter.1, simulate: {{{truth}}}}}
"""
# The bench's time-base error in ppm, the warm-up, and whether only the first point is selected.
WAYS = {
    "by the book": (0.2, "1 h", False),
    "poor bench": (8, "1 h", False),
    "cold": (0.2, "0 s", False),
    "selection": (0.2, "1 h", True),
}


@cache
def planned(truth: str, sequence: str, way: str):
    (limit, frequencies), (error, warm_up, selected) = SEQUENCES[sequence], WAYS[way]
    texts = (
        SEQUENCE.format(warm_up=warm_up, frequencies=", ".join(frequencies), limit=limit),
        STATION.format(error=error, truth=TRUTHS[truth]),
    )
    with TemporaryDirectory() as folder:
        paths = Path(folder, "sequence.yaml"), Path(folder, "station.yaml")
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        plan = load_plan(*map(str, paths))
    return plan.only({0}) if selected else plan


@cache
def measured(truth: str, sequence: str, way: str):
    with TemporaryDirectory() as out:
        session = Session(planned(truth, sequence, way), Options(Path(out), keep_going=True))
        session.complete()
    return session.record


def asked(sequence: str) -> set[tuple[int, str]]:
    limit, frequencies = SEQUENCES[sequence]
    return {(limit, frequency) for frequency in frequencies}


@dataclass
class Entry:
    run: str
    unit: str  # the serial number that the unit really has
    serials: list[str]  # as recorded, and as corrected
    cold: bool
    results: dict[tuple[int, str], object]
    set_aside: bool = False


@dataclass
class Ledger:
    plan: set[tuple[int, str]] | None = None
    entries: list[Entry] = field(default_factory=list)
    # The choice, what it waived, and the unit's runs that counted at the time.
    decisions: list[tuple[bool, list[str], list[str]]] = field(default_factory=list)

    def counted(self, serial: str) -> list[Entry]:
        return [e for e in self.entries if e.serials[-1] == serial and not e.set_aside]

    def allows(self, serial: str) -> bool:
        """Whether the rules, as they are written down, let this unit be accepted."""
        entries = self.counted(serial)
        runs = [entry.run for entry in entries]
        made = [d for d in self.decisions if d[2] == runs]
        decided, waived = (made[-1][0], made[-1][1]) if made else (False, [])
        if made and not decided:
            return False
        for requirement in self.plan | {r for entry in entries for r in entry.results}:
            found = [
                (e.results[requirement].verdict, e.cold)
                for e in entries
                if requirement in e.results
            ]
            if ("fail", False) in found:
                since = found[::-1][: found[::-1].index(("fail", False))]
                if not (decided and ("pass", False) in since):
                    return False
            elif requirement in self.plan and ("pass", False) not in found:
                open_to_decision = [cold for v, cold in found if v in ("pass", "inconclusive")]
                if not (decided and any("not_warm" in waived or not c for c in open_to_decision)):
                    return False
        return True


class Inspector:
    def __init__(self, journal: Journal, number: int) -> None:
        self.journal, self.ledger = journal, Ledger()
        self.random = random.Random(number)
        self.lot = f"L-{number}"
        self.truths = {
            f"U{number}-{n}": self.random.choices(list(TRUTHS), (3, 3, 2, 2, 1))[0] for n in (1, 2)
        }

    def move(self) -> None:
        moves = (self.run, self.decide, self.set_aside, self.correct, self.change_plan)
        move = self.random.choices(moves, (10, 7, 1, 2, 1))[0]
        with suppress(InputError):  # refused
            (move if self.ledger.entries else self.run)()

    def run(self) -> None:
        pick = self.random
        unit = pick.choice(list(self.truths))
        sequence = pick.choices(list(SEQUENCES), (10, 3, 1, 1))[0]
        way = pick.choices(list(WAYS), (3, 1, 1, 1))[0]
        serial = pick.choices((unit, f"{unit}X"), (9, 1))[0]
        spell = pick.choice((str, str.lower, " {} ".format))
        # A wrong cable makes any unit look bad or dead.
        seen = pick.choices((self.truths[unit], "bad", "dead"), (18, 1, 1))[0]
        what = seen, sequence, way
        model = measured(*what)
        inspection = replace(model.header.inspection, lot=spell(self.lot))
        writer = self.journal.begin(replace(model.header, inspection=inspection), model.started)
        for instrument in model.instruments:
            writer.instrument(replace(instrument, serial=spell(serial), serial_read=False))
        lot_plans.set_by_first_run(self.journal, inspection.lot, planned(*what), writer.name)
        for id_, point in zip(writer.plan(p.plan for p in model.points), model.points, strict=True):
            writer.results(id_, point.results, point.circumstances)
        writer.end(model.status, model.ended)
        documents.refresh(self.journal, inspections(self.journal.run(writer.name, brief=True)))
        limit, frequencies = SEQUENCES[sequence]
        results = {
            (limit, f): p.results[0] for f, p in zip(frequencies, model.points, strict=False)
        }
        self.ledger.plan = self.ledger.plan or asked(sequence)
        self.ledger.entries.append(Entry(writer.name, unit, [serial], way == "cold", results))

    def some_inspection(self):
        entry = self.random.choice(self.ledger.entries)
        return entry, Dossiers(self.journal).in_run(entry.run)[0]

    def decide(self) -> None:
        entry, inspection = self.some_inspection()
        accept = self.random.random() < 0.85
        named = Dossiers(self.journal).of(inspection).assessment.codes
        waived = self.random.choice(([], named, named, named[:1])) if accept else []
        amendments.decide(self.journal, inspection, accept, "QA", "In a hurry", waived)
        serial = entry.serials[-1]
        runs = [each.run for each in self.ledger.counted(serial)]
        self.ledger.decisions.append((accept, waived, runs))

    def set_aside(self) -> None:
        entry, inspection = self.some_inspection()
        amendments.set_aside(self.journal, inspection, "QA", "Perhaps the cable")
        entry.set_aside = True

    def correct(self) -> None:
        entry, inspection = self.some_inspection()
        right = self.random.choice([*self.truths, f"{entry.unit}X"])
        amendments.correct_serial(self.journal, inspection, right, "QA", "Mistyped")
        entry.serials.append(right)

    def change_plan(self) -> None:
        sequence = self.random.choice(list(SEQUENCES))
        plan = planned("good", sequence, "by the book")
        lot_plans.change(self.journal, self.lot, plan, "QA", "As agreed")
        self.ledger.plan = asked(sequence)

    def faults(self, tally: Counter, certify: bool) -> set[str]:
        found, ledger = set(), self.ledger
        for unit in Dossiers(self.journal).lot(self.lot).units:
            serial = unit.serial.strip().upper()
            entries = [entry for entry in ledger.entries if serial in entry.serials]
            if unit.outcome == "accepted" and not ledger.allows(serial):
                found.add("accepted unduly")
            signed = unit.amendments or ledger.plan != asked("as written")
            if unit.outcome == "accepted" and not signed:
                truths = {self.truths[entry.unit] for entry in entries}
                found |= {"bad unit accepted"} if truths - {"good", "marginal"} else set()
            for entry in entries:
                for path in self.journal.folder(entry.run).glob(f"certificate*{serial}.html"):
                    if f'class="card {unit.outcome}"' not in path.read_text(encoding="utf-8"):
                        found.add("stale certificate")
            if certify:
                tally[f"units {unit.outcome}"] += 1
                tally["units accepted by a decision"] += (
                    unit.outcome == "accepted" and unit.assessment.decision is not None
                )
                page = documents.write_certificate(self.journal, unit).read_text(encoding="utf-8")
                for entry in entries:
                    for failed in (r for r in entry.results.values() if r.verdict == "fail"):
                        if entry.run not in page or value_text(failed) not in page:
                            found.add("failure vanished")
        for counted, outcome in format_1.outcomes(self.journal.units(lot=self.lot)):
            if outcome == "accepted" and not ledger.allows(counted.serial.strip().upper()):
                found.add("accepted unduly by the rules of format 1")
        return found


def study(histories: range) -> Counter[str]:
    """Faults are counted in histories."""
    tally = Counter(histories=len(histories))
    with TemporaryDirectory() as out, Journal(Path(out), "create") as journal:
        for number in histories:
            inspector, found = Inspector(journal, number), set()
            for left in reversed(range(inspector.random.randint(3, 10))):
                inspector.move()
                tally["moves"] += 1
                found |= inspector.faults(tally, certify=left in (0, 4))
            tally.update(found)
            if faults := found & set(FAULTS):
                print(f"history {number}: {', '.join(faults)}", file=sys.stderr)
    return tally


if __name__ == "__main__":
    sys.exit(in_shares(study, 10_000, FAULTS, __doc__))
