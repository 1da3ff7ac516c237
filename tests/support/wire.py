"""Instruments at the far end of a wire: a scripted one, and a bench of twins with their drivers."""

import socket
import threading
from contextlib import contextmanager, suppress

from guardband.clock import SimulatedClock
from guardband.config.document import Section
from guardband.instruments.datasheet import load_datasheet
from guardband.instruments.driver_loading import open_driver
from guardband.instruments.link_options import LinkOptions
from guardband.instruments.measurement import Signal
from guardband.instruments.station import read_station
from guardband.plugins import Plugins
from guardband.simulation.bench import SimulatedBench

HANG_UP = object()


def sheet_of(driver):
    return load_datasheet(Plugins().driver(driver))


def setup_of(sheet, **keys):
    return sheet.parse_setup(Section.from_data(keys, "station.yaml"))


@contextmanager
def scripted(answer):
    """Serves one client on loopback. `answer(line)` gives bytes, None for silence, or HANG_UP."""

    def serve():
        with suppress(OSError), listener.accept()[0] as client, client.makefile("rb") as lines:
            for line in lines:
                reply = answer(line.decode().rstrip("\n"))
                if reply is HANG_UP:
                    return
                client.sendall(reply or b"")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield f"TCPIP::127.0.0.1::{listener.getsockname()[1]}::SOCKET"


class Rig:
    """Initialised drivers by name. `sent` holds every command as (instrument, text)."""

    def __init__(self, station, twins, clock):
        self.station, self.twins, self.clock = station, twins, clock
        self.drivers, self.sent, self._to_restore = {}, [], {}

    def __getitem__(self, name):
        if name not in self.drivers:
            self.open(name).identify()
            self.drivers[name].initialise()
        return self.drivers[name]

    def open(self, name, resource=None, **link):
        if name in self.drivers:
            self.drivers[name].close()
        unit = self.station.instruments[name]
        resource, options = resource or self.twins.resources[name], LinkOptions(**link)
        self.drivers[name] = open_driver(
            unit.plugin,
            name,
            unit.datasheet,
            unit.setup,
            resource,
            options,
            self.clock,
            self._note,
            self._to_restore.setdefault(name, {}),
        )
        return self.drivers[name]

    def _note(self, name, kind, text):
        if kind == "write":
            self.sent.append((name, text))

    def set_up(self, quantity, generator="gen", meter="meter", input="1", measure=(), **settings):
        """Get ready to measure the generator at these settings, as a sequence would."""
        source, sheet = (self.station.instruments[name].datasheet for name in (generator, meter))
        impedance = sheet.choose_impedance(quantity, dict(measure), source.signal(settings))
        settings = {**source.matching_load(impedance), **settings}
        measurement = sheet.plan(quantity, input, dict(measure), source.signal(settings))
        self[generator].apply(settings)
        self[meter].configure(measurement)
        self[generator].switch_output(True)
        return measurement


@contextmanager
def rig(folder=None, **instruments):
    for entry in instruments.values():
        entry.setdefault("simulate", "yes")
    plugins = {"drivers": str(folder)} if folder else {}
    keys = {"instruments": instruments, "plugins": plugins}
    station = read_station(Section.from_data(keys, "station.yaml"))
    clock = SimulatedClock()
    with SimulatedBench(station, clock, warm_for=86400) as twins:
        bench = Rig(station, twins, clock)
        try:
            yield bench
        finally:
            for driver in bench.drivers.values():
                driver.close()


def pair(meter="agilent_53131a", generator="agilent_33220a", truth=(), faults=(), **meter_keys):
    """One generator, `gen`, on input 1 of one meter, `meter`. Neither has a frequency error."""
    own = {"offset": "0 ppm"} if meter != "hp_34401a" else {}
    return rig(
        meter={"driver": meter, "simulate": {**own, "faults": list(faults)}} | meter_keys,
        gen={
            "driver": generator,
            "wired_to": "meter.1",
            "simulate": {"offset": "0 ppm", **dict(truth)},
        },
    )


def sine(frequency, amplitude=1.0, **more):
    return Signal(frequency=frequency, amplitude=amplitude, **more)
