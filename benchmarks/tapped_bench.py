"""Twins in real time behind a wiretap: a witness that outlives the process under test."""

import select
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from guardband.clock import Clock
from guardband.instruments.station import load_station
from guardband.simulation.bench import SimulatedBench

_STATION = """\
instruments:
  counter: {{driver: agilent_53131a, timebase_error: 0.2 ppm, {counter}}}
  gen1: {{driver: agilent_33220a, wired_to: {inputs}, {gen1}}}
"""
_SCOPE = "  scope: {{driver: keysight_dsox1102g, {scope}}}\n"


class Wiretap:
    """Passes lines between clients and one twin, and keeps them."""

    def __init__(self, resource: str) -> None:
        self.lines: list[tuple[str, str]] = []  # ">" to the twin, "<" from it
        self.delay = 0.0  # of each command
        self._target = ("127.0.0.1", int(resource.split("::")[2]))
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._closed = False
        self._clients: list[threading.Thread] = []
        self.resource = f"TCPIP::127.0.0.1::{self._listener.getsockname()[1]}::SOCKET"
        self._thread = threading.Thread(target=self._accept, daemon=True)
        self._thread.start()

    def readings(self, start: int = 0) -> list[float]:
        return [
            float(reply.split(";")[0])
            for (_, asked), (way, reply) in pairwise(self.lines[start:])
            if "FETC" in asked and way == "<"
        ]

    def wait_until_idle(self) -> None:
        for client in self._clients:
            client.join(10)

    def close(self) -> None:
        self._closed = True
        self._thread.join()
        self._listener.close()

    def _accept(self) -> None:
        while not self._closed:
            if select.select([self._listener], [], [], 0.02)[0]:
                client = self._listener.accept()[0]
                self._clients.append(
                    threading.Thread(target=self._pass, args=(client,), daemon=True)
                )
                self._clients[-1].start()

    def _pass(self, client: socket.socket) -> None:
        with suppress(OSError), client, socket.create_connection(self._target) as twin:
            held = {client: b"", twin: b""}
            for end in held:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while data := (source := select.select([twin, client], [], [])[0][0]).recv(65536):
                *whole, held[source] = (held[source] + data).split(b"\n")
                way = ">" if source is client else "<"
                self.lines += [(way, line.decode(errors="replace")) for line in whole]
                if source is client and self.delay:
                    time.sleep(self.delay)
                (twin if source is client else client).sendall(data)


@dataclass
class TappedBench:
    station: Path  # reaches the twins as it would real instruments
    twins: SimulatedBench
    counter: Wiretap
    generator: Wiretap


@contextmanager
def tapped_bench(
    folder: Path, generator: str = "serial: SIM-1", scope: bool = False
) -> Iterator[TappedBench]:
    layout, inputs = _STATION + _SCOPE * scope, "[counter.1, scope.1]" if scope else "counter.1"
    served, station = folder / "twins.yaml", folder / "station.yaml"
    simulated = dict.fromkeys(("counter", "scope"), "simulate: yes")
    text = layout.format(inputs=inputs, gen1=f"simulate: {{{generator}}}", **simulated)
    served.write_text(text, encoding="utf-8")
    with ExitStack() as held:
        twins = held.enter_context(SimulatedBench(load_station(str(served)), Clock(), 7200))
        taps = {name: Wiretap(resource) for name, resource in twins.resources.items()}
        for tap in taps.values():
            held.callback(tap.close)
        resources = {name: f"resource: '{tap.resource}'" for name, tap in taps.items()}
        station.write_text(layout.format(inputs=inputs, **resources), encoding="utf-8")
        yield TappedBench(station, twins, taps["counter"], taps["gen1"])
