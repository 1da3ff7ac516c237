"""Closing a dead link can take seconds, during which no output may be on."""

from support.runs import fault, run, sequence, station

from guardband.instruments.adapter import Connection
from guardband.sequencer.driver_pool import DriverPool


def test_outputs_go_off_before_a_dead_link_is_closed(tmp_path, monkeypatch):
    pools, on_at_close = [], []
    start, close, failure = DriverPool.__init__, Connection.close, Connection._failure

    def note_pool(pool, *given):
        start(pool, *given)
        pools.append(pool)

    def stop_too(connection, error):
        pools[0].environment.clock.request_stop("Ctrl-C was pressed")
        return failure(connection, error)

    def note_output(connection):
        if connection._transport is not None and connection._out_of_step:
            on_at_close.append(pools[0].environment.twins.output_is_on("gen1"))
        close(connection)

    monkeypatch.setattr(DriverPool, "__init__", note_pool)
    monkeypatch.setattr(Connection, "_failure", stop_too)
    monkeypatch.setattr(Connection, "close", note_output)
    run(tmp_path, sequence(), station(counter=fault("timeout", 10)))
    assert on_at_close == [False]
