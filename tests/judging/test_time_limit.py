"""An evaluator that hangs costs its own result, and no more."""

import _thread
import threading
import time
from dataclasses import replace

import pytest

from guardband.api.evaluator import Evaluator
from guardband.errors import InputError
from guardband.judging import time_limit
from guardband.judging.point import judge_point
from tests.support.judging import conditions, in_blocks, notices, prepared

TOLD, READINGS = conditions(), in_blocks([1000.0, 1000.001])
SOUND = prepared(TOLD, use="frequency_error", limits="±20 ppm")


def doing(action, **entry):
    class Stuck(Evaluator):
        def evaluate(self, readings, conditions):
            action()

    return replace(prepared(TOLD, use="limit", limits="none", **entry), evaluator=Stuck())


def spin(ended):
    try:
        while True:
            try:  # noqa: SIM105
                sum(range(100))
            except Exception:
                pass
    finally:
        ended.set()


def test_a_blocked_evaluator_is_left_behind_and_the_next_is_judged():
    release = threading.Event()
    (hung,), (sound,) = judge_point(
        [doing(release.wait, time_limit="50 ms"), SOUND], READINGS, TOLD
    )
    release.set()
    assert (hung.verdict, sound.verdict) == ("error", "pass")
    assert "within 0.05 s" in notices(hung)["evaluator_hung"]


def test_an_endless_loop_is_ended():
    ended = threading.Event()
    (result,) = doing(lambda: spin(ended), time_limit="0.2 s").run(READINGS, TOLD)
    assert result.verdict == "error"
    assert ended.wait(20)


def test_each_hang_in_a_row_halves_the_wait():
    check = doing(lambda: time.sleep(0.5), time_limit="1 ms")
    waits = []
    for _ in range(9):
        waits.append(time_limit.usual_limit(check.evaluator, READINGS))
        check.run(READINGS, TOLD)
    assert (waits[:3], waits[-1]) == ([120, 60, 30], 1)
    assert time_limit.usual_limit(SOUND.evaluator, READINGS) == 120


def test_ctrl_c_breaks_into_the_wait():
    ended = threading.Event()

    def interrupt_and_spin():
        _thread.interrupt_main()
        while True:
            ended.wait(0.01)

    with pytest.raises(KeyboardInterrupt):
        doing(interrupt_and_spin).run(READINGS, TOLD)
    assert SOUND.run(READINGS, TOLD)[0].verdict == "pass"


def test_the_limit_is_a_time_and_no_part_of_the_requirement():
    entry = {"use": "frequency_error", "limits": "±20 ppm"}
    assert prepared(TOLD, **entry, time_limit="10 min").meaning == SOUND.meaning
    with pytest.raises(InputError, match="time_limit"):
        prepared(TOLD, **entry, time_limit="0 s")
