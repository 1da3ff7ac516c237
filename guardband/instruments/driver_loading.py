"""From a station's entry to a connected driver. Importing this does not import VISA."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, cast

from pydantic import AfterValidator, Field

from guardband.clock import Clock
from guardband.config.fields import Seconds, StrictModel, Text
from guardband.errors import GuardbandError, InputError, InstrumentError
from guardband.instruments.datasheet import Datasheet, Setup
from guardband.instruments.roles import ROLES, Driver
from guardband.plugins import Plugin, describe

Trace = Callable[[str, str, str], None]
"""Gets the instrument's name, one of open, write, read, timeout and close, and the text."""


def _check_timeout(seconds: float) -> float:
    if not 0.001 <= seconds <= 600:
        raise InputError("A timeout lies between 1 ms and 10 min", "It need not cover the gate.")
    return seconds


def _check_adapter(resource: str) -> str:
    if not resource.upper().startswith(("PRLGX-TCPIP", "PRLGX-ASRL")) or "::" not in resource:
        raise InputError(
            f"'{resource}' is not the address of a Prologix adapter",
            "Write it like PRLGX-TCPIP::HOST::1234::INTFC or PRLGX-ASRL::/dev/ttyUSB0::INTFC.",
        )
    return resource


class LinkOptions(StrictModel):
    timeout: Annotated[Seconds, AfterValidator(_check_timeout)] = Field(
        5.0, description="How long an answer may take. It need not cover the gate."
    )
    backend: Text = Field(
        "auto", description="auto, py (pyvisa-py), ivi (a vendor's VISA) or a VISA library's path."
    )
    adapter: Annotated[Text, AfterValidator(_check_adapter)] | None = Field(
        None, description="The Prologix adapter that a GPIB address is behind."
    )


@dataclass(frozen=True, slots=True)
class DriverContext:
    """The one argument of a driver's constructor."""

    name: str  # in the station file
    datasheet: Datasheet
    setup: Setup
    clock: Clock  # all waiting goes through it
    adapter: Any  # an open pymeasure Adapter; None for an instrument that needs no resource


def driver_class(plugin: Plugin, datasheet: Datasheet) -> Callable[[DriverContext], Driver]:
    """The class in the plugin's driver.py, which must have every method of its role."""
    found: Any = plugin.load(cast(Any, Driver), "driver")
    missing = {name for name in dir(ROLES[datasheet.role]) if name[0] != "_"} - set(dir(found))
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
) -> Driver:
    """Connect, and send nothing yet: only `identify` shows whether anybody is there."""
    build = driver_class(plugin, datasheet)
    adapter = None
    if resource is not None:
        from guardband.instruments.adapter import Connection

        adapter = Connection(name, resource, link, clock, trace)
    try:
        return build(DriverContext(name, datasheet, setup, clock, adapter))
    except BaseException as error:
        if adapter is not None:
            adapter.close()
        if isinstance(error, GuardbandError) or not isinstance(error, Exception):
            raise
        raise InstrumentError(f"The driver of '{name}' failed: {describe(error)}") from error
