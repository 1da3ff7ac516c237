"""A run as the command line shows it, from its warnings beforehand to its summary."""

from collections.abc import Callable

from guardband.cli import streams
from guardband.cli.options import RESULTS
from guardband.cli.printing import say, show_run
from guardband.cli.terminal import Terminal
from guardband.errors import GuardbandError
from guardband.journal.journal import Journal
from guardband.journal.run import Run
from guardband.plan.plan import Plan
from guardband.workflow.resumption import Resumption
from guardband.workflow.run import Options, Session
from guardband.workflow.signals import stop_on_signals


def run_in_terminal(
    plan: Plan,
    options: Options,
    as_json: bool = False,
    resumed: Resumption | None = None,
    not_before: float = 0.0,
    show: Callable[[Journal, str | Run, bool], object] = show_run,
) -> Session:
    terminal = Terminal()
    session = Session(plan, options, terminal, [terminal], resumed, not_before)
    # Neither a signal nor a closed terminal may cut the summary or the exit code short.
    with streams.forgiving(), stop_on_signals(session.environment.clock, then_exit=True):
        session.complete()
        terminal.close()
        failure = session.failure
        if as_json or session.status != "not_started":
            try:
                with Journal(options.out) as journal:
                    show(journal, session.record or session.name, as_json)
            except GuardbandError as error:
                failure = failure or error
        if failure is not None:
            streams.complain(failure)
        elif as_json and session.status == "interrupted":
            streams.complain(session.reason)
        if session.status == "interrupted":
            out = "" if options.out == RESULTS else f' --out "{options.out}"'
            say(f"To go on from here: guardband resume {session.name}{out}", stderr=True)
    return session
