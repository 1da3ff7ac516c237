"""What is peculiar to one bus."""

import socket
import threading
import time
from contextlib import suppress

import pytest
import pyvisa
from pyvisa.constants import StatusCode
from pyvisa_py import tcpip
from pyvisa_py.protocols import rpc
from support.buses import bus, needs_pty
from support.twins import generator, rig, station
from support.wire import pair, scripted

from guardband.config.document import Section
from guardband.errors import BadReply, InputError, NoAnswer
from guardband.instruments.ieee_block import block_data
from guardband.instruments.link_options import LinkNeeds, LinkOptions
from guardband.instruments.visa import Unusable
from guardband.simulation import prologix

IDENTITY = "Agilent Technologies,33220A,"


def ask(connection, query):
    connection.write(query)
    return connection.read()


def parsed(model, **keys):
    return Section.from_data(keys, "file.yaml").parse(model)


@pytest.fixture
def twins(stack):
    return stack.enter_context(rig(station(gen=generator(None), other=generator(None))))


@pytest.fixture
def on(stack, twins):
    """The bus of this kind, and the generator's address on it."""

    def call(kind, **quirks):
        served = stack.enter_context(bus(kind))
        return served, served.plug(twins.bench.resources["gen"], **quirks)

    return call


@pytest.fixture
def peer(stack):
    """The address of a socket whose one client is given to `behave`, in a thread."""

    def call(behave):
        def serve():
            with suppress(OSError), listener.accept()[0] as client:
                behave(client)

        listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        threading.Thread(target=serve, daemon=True).start()
        return f"TCPIP::127.0.0.1::{listener.getsockname()[1]}::SOCKET"

    return call


def test_a_reply_that_trickles_on_for_ever_is_a_time_out(link, peer):
    def trickle(client):
        while client.send(b"1"):
            time.sleep(0.005)

    with pytest.raises(NoAnswer, match="No answer"):
        ask(link(peer(trickle), timeout=0.3), "FREQ?")


def test_a_peer_that_takes_no_more_cannot_hold_a_write(link, peer, stack):
    over = threading.Event()
    stack.callback(over.set)
    connection = link(peer(lambda client: over.wait()), timeout=0.1)
    with pytest.raises(NoAnswer, match="takes no more data"):
        connection.write_bytes(bytes(1 << 25))
    with pytest.raises(NoAnswer):
        connection.write("OUTP OFF")


def test_binary_traffic_is_traced(link, stack):
    trace = []
    resource = stack.enter_context(scripted(lambda line: b"#12\xff\n\n"))
    connection = link(resource, lambda _, *event: trace.append(event))
    connection.write_bytes(b"\x01\n")
    assert list(connection.read_binary_values(3, -1, "u1")) == [255, 10]
    assert trace[1:] == [("write_bytes", "010a"), ("read_bytes", "233132ff0a0a")]


def test_a_block_that_would_fill_the_memory_is_refused(link, stack):
    connection = link(stack.enter_context(scripted(lambda line: b"#9999999999\n")))
    connection.write("DATA?")
    with pytest.raises(BadReply, match="garbled"):
        connection.read_bytes(-1)


@pytest.mark.parametrize("reply", [b"1,2\n", b"#0ab\n", b"#31", b"#14abc", b"#12ab;#12cd\n"])
def test_what_is_not_one_block(reply):
    with pytest.raises(BadReply, match="not one whole block"):
        block_data(reply)


def test_a_driver_chooses_the_terminations(link, peer):
    resource = peer(lambda client: client.sendall(client.recv(99).hex().encode() + b"\r"))
    needs = parsed(LinkNeeds, write_termination="CRLF", read_termination="cr")
    assert ask(link(resource, needs=needs), "A") == "410d0a"


@pytest.mark.parametrize("place", ["__new__", "open_resource"])
def test_a_broken_visa_is_not_blamed_on_the_instrument(link, monkeypatch, stack, place):
    def broken(*_, **__):
        raise pyvisa.VisaIOError(StatusCode.error_library_not_found)

    monkeypatch.setattr(pyvisa.ResourceManager, place, broken)
    with pytest.raises(Unusable, match=r"part of the vendor's VISA is missing.*Repair VISA"):
        link("GPIB0::3::INSTR")


