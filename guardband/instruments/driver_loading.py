"""From a station's entry to a connected driver. Importing this does not import VISA."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, cast

from guardband.clock import Clock
from guardband.errors import GuardbandError, InstrumentError
from guardband.instruments.datasheet import Datasheet, Setup
from guardband.instruments.link_options import LinkOptions, Trace
from guardband.instruments.roles import Driver
from guardband.plugins import Plugin, describe


@dataclass(frozen=True, slots=True)
class DriverContext:
    """The one argument of a driver's constructor."""

    name: str  # in the station file
    datasheet: Datasheet
    setup: Setup
    clock: Clock  # all waiting goes through it
    adapter: Any  # an open pymeasure Adapter; None for an instrument that needs no resource
    # What `close` has to put back, by name. It outlasts a link that breaks before it can.
    to_restore: dict[str, str] = field(default_factory=dict)


def driver_class(plugin: Plugin, datasheet: Datasheet) -> Callable[[DriverContext], Driver]:
    """The class in the plugin's driver.py, which must have every method of its role."""
    found: Any = plugin.load(cast(Any, Driver), "driver")
    missing = {name for role in datasheet.protocols for name in dir(role) if name[0] != "_"}
    missing -= set(dir(found))
    missing.update(getattr(found, "__abstractmethods__", ()))
    if missing:
        raise plugin.broken(
            f"lacks {' and '.join(sorted(missing))}, which a {datasheet.role} needs"
        )
    return cast(Callable[[DriverContext], Driver], found)


def open_driver(
    plugin: Plugin,
    name: str,
    datasheet: Datasheet,
    setup: Setup,
    resource: str | None,
    link: LinkOptions,
    clock: Clock,
    trace: Trace | None = None,
    to_restore: dict[str, str] | None = None,
) -> Driver:
    """Connect, and send nothing yet: only `identify` shows whether anybody is there."""
    build = driver_class(plugin, datasheet)
    adapter = None
    if resource is not None:
        from guardband.instruments.adapter import Connection

        adapter = Connection(name, resource, link, clock, trace, datasheet.link)
    try:
        undo = {} if to_restore is None else to_restore
        return build(DriverContext(name, datasheet, setup, clock, adapter, undo))
    except BaseException as error:
        if adapter is not None:
            adapter.close()
        if isinstance(error, GuardbandError) or not isinstance(error, Exception):
            raise
        raise InstrumentError(f"The driver of '{name}' failed: {describe(error)}") from error
