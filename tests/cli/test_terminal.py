"""The operator's prompts, and what is left on a screen of 80 by 24."""

import io
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.runs import sequence, station

from guardband.cli import table
from guardband.cli.terminal import Terminal
from guardband.clock import Clock
from guardband.config.quantity import parse_value
from guardband.sequencer.operator import NoOperator

WINDOW = os.terminal_size((80, 24))


@pytest.fixture
def typing(monkeypatch):
    def type_in(*lines):
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))

    return type_in


def test_a_question_has_no_default(typing):
    typing("", "maybe", "N")
    assert Terminal().choose("Is the case whole?", Clock(), ("yes", "no")) == "no"
    typing("")
    with pytest.raises(NoOperator):
        Terminal().choose("Is the case whole?", Clock(), ("yes", "no"))


@pytest.mark.parametrize(
    "typed",
    [("2 V", ""), ("", "two", "2 V", "y"), ("20 V", "2 V", ""), ("20 V", "no", "", "2 V", "")],
)
def test_a_typed_reading_counts_once_it_is_confirmed(typing, typed):
    typing(*typed)
    assert Terminal().enter("Read it", Clock(), lambda text: f"{parse_value(text, 'V'):g}") == "2"


@pytest.fixture
def on_screen(cli, monkeypatch):
    """What is left of both streams after a command, with a line for the shell's prompt."""

    def call(*args):
        with monkeypatch.context() as patch:
            patch.setattr("guardband.cli.screen.size", lambda stderr=False: WINDOW)
            patch.setattr("sys.stderr", both := io.StringIO())
            patch.setattr("sys.stdout", both)
            cli(*args)
        return both.getvalue().splitlines()

    return call


def test_a_long_run_ends_in_one_screen_with_its_failures_and_its_verdict(on_screen, write):
    frequencies = f"[{', '.join(f'{n} kHz' for n in range(1, 13))}]"
    write("q.yaml", sequence("name: Sweep", frequencies=frequencies))
    write("s.yaml", station(gen1="", gen2="offset: 35 ppm"))
    run = ("run", "q.yaml", "--station", "s.yaml", "--temperature", "23")
    lines = on_screen(*run)
    screen = lines[-23:]
    assert max(map(len, lines)) <= 80
    assert any(line.startswith("Sweep (") for line in screen)
    assert sum(line.endswith("  FAIL") for line in screen) >= 10
    assert not any(line.startswith(" ") for line in screen)
    assert screen[-3:] == [
        "gen1 (S1): PASS, but UNDECIDED on its record",  # it was not warm
        "gen2 (S2): FAIL",
        "Verdict: FAIL (12 failed, 12 passed)",
    ]
    whole = on_screen(*run, "--verbose")
    assert sum(line.endswith(("  FAIL", "  PASS")) for line in whole) == 24
    assert "--warm-since" in " ".join(whole)


def test_check_wraps_a_warning_with_its_remedy_and_a_pipe_is_never_fitted(
    on_screen, cli, write, monkeypatch
):
    write("q.yaml", sequence(limits="±0.1 ppm"))
    check = ("check", "q.yaml", "--station", "simulated")
    monkeypatch.setenv("LINES", "24")  # as any parent process that has loaded readline does
    warnings = cli(*check).err.splitlines()
    lines = on_screen(*check)
    assert min(map(len, warnings)) > 200
    assert max(map(len, lines)) <= 80
    assert " ".join(warnings) in " ".join(map(str.strip, lines))


FIGURES = ("-10.58 ± 0.38 ppm", "10 min 2 s", "1 kHz", "stability", "Žluťoučký", "±20 ppm")


@given(
    st.lists(
        st.lists(st.lists(st.sampled_from(FIGURES), max_size=3), min_size=4, max_size=4),
        min_size=1,
        max_size=4,
    ),
    st.integers(30, 100),
)
def test_a_table_fits_and_parts_no_word_or_figure(cells, width):
    rows = [["A", "B", "C", "D"], *([" with ".join(cell) for cell in row] for row in cells)]
    for row, lines in zip(cells, table.lay_out(rows, width)[1:], strict=True):
        assert all(len(line) <= width for line in lines)
        for piece in FIGURES:
            assert "\n".join(lines).count(piece) == sum(cell.count(piece) for cell in row)
