"""The readings of one point, block by block. A block counts only if nothing went wrong in it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from guardband.config.quantity import format_duration
from guardband.errors import (
    InputError,
    InstrumentError,
    NoSignal,
    Notice,
    SettingsLost,
    departure,
    doubt,
)
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.journal import Journal
from guardband.journal.progress import PointState
from guardband.journal.run import Applied
from guardband.journal.writer import RunWriter
from guardband.judging.early_stop import reason_to_stop
from guardband.judging.readings import Conditions, Readings
from guardband.plan.conditions import departures
from guardband.plan.point import Point
from guardband.sequencer.back_off import back_off
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.readings import sound
from guardband.sequencer.room import Room
from guardband.sequencer.warm_up import WarmUp

_REPEATED = Notice(
    "repeated",
    "This measurement was interrupted, and the unfinished block was taken again. "
    "The run's events say why.",
)
_DROPPED_OUT = departure(
    "dropped_out",
    "The signal was missing for a while, or the generator restarted, and the result is only from "
    "the blocks in which it worked.",
    "Check its cables and measure again.",
)
_INTERMITTENT = doubt(
    "intermittent",
    "The generator dropped out or restarted more than once in this point.",
    "If its cables are sound, the unit is at fault. The run's events say when it happened.",
)
_BY_HAND = Notice(
    "set_by_hand",
    "The generator was set by hand while the operator watched the meter, so a deviation from the "
    "nominal value shows how finely it can be set, not how true its dial is.",
)


@dataclass
class Acquisition:
    bench: Bench
    warm_up: WarmUp
    countdown: Countdown
    room: Room
    journal: Journal
    writer: RunWriter
    tell: Listener
    point: Point
    state: PointState
    label: str
    today: date
    applied: Applied = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)
    on_for: float | None = None  # the generator, when the point was first set up
    stopped: str = ""  # why it ended early

    def __post_init__(self) -> None:
        self.warnings += self.state.notices
        self._on_record = len(self.warnings)
        self._lapses = self.state.lapses
        self._lapsing = False  # no reading has come since the last lapse, so it is still that one
        self._settings_lost = 0
        self.blocks = self.state.blocks_done
        self._open = self.state.started is not None  # a block may be unfinished
        self._origin: float | None = None  # monotonic: when the point was first set up
        self._faults = 0  # in the block in hand
        if self.state.started is not None:
            clock = self.countdown.clock
            self._origin = clock.monotonic() - max(
                self.state.elapsed, clock.now() - self.state.started
            )

    def take(self, retries: int) -> InstrumentError | None:
        """Returns the fault that it gave up on, if any."""
        while True:
            self._supersede()
            try:
                self._attempt()
                return None
            except InstrumentError as fault:
                self.bench.forget(self.point)
                if self._faults >= retries or not fault.passing:
                    self._supersede()
                    self.tell(events.GaveUp(f"{self.label} could not be measured. {fault}"))
                    return fault
                self._blame(fault)
                pause = back_off(self._faults)
                self._faults += 1
                again = f"try {self._faults + 1} of {retries + 1} in {format_duration(pause)}"
                self.tell(events.Fault(f"{fault.cause.rstrip('.')} ({self.label}; {again})."))
                self._supersede()
                self.countdown.clock.sleep(pause)

    def _blame(self, fault: InstrumentError) -> None:
        """A time-out or a lost reference is the bench's. One changed setting may be a person's."""
        unit = self.point.route.source
        if isinstance(fault, NoSignal):
            self._lapse("The signal was missing")
        elif type(fault) is SettingsLost and unit and fault.instrument == unit:
            self._settings_lost += 1
            if self._settings_lost > 1:
                self._lapse(f"{unit} has lost its settings again")

    def _lapse(self, what: str) -> None:
        if self._lapsing:
            return
        self._lapses, self._lapsing = self._lapses + 1, True
        self.tell(events.UnitLapsed(f"{what} ({self.label}). That may be the unit's fault."))

    @property
    def notices(self) -> tuple[Notice, ...]:
        """One lapse may be a knock against the cable. More than one is a pattern."""
        lapses = [_INTERMITTENT] * (self._lapses > 1) + [_DROPPED_OUT] * (self._lapses > 0)
        generator = self.point.route.generator
        by_hand = [_BY_HAND] if generator and generator.manual else []
        return tuple(dict.fromkeys([*lapses, *self.warnings, *by_hand]))

    def evidence(self) -> tuple[Readings, Conditions]:
        """From the journal, so that what is judged is what is on record. Raises InputError."""
        stored = self.journal.readings(self.state.id)
        readings = Readings(
            stored.values, stored.sizes, stored.times, warnings=self.notices, on_for=self.on_for,
            traces=stored.traces,
        )  # fmt: skip
        return readings, self.point.as_applied(self.applied, self.today)

    def _enough(self) -> bool:
        """Asked before each block, so that a resumed run decides as this one would have."""
        if self.point.early_stop and self.blocks:
            with suppress(InputError), self.countdown.clock.interruptible():
                self.stopped = reason_to_stop(self.point.checks, *self.evidence()) or ""
        return bool(self.stopped)

    def _note(self, notices: Iterable[Notice]) -> None:
        for notice in notices:
            if not any(_same(notice, known) for known in self.warnings):
                self.warnings.append(notice)

    def _supersede(self) -> None:
        if not self._open:
            return
        self._open = False
        self._note([_REPEATED])
        if self.writer.supersede(self.state.id):
            self.tell(events.Superseded(f"Block {self.blocks + 1} of {self.label} does not count."))

    def _attempt(self) -> None:
        point, clock = self.point, self.countdown.clock
        names = point.instruments
        for name in names:
            self.bench.pool.connect(name)
        cycled = self.warm_up.note_power_cycles()
        if cycled == [point.route.source]:  # a power cut would have hit the meter too
            self._lapse(f"{point.route.source} alone has restarted")
        if self.warm_up.left(names):
            self.bench.switch_off(names)
            self.warm_up.wait(names)
        self.countdown.doing(self.label)
        self.applied = self.bench.set_up(point)
        if self._origin is None:
            self._origin = clock.monotonic()
        if point.route.source and self.on_for is None:
            self.on_for = self.warm_up.on_for(point.route.source)
        if point.settle:
            self.countdown.sleep(point.settle)
        self._note(departures(point, self.today, None, self.warm_up.on_for))
        self._note(self.room.departures(point))
        while self.blocks < point.conditions.blocks and not self._enough():
            self._block(self._origin)
            self.blocks += 1
            if self._faults:
                self._faults = 0
                self.tell(events.Recovered(f"Measuring again: {self.label}."))

    def _block(self, origin: float) -> None:
        point, clock, writer = self.point, self.countdown.clock, self.writer
        set_up = clock.now() - (clock.monotonic() - origin)
        block = writer.begin_block(self.state.id, self.blocks + 1, set_up, self.applied)
        self._open = True
        with self.bench.pool.talking(point.route.meter.name) as meter:
            for number in range(1, point.conditions.readings + 1):
                clock.check_stop()
                value = sound(meter.take_reading(), point.measurement.quantity)
                self._lapsing = False
                writer.reading(block, number, clock.now(), clock.monotonic() - origin, value)
        self._note(self.bench.verify(point))
        self._note(self.room.departures(point))
        writer.end_block(block, tuple(self.warnings[self._on_record :]))
        self._open, self._on_record = False, len(self.warnings)


def _same(notice: Notice, known: Notice) -> bool:
    """Of a room that is too warm for a whole point, the first temperature will do."""
    if notice.code == known.code == "ambient":
        return notice.voids_limits == known.voids_limits
    return notice == known
