"""Running a sequence from a script, and reading a run's results. See docs/python.md."""

import json
from collections.abc import Iterable, Mapping
from datetime import date
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from guardband.config.fields import parse_flag
from guardband.errors import GuardbandError, InputError
from guardband.journal import events
from guardband.journal.journal import Journal
from guardband.report.exports.export import run_document
from guardband.workflow.answers import run_options, serials
from guardband.workflow.planning import plan_on_record, variant
from guardband.workflow.run import Session

__all__ = ["GuardbandError", "InputError", "Run", "events", "open_run", "run"]


class _Record(dict[str, Any]):
    """A part of a run's JSON, whose keys are attributes too."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f"there is no '{key}', only: {', '.join(self)}")
        return self[key]


def _as_records(data: Any) -> Any:
    if isinstance(data, dict):
        return _Record({key: _as_records(value) for key, value in data.items()})
    return [_as_records(item) for item in data] if isinstance(data, list | tuple) else data


class Run(_Record):
    """A run as its JSON has it: `run.results[0].value` is `run["results"][0]["value"]`."""

    @property
    def name(self) -> str:
        return str(self["run"])

    @property
    def report(self) -> Path:
        return Path(self["report"])

    def __repr__(self) -> str:
        return f"<Run {self.name}: {self['verdict']}>"


def open_run(name: str = "latest", out: str | PathLike[str] = "results") -> Run:
    """A run from the journal in the folder `out`."""
    with Journal(Path(out)) as journal:
        return Run(_as_records(run_document(journal, journal.run(journal.find(name)))))


def run(
    sequence: str | PathLike[str],
    station: str | PathLike[str],
    *,
    out: str | PathLike[str] = "results",
    listeners: Iterable[events.Listener] = (),
    only: str | Iterable[str] = (),
    generator: str | Iterable[str] = (),
    param: str | Iterable[str] | Mapping[str, object] = (),
    early_stop: bool = False,
    serial: str | Iterable[str] | Mapping[str, str] = (),
    lot: str = "",
    supplier: str = "",
    customer: str = "",
    operator: str = "",
    temperature: str | float | None = None,
    humidity: str | float | None = None,
    lot_size: str | int | None = None,
    received: str | date = "",
    condition: str = "",
    warm_since: str = "",
    start_at: str = "",
    unattended: bool = False,
    keep_going: bool = False,
    allow_overdue: bool = False,
    notify: str | Iterable[str] = (),
    trace: bool = False,
) -> Run:
    """What `guardband run` does, with its options, but printing and asking nothing.

    A bad file or option raises InputError. Trouble on the bench gives a run whose verdict is
    "error". Ctrl-C or SIGTERM switches the outputs off, and then raises KeyboardInterrupt.
    """
    if isinstance(param, Mapping):
        param = [f"{name}={_typed(value)}" for name, value in param.items()]
    changed = variant(_listed(param), _flag(early_stop, "early_stop"))
    plan = plan_on_record(fspath(sequence), fspath(station), Path(out), changed)
    plan = plan.select(_listed(only), _listed(generator))
    if isinstance(serial, Mapping):
        serial = [f"{name}={number}" for name, number in serial.items()]
    options = run_options(
        Path(out), lot=_text(lot), supplier=supplier, customer=customer, operator=operator,
        celsius=_text(temperature), moisture=_text(humidity), since=_text(warm_since),
        size=_text(lot_size), arrived=_text(received), condition=condition,
        start=_text(start_at), serials=serials(_listed(serial), plan), notify=_listed(notify),
        unattended=_flag(unattended, "unattended"), keep_going=_flag(keep_going, "keep_going"),
        allow_overdue=_flag(allow_overdue, "allow_overdue"), trace=_flag(trace, "trace"),
    )  # fmt: skip
    session = Session(plan, options, listeners=list(listeners))
    session.complete()
    if reason := session.environment.clock.stop_reason:
        raise KeyboardInterrupt(f"{reason}. Run {session.name} can be resumed.")
    if isinstance(session.failure, InputError):
        raise session.failure
    return open_run(session.name, out)


def _text(value: object) -> str:
    return "" if value is None else str(value)


def _flag(value: object, name: str) -> bool:
    """To Python, the text "no" is true."""
    try:
        return parse_flag(value) if isinstance(value, str) and value else bool(value)
    except InputError as error:
        raise InputError(error.cause, error.remedy, file=name) from None


def _typed(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)


def _listed(values: str | Iterable[str]) -> tuple[str, ...]:
    return (values,) if isinstance(values, str) else tuple(values)
