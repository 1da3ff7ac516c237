"""From the names of a sequence and a station to a plan, and what can be said of it beforehand."""

import time
from contextlib import suppress
from datetime import date
from pathlib import Path

from guardband import __version__
from guardband.config.document import Sources
from guardband.config.shipped import locate
from guardband.errors import GuardbandError, InputError, Notice
from guardband.journal.journal import Journal
from guardband.journal.run import Header
from guardband.plan import preflight
from guardband.plan.plan import Plan, read_plan
from guardband.sequencer.schedule import expected_time

_WORTH_A_FORECAST = 60.0


def load_plan(sequence: str, station: str, sources: Sources | None = None) -> Plan:
    """Each name is a path or the name of a shipped file."""
    paths = locate("sequence", sequence), locate("station", station)
    return read_plan(*paths, sources or Sources(), date.today())


def plan_on_record(sequence: str, station: str, out: Path) -> Plan:
    """A night that a bad file cost is found in the history too."""
    sources = Sources()
    try:
        return load_plan(sequence, station, sources)
    except InputError as error:
        title = Path(sequence).stem.encode(errors="replace").decode()
        header = Header("run", title, __version__, files=sources.texts)
        with suppress(GuardbandError, ValueError), Journal(out, "create") as journal:
            journal.begin(header, time.time()).end("not_started", time.time(), str(error))
        raise


def warnings_ahead(plan: Plan) -> list[Notice]:
    now = time.time()
    long = plan.sequence.warm_up + expected_time(plan.stages, now, now) > _WORTH_A_FORECAST
    return preflight.forecasts(plan) if long else []
