"""Small benches and sequences, and runs on them in this process."""

import json
from dataclasses import dataclass

from guardband.clock import Stopped
from guardband.errors import GuardbandError
from guardband.journal.events import Progress
from guardband.journal.journal import Journal
from guardband.workflow.planning import load_plan
from guardband.workflow.resumption import load_resumption
from guardband.workflow.run import Options, Session


def station(counter="", gen1="", gen2=None, *, head="", counter_keys="", wired=("1", "2")):
    """Each argument is more of that instrument's `simulate:` map."""
    lines = [
        head,
        "instruments:",
        "  counter: {driver: agilent_53131a, timebase_error: 0.2 ppm, timeout: 1 s, "
        f"simulate: {{{counter}}}, {counter_keys}}}",
    ]
    for number, (truth, input_) in enumerate(zip((gen1, gen2), wired, strict=True), 1):
        if truth is not None:
            lines.append(
                f"  gen{number}: {{driver: agilent_33220a, wired_to: counter.{input_}, "
                f"timeout: 1 s, simulate: {{serial: S{number}, {truth}}}}}"
            )
    return "\n".join(lines) + "\n"


def sequence(head="", step="", frequencies="[1 kHz, 1 MHz]", limits="±20 ppm"):
    """Each point takes 3 blocks of 4 readings of 1 s, after 2 s to settle."""
    return f"""\
{head}
steps:
  - name: F
    sweep: {{generator: all, frequency: {frequencies}}}
    set: {{amplitude: 1 Vpp}}
    settle: 2 s
    measure: {{quantity: frequency, gate: 1 s, readings: 4, blocks: 3}}
    evaluate: {{use: frequency_error{f", limits: {limits}" if limits else ""}}}
    {step}
"""


def fault(kind, at, lasts=None):
    return f"faults: [{{kind: {kind}, at: {at} s{f', for: {lasts} s' if lasts else ''}}}]"


class StopAt:
    """Asks for a stop when the run turns to this, as Ctrl-C would, or that much later."""

    def __init__(self, doing, after=0.0):
        self._doing, self._after = doing, after

    def watch(self, session):
        """In the measuring thread: a listener would hear of it too late."""
        tell = session._tell

        def told(event):
            if isinstance(event, Progress) and event.message == self._doing and not event.waited:
                self._arm(session.environment.clock)
            tell(event)

        session._tell = told

    def _arm(self, clock):
        due, catch_up = clock.monotonic() + self._after, clock.before_jump

        def before_jump():
            catch_up()
            if clock.monotonic() >= due:
                clock.request_stop("Ctrl-C was pressed")

        clock.before_jump = before_jump


@dataclass
class Outcome:
    session: Session
    error: BaseException | None

    def __post_init__(self):
        with Journal(self.session.options.out) as journal:
            self.run = journal.run(self.session.name)
            self.rows = list(journal.all_readings(self.run.name))
        self.results = [result for point in self.run.points for result in point.results]
        self.verdicts = [str(result.verdict) for result in self.results]
        self.codes = [event.code for event in self.run.events]

    def times(self, code):
        """Of these events, in seconds since the start."""
        return [e.time - self.run.started for e in self.run.events if e.code == code]

    def starts(self):
        return [point.started - self.run.started for point in self.run.points]

    def warnings(self, index):
        return [notice.code for notice in self.results[index].warnings]

    def traffic(self):
        """Of a run with `trace`: when, to whom, and what was sent."""
        path = self.session.options.out / self.run.name / "transcript.jsonl"
        lines = map(json.loads, path.read_text(encoding="utf-8").splitlines())
        sent = (line for line in lines if line.get("event") == "write")
        return [(s["time"] - self.run.started, s["instrument"], s["text"]) for s in sent]

    def is_on(self, generator):
        return self.session.environment.twins.output_is_on(generator)


def see_through(session, stop=None):
    if stop:
        stop.watch(session)
    try:
        with session:
            list(session.run())
    except (GuardbandError, Stopped) as error:
        return Outcome(session, error)
    return Outcome(session, None)


def files(folder, sequence_text, station_text):
    paths = folder / "sequence.yaml", folder / "station.yaml"
    for path, text in zip(paths, (sequence_text, station_text), strict=True):
        path.write_text(text, encoding="utf-8")
    return [str(path) for path in paths]


def run(folder, sequence_text, station_text, stop=None, operator=None, listeners=(), **options):
    plan = load_plan(*files(folder, sequence_text, station_text))
    return see_through(
        Session(plan, Options(folder / "results", **options), operator, listeners), stop
    )


def resume(folder, stop=None, operator=None, **options):
    resumed = load_resumption(folder / "results", "latest")
    options = Options(folder / "results", **options)
    return see_through(Session(resumed.plan, options, operator, resumed=resumed), stop)
