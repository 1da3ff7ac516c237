"""Which character parts the columns. Commas and spaces may also stand within a number."""

import re
from collections import Counter
from itertools import pairwise

from guardband.config.number import split_number
from guardband.config.text import quoted
from guardband.datafiles.table.cells import (
    Kind,
    Line,
    is_comment,
    is_label,
    is_unit,
    kind_of,
    split,
)
from guardband.datafiles.table.headings import read_heading
from guardband.errors import InputError

# Of those that read the lines equally well, the first is taken.
_CANDIDATES = ("tab", "semicolon", "bar", "none", "spaces", "space", "comma")
_NEVER_IN_NUMBERS = _CANDIDATES[:3]
_SAMPLE = 60
_WORDED = re.compile(r'(?i)"?(?:[^\W\d]|[\d.]+ ?\w?hz"?[,;\t] ?"?time)')


def digit_count(text: str) -> int:
    return sum(map(text.count, "0123456789"))


def find_separator(lines: list[Line]) -> str:
    data = [line for line in lines if not is_comment(line[1], None)]
    # The data are the lines of the kind that holds the most digits.
    outlines = [re.sub(r"[-+−]|[0-9]+|[^\W\d]+| (?= )", "", text) for _, text in data]
    weights: Counter[str] = Counter()
    for outline, (_, text) in zip(outlines, data, strict=True):
        weights[outline] += digit_count(text) * (3 if _bare(text) else 1)
    if not any(weights.values()):
        return "none"
    usual = weights.most_common(1)[0][0]
    sample = [
        line
        for line, outline in zip(data, outlines, strict=True)
        if outline == usual and digit_count(line[1])
    ][-_SAMPLE:]
    scores = {name: sum(_score(text, name) for _, text in sample) for name in _CANDIDATES}
    best = [name for name in _CANDIDATES if scores[name] == max(scores.values())]
    parting = [name for name in best if any(_parts(text, name) for _, text in sample)]
    parting.sort(key=lambda name: name not in _NEVER_IN_NUMBERS and len(split(sample[0][1], name)))
    header = _header(lines, sample[0][0])
    if _are_labelled(sample, max(scores.values())) and not _is_header(
        header, parting, sample[0][1]
    ):
        return "labels"
    if "none" not in best:
        if "comma" in parting and sum(read_heading(n).known for n in split(header, "comma")) > 1:
            return "comma"
        return (parting or best)[0]
    if not parting or parting[0] in _NEVER_IN_NUMBERS:
        return parting[0] if parting else "none"
    return parting[0] if _are_columns(sample, parting[0], header) else "none"


def _bare(text: str) -> bool:
    """Without words, as titles and metadata have them."""
    return re.search(r"[^\W\d]{4}", text) is None


def _score(text: str, separator: str) -> int:
    values = (c for c in split(text, separator) if kind_of(c) in (Kind.NUMBER, Kind.STAMP))
    return sum(map(digit_count, values))


def _are_labelled(sample: list[Line], score: int) -> bool:
    """Whether labels bring out numbers that no separator does."""
    labelled = all(any(map(is_label, split(text, "labels"))) for _, text in sample)
    return labelled and sum(_score(text, "labels") for _, text in sample) > score


def _is_header(header: str, separators: list[str], row: str) -> bool:
    names, cells = (split(text, next(iter(separators), "none")) for text in (header, row))
    fits = 1 < len(names) == len(cells) and not any(map(is_label, names))
    return fits and any(read_heading(name).known for name in names)


def _parts(text: str, separator: str) -> bool:
    return len(split(text, separator)) > 1


def _header(lines: list[Line], before: int) -> str:
    """The last line of words above the data. A remark is one only if nothing else is there."""
    above = [text for line, text in lines if line < before]
    above.sort(key=lambda text: not is_comment(text, None))
    above = [text.lstrip("#%/! ") for text in above]
    worded = [text for text in above if _WORDED.match(text) and _score(text, "space") < 4]
    return worded[-1] if worded else ""


def _are_columns(sample: list[Line], separator: str, header: str) -> bool:
    """For lines such as 1,999.98 or 1 999,98, which read as one number and as two."""
    rows = [split(text, separator) for _, text in sample]
    names = [read_heading(name) for name in split(header, separator)]
    if is_unit(rows[0][-1]) and len(rows[0]) == 2 and separator != "comma":
        return False
    if len(names) == len(rows[0]) and all(is_unit(name.text) for name in names):
        return True  # a row of units, one for each
    fits = len(names) == len(rows[0]) and not is_unit(names[-1].text)
    if fits and (
        names[0].role in ("index", "block", "time")
        or (names[-1].role == "time" and separator == "comma")
        or (
            all(name.known for name in names)
            and (separator == "comma" or {name.role for name in names} == {"min", "mean", "max"})
        )
    ):
        return True
    firsts = [split_number(row[0]) for row in rows]
    numbers = [float(next(iter(n.spellings().values()), "nan")) for n in firsts if n]
    steps = [round(b - a, 6) for a, b in pairwise(numbers)]
    rising = bool(steps) and min(steps) > 0
    if rising and len(steps) > 1 and steps.count(min(steps)) > 0.6 * len(steps):
        return True
    doubtful = (rising and len(steps) > 1) or (fits and separator == "comma")
    if doubtful and not (read_heading(header).known and len(names) < len(rows[0])):
        line, text = sample[0]
        raise InputError(
            f"{quoted(text.strip())} may be one number, or {len(rows[0])} columns",
            "Say which with --set separator=none or "
            f"--set separator={separator.removesuffix('s')}.",
            line=line,
        )
    return False
