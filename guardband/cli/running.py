"""Seeing a run through from the command line."""

import time
from contextlib import suppress
from pathlib import Path

from guardband import __version__
from guardband.cli import streams
from guardband.cli.options import RESULTS
from guardband.cli.summary import say, show_run
from guardband.clock import Stopped
from guardband.config.document import Sources
from guardband.errors import GuardbandError, InputError
from guardband.journal.journal import Journal
from guardband.journal.run import Header, Run
from guardband.plan import preflight
from guardband.plan.plan import Plan, load_plan
from guardband.sequencer.schedule import expected_time
from guardband.workflow.run import Session
from guardband.workflow.signals import stop_on_signals

_WORTH_A_FORECAST = 60.0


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


def warn_ahead(plan: Plan) -> None:
    now = time.time()
    if plan.sequence.warm_up + expected_time(plan.stages, now, now) > _WORTH_A_FORECAST:
        for notice in preflight.forecasts(plan):
            say(f"warning: {notice.message}", "yellow", stderr=True)


def conduct(session: Session, as_json: bool = False) -> tuple[Run | None, int]:
    """Measure and show the summary. Returns the record and the exit code."""
    failure: GuardbandError | None = None
    # Neither a signal nor a closed terminal may cut the summary or the exit code short.
    with streams.forgiving(), stop_on_signals(session.site.clock, then_exit=True):
        try:
            with session:
                for _ in session.run():
                    pass
        except Stopped:
            pass
        except GuardbandError as error:
            if session.status == "running":  # there is no record of it
                raise
            failure = error
        run = None
        if as_json or session.status != "not_started":
            try:
                with Journal(session.options.out) as journal:
                    run = show_run(journal, session.record or session.name, as_json)
            except GuardbandError as error:
                failure = failure or error
        if failure is not None:
            streams.complain(failure)
        elif as_json and session.status == "interrupted":
            streams.complain(session.reason)
        if session.status == "interrupted":
            out = "" if session.options.out == RESULTS else f' --out "{session.options.out}"'
            say(f"To go on from here: guardband resume {session.name}{out}", stderr=True)
    if failure is not None and session.status == "not_started":
        return run, failure.exit_code
    if run is None or session.status == "interrupted" or session.report is None:
        return run, GuardbandError.exit_code
    return run, run.verdict.exit_code
