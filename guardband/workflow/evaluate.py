"""Recorded readings through the evaluators and into the journal, as live ones go."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from guardband import __version__
from guardband.config.complaints import keys_of, unknown_key
from guardband.config.document import Section
from guardband.datafiles.conditions import Bench
from guardband.datafiles.options import FileOptions
from guardband.datafiles.reader import Recording, read_recording
from guardband.errors import InputError
from guardband.instruments.station import load_station
from guardband.journal.journal import Journal
from guardband.journal.result import Result
from guardband.journal.run import Header, InstrumentRecord, PlannedCheck, PlannedPoint, Value
from guardband.judging.check import COMMON_KEYS, Check, prepare_check
from guardband.judging.evaluator import Evaluator
from guardband.judging.readings import Conditions
from guardband.plugins import Plugins
from guardband.uncertainty.decision import DecisionRule


@dataclass(frozen=True)
class Evaluation:
    header: Header
    recording: Recording
    conditions: Conditions
    instruments: list[InstrumentRecord]
    checks: list[Check]
    results: list[Result]


def evaluate_file(
    path: Path, uses: Sequence[str], pairs: Sequence[str], station_name: str | None = None
) -> Evaluation:
    """Everything that can be refused is refused here, before a run is recorded."""
    given = Section.from_pairs(pairs)
    station = load_station(station_name) if station_name else None
    plugins = station.plugins if station else Plugins()
    bench = Bench(given, station, plugins)
    options = given.only(*keys_of(FileOptions)).parse(FileOptions)
    shared = [*keys_of(FileOptions), *bench.keys]
    sections = _by_evaluator(given, uses, plugins, shared)
    recording = read_recording(path, options, bench.nominal)
    conditions = bench.conditions(recording)
    checks = [prepare_check(section, plugins, conditions, DecisionRule()) for section in sections]
    results = [result for check in checks for result in check.run(recording.readings, conditions)]
    how_read = recording.source.how_read + (f"Options: {'; '.join(pairs)}.",) * bool(pairs)
    header = Header(
        "evaluate",
        f"Evaluation of {path.name}",
        __version__,
        station=station.name if station else "",
        source=replace(recording.source, how_read=how_read),
    )
    return Evaluation(header, recording, conditions, bench.instruments, checks, results)


def _by_evaluator(
    given: Section, uses: Sequence[str], plugins: Plugins, shared: list[str]
) -> list[Section]:
    """Each evaluator gets the keys that it has, and those that are written under its name."""
    if not uses:
        raise InputError(
            "no evaluator is named", f"Add --use with one of: {', '.join(plugins.evaluators)}."
        )
    kinds = {
        plugin.name: plugin.load(Evaluator)  # type: ignore[type-abstract]
        for plugin in map(plugins.evaluator, uses)
    }
    own = {name: [*keys_of(kind), *COMMON_KEYS[1:]] for name, kind in kinds.items()}
    named = {key for key in kinds if isinstance(given.data.get(key), dict)}
    valid = {*shared, *named, *(key for keys in own.values() for key in keys)}
    with given.blame():
        for key in given.data:
            if key not in valid:
                raise unknown_key(key, valid)
    return [
        Section.from_data(
            given.only(*keys).data | (given.data[name] if name in named else {}) | {"use": name},
            given.file,
        )
        for name, keys in own.items()
    ]


def record(journal: Journal, evaluation: Evaluation) -> str:
    """Returns the run's name."""
    conditions, readings = evaluation.conditions, evaluation.recording.readings
    frequency = conditions.signal.frequency
    axes: dict[str, Value] = {"frequency": frequency} if frequency else {}
    planned = PlannedPoint(
        step=evaluation.recording.source.name,
        generator="",
        axes=axes,
        units=dict.fromkeys(axes, "Hz"),
        checks=tuple(PlannedCheck(c.name, c.title, c.unit) for c in evaluation.checks),
        quantity=conditions.quantity,
        unit=conditions.unit,
        meter=next((instrument.name for instrument in evaluation.instruments), ""),
        readings=conditions.readings,
        blocks=conditions.blocks,
    )
    writer = journal.begin(evaluation.header, time.time())
    for instrument in evaluation.instruments:
        writer.instrument(instrument)
    (point,) = writer.plan([planned])
    if readings.table is None:
        writer.import_readings(point, readings.times, readings.values, readings.sizes)
    writer.results(point, evaluation.results)
    writer.end("finished", time.time())
    return writer.name
