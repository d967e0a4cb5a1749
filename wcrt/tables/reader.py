"""The one way in for every table: finds out what a file is, and hands it to the right reader."""

import os
from dataclasses import replace
from pathlib import Path

from wcrt.progress import Progress, unwatched
from wcrt.tables.delimited import read_text, read_text_file
from wcrt.tables.limits import check_bytes
from wcrt.tables.options import DETECT, Reading, ReadOptions
from wcrt.tables.recode import declare_missing

FILE_SUFFIXES = (".csv", ".tsv", ".txt")


def read_table(path: str | os.PathLike[str], options: ReadOptions = DETECT, progress: Progress = unwatched) -> Reading:
    path = Path(path)
    return _finish(read_text_file(path, options, progress), options, progress)


def read_pasted(text: str, options: ReadOptions = DETECT, progress: Progress = unwatched) -> Reading:
    """Read cells copied from a spreadsheet, or any other text that holds a table."""
    check_bytes(len(text), "The pasted text")
    return _finish(read_text(text, options, progress), options, progress)


def _finish(reading: Reading, options: ReadOptions, progress: Progress) -> Reading:
    if options.missing and not options.as_text:
        reading = replace(reading, table=declare_missing(reading.table, options.missing))
    progress(1)
    return reading
