"""A transcript as a test: it passes for the driver that made it, and for no changed one."""

import runpy
import shutil
from pathlib import Path

import pytest

from guardband.api.testing import assert_replays


@pytest.fixture
def traced(cli, scaffold):
    home = scaffold("counter", sequence=[("readings: 10", "readings: 3"), (", 1 MHz", "")])
    done = cli(
        "run", home / "sequence.yaml", "--station", home / "station.yaml", "--trace", "--json"
    )
    return Path(done.json["report"]).with_name("transcript.jsonl")


def test_a_runs_trace_replays_with_all_its_drivers_or_with_one(cli, traced):
    done = cli("driver", "replay", traced, "--station", "drivers/acme/station.yaml")
    assert (done.code, "as recorded (acme, agilent_33220a)" in done.out) == (0, True)
    done = cli("driver", "replay", traced, "--driver", "drivers/acme")
    assert (done.code, "as recorded (acme)" in done.out) == (0, True)
    done = cli("driver", "replay", traced, "--driver", "hp_34401a")
    assert (done.code, "no call that could be replayed" in done.err) == (2, True)


def test_a_changed_driver_fails_at_the_line_where_it_differs(cli, traced, scaffold):
    doubled = "\n    def take_reading(self): return 2 * super().take_reading()\n"
    changes = {
        "sends 'GATE 1.0' where the transcript has write 'GATE 1'": ("GATE %.6g", "GATE %.1f"),
        "where the transcript has write 'FUNC?'": ('self.expect("FUNC?", function)', "pass"),
        "take_reading() returns 2000.": ("", doubled),
    }
    for number, (said, change) in enumerate(changes.items()):
        home = scaffold("counter", f"changed{number}", driver=[change])
        done = cli("driver", "replay", traced, "--driver", home)
        assert (done.code, "transcript.jsonl, line " in done.out) == (1, True)
        assert said in done.out
        with pytest.raises(AssertionError, match="where the transcript has"):
            assert_replays(home, traced)


def test_the_scaffolds_test_replays_a_transcript_in_its_folder(cli, scaffold):
    transcript = cli("driver", "check", scaffold("switch"), "--json").json["transcript"]
    home = scaffold("switch", "changed", driver=[("ROUT:OPEN", "ROUTE:OPEN")])
    test = runpy.run_path(str(home / "test_acme.py"))[
        "test_it_conforms_and_replays_its_transcripts"
    ]
    shutil.copy(transcript, home)
    with pytest.raises(AssertionError, match="sends 'ROUTE:OPEN"):
        test()


def test_a_transcript_that_a_crash_cut_short_replays_as_far_as_it_goes(cli, traced):
    traced.write_bytes(traced.read_bytes()[: traced.stat().st_size * 2 // 3])
    assert cli("driver", "replay", traced, "--station", "drivers/acme/station.yaml").code == 0


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (None, "cannot be read"),
        ("", "no call that could be replayed"),
        ("a,b\n", "line 1: This is no line of a transcript"),
        ('{"time": 0, "instrument": "a", "event": "driver", "text": "[]"}\n', "damaged"),
    ],
)
def test_a_file_that_is_no_transcript_never_passes(cli, write, text, said):
    if text is not None:
        write("t.jsonl", text)
    done = cli("driver", "replay", "t.jsonl")
    assert (done.code, said in done.err) == (2, True)
