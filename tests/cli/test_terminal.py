"""The operator's prompts, and what is left on a screen of 80 by 24."""

import io

import pytest

from guardband.cli.terminal import Terminal
from guardband.clock import Clock
from guardband.config.quantity import parse_value
from guardband.sequencer.operator import NoOperator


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
