"""A recorded file through five stages: bytes, text, table, meaning and series.

Each stage adds what it decided, and why, to one account. What a stage cannot decide, it asks.
"""

from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from guardband.datafiles.account import Account
from guardband.datafiles.file_bytes import FileBytes
from guardband.datafiles.meaning.columns import choose_columns
from guardband.datafiles.meaning.measurement import understand
from guardband.datafiles.options import FileOptions, Purpose
from guardband.datafiles.series.arrange import Series, arrange
from guardband.datafiles.table.layout import find_layout
from guardband.datafiles.table.scan import scan
from guardband.datafiles.text.lines import read_text
from guardband.errors import InputError, Notice
from guardband.journal.run import DataSource


@dataclass(frozen=True)
class Recording:
    data: Series
    source: DataSource
    size_doubt: Notice | None
    time_doubt: Notice | None


def read_recording(path: Path, options: FileOptions, purpose: Purpose) -> Recording:
    account = Account()
    try:
        file = FileBytes(path, account)
        text = read_text(file.blocks(), options, account)
        head = list(islice(text.chunks, 2))
        layout = find_layout(head, text.separator, options, account)
        # Only the chosen columns are kept in memory, so the choice comes before the scan.
        choice = choose_columns(layout, options)
        table = scan(chain(head, text.chunks), layout, choice.wanted, options, account)
        measurement = understand(table, layout, choice, options, purpose, account)
        data = arrange(measurement, options, purpose, account)
    except InputError as error:
        error.file = error.file or str(path)
        if account.advice and not error.cause.isascii():
            error.remedy = f"{error.remedy} {account.advice}".strip()
        raise
    source = DataSource(path.name, file.sha256, tuple(account.sentences))
    return Recording(data, source, account.size_doubt, account.time_doubt)
