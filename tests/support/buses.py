"""Every bus that the manual offers, in front of twins or of a scripted instrument."""

import sys
from contextlib import ExitStack, closing, contextmanager

import pytest
from support.bridges import Hislip, SerialLine, Vxi11
from support.stand_ins import LinuxGpib, Usb

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")

_BRIDGES = {"vxi11": Vxi11, "hislip": Hislip, "serial": SerialLine}
_STAND_INS = {"usb": Usb, "gpib": LinuxGpib}

DIRECT = ["socket", "vxi11", "hislip", "usb", "gpib", pytest.param("serial", marks=needs_pty)]
BUSES = [*DIRECT, "prologix", pytest.param("prologix-usb", marks=needs_pty)]


class Bus:
    def __init__(self, kind, patch, stack):
        self.kind, self.bridges, self._stack = kind, [], stack
        if kind in _STAND_INS:
            self.library = stack.enter_context(closing(_STAND_INS[kind](patch)))

    def plug(self, resource, **quirks):
        """The address on this bus of the instrument that listens at `resource`."""
        if self.kind in _STAND_INS:
            return self.library.plug(resource)
        if self.kind in _BRIDGES:
            return self._bridge(_BRIDGES[self.kind](resource, **quirks)).address
        return resource

    def serve(self, bench):
        """For each twin, its keys in a station file."""
        if not self.kind.startswith("prologix"):
            return {
                name: {"resource": self.plug(bench.serve(name, self.kind)), "backend": "py"}
                for name in bench.resources
            }
        addresses = dict(enumerate(bench.resources, 1))
        adapter = bench.serve_prologix(addresses)
        if self.kind == "prologix-usb":
            adapter = f"PRLGX-ASRL::{self._bridge(SerialLine(adapter)).path}::INTFC"
        return {
            name: {"resource": f"GPIB0::{number}::INSTR", "adapter": adapter}
            for number, name in addresses.items()
        }

    def keep_up_with(self, clock):
        """What is on its way through a bridge must arrive before simulated time jumps."""
        catch_up = clock.before_jump

        def before_jump():
            for bridge in self.bridges:
                bridge.pump()
            catch_up()

        clock.before_jump = before_jump

    def _bridge(self, bridge):
        self.bridges.append(self._stack.enter_context(bridge))
        return bridge


@contextmanager
def bus(kind):
    with pytest.MonkeyPatch.context() as patch, ExitStack() as stack:
        yield Bus(kind, patch, stack)
