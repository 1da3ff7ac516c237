"""The hooks that are at work once a station is named."""

import time
from collections.abc import Generator, Iterator
from contextlib import ExitStack
from pathlib import Path

import pytest

from guardband.config.moments import past_moment
from guardband.errors import GuardbandError
from guardband.instruments.station import load_station
from guardband.journal.run import Inspection
from guardband.pytest_plugin.display import TerminalDisplay
from guardband.pytest_plugin.fixture import Bench
from guardband.pytest_plugin.items import SequenceFile
from guardband.pytest_plugin.outcome import Record
from guardband.workflow.answers import text
from guardband.workflow.open_bench import open_bench
from guardband.workflow.options import Options
from guardband.workflow.planning import variant
from guardband.workflow.signals import stop_on_signals

_BENCH = pytest.StashKey[Bench]()


def register(config: pytest.Config) -> None:
    if config.getoption("dist", "no") != "no":
        raise pytest.UsageError("A bench measures one thing at a time. Leave out -n, or give -n 0.")
    try:
        plugin = StationPlugin(config)
    except GuardbandError as error:
        raise pytest.UsageError(str(error)) from None
    config.pluginmanager.register(plugin, "guardband-station")
    if config.getoption("htmlpath", None):
        from guardband.pytest_plugin.html import HtmlColumns

        config.pluginmanager.register(HtmlColumns(plugin.record), "guardband-html")


class StationPlugin:
    def __init__(self, config: pytest.Config) -> None:
        self.station = load_station(config.getoption("guardband_station"))
        self.record = Record(self.station.name, self.station.simulated, TerminalDisplay(config))
        warm_since = config.getoption("guardband_warm_since")
        self.variant = variant(
            config.getoption("guardband_param"), config.getoption("guardband_early_stop")
        )
        self.options = Options(
            out=config.invocation_params.dir / (config.getoption("guardband_out") or "results"),
            inspection=Inspection(operator=text(config.getoption("guardband_operator") or "")),
            warm_since=None if warm_since is None else past_moment(warm_since, time.time()),
            keep_going=config.getoption("guardband_keep_going"),
            allow_overdue=config.getoption("guardband_allow_overdue"),
        )

    def pytest_report_header(self) -> str:
        return f"station: {self.station.name}"

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> SequenceFile | None:
        named = parent.session.isinitpath(file_path) or file_path.name.startswith("test_")
        if not named or file_path.suffix.lower() not in (".yaml", ".yml"):
            return None
        return SequenceFile.from_parent(
            parent,
            path=file_path,
            station=self.station,
            options=self.options,
            record=self.record,
            variant=self.variant,
        )

    def bench(self, item: pytest.Item) -> Iterator[Bench]:
        try:
            with ExitStack() as signals, open_bench(self.station) as pool:
                clock = pool.environment.clock
                signals.enter_context(stop_on_signals(clock))  # until the outputs are off
                self.record.simulated |= bool(pool.environment.simulated)
                item.stash[_BENCH] = Bench(
                    pool, item, self.record.display, self.options.allow_overdue
                )
                yield item.stash[_BENCH]
        except GuardbandError as error:
            if _BENCH in item.stash:  # an output could not be switched off
                self.record.alarms.append(str(error))
                item.session.shouldstop = str(error)
            problem = str(error)
        else:
            if clock.stop_reason:
                item.session.shouldstop = clock.stop_reason
            return
        pytest.fail(problem, pytrace=False)

    @pytest.hookimpl(wrapper=True)
    def pytest_pyfunc_call(self, pyfuncitem: pytest.Function) -> Generator[None, object, object]:
        """A signal breaks into a hand-written test at once, but never into its switch-off."""
        if _BENCH not in pyfuncitem.stash:
            return (yield)
        with pyfuncitem.stash[_BENCH].clock.interruptible():
            return (yield)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for report in self.record.reports:
            terminalreporter.write_sep("-", f"guardband report: {report}")
        if self.record.simulated:
            terminalreporter.write_line("SIMULATED: no real instrument was measured.", yellow=True)
        for alarm in self.record.alarms:
            terminalreporter.write_line(alarm, red=True, bold=True)
