"""Before any waiting: is every instrument there, and does every connection carry a signal?"""

from collections.abc import Callable, Iterable
from functools import partial

from guardband.config.quantity import format_quantity
from guardband.config.sequence import Instruction
from guardband.errors import BadReply, InstrumentError, NoAnswer, SettingsLost
from guardband.journal import events
from guardband.journal.events import Listener
from guardband.plan.plan import Plan
from guardband.plan.point import Point
from guardband.plan.routes import Route
from guardband.plan.stage import Item
from guardband.plan.task import Task
from guardband.sequencer.bench import Bench
from guardband.sequencer.countdown import Countdown
from guardband.sequencer.readings import sound
from guardband.trace import number_of


def connect_all(bench: Bench, countdown: Countdown) -> dict[str, InstrumentError]:
    """Tries them all, so that one message can name everything that is missing."""
    problems = {}
    for name in bench.pool.environment.instruments:
        countdown.clock.check_stop()
        countdown.doing(f"Connecting to {name}")
        # A run that was killed can have left a reply unread.
        if problem := _twice(partial(bench.pool.connect, name), (BadReply,)):
            problems[name] = problem
    return problems


def find_signals(
    plan: Plan, items: Iterable[Item], bench: Bench, countdown: Countdown, tell: Listener
) -> dict[Route, InstrumentError]:
    """One quick reading over each connection that is used before the next instruction."""
    firsts: dict[Route, Point] = {}
    for item in items:
        if not isinstance(item, Task):
            firsts.setdefault(item.route, item)
        elif isinstance(item.action, Instruction):  # it may put a cable or an attenuator in place
            break
    order = list(firsts.values())
    if any(plan.station.shares(route.plug) for route in firsts):
        order.reverse()  # the cable then ends up on the generator that is measured first
    problems = {}
    for point in order:
        countdown.doing(f"Looking for a signal from {point.route}")
        if problem := _twice(
            partial(_glance, point, bench, tell), (BadReply, NoAnswer, SettingsLost)
        ):
            problem.cause = f"{point.route}: {problem.cause}"
            problems[point.route] = problem
    bench.switch_off()
    return problems


def _glance(point: Point, bench: Bench, tell: Listener) -> None:
    try:
        bench.set_up(point, point.glance())
        with bench.pool.talking(point.route.meter.name) as meter:
            reading = number_of(sound(meter.take_reading(), point.measurement.quantity))
    except InstrumentError:
        bench.forget(point)
        raise
    shown = format_quantity(reading, point.measurement.unit, 6)
    tell(events.SignalFound(f"There is a signal from {point.route}: {shown}."))


def _twice(
    action: Callable[[], None], passing: tuple[type[InstrumentError], ...]
) -> InstrumentError | None:
    """Somebody is still watching, so only a fault that may pass gets a second try."""
    try:
        try:
            action()
        except passing:
            action()
    except InstrumentError as fault:
        return fault
    return None
