"""The private parts of pyvisa-py that pyvisa_py_mends.py relies on. Mends pass over a lost one."""

import socket
from operator import attrgetter

import pytest
import pyvisa
from support.buses import bus
from support.wire import scripted


@pytest.mark.parametrize(
    ("kind", "part", "expected"),
    [
        ("socket", "interface", socket.socket),
        ("vxi11", "interface.sock", socket.socket),
        ("hislip", "interface._sync", socket.socket),
        ("hislip", "interface.async_device_clear.__name__", str),
        ("usb", "interface.usb_dev.default_timeout", int),
        ("prologix", "interface", socket.socket),
        ("prologix", "plus_plus_read", bool),
    ],
)
def test_each_is_where_we_reach_for_it(stack, kind, part, expected):
    address = stack.enter_context(bus(kind)).plug(stack.enter_context(scripted(lambda line: None)))
    if kind == "prologix":
        address = f"PRLGX-{address.replace('SOCKET', 'INTFC')}"
    with pyvisa.ResourceManager("@py").open_resource(address) as opened:
        assert type(attrgetter(part)(opened.visalib.sessions[opened.session])) is expected
