"""How a run is to be made, and the header that records it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from guardband import __version__
from guardband.config.quantity import format_duration
from guardband.errors import Notice
from guardband.instruments.logo import read_logo
from guardband.journal.labels import time_text
from guardband.journal.run import Header, Inspection, Laboratory
from guardband.plan.plan import Plan, Variant
from guardband.plan.preflight import overdue


@dataclass(frozen=True)
class Options:
    out: Path
    inspection: Inspection = Inspection()  # noqa: RUF009 (it is frozen)
    serials: Mapping[str, str] = field(default_factory=dict)  # in place of the station file's
    units: Mapping[str, str] = field(default_factory=dict)  # of a simulated lot, by position
    warm_since: float | None = None
    start_at: float | None = None
    unattended: bool = False
    keep_going: bool = False
    allow_overdue: bool = False
    notify: tuple[str, ...] = field(default=(), repr=False)  # may hold secrets: never stored
    trace: bool = False


_KEPT = ("serials", "units", "start_at", "keep_going", "allow_overdue")


def header(plan: Plan, options: Options, simulated: bool, now: float) -> Header:
    kept = {name: json.dumps(getattr(options, name)) for name in _KEPT}
    warnings = []
    if not plan.whole:
        kept["points"] = json.dumps([point.index for point in plan.items])
    if plan.variant.early_stop:
        kept["early_stop"] = json.dumps(True)
    if options.warm_since is not None:
        warnings.append(stated_warm_up(options.warm_since, now))
    if options.allow_overdue:
        warnings += overridden(plan)
    lab = plan.station.file.laboratory
    return Header(
        kind="run",
        title=plan.title,
        version=__version__,
        station=plan.station.name,
        simulated=simulated,
        laboratory=Laboratory(lab.name, lab.address, read_logo(plan.station), lab.country),
        inspection=options.inspection,
        sequence_file=str(plan.path),
        station_file=str(plan.station.section.path),
        files=plan.sources.texts,
        warnings=tuple(warnings),
        options=kept,
        procedures={name: plan.procedures[name] for name in plan.generators},
        parameters=dict(plan.variant.parameters),
    )


def stated_warm_up(since: float, now: float) -> Notice:
    return Notice(
        "warm_since",
        f"The warm-up counts from {time_text(since)}, {format_duration(max(now - since, 0))} "
        "before the run, as the operator stated.",
    )


def overridden(plan: Plan) -> list[Notice]:
    remark = "The run was started all the same, with --allow-overdue."
    return [Notice(notice.code, f"{notice.message} {remark}") for notice in overdue(plan)]


def restored(options: Options, stored: Header) -> Options:
    """The options of a resumed run: those it was started with, and any that are added now."""
    kept = {name: json.loads(stored.options[name]) for name in _KEPT if name in stored.options}
    kept = {name: value for name, value in kept.items() if value}
    return replace(options, inspection=stored.inspection, **kept)


def stored_variant(stored: Header) -> Variant:
    return Variant(stored.parameters, "early_stop" in stored.options)


def selected_points(stored: Header) -> set[int] | None:
    return set(json.loads(stored.options["points"])) if "points" in stored.options else None
