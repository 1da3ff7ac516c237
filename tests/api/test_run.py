"""docs/python.md."""

import os
import re
import signal
from pathlib import Path

import pytest
from support.runs import fault, files, sequence, station

from guardband import __version__
from guardband.api.run import InputError, events, open_run, run


def test_a_script_gets_what_the_command_prints_and_prints_nothing(cli, capsys):
    done = run("inspection", station="simulated", lot="L-14", temperature=23, humidity=45)
    assert capsys.readouterr() == ("", "")
    assert done.verdict == "fail"
    assert done.results[0].value == done["results"][0]["value"]
    assert done.results[0].point.generator == "gen1"
    assert (done.inspection.temperature, done.inspection.humidity) == (23, 0.45)
    assert open_run(done.name, out="results").report.is_file()
    assert done == cli("report", done.name, "--json").json
    with pytest.raises(AttributeError, match="verdict"):
        _ = done.verdikt


def test_a_bad_file_or_option_raises(tmp_path):
    with pytest.raises(InputError, match=r"line 1.*warm_up"):
        run(*files(tmp_path, sequence("warmup: 1 h"), station()), out=tmp_path)
    with pytest.raises(InputError, match="temperature"):
        run("inspection", "simulated", out=tmp_path, temperature=300)
    with pytest.raises(InputError, match="needs an operator"):
        run("manual", "simulated-manual", out=tmp_path, unattended=True)


def test_trouble_on_the_bench_is_a_run_in_error(tmp_path):
    paths = files(tmp_path, sequence(), station(fault("disconnect", 0, 99999)))
    done = run(*paths, out=tmp_path, serial={"gen1": "S1"})
    assert (done.verdict, done.status) == ("error", "not_started")
    assert "counter" in done.reason


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_winds_the_run_up_and_then_reaches_the_script(tmp_path):
    def press(event):
        if isinstance(event, events.WarmingUp):
            os.kill(os.getpid(), signal.SIGINT)

    paths = files(tmp_path, sequence("warm_up: 1 h"), station(head="simulation: {speed: 20}"))
    with pytest.raises(KeyboardInterrupt):
        run(*paths, out=tmp_path, listeners=[press])
    stopped = open_run(out=tmp_path)
    assert (stopped.status, stopped.events[-1].code) == ("interrupted", "outputs_off")


def test_version(cli):
    assert cli("--version").out == f"guardband {__version__}\n"


def test_the_pages_examples_run(cli, capsys):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, {})
    assert capsys.readouterr().out.count("gen1 [") == 3


def test_a_parameter_may_be_a_map(tmp_path):
    text = sequence("parameters: {limits: spec}", limits="$limits")
    given = {"limits": {"min": "-1 ppm", "max": 2e-6}}
    done = run(*files(tmp_path, text, station()), out=tmp_path, param=given)
    assert done.results[0].limits == {"min": pytest.approx(-1e-6), "max": 2e-6}


def test_a_flag_as_text_means_what_it_says(tmp_path):
    paths = files(tmp_path, sequence(), station(gen1="dead: yes"))
    assert run(*paths, out=tmp_path, keep_going="no").status == "not_started"
    assert run(*paths, out=tmp_path, keep_going="yes").status == "finished"
    with pytest.raises(InputError, match=r"early_stop.*neither on nor off"):
        run(*paths, out=tmp_path, early_stop="never")