def test_an_error_that_ends_the_run_is_not_blamed_for_a_dead_link(link, stack):
    connection = link(stack.enter_context(scripted(lambda line: None)))
    connection.close()
    try:
        raise OSError(28, "No space left on device")
    except OSError:
        with pytest.raises(NoAnswer, match="the link is closed"):
            connection.write("OUTP OFF")


def test_a_gateway_is_found_through_its_port_mapper(link, on, monkeypatch):
    (bridge,) = on("vxi11")[0].bridges
    monkeypatch.setattr(rpc, "PMAP_PORT", bridge.port)
    assert ask(link("TCPIP::127.0.0.1::gpib0,10::INSTR"), "*IDN?").startswith(IDENTITY)
    assert (bridge.devices, bridge.instrument.clears) == (["gpib0,10"], 1)


def test_a_vxi11_device_that_refuses_a_clear_is_drained(link, on):
    _, address = on("vxi11", refuses_clear=True)
    link(address).write("FREQ?")
    assert ask(link(address), "*IDN?").startswith(IDENTITY)


@pytest.mark.parametrize("kind", ["vxi11", "hislip"])
def test_a_closed_peer_is_noticed_without_waiting_for_the_time_out(link, on, kind):
    served, address = on(kind)
    connection = link(address, timeout=600)
    served.bridges[0].answer = lambda client: (client.recv(9999), served.bridges[0].cut())
    with pytest.raises(NoAnswer, match=r"No connection.*closed the connection"):
        ask(connection, "*IDN?")


def test_closing_a_dead_vxi11_link_says_goodbye_and_awaits_no_answer(link, on, monkeypatch):
    served, address = on("vxi11")
    connection, (bridge,) = link(address, timeout=0.05), served.bridges
    bridge.frozen = True
    with pytest.raises(NoAnswer):
        connection.read()
    waits = []
    monkeypatch.setattr(rpc, "_recvrecord", lambda *given, **_: waits.append(given))
    connection.close()
    bridge.pump()
    assert (bridge.calls[-1], waits) == (23, [])


def test_hislip_that_prefers_overlap_works_and_prints_nothing(link, on, capsys):
    connection = link(on("hislip", prefers_overlap=True)[1], timeout=5)
    connection.write("FREQ 2000")
    assert float(ask(connection, "FREQ?")) == 2000
    assert capsys.readouterr().out == ""


def test_a_usb_write_may_take_as_long_as_a_reply(link, on):
    served, address = on("usb")
    link(address, timeout=7).write("*RST")
    assert served.library.write_waits == {7000}


def test_a_usb_device_that_is_not_there(link, on):
    with pytest.raises(NoAnswer, match=r"No device found.*serial number.*udev"):
        link(on("usb")[1].replace("SIM0", "SIM9"))


@needs_pty
def test_a_serial_port_is_set_by_the_driver_and_then_by_the_station(link, on):
    import termios

    served, address = on("serial")
    needs = parsed(LinkNeeds, serial_port={"baud_rate": "4800", "stop_bits": "2"})

    def line(**keys):
        connection = link(address, needs=needs, **keys)
        assert connection.on_serial_port
        assert ask(connection, "*IDN?").startswith(IDENTITY)
        _, _, flags, _, speed, *_ = termios.tcgetattr(served.bridges[0].near)
        return speed, flags & (termios.CSTOPB | termios.CRTSCTS)

    assert line() == (termios.B4800, termios.CSTOPB)
    stated = {"baud_rate": 19200, "flow_control": "rts_cts"}
    assert line(serial_port=stated) == (termios.B19200, termios.CSTOPB | termios.CRTSCTS)


@needs_pty
def test_the_shipped_drivers_for_rs232_measure_over_it(stack):
    import termios

    bench = stack.enter_context(pair("hp_34401a", "juntek_jds6600"))
    served = stack.enter_context(bus("serial"))
    served.keep_up_with(bench.clock)
    for name, keys in served.serve(bench.twins).items():
        bench.open(name, **keys, timeout=20).identify()
        bench[name].initialise()
    bench.set_up("ac_voltage", frequency=1e3, amplitude=2.0)
    bench.clock.sleep(1)
    assert bench["meter"].take_reading() == pytest.approx(0.5**0.5, rel=0.05)
    lines = [termios.tcgetattr(bridge.near) for bridge in served.bridges]
    assert [(line[4], line[2] & termios.CSTOPB) for line in lines] == [
        (termios.B9600, termios.CSTOPB),
        (termios.B115200, 0),
    ]


