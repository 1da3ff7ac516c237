"""What editors and word processors do to YAML, undone; and its syntax errors in plain words."""

import re

import yaml

from guardband.config.text import visible
from guardband.errors import InputError

_CURLY = re.compile(
    r"(^ *|: +|- +|[\[{,] *)[“„”‘‚«]([^“”„‘‚«»\n]{0,500}?)[”“’‘»](?= *(?:$|[,\]}:]| #))",
    re.MULTILINE,
)
_BULLET = re.compile(r"^([ \t]*)[–—−•](?=[ \t])", re.MULTILINE)
_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # copied along from a README
_INDENT = re.compile(r"^[ \t-]+", re.MULTILINE)
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INDENT_REMEDY = "Line up the keys that belong together, and put a space after each colon."
_QUOTE_REMEDY = "Put the value in single quotes."
# The C and the Python parser word their complaints differently; these fragments are in both.
_PROBLEMS = (
    ("mapping values are not allowed", "there is a colon where none is expected",
     f"{_INDENT_REMEDY} Put a text that holds a colon in quotes."),
    ("simple key", "this line is not of the form 'key: value'", "Put ': ' after the key."),
    ("got '?'", "within brackets, a question mark ends the text", _QUOTE_REMEDY),
    ("flow sequence", "this [list] is not closed, or lacks a comma", "Check brackets and commas."),
    ("flow mapping", "this {map} is not closed, or lacks a comma", "Check braces and commas."),
    ("flow node", "a bracket is not closed, or a value is missing", "Check brackets and commas."),
    ("escape", "a backslash has a special meaning within double quotes", _QUOTE_REMEDY),
    ("quoted scalar", "this quotation mark is not closed", "Add the closing one."),
    ("cannot start any token", "a value cannot start with this character", _QUOTE_REMEDY),
    ("block mapping", "this line does not fit the ones above", _INDENT_REMEDY),
    ("block collection", "this line does not fit the list above", _INDENT_REMEDY),
)  # fmt: skip


def readings_of(text: str) -> list[str]:
    """The text as YAML can take it: once, or for each usual width of a tab if tabs indent it."""
    text = _FENCE.sub("", _BULLET.sub(r"\1-", visible(text)))
    if not text.isascii():
        text = _CURLY.sub(lambda m: m[1] + "'" + m[2].replace("'", "''") + "'", text)
    if control := _CONTROL.search(text):
        raise InputError(
            f"the line holds the control character U+{ord(control[0]):04X}",
            "Type the line again, and save the file as UTF-8.",
            line=text.count("\n", 0, control.start()) + 1,
        )
    if "\t" not in text:
        return [text]
    return list(dict.fromkeys(_without_tabs(text, width) for width in (2, 4, 8)))


def _without_tabs(text: str, width: int) -> str:
    return _INDENT.sub(lambda indent: indent[0].expandtabs(width), text).replace("\t", " ")


def syntax_error(error: yaml.YAMLError) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError):
        return InputError(f"this is not valid YAML ({error})")
    said = f"{error.context or ''} {error.problem}".strip()
    # The parser notices an unclosed bracket or quote late; the place to look is where it opened.
    opened = any(word in said for word in ("flow", "quoted scalar", "simple key"))
    mark = (opened and error.context_mark) or error.problem_mark
    line = mark.line + 1 if mark else None
    for fragment, cause, remedy in _PROBLEMS:
        if fragment in said:
            return InputError(cause, remedy, line=line)
    return InputError(f"this is not valid YAML ({said})", _INDENT_REMEDY, line=line)
