import pytest
from support.twins import errors, generator, rig, station, twin

HERTZ = b"+1.0000000000000E+03\n"


def fault(kind, duration=None):
    return [{"kind": kind, "at": "100 s", **({"for": duration} if duration else {})}]


def struck(start, kind, duration=None, **options):
    """A generator that was switched on and connected to, just after its fault began."""
    bench = start(gen=generator(faults=fault(kind, duration), serial="A"), options=options)
    link = bench.socket("gen")
    assert bench.exchange(link, b"*CLS;APPL:SIN 1000,1,0;:FREQ?\n") == HERTZ
    bench.clock.sleep(101)
    return bench, link


def test_a_time_out_swallows_one_reply(start):
    bench, link = struck(start, "timeout")
    assert [bench.exchange(link, b"FREQ?\n") for _ in range(2)] == [b"", HERTZ]


def test_a_long_time_out_swallows_commands_too(start):
    bench, link = struck(start, "timeout", "1 min")
    assert bench.exchange(link, b"OUTP OFF\nFREQ?\n") == b""
    bench.clock.sleep(60)
    assert bench.exchange(link, b"OUTP?\n") == b"1\n"


def test_a_late_reply_would_be_taken_for_the_next_answer(start):
    bench, link = struck(start, "late_reply")
    assert bench.exchange(link, b"FREQ?\n") == b""
    assert bench.exchange(link, b"OUTP?\n") == HERTZ + b"1\n"


def test_a_garbled_reply_is_no_number(start):
    bench, link = struck(start, "garbled")
    with pytest.raises(ValueError, match="could not convert"):
        float(bench.exchange(link, b"FREQ?\n"))
    assert bench.exchange(link, b"FREQ?\n") == HERTZ


def is_cut(bench, link):
    try:
        link.sendall(b"*IDN?\n")
        bench.clock.sleep(0)
        return link.recv(100) == b""
    except ConnectionError:
        return True


def test_a_dropped_connection_comes_back_with_the_settings_kept(start):
    bench, link = struck(start, "disconnect", "1 min")
    assert is_cut(bench, link)
    bench.clock.sleep(60)
    assert bench["gen"].query("OUTP?;*ESR?") == "1;+0"


def test_a_power_cycle_loses_the_settings_and_the_warmth(start):
    bench, link = struck(start, "power_cycle")
    assert is_cut(bench, link)
    assert bench["gen"].query("OUTP?;*ESR?") == "0;+128"
    bench["gen"].write("APPL:SIN 1 MHZ,1,0")
    assert float(bench["counter"].query("READ?")) == pytest.approx(1e6 + 2, abs=0.1)


def test_another_unit_answers_after_a_swap_and_after_resuming(start):
    bench, link = struck(start, "swapped")
    assert is_cut(bench, link)
    resumed = start(
        gen=generator(faults=fault("swapped") + fault("garbled"), serial="A"),
        options={"run_time": 200, "attempt": 1},
    )
    for each, power_on in ((bench, "+128"), (resumed, "+0")):
        assert each["gen"].query("*ESR?;*IDN?").startswith(f"{power_on};Agilent")
        assert each["gen"].query("*IDN?").split(",")[2] == "A-B"


def test_the_signal_comes_back(start):
    bench, _ = struck(start, "no_signal", "1 min")
    bench["counter"].write("*RST")
    assert bench.reading(patience=50) is None
    assert bench.reading(patience=50) == pytest.approx(1000, rel=1e-5)


def test_a_stuck_output_stays_on_to_the_end():
    loaded = station(gen=generator(faults=fault("stuck_output")), counter=twin("agilent_53131a"))
    with rig(loaded) as bench:
        assert bench["gen"].query("OUTP ON;OUTP OFF;OUTP?;OUTP ON") == "0"
        bench.clock.sleep(100)
        assert bench["gen"].query("OUTP OFF;*RST;OUTP?") == "1"
    assert bench.bench.output_is_on("gen")


@pytest.mark.parametrize(
    ("source", "reading", "code"), [(":AUTO ON", 1e6 - 2, 2010), (" EXT", None, 2009)]
)
def test_a_lost_reference_stops_the_counter_or_changes_its_readings(start, source, reading, code):
    keys = {"reference": "external", "timebase_error": "1 ppb"}
    counter = twin("agilent_53131a", {"faults": fault("reference_lost")}, **keys)
    bench = start(gen=generator(), counter=counter)
    bench["gen"].write("APPL:SIN 1 MHZ,1,0")
    bench["counter"].write(f"*RST;:FREQ:ARM:STOP:TIM 60;:ROSC:SOUR{source}")
    assert bench.reading(patience=60.001) == pytest.approx(1e6, abs=0.1)
    assert bench.reading(patience=200) == (reading and pytest.approx(reading, abs=0.1))
    bench["counter"].write(":INIT")
    assert errors(bench["counter"].query) == [code]
