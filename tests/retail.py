"""The WCRT authors' retail survey, saved in the ways that people save it, and the paper's results for it."""

import csv
import struct

import xlsxwriter
from pytest import approx

ITEMS = {"EXP": 3, "SAT": 5, "PWOM": 3, "INTENT": 4, "ENJOY": 4}
ALPHAS = [0.9632, 0.9882, 0.9628, 0.7768, 0.7805]
FORMS = ["raw", "semicolons", "utf16", "xlsx", "sav"]


def _number(text):
    try:
        return float(text)
    except ValueError:
        return None


def _write_sav(path, names, rows):
    """An uncompressed SPSS file of numbers, with long names."""
    header = struct.pack(
        "<4s60s5id9s8s64s3x",
        b"$FL2",
        b"@(#) SPSS DATA FILE".ljust(60),
        2,
        len(names),
        0,
        0,
        len(rows),
        100.0,
        b"01 Jan 24",
        b"00:00:00",
        b" " * 64,
    )
    short = [f"V{place}".encode() for place in range(len(names))]
    variables = b"".join(struct.pack("<6i8s", 2, 0, 0, 0, 0x050802, 0x050802, name.ljust(8)) for name in short)
    long = b"\t".join(a + b"=" + b.encode() for a, b in zip(short, names, strict=True))
    cells = [-1.7976931348623157e308 if value is None else value for row in rows for value in row]
    dictionary = variables + struct.pack("<4i", 7, 13, 1, len(long)) + long + struct.pack("<2i", 999, 0)
    path.write_bytes(header + dictionary + struct.pack(f"<{len(cells)}d", *cells))


def saved_as(form, shared, folder):
    raw = shared / "survey/NRBDataExportApril2021.csv"
    with raw.open(newline="", encoding="utf-8") as stream:
        names, *rows = csv.reader(stream)
    path = folder / f"survey.{form if form in ('xlsx', 'sav') else 'csv'}"
    if form == "semicolons":
        with path.open("w", newline="", encoding="cp1252") as stream:
            local = [[cell if _number(cell) is None else cell.replace(".", ",") for cell in row] for row in rows]
            csv.writer(stream, delimiter=";").writerows([names, *local])
    elif form == "utf16":
        path.write_text(raw.read_text(encoding="utf-8"), encoding="utf-16")
    elif form == "xlsx":
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for place, row in enumerate([names, *rows]):
                sheet.write_row(place, 0, [cell if _number(cell) is None else float(cell) for cell in row])
    elif form == "sav":
        _write_sav(path, names[8:], [list(map(_number, row[8:])) for row in rows])
    return raw if form == "raw" else path


def assert_published(shared, found):
    """`found` maps (x, y, nonrespondents, alpha) to r, wave1, m1, m2, m3, effect2_needed and whether it is flagged."""
    with (shared / "survey/published_tables.csv").open(newline="") as stream:
        _, *published = csv.reader(stream)
    assert len(published) == len(found) == 60
    for x, y, count, alpha, r, *figures, flagged in published:
        effect, *ours, is_flagged = found[x, y, int(count), float(alpha)]
        assert effect == approx(float(r), abs=0.005)
        assert ours == approx(list(map(float, figures)), abs=0.001)
        assert is_flagged == (flagged == "true")
