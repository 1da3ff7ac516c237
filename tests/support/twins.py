"""Simulated benches for tests, reached as any other program would reach them."""

import socket
from contextlib import ExitStack, contextmanager

import pyvisa

from guardband.clock import SimulatedClock
from guardband.config.document import Section
from guardband.instruments.pyvisa_py_mends import Mends
from guardband.instruments.station import read_station
from guardband.simulation.bench import SimulatedBench

NOT_A_NUMBER = 9.91e37


def station(seed=1, **instruments):
    data = {"simulation": {"seed": seed}, "instruments": instruments}
    return read_station(Section.from_data(data, "station.yaml"))


def twin(driver, simulate=None, **keys):
    return {"driver": driver, "simulate": simulate or "yes", **keys}


def generator(wired_to="counter.1", driver="agilent_33220a", **simulate):
    return twin(driver, simulate, wired_to=wired_to)


def ask(instrument, message):
    """Run a message on a twin that is on no bench, letting time pass while it waits."""
    running = instrument.execute(message)
    try:
        while True:
            instrument.run_until(next(running))
    except StopIteration as done:
        return done.value


def errors(query):
    """The codes in the error queue, which this empties."""
    codes = []
    while code := int(query("SYST:ERR?").split(",")[0]):
        codes.append(code)
    return codes


class Rig:
    def __init__(self, bench, clock, stack):
        self.bench, self.clock, self._stack = bench, clock, stack
        self._open = {}

    def __getitem__(self, name):
        if name not in self._open:
            self._open[name] = self.open(self.bench.resources[name])
        return self._open[name]

    def open(self, resource):
        manager = pyvisa.ResourceManager("@py")
        opened = manager.open_resource(resource, read_termination="\n", write_termination="\n")
        opened.timeout = 20_000
        Mends(opened, 20)  # or on Windows, Nagle's algorithm holds a write back while time runs on
        return self._stack.enter_context(opened)

    def socket(self, resource):
        _, host, port, _ = self.bench.resources.get(resource, resource).split("::")
        return self._stack.enter_context(socket.create_connection((host, int(port)), timeout=20))

    def exchange(self, link, data):
        """All that comes back, which is known at once: the twins have had their turn."""
        link.sendall(data)
        self.clock.sleep(0)
        link.settimeout(0.05)
        try:
            return link.recv(65536)
        except TimeoutError:
            return b""

    def reading(self, name="counter", patience=30):
        """One reading, or None if none comes."""
        meter = self[name]
        meter.write("*CLS;:INIT;*OPC")
        self.clock.sleep(patience)
        if int(meter.query("*ESR?")) & 1:
            return float(meter.query("FETC?"))
        meter.write("ABOR")
        return None


@contextmanager
def rig(loaded, warm_for=3600, **options):
    clock = SimulatedClock()
    with SimulatedBench(loaded, clock, warm_for, **options) as bench, ExitStack() as stack:
        yield Rig(bench, clock, stack)
