"""A lot's record as it may leave the building: no instrument's address, nothing of another lot.

It works on the record, before any document is made, so that no format can be forgotten.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, Protocol, TypeVar, cast

from guardband.errors import Notice
from guardband.journal.identity import key
from guardband.journal.run import Run
from guardband.report.dossier import Dossier, Lot

T = TypeVar("T")

WITHHELD = "[withheld]"
_VISA = (
    r"(?:\b(?:PRLGX-)?(?:TCPIP|GPIB|USB|ASRL|VXI|PXI|VICP)[^\s:]*::|\bvisa://)"
    r"(?:[^\s,;'\"(){}]|,\d)*[\w\]]"
)
_PLACE = r"(?<![\w.])\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?(?!\.?\d)|/dev/[^\s:,;'\"]*\w|\bCOM\d+\b"
_ENTRY = re.compile(r"\b(?:resource|adapter)[\"']?\s*:\s+[\"']?([^\n,#}\"']+)", re.IGNORECASE)
_HOST = re.compile(r"(?:(?:TCPIP|VICP)\d*\s*::\s*|://(?:[^\s/@]*@)?)(\[[^\]]+]|[\w.-]+)", re.I)
_RUN = re.compile(r"\b\d{8}-\d{6}-[0-9a-f]{6}\b")
_MAY_NAME_LOTS = {"reason", "condition", "text", "broken", "chain", "bars", "remarks"}
_PROSE = {"message", "cause", *_MAY_NAME_LOTS}  # the fields in which a plain word may be a host
_KEPT = {"files", "logo"}  # files are redacted as they are packed: old keys rest on their text
_ELSEWHERE = "It did not pass an inspection outside this lot."


class Redact(Protocol):
    def __call__(self, record: T, /) -> T: ...


def unchanged(record: T, /) -> T:
    return record


class Redaction:
    def __init__(self, lot: Lot, all_lots: Iterable[str]) -> None:
        self._runs = set(lot.runs)
        shown = {key(lot.name), *(key(unit.serial) for unit in lot.units)}
        shown |= {key(i.name) for run in lot.runs.values() for i in run.instruments}
        addresses = {a for run in lot.runs.values() for a in _addresses(run) if key(a) not in shown}
        plain = {address for address in addresses if address.isalpha() or address.isdigit()}
        others = {name for name in all_lots if name and key(name) not in shown}
        short = {name for name in others if len(name) < 3}  # it would hit every "2 ppm"
        self._anywhere = re.compile(f"{_VISA}|{_words(addresses - plain)}", re.IGNORECASE)
        self._in_prose = re.compile(f"{_PLACE}|{_words(plain)}", re.IGNORECASE)
        self._lots = re.compile(f"{_words(others - short)}|(?<=lot ){_words(short)}", re.IGNORECASE)
        self._done: dict[int, tuple[object, object]] = {}  # many units may share one run

    def __call__(self, record: T, /) -> T:
        return cast(T, self._redacted(record, ""))

    def file(self, text: str) -> str:
        """Of YAML, which must still run."""
        text = re.sub(_PLACE, "withheld", self._anywhere.sub("withheld", text))
        return re.sub(r"(?m)(?<!\S)#.*", lambda comment: self._text(comment[0], "reason"), text)

    def _text(self, text: str, field: str) -> str:
        text = self._anywhere.sub(WITHHELD, text)
        if field in _PROSE:
            text = self._in_prose.sub(WITHHELD, text)
            text = _RUN.sub(lambda run: run[0] if run[0] in self._runs else WITHHELD, text)
        return self._lots.sub(WITHHELD, text) if field in _MAY_NAME_LOTS else text

    def _redacted(self, value: Any, field: str) -> Any:
        if field in _KEPT:
            return value
        if type(value) is str:
            return self._text(value, field)
        if isinstance(value, list | tuple):
            return type(value)(self._redacted(each, field) for each in value)
        if isinstance(value, dict):
            return {name: self._redacted(each, field) for name, each in value.items()}
        if not is_dataclass(value):
            return value
        if id(value) not in self._done:
            own = self._within_lot(value)
            parts = {f.name: self._redacted(getattr(own, f.name), f.name) for f in fields(own)}
            self._done[id(value)] = value, replace(own, **parts)
        return self._done[id(value)][1]

    def _within_lot(self, value: Any) -> Any:
        if isinstance(value, Dossier):
            elsewhere = tuple(each for each in value.record.elsewhere if each.run in self._runs)
            runs = {name: run for name, run in value.runs.items() if name in self._runs}
            return replace(value, record=replace(value.record, elsewhere=elsewhere), runs=runs)
        if isinstance(value, Notice) and value.code == "chain_broken":
            return replace(value, message=self._lots.sub(WITHHELD, value.message))
        foreign = isinstance(value, Notice) and set(_RUN.findall(value.message)) - self._runs
        if foreign and value.code == "failed_elsewhere":
            return replace(value, message=_ELSEWHERE)
        return value


def _addresses(run: Run) -> Iterator[str]:
    """Whole, and the hosts and ports in them. Those in the station file's comments count too."""
    station = run.header.files.get(run.header.station_file, "")
    found = [*_ENTRY.findall(station), *(instrument.resource for instrument in run.instruments)]
    text = "\n".join([station, *found])
    hosts = [host.strip("[].") for host in _HOST.findall(text)]
    names = [host.partition(".")[0] for host in hosts if not host[:1].isdigit()]
    yield from filter(None, map(str.strip, (*found, *hosts, *names, *re.findall(_PLACE, text))))


def _words(words: Iterable[str]) -> str:
    choices = "|".join(map(re.escape, sorted(words, key=len, reverse=True)))
    return rf"(?<![\w-])(?:{choices})(?![\w-])" if choices else "(?!)"
