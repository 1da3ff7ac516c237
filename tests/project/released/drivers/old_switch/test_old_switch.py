"""Tests of old_switch. None of them needs the instrument."""

from pathlib import Path

from guardband.api.testing import assert_conforms, assert_replays

HERE = Path(__file__).parent


def test_it_conforms_and_replays_its_transcripts() -> None:
    """Copy the transcripts of checks on a real instrument into this folder."""
    assert_conforms(HERE)
    for transcript in sorted(HERE.glob("*.jsonl")):
        assert_replays(HERE, transcript)
