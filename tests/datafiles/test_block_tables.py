"""Every spelling of a real table gives the table as numpy reads its clean form."""

import datetime
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from guardband.datafiles.text import workbook

PATH = Path(__file__).parents[2] / "examples" / "data" / "33220a-20mhz.csv"
CLEAN = PATH.read_text(encoding="utf-8")
HEADER, BODY = CLEAN.split("\n", 1)
TABLE = np.loadtxt(PATH, delimiter=",", skiprows=1)
CZECH = CLEAN.replace(",", ";").replace(".", ",")


def columns(found):
    table = found.readings.table
    return np.c_[table.number, table.minimum, table.mean, table.maximum].tolist()


def rows(form):
    return "".join(form.format(*row.split(",")) + "\n" for row in BODY.split())


SPELLINGS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " "),
    "aligned": "Block  f min  f mean  f max\n" + BODY.replace(",", "   "),
    "decimal commas": CZECH,
    "grouped": CZECH.replace("19999", "19 999 "),
    "grouped, aligned": CZECH.replace("19999", "19 999 ").replace(";", "  "),
    "quoted": re.sub("[^;\n]+", r'"\g<0>"', CZECH).replace(";", ","),
    "title": "Agilent 33220A, 20 MHz;;;\nDate:;1.6.2026;;\n;;;\n" + CZECH,
    "Excel's hint": "sep=;\n" + CZECH,
    "empty rows": CLEAN.replace("\n3,", "\n\n,,,\n \n3,") + ",,,\n\n",
    "capitals": CLEAN.upper(),
    "fmin": "n,fmin,favg,fmax\n" + BODY,
    "f_min": "#,f_min (Hz),f_avg (Hz),f_max (Hz)\n" + BODY,
    "Minimum": "No.,Minimum,Average,Maximum\n" + BODY,
    "camel case": "Block,MinFreq,MeanFreq,MaxFreq\n" + BODY,
    "in brackets": "block,f (min),f (avg),f (max)\n" + BODY,
    "two rows": ",Frequency,,\nblock,min,mean,max\n,Hz,Hz,Hz\n" + BODY,
    "order": "max,block,mean,min\n" + rows("{3},{0},{2},{1}"),
    "no numbers": "min,mean,max\n" + rows("{1},{2},{3}"),
    "more columns": "block,min,mean,max,std dev,T\u00a0[°C],note\n" + rows("{},{},{},{},0.2,22,ok"),
    "units in cells": "block,min,mean,max\n" + rows("{},{} Hz,{}Hz,{} Hz"),
    "kilohertz": HEADER.replace("Hz", "kHz") + "\n" + re.sub(r"(\d{3})\.", r".\1", BODY),
    "one unit for all": "block,min,mean [kHz],max\n" + re.sub(r"(\d{3})\.", r".\1", BODY),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spelling(read, name):
    found = read(SPELLINGS[name])
    assert columns(found) == TABLE.tolist()
    assert (found.unit, found.readings.warnings) == ("Hz", ())


def test_without_a_header_the_columns_must_be_named(read, refusal):
    assert "--set column=2,3,4" in refusal(BODY).remedy
    assert columns(read(BODY, "column=2,3,4")) == TABLE.tolist()


def test_a_missing_column_is_named(refusal):
    assert "none for max" in refusal("block,min,mean\n" + rows("{},{},{}")).cause


def test_rows_keep_their_numbers_when_one_has_no_data(read):
    found = read(CLEAN.replace("19999785.992", "9.91E37"))
    assert columns(found) == np.delete(TABLE, 2, axis=0).tolist()
    assert "1 of 10 rows" in found.readings.warnings[0].message


def test_two_frequencies_are_not_mixed(read, refusal):
    text = "frequency,min,mean,max\n1 kHz,1,2,3\n1 kHz,2,3,4\n2 kHz,5,6,7\n"
    assert refusal(text).line == 4
    assert read(text, "where.frequency=2000").readings.table.mean.tolist() == [6]


@pytest.fixture
def xlsx(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        for name, content in sheets.items():
            sheet = book.create_sheet(name)
            for row in content:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_a_workbook(read, xlsx):
    cells = TABLE.tolist()
    cells[0][1] = "19 999 787,140"  # pasted, and so text
    path = xlsx(Notes=[["Bench 2"]], Data=[["20 MHz test"], [], HEADER.split(","), *cells])
    found = read(path)
    assert columns(found) == TABLE.tolist()
    assert "the sheet 'Data'" in found.source.how_read[0]


def test_a_workbooks_numbers_and_times_are_never_read_as_text(read, xlsx):
    start = datetime.datetime(2026, 6, 1, 12)
    times = [start + datetime.timedelta(seconds=1.5 * n) for n in range(4)]
    path = xlsx(Log=[["time", "f"], *zip(times, [1.234, "1,235", None, 1.236], strict=True)])
    found = read(path, "decimal=comma").readings
    assert (found.values.tolist(), found.times.tolist()) == ([1.234, 1.235, 1.236], [0, 1.5, 4.5])


def test_of_two_sheets_one_must_be_chosen(read, refusal, xlsx):
    path = xlsx(gen1=[[1.5]], gen2=[[2.5]])
    assert "sheet=gen1" in refusal(path).remedy
    assert read(path, "sheet=GEN2").readings.values.tolist() == [2.5]
    assert "Did you mean" in refusal(path, "sheet=gen3").remedy


def test_workbooks_that_cannot_be_read(refusal, xlsx, tmp_path, monkeypatch):
    path = xlsx(Data=TABLE.tolist())
    assert "damaged" in refusal(path.read_bytes()[:-200]).cause
    assert "xlsx or CSV" in refusal(b"\xd0\xcf\x11\xe0" + bytes(100)).remedy
    with zipfile.ZipFile(tmp_path / "table.ods", "w") as archive:
        archive.writestr("content.xml", "<office/>")
    assert "not an xlsx workbook" in refusal(tmp_path / "table.ods").cause
    monkeypatch.setattr(workbook, "MAX_CELLS", 30)
    assert "limit of 30 cells" in refusal(path).cause
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1000)
    assert "limit of 0.001 MB" in refusal(path).cause
