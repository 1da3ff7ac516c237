"""An interrupted run, read back from the journal so that it can go on."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from guardband.config.document import Sources
from guardband.errors import InputError
from guardband.instruments.roles import Identity
from guardband.journal.events import Resumed
from guardband.journal.journal import Journal
from guardband.journal.progress import Progress
from guardband.journal.run import PlannedPoint, Run
from guardband.plan.plan import Plan, read_plan
from guardband.workflow.options import selected_points, stored_variant

_NOT_RESUMABLE = {
    "running": "is still going",
    "finished": "has finished",
    "stopped": "was stopped by on_fail or on_error",
    "not_started": "never started",
}


@dataclass(frozen=True)
class Resumption:
    run: Run  # without its points
    progress: Progress
    plan: Plan

    @property
    def attempt(self) -> int:
        return 1 + sum(event.tells(Resumed) for event in self.run.events)

    @property
    def identities(self) -> dict[str, Identity]:
        return {
            i.name: Identity(
                i.maker, i.model, i.serial if i.serial_read else "", i.firmware, i.options
            )
            for i in self.run.instruments
            if i.identified
        }


def load_resumption(out: Path, name: str) -> Resumption:
    with Journal(out) as journal:
        run = journal.run(journal.find(name, measured=True))
        progress = journal.progress(run.name)
    why = _NOT_RESUMABLE.get(run.status) if run.header.kind == "run" else "used no bench"
    if why:
        raise InputError(f"run {run.name} {why}, so there is nothing to resume")
    for amendment in run.amendments:
        if amendment.kind == "set_aside":
            raise InputError(
                f"the inspection of {amendment.instrument} in run {run.name} was set aside, "
                "so nothing that it measured from here on would count",
                "Start a new run. --only and --generator select what is still missing.",
            )
    stored = run.header
    # The files as they were when the run began, whatever has become of them since.
    paths = Path(stored.sequence_file), Path(stored.station_file)
    plan = read_plan(*paths, Sources(stored.files), date.today(), stored_variant(stored))
    if (selected := selected_points(stored)) is not None:
        plan = plan.only(selected)
    _require_same_points(run, plan)
    return Resumption(replace(run, points=()), progress, plan)


def _require_same_points(run: Run, plan: Plan) -> None:
    now = {point.index: point.record(plan.station) for point in plan.items}
    for point in run.points:
        then, new = point.plan, now.get(point.plan.origin)
        if new is None or _outline(then) != _outline(new):
            raise InputError(
                f"the files of run {run.name} now give other points: a plugin has changed",
                "Put it back as it was, or start a new run.",
            )


def _outline(point: PlannedPoint) -> object:
    return point.axes, point.checks, point.meter
