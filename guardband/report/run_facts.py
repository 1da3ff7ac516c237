"""What a reader must know of how a run went, beside its results."""

from guardband.acceptance.plans import by_model
from guardband.config.quantity import format_duration
from guardband.errors import Notice
from guardband.journal import events
from guardband.journal.journal import Journal
from guardband.journal.run import LogEntry, Run
from guardband.report import outline, wording
from guardband.report.papers import method

_MOST_EVENTS = 200
_MOST_LINES = 100
# These are summed up or shown elsewhere, or have no bearing on the results.
_LOG_ONLY = (
    events.Fault, events.Recovered, events.GaveUp, events.Skipped, events.Superseded,
    events.Resumed, events.Interrupted, events.OutputLeftOn, events.ManualOutput, events.MaySleep,
    events.MessageFailed, events.ListenerFailed, events.NoReport, events.OperatorAsked,
    events.CannotAccept, events.NotSynced,
)  # fmt: skip


def run_facts(journal: Journal, run: Run) -> list[tuple[str, str]]:
    """Label and text of what is known of who, when and where."""
    header, inspection = run.header, run.header.inspection
    measured = header.kind == "run"
    ended = run.ended if measured else None
    facts = {
        "Procedure": "; ".join(
            f"{p.name}, for the {p.model}" for p in by_model(header.procedures.values()).values()
        ),
        "Parameters": "; ".join(f"{name} = {value}" for name, value in header.parameters.items()),
        "Lot": inspection.lot,
        "Units delivered": f"{inspection.lot_size:,}" if inspection.lot_size else "",
        "Received": inspection.received,
        "Condition": inspection.condition,
        "Supplier": inspection.supplier,
        "Customer": inspection.customer,
        "Operator": inspection.operator,
        "Station": header.station,
        "Ambient": method.room(journal, run) or ambient_text(run),
        "Started" if measured else "Evaluated": wording.time_text(run.started),
        "Ended": "" if ended is None else wording.time_text(ended),
        "Duration": "" if ended is None else format_duration(max(0.0, ended - run.started)),
        "Software": f"guardband {header.version}",
    }
    return [(label, text) for label, text in facts.items() if text]


def ambient_text(run: Run) -> str:
    temperature, humidity = run.header.inspection.temperature, run.header.inspection.humidity
    parts = [] if temperature is None else [f"{temperature:g} °C"]
    if humidity is not None:
        parts.append(f"{100 * humidity:.3g} % relative humidity")
    return ", ".join(parts)


def small_print(run: Run, unit: outline.Unit) -> list[str]:
    """What was left out for this unit, who answered, and where fewer blocks were taken."""
    procedure = run.header.procedures.get(unit.name)
    outputs = unit.instrument.outputs if unit.instrument else ()
    lines = method.left_out(procedure, outputs) if procedure else []
    lines += dict.fromkeys(line for row in unit.rows for line in method.circumstances(row))
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"The JSON export has {len(lines) - _MOST_LINES:,} more of these."]
    return lines


def remarks(journal: Journal, run: Run) -> list[Notice]:
    """All that set this run apart from one that went by the book."""
    found = list(run.header.warnings)
    resumed = [wording.time_text(e.time) for e in run.events if e.tells(events.Resumed)]
    if resumed:
        when = wording.list_text(resumed) if len(resumed) <= 3 else f"{len(resumed)} occasions"
        found.append(Notice("resumed", f"The run was interrupted, and resumed on {when}."))
    if faults := sum(event.tells(events.Fault) for event in run.events):
        text = f"The run's log records {wording.count_text(faults, 'fault')} on the bench."
        found.append(Notice("fault", text))
    if superseded := journal.reading_count(run.name, superseded=True):
        text = (
            f"Superseded: {wording.count_text(superseded, 'reading')} of unfinished blocks, "
            "kept on record and left out of every result."
        )
        found.append(Notice("superseded", text))
    told = {notice.message for notice in found}
    others = dict.fromkeys(
        Notice(event.code, event.message)
        for event in run.events
        if event.level != "info" and not event.tells(*_LOG_ONLY) and event.message not in told
    )
    return [*found, *list(others)[:10]]


def log(run: Run) -> list[LogEntry]:
    """All events of a short log; of a long one, both ends and the gravest."""
    entries = run.events
    ends = {*range(20), *range(len(entries) - 20, len(entries))}
    gravity = {"error": 0, "warning": 1, "info": 2}
    ranked = sorted(range(len(entries)), key=lambda i: (i not in ends, gravity[entries[i].level]))
    return [entries[index] for index in sorted(ranked[:_MOST_EVENTS])]
