"""The link, against a scripted socket: the traps of pyvisa-py, and missing back ends."""

import socket
import sys

import pytest
import pyvisa
from support.stand_ins import load_anew
from support.wire import HANG_UP, scripted

from guardband.clock import Clock
from guardband.config.document import Section
from guardband.errors import BadReply, InputError, InstrumentError, NoAnswer
from guardband.instruments.adapter import LONGEST_REPLY, Connection
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.visa import Unusable


def link(resource, trace=None, **options):
    return Connection("unit", resource, LinkOptions(**options), Clock(), trace)


def ask(connection, query):
    connection.write(query)
    return connection.read()


def test_the_traffic_is_traced_and_replies_are_utf8():
    trace = []
    with scripted(lambda line: "Žluťoučký\r\n".encode()) as resource:
        connection = link(resource, lambda *entry: trace.append(entry))
        assert ask(connection, "*IDN?") == "Žluťoučký"
        connection.close()
        connection.close()
    assert trace == [
        ("unit", "open", resource),
        ("unit", "write", "*IDN?"),
        ("unit", "read", "Žluťoučký"),
        ("unit", "close", ""),
    ]


def test_nagles_algorithm_is_off():
    with scripted(lambda line: None) as resource:
        connection = link(resource)
        assert connection._transport.resource.get_visa_attribute(
            pyvisa.constants.VI_ATTR_TCPIP_NODELAY
        )
        connection.close()


def test_a_late_reply_is_never_read_but_an_output_can_still_be_switched_off():
    script = {"FREQ?": None, "OUTP 0": b"+1.0E+03\n"}  # the first reply comes one message late
    heard = []
    with scripted(lambda line: heard.append(line) or script.get(line, HANG_UP)) as resource:
        connection = link(resource, timeout=0.02)
        with pytest.raises(NoAnswer, match=r"No answer from 'unit' at TCPIP.* to FREQ\? in 20 ms"):
            ask(connection, "FREQ?")
        connection.write("OUTP 0")
        with pytest.raises(NoAnswer, match="out of step"):
            connection.read()
        late = connection._transport.resource
        late.timeout = 10_000
        assert late.read() == "+1.0E+03"
        connection.close()
    assert heard == ["FREQ?", "OUTP 0"]


def test_a_peer_that_hangs_up_is_noticed_without_waiting_for_the_time_out():
    with scripted(lambda line: HANG_UP) as resource:
        connection = link(resource, timeout=600)
        with pytest.raises(NoAnswer, match="No connection to 'unit'"):
            ask(connection, "*IDN?")
        with pytest.raises(ConnectionError):  # unmended, this spins for ever
            connection._transport.resource.clear()
        connection.close()


def test_a_port_that_nobody_listens_on():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        resource = f"TCPIP::127.0.0.1::{reserved.getsockname()[1]}::SOCKET"
        with pytest.raises(NoAnswer, match="switched on and connected"):
            ask(link(resource, timeout=1), "*IDN?")


@pytest.mark.parametrize(
    "reply",
    [b"+1.0\x15~E+03\n", b"+1.0\xffE+03\n", b"\x001\n", b"1" * (LONGEST_REPLY + 1)],
    ids=["control", "not utf-8", "nul", "endless"],
)
def test_a_garbled_reply_ends_the_conversation(reply):
    with scripted(lambda line: reply) as resource:
        connection = link(resource)
        with pytest.raises(BadReply, match="garbled"):
            ask(connection, "FREQ?")
        with pytest.raises(NoAnswer, match="out of step"):
            connection.read()
        connection.close()


def test_text_cannot_smuggle_in_a_second_command():
    with scripted(lambda line: None) as resource:
        connection = link(resource)
        with pytest.raises(InstrumentError, match="line break"):
            connection.write("DISP:TEXT 'a'\nOUTP ON")
        connection.close()


@pytest.mark.parametrize(
    ("resource", "packages", "remedy"),
    [
        ("GPIB0::3::INSTR", ("gpib", "gpib_ctypes"), "linux-gpib.*gpib-ctypes.*Prologix"),
        ("USB0::2391::1031::X::INSTR", ("usb",), "pip install pyusb"),
    ],
)
def test_a_missing_back_end_says_what_to_install(monkeypatch, resource, packages, remedy):
    for package in packages:
        monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ImportError):
        load_anew(monkeypatch, packages[0])
    with pytest.raises(Unusable, match=f"Cannot open 'unit'.*no back end.*{remedy}"):
        link(resource, backend="py")


def test_a_missing_visa_library_says_what_to_install(tmp_path):
    with pytest.raises(Unusable, match="Keysight IO Libraries or NI-VISA"):
        link("GPIB0::3::INSTR", backend=str(tmp_path / "visa64.dll"))


@pytest.mark.parametrize("address", ["counter on the shelf", "TCPIP::127.0.0.1::PORT::SOCKET"])
def test_an_address_that_is_none(address):
    with pytest.raises(Unusable, match=r"not a VISA address.*GPIB0::3::INSTR"):
        link(address, backend="py")


def test_only_gpib_can_be_behind_an_adapter():
    with pytest.raises(Unusable, match="no GPIB address"):
        link("TCPIP::127.0.0.1::1::SOCKET", adapter="PRLGX-TCPIP::127.0.0.1::1::INTFC")


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [({"timeout": "0 s"}, "between 1 ms and 10 min"), ({"adapter": "COM3"}, "PRLGX-ASRL")],
)
def test_bad_link_options(keys, complaint):
    with pytest.raises(InputError, match=complaint):
        Section.from_data(keys, "station.yaml").parse(LinkOptions)