@needs_pty
def test_a_serial_converter_that_is_pulled_out(link, on):
    served, address = on("serial")
    connection = link(address, timeout=600)
    served.bridges[0].unplug()
    with pytest.raises(NoAnswer, match=r"No connection.*9600 baud, 8N1"):
        ask(connection, "*IDN?")


@needs_pty
def test_a_serial_port_that_is_not_there(link, tmp_path):
    with pytest.raises(NoAnswer, match=r"No such file.*this is its port"):
        link(f"ASRL{tmp_path}/ttyUSB0::INSTR")


@pytest.mark.parametrize(
    ("sheet", "resource", "keys", "complaint"),
    [
        ({"serial_port": "no"}, "asrl3::instr", {}, "takes no commands over a serial port"),
        ({}, "GPIB0::3::INSTR", {"serial_port": {"baud_rate": "300"}}, "has no effect"),
        ({}, "ASRL3::INSTR", {"serial_port": {"stop_bits": "3"}}, "stop_bits"),
        ({}, "ASRL3::INSTR", {"serial_port": {"baud": "300"}}, "baud_rate"),
    ],
)
def test_serial_settings_that_cannot_work(sheet, resource, keys, complaint):
    with pytest.raises(InputError, match=complaint):
        parsed(LinkNeeds, **sheet).check(resource, parsed(LinkOptions, **keys), "X1")


def test_a_prologix_adapter_stores_no_address_even_after_a_power_up(
    link, twins, stack, monkeypatch
):
    stored, adapters, obey = [], [], prologix.Adapter._command

    def note(adapter, name, *values):
        adapters.append(adapter)
        if values and name != "savecfg" and adapter._settings["savecfg"]:
            stored.append(name)
        obey(adapter, name, *values)

    monkeypatch.setattr(prologix.Adapter, "_command", note)
    keys = stack.enter_context(bus("prologix")).serve(twins.bench).values()
    for _ in range(2):
        for connection in (links := [link(**each) for each in keys]) * 3:
            assert ask(connection, "SYST:ERR?").startswith("+0")
        for connection in links:
            connection.close()
        adapters[-1]._settings["savecfg"] = 1
    # These six are pyvisa-py's, and go out before anything of ours can.
    assert stored == ["mode", "auto", "read_tmo_ms", "eos", "eoi", "eot_enable"] * 2


def test_firmware_without_savecfg_does_not_speak_for_the_instrument(
    link, twins, stack, monkeypatch
):
    monkeypatch.delitem(prologix._SETTINGS, "savecfg")
    keys = stack.enter_context(bus("prologix")).serve(twins.bench)
    assert ask(link(**keys["gen"]), "*IDN?").startswith(IDENTITY)


def test_binary_data_pass_a_prologix_adapter_unchanged(link, twins, stack, monkeypatch):
    written = []
    monkeypatch.setattr(prologix.Adapter, "_write", lambda _, data: written.append(data))
    connection = link(**stack.enter_context(bus("prologix")).serve(twins.bench)["gen"])
    for data in (sent := [b"++\x1b\n\x00", b"#11\r\n"]):
        connection.write_bytes(data)
    twins.clock.sleep(0)
    assert written == sent


def test_a_silent_adapter_is_told_from_a_silent_instrument(link, stack):
    place = stack.enter_context(scripted(lambda line: None)).replace("SOCKET", "INTFC")
    with pytest.raises(NoAnswer, match=r"Prologix adapter at .* does not answer.*one connection"):
        link("GPIB0::3::INSTR", adapter=f"PRLGX-{place}", timeout=0.05)


def test_a_socket_that_never_connects_is_put_in_words(link, monkeypatch):
    monkeypatch.setattr(tcpip.TCPIPSocketSession, "_connect", lambda _: StatusCode.error_timeout)
    monkeypatch.setattr(tcpip.TCPIPSocketSession, "close", lambda _: None)
    with pytest.raises(NoAnswer, match=r"SOCKET: timed out\. Check"):
        link("TCPIP::127.0.0.1::1::SOCKET")
