"""What is done only for speed changes no result."""

import dataclasses
import sys
import threading

import pytest
from jinja2 import DictLoader, Environment

from guardband import frozen
from guardband.config.document import Section
from guardband.instruments.measurement import Signal
from guardband.judging import head_start
from guardband.judging.check import prepare_check
from guardband.plugins import Plugins
from guardband.report.compiled import Compiled
from guardband.uncertainty.decision import DecisionRule
from tests.support.judging import conditions, in_blocks, prepared


def test_only_evaluators_that_are_no_more_than_their_options_are_shared():
    made, plugins, told = {}, Plugins(), conditions(readings=100, blocks=1)

    def check(**entry):
        return prepare_check(Section.from_data(entry, ""), plugins, told, DecisionRule(), (), made)

    narrow, wide = (check(use="limit", limits=f"±{width} Hz") for width in (1, 2))
    assert narrow.evaluator is wide.evaluator
    assert (narrow.limits.max, wide.limits.max) == (1001, 1002)
    assert check(use="limit", nominal="2 kHz", limits="±1 Hz").limits.max == 2001
    first, second = (check(use="drift", limits=f"±{rate} ppm/h") for rate in (1, 2))
    assert first.evaluator is not second.evaluator  # it reads its limits too


def test_a_copy_is_that_of_dataclasses():
    signal = Signal("square", 1e3, load=50.0)
    assert frozen.replace(signal, load=None) == dataclasses.replace(signal, load=None)
    with pytest.raises(TypeError):
        frozen.replace(signal, laod=None)


def test_only_a_long_wait_imports_ahead_and_an_evaluator_waits_for_that(monkeypatch):
    release, loaded = threading.Event(), []
    monkeypatch.setattr(head_start, "_loading", [])
    monkeypatch.setattr(head_start, "_load", lambda: loaded.append(release.wait(10)))
    head_start.use_wait(0.1)
    assert not head_start._loading
    head_start.use_wait(2.0)
    head_start.use_wait(2.0)
    threading.Timer(0.05, release.set).start()
    prepared(conditions(), use="limit", limits="±1 Hz").run(in_blocks([1000.0]), conditions())
    assert loaded == [True]


def test_a_compiled_template_that_is_stale_damaged_or_not_storable_costs_no_page(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    monkeypatch.setattr(sys, "pycache_prefix", None)
    (source := tmp_path / "page.py").touch()

    def page(text):
        pages = Environment(loader=DictLoader({"a": text}), bytecode_cache=Compiled(str(source)))
        return pages.get_template("a").render()

    assert page("{{ 1 + 1 }}") == "2"  # there is no folder yet
    (folder := tmp_path / "__pycache__").mkdir()
    assert [page("{{ 1 + 1 }}"), page("{{ 1 + 2 }}")] == ["2", "3"]
    (kept,) = folder.iterdir()
    kept.write_bytes(kept.read_bytes()[:30])
    assert page("{{ 1 + 2 }}") == "3"
