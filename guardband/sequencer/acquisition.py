"""The readings of one point, block by block. A block counts only if nothing went wrong in it."""

import math
from dataclasses import dataclass, field
from numbers import Real

from guardband.config.quantity import format_duration
from guardband.errors import BadReply, InstrumentError, NoSignal, Notice
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.journal.progress import PointState
from guardband.journal.run import Applied
from guardband.journal.writer import RunWriter
from guardband.plan.point import Point
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.warm_up import WarmUp

_BACK_OFF = (1.0, 3.0, 9.0, 27.0, 60.0)  # the last is kept for all further tries
_NO_DATA = 9.9e37  # SCPI's codes for infinity and not-a-number start here

_REPEATED = Notice(
    "repeated",
    "This measurement was interrupted, and the unfinished block was taken again. "
    "The run's events say why.",
)
_DROPPED_OUT = Notice(
    "dropped_out",
    "The signal was missing for a while, and the result is from the blocks in which it was there. "
    "If the bench was not at fault, the generator drops out.",
)


@dataclass
class Acquisition:
    bench: Bench
    warm_up: WarmUp
    countdown: Countdown
    writer: RunWriter
    tell: Listener
    point: Point
    state: PointState
    label: str
    applied: Applied = field(default_factory=dict)
    warnings: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._done = self.state.blocks_done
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
                if isinstance(fault, NoSignal):
                    self.warnings.append(_DROPPED_OUT)
                pause = _BACK_OFF[min(self._faults, len(_BACK_OFF) - 1)]
                self._faults += 1
                again = f"try {self._faults + 1} of {retries + 1} in {format_duration(pause)}"
                self.tell(events.Fault(f"{fault.cause.rstrip('.')} ({self.label}; {again})."))
                self._supersede()
                self.countdown.clock.sleep(pause)

    def _supersede(self) -> None:
        if not self._open:
            return
        self._open = False
        self.warnings.append(_REPEATED)
        if self.writer.supersede(self.state.id):
            self.tell(events.Superseded(f"Block {self._done + 1} of {self.label} does not count."))

    def _attempt(self) -> None:
        point, clock = self.point, self.countdown.clock
        names = point.instruments
        for name in names:
            self.bench.pool.connect(name)
        self.warm_up.note_power_cycles()
        if self.warm_up.left(names):
            self.bench.switch_off(names)
            self.warm_up.wait(names)
        self.countdown.doing(self.label)
        self.applied = self.bench.set_up(point)
        if self._origin is None:
            self._origin = clock.monotonic()
        if point.settle:
            clock.sleep(point.settle)
        self.warnings += self.warm_up.warnings(names)
        while self._done < point.conditions.blocks:
            self._block(self._origin)
            self._done += 1
            if self._faults:
                self._faults = 0
                self.tell(events.Recovered(f"Measuring again: {self.label}."))

    def _block(self, origin: float) -> None:
        point, clock, writer = self.point, self.countdown.clock, self.writer
        set_up = clock.now() - (clock.monotonic() - origin)
        block = writer.begin_block(self.state.id, self._done + 1, set_up, self.applied)
        self._open = True
        with self.bench.pool.talking(point.route.meter.name) as meter:
            for number in range(1, point.conditions.readings + 1):
                clock.check_stop()
                value = _sound(meter.take_reading())
                writer.reading(block, number, clock.now(), clock.monotonic() - origin, value)
        self.bench.verify(point)
        writer.end_block(block)
        self._open = False


def _sound(reading: object) -> float:
    """A user's driver may pass on whatever its instrument said."""
    if (
        not isinstance(reading, Real)
        or not math.isfinite(reading)
        or abs(float(reading)) >= _NO_DATA
    ):
        raise BadReply(f"{reading!r:.40} is not a reading")
    return float(reading)
