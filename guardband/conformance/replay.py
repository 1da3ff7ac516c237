"""A transcript as a test: the driver gets the recorded calls and replies, and must do as it did."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from guardband.clock import SimulatedClock
from guardband.config.document import Section
from guardband.conformance.playback import Differs, Playback, shown
from guardband.errors import GuardbandError, InputError
from guardband.instruments.datasheet import Datasheet, load_datasheet
from guardband.instruments.driver_loading import DriverContext, driver_class
from guardband.instruments.transcript import Event, decode_call, encode, read_transcript, settled
from guardband.plugins import Plugin, describe

_ENDS = ("return", "raise")


@dataclass
class Replayed:
    calls: int = 0
    drivers: set[str] = field(default_factory=set)
    difference: str = ""  # the first


def replay(path: Path, find: Callable[[str], Plugin | None]) -> Replayed:
    """`find` gives the driver of a name, or None for one that is to be left out."""
    outcome = Replayed()
    sheets: dict[Plugin, Datasheet] = {}
    for opening, events in _links(path):
        try:
            about = json.loads(opening.text)
            name, stated = str(about["driver"]), dict(about["setup"])
        except (ValueError, TypeError, KeyError, RecursionError):
            raise _damaged(path, opening) from None
        if (plugin := find(name)) is None:
            continue
        sheet = sheets[plugin] = sheets.get(plugin) or load_datasheet(plugin)
        setup = sheet.parse_setup(Section.from_data(stated, str(path)))
        clock = SimulatedClock(start=opening.time)
        playback = Playback(clock, opening.time, bool(about.get("on_serial_port")))
        clock.before_jump = playback.waits
        context = DriverContext(opening.instrument, sheet, setup, clock, playback)
        outcome.drivers.add(plugin.name)
        try:
            for _ in _replay_link(path, driver_class(plugin, sheet), context, opening, events):
                outcome.calls += 1
        except Differs as difference:
            outcome.difference = f"{path}, {difference}."
            return outcome
    if not outcome.calls:
        raise InputError(
            "It holds no call that could be replayed",
            "Name a file that 'driver check' or 'run --trace' wrote with this driver.",
            file=str(path),
        )
    return outcome


def _links(path: Path) -> Iterator[tuple[Event, list[Event]]]:
    """For each link, the event that names its driver, and all of its events."""

    def whole(events: list[Event]) -> Iterator[tuple[Event, list[Event]]]:
        return iter([(event, events) for event in events if event.kind == "driver"][:1])

    links: dict[str, list[Event]] = {}
    for event in read_transcript(path):
        if event.kind == "open":
            yield from whole(links.pop(event.instrument, []))
        elif event.kind != "close":
            links.setdefault(event.instrument, []).append(event)
    for events in links.values():
        yield from whole(events)


def _replay_link(
    path: Path, build: Any, context: DriverContext, opening: Event, events: list[Event]
) -> Iterator[None]:
    """Traffic between calls is not the driver's, and a call without an end was cut short."""
    playback: Playback = context.adapter
    playback.load(events[: events.index(opening)], opening)
    try:
        driver = build(context)
    except Exception as error:
        raise Differs(opening, f"the driver cannot be made: {describe(error)}") from error
    call: Event | None = None
    traffic: list[Event] = []
    for event in events:
        if event.kind == "call":
            call, traffic = event, []
        elif event.kind not in _ENDS:
            traffic.append(event)
        elif call is not None:
            if event.kind == "raise" and event.text.startswith(("Stopped:", "Cut:", "Keyboard")):
                return
            try:
                verb, arguments = decode_call(call.text)
            except (ValueError, TypeError, KeyError, RecursionError):
                raise _damaged(path, call) from None
            playback.load(traffic, event)
            _replay_call(driver, verb, arguments, playback, event)
            call = None
            yield


def _replay_call(
    driver: object, verb: str, arguments: list[object], playback: Playback, end: Event
) -> None:
    try:
        result = settled(getattr(driver, verb)(*arguments))
    except Exception as error:
        same = end.kind == "raise" and end.text.startswith(f"{type(error).__name__}:")
        said = error if isinstance(error, GuardbandError) else describe(error)
        did = f"raises {type(error).__name__} ({said})"
    else:
        same = end.kind == "return" and end.text == encode(result)
        did = f"returns {encode(result):.200}"
    if not same:
        raise Differs(end, f"{verb}() {did} where the transcript has {shown(end)}")
    playback.finish()


def _damaged(path: Path, event: Event) -> InputError:
    return InputError(f"This {event.kind} event is damaged", file=str(path), line=event.line)
