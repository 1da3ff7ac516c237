import math

import allantools
import numpy as np
import pytest
from support.twins import generator

from guardband.simulation.oscillator import Oscillator
from guardband.simulation.truth import OscillatorTruth


def oscillator(**truth):
    return Oscillator(OscillatorTruth(**truth), 3600, np.random.default_rng(5))


def readings(rig, frequency, count):
    rig["gen"].write(f"OUTP:LOAD INF;:APPL:SIN {frequency},1,0")
    rig["counter"].write("*RST;:FREQ:ARM:STOP:TIM 1;:INP:COUP DC;:EVEN:LEV 0")
    return np.array(rig["counter"].query(";".join([":READ?"] * count)).split(";"), float)


# From the tables of a real 33220A on a 53131A, measured at Brno University of Technology.
@pytest.mark.parametrize(("frequency", "real"), [(30, 3.22e-7), (1e3, 7.87e-10), (20e6, 5.98e-10)])
def test_short_term_stability_is_near_that_of_a_real_unit(start, frequency, real):
    blocks = readings(start(gen=generator(offset="-10.3 ppm")), frequency, 600).reshape(10, 60)
    assert real / 3 < np.ptp(blocks, axis=1).mean() / frequency / 60 < real * 3
    assert blocks.mean() / frequency - 1 == pytest.approx(-10.3e-6, abs=0.7e-6)


def test_trigger_noise_is_that_of_the_data_sheets_formula(start):
    # 9.00e-6 for 1 mV of noise on a 1 Vpp sine of 50 Hz; the twin has the typical 350 µV.
    scatter = readings(start(gen=generator(voltage_noise="0 V")), 50, 600).std() / 50
    assert scatter == pytest.approx(9.00e-6 * 0.35, rel=0.1)


@pytest.mark.parametrize(
    ("truth", "expected"),
    [
        ({"white_noise": 1e-8}, [1e-8, 1e-8 / math.sqrt(10), 1e-9]),
        ({"flicker_noise": 1e-8}, [1e-8] * 3),
        ({"drift": 1e-9}, [1e-9 * tau / math.sqrt(2) for tau in (1, 10, 100)]),
    ],
)
def test_each_kind_of_noise_has_its_allan_deviation(truth, expected):
    errors = oscillator(**truth).errors(3600, 1.0, 20_000)
    deviations = allantools.oadev(errors, data_type="freq", taus=[1, 10, 100])[1]
    assert deviations == pytest.approx(expected, rel=0.15)


def test_the_offset_is_true_from_the_end_of_the_warm_up():
    errors = oscillator(offset=1e-5, warm_up_drift=2e-6).errors(0, 1.0, 4000)
    assert errors[0] == pytest.approx(1.2e-5, rel=1e-3)
    assert (np.diff(errors[:3600]) < 0).all()
    assert (errors[3600:] == 1e-5).all()


def test_one_gate_at_a_time_gives_the_same_as_many_at_once():
    truth = {"warm_up_drift": 2e-6, "white_noise": 1e-8, "flicker_noise": 1e-8}
    single = oscillator(**truth)
    one_by_one = [single.error(start, start + 2) for start in range(3590, 3610, 2)]
    assert one_by_one == pytest.approx(oscillator(**truth).errors(3590, 2, 10), abs=1e-15)


def test_readings_follow_from_the_seed_and_the_attempt_alone(start):
    def run(pauses=1, **keys):
        rig = start(gen=generator(), **keys)
        rig["gen"].write("APPL:SIN 1 MHZ,1,0")
        rig["counter"].write("*RST;:FREQ:ARM:STOP:TIM 1")
        taken = []
        for _ in range(20):
            rig["counter"].write(":INIT")
            for _ in range(pauses):
                rig.clock.sleep(1 / pauses)
            taken.append(rig["counter"].query(":FETC?"))
        return taken

    first = run()
    assert first == run() == run(pauses=8)
    assert run(seed=2) != first != run(options={"attempt": 1})
