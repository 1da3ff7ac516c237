"""From the names of a sequence and a station to a plan, and what can be said of it beforehand."""

import time
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path

from guardband import __version__
from guardband.config.document import Section, Sources
from guardband.config.shipped import locate
from guardband.errors import GuardbandError, InputError, Notice
from guardband.journal.journal import Journal
from guardband.journal.run import Header
from guardband.plan import preflight
from guardband.plan.plan import Plan, Variant, read_plan
from guardband.sequencer.schedule import longest_time
from guardband.workflow.answers import option, text

_WORTH_A_FORECAST = 60.0


def variant(parameters: Iterable[str] | None = None, early_stop: bool = False) -> Variant:
    """From --param NAME=VALUE and --early-stop."""
    typed = [option("--param", text, pair) for pair in parameters or ()]
    Section.from_pairs(typed, "--param")
    pairs = (pair.partition("=") for pair in typed)
    return Variant({name.strip(): value.strip() for name, _, value in pairs}, early_stop)


def load_plan(
    sequence: str, station: str, sources: Sources | None = None, variant: Variant | None = None
) -> Plan:
    """Each name is a path or the name of a shipped file."""
    paths = locate("sequence", sequence), locate("station", station)
    return read_plan(*paths, sources or Sources(), date.today(), variant)


def plan_on_record(sequence: str, station: str, out: Path, variant: Variant | None = None) -> Plan:
    """A night that a bad file cost is found in the history too."""
    sources = Sources()
    try:
        return load_plan(sequence, station, sources, variant)
    except InputError as error:
        title = Path(sequence).stem.encode(errors="replace").decode()
        header = Header("run", title, __version__, files=sources.texts)
        with suppress(GuardbandError, ValueError), Journal(out, "create") as journal:
            journal.begin(header, time.time()).end("not_started", time.time(), str(error))
        raise


def warnings_ahead(plan: Plan) -> list[Notice]:
    now = time.time()
    long = plan.warm_up + longest_time(plan.stages, now, now) > _WORTH_A_FORECAST
    return preflight.forecasts(plan) if long else []
