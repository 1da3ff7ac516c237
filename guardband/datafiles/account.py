"""What the stages decided, and why: the report prints it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from guardband.errors import Notice
from guardband.judging.wording import listing


@dataclass
class Account:
    sentences: list[str] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)  # these go with each result
    advice: str = ""  # for a question that quotes letters which are not ASCII
    size_doubt: Notice | None = None  # of the readings' size, but not of their changes
    time_doubt: Notice | None = None  # of their changes, but not of their size

    def say(self, sentence: str) -> None:
        self.sentences.append(sentence)

    def warn(self, code: str, message: str) -> None:
        self.warnings.append(Notice(code, message))


def lines_text(lines: Sequence[int] | NDArray[np.int32]) -> str:
    return listing("line", np.asarray(lines).tolist())
