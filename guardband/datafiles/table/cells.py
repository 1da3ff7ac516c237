"""Lines into cells, and what kind of thing a cell holds.

Nothing here depends on which digits are written, so all of it also works on a *shape*: a line
or a cell with every digit turned into 1. A million lines have only a few shapes.
"""

import csv
import re
from enum import Enum
from functools import lru_cache

from guardband.config.number import split_number, tidy
from guardband.config.units import parse_unit
from guardband.errors import InputError

Line = tuple[int, str]  # its number and its text

CHARACTERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
QUOTE_REMEDY = "Put numbers that hold commas in quotes, or part the columns with semicolons."

_TO_SHAPE = str.maketrans("0123456789", "1" * 10)
_FLAGS = re.IGNORECASE | re.ASCII
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? +)?"
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/](?:\d{4}|\d\d)|\d\d?\.\d\d?\.(?:\d{4}|\d\d)"
    rf"|\d\d?\. \d\d?\. \d{{4}}|\d\d?[-. ]+{_MONTH}[- ](?:\d{{4}}|\d\d)|{_MONTH} +\d\d?,? \d{{4}}"
)
CLOCK = re.compile(
    r"(?:(?<![\d:])|(?<=t))(?P<h>\d{1,3}(?=:)|(?<=\dt)\d\d):?(?P<m>\d\d)"
    r"(?::?(?P<s>\d\d)(?:(?:[.,]|:(?=\d{3}))(?P<fraction>\d{1,12}))?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
    r"(?: ?(?:z|utc|gmt|ces?t|(?P<sign>[+-])(?P<zone_h>\d\d):?(?P<zone_m>\d\d)(?![\d.,])))?",
    _FLAGS,
)
_CLOCK = re.sub(r"\?P<\w+>", "?:", CLOCK.pattern)
_STAMP = (
    rf"\[?(?:{_WEEKDAY}(?:{_DATE})(?:(?:,? +|[-t_]){_CLOCK})?|\d{{8}}t{_CLOCK}"
    rf"|{_WEEKDAY}{_MONTH} +\d\d? {_CLOCK} \d{{4}}|{_CLOCK})\]?:?"
)
_WHOLE_STAMP = re.compile(_STAMP, _FLAGS)
_TOKEN = re.compile(rf'"[^"]*"|(?:{_STAMP})(?=[ \t]|$)|[^ \t]+', _FLAGS)
_NO_DATA = re.compile(
    r"-*|[+-]?(?:nan|inf|infinity|∞)|n/?a|n\.a\.|null|none|#[\w/]+[!?]|#n/a|#nv", re.IGNORECASE
)
_REMARK = re.compile(r"(?:^|[ \t])(?:#(?![\w/]+[!?]|N/A|NV\b)|//)")
_COMMENT = re.compile(r"[ \t]*(?:#(?![\w/]+[!?](?:\W|$)|N/A|NV\b)|//|%|!|```)")
# A counter's print-out behind a time stamp and a comma.
_PRINT_OUT = re.compile(r"(?<=,)\d{1,3}\.\d{3}(?:(?:,\d{3})+,\d{1,3} |,\d{1,3}  ) *[a-zA-Z]+$")
# As in "F: 1000.1, T=23.5". Only behind a separator may a label have several words.
_WORD = r"[^\W\d]\w{0,30}"
_LABEL = re.compile(
    rf'((?:(?:^|(?<=[,;|\t{{]) ?)(?:{_WORD} ){{1,2}}|(?<![\w.]))"?{_WORD}'
    r'(?: ?[\[(][^\])]{1,9}[\])])?"? ?[:=])'
)
_RULE = re.compile(r"[-=_+|:; \t]*[-=_]{3}[-=_+|:; \t]*")


class Kind(Enum):
    NUMBER = "number"
    STAMP = "time stamp"
    NO_DATA = "no data"
    TEXT = "text"


def to_shape(text: str) -> str:
    return text.translate(_TO_SHAPE)


@lru_cache(maxsize=8192)  # the first lines are looked at many times
def kind_of(cell: str) -> Kind:
    return _kind_of(to_shape(cell))


@lru_cache(maxsize=4096)
def _kind_of(cell: str) -> Kind:
    if _NO_DATA.fullmatch(cell):
        return Kind.NO_DATA
    if len(cell) < 60 and _WHOLE_STAMP.fullmatch(cell):
        return Kind.STAMP
    numeral = split_number(cell)
    if numeral and numeral.spellings() and (not numeral.rest or is_unit(numeral.rest)):
        return Kind.NUMBER
    return Kind.TEXT


@lru_cache(maxsize=1024)
def is_unit(word: str) -> bool:
    """Also one that is refused as ambiguous, such as mhz: it must not pass for a remark."""
    if len(word) > 20 or word[:1].isdigit():
        return False
    try:
        return bool(parse_unit(word).name)
    except InputError as error:
        return "ambiguous" in error.cause


def is_label(cell: str) -> bool:
    return cell.endswith((":", "=")) and kind_of(cell) is Kind.TEXT and cell[:1].isalpha()


def is_comment(line: str, separator: str | None) -> bool:
    if _COMMENT.match(line):
        return True
    if line.startswith(";") and separator not in (None, "semicolon"):
        return True
    # Three dashes alone are how some loggers write a missing reading.
    return len(line) < 1000 and len(line.strip()) > 4 and bool(_RULE.fullmatch(line))


def split(line: str, separator: str) -> list[str]:
    """The cells, tidied, without a remark at the end or empty cells before it."""
    if separator in CHARACTERS:
        cells = _fields(line, CHARACTERS[separator])
        cells[-1] = _without_remark(cells[-1]) or cells[-1] * (len(cells) > 1)
    else:
        line = _without_remark(line).strip()
        if separator == "none":
            cells = [line.strip('"')]
        elif separator == "labels":
            cells = [part.replace('"', "").strip(" \t,;|{}") for part in _LABEL.split(line)]
            cells = cells if cells[0] else cells[1:]
        elif separator == "spaces":
            cells = re.split(r"[ \t]{2,}|\t", line)
        else:
            cells = _words(line)
    cells = [tidy(cell) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _fields(line: str, character: str) -> list[str]:
    if character == "," and '"' not in line:
        line = _PRINT_OUT.sub(r'"\g<0>"', line)
    if '"' not in line:
        return line.split(character)
    try:
        return next(csv.reader([line], delimiter=character, skipinitialspace=True))
    except csv.Error:
        return [line]


def _without_remark(text: str) -> str:
    remark = _REMARK.search(text)
    return text[: remark.start()] if remark else text


def _words(line: str) -> list[str]:
    """A time stamp stays in one piece, and a unit stays with its number or its name."""
    cells: list[str] = []
    for word in _TOKEN.findall(line):
        last, start = cells[-1] if cells else "", tidy(re.split("[,;]", word)[0])
        if (last and word[0] in "[(" and not word[1:2].isdigit()) or (
            last[-1:].isdigit() and is_unit(start) and kind_of(tidy(last)) is Kind.NUMBER
        ):
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return cells
