"""Reading CSV, TSV and pasted cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TextIO

from wcrt.base.progress import Progress, part_of
from wcrt.errors import InputError
from wcrt.tables.assemble import RECORDS_SHARE, assemble
from wcrt.tables.cells import END, Record
from wcrt.tables.delimiter import DELIMITER_NAMES, ONE_COLUMN, detect_delimiter
from wcrt.tables.encoding import check_encoding, detect_encoding
from wcrt.tables.limits import MAX_ROWS, check_shape
from wcrt.tables.options import Reading, ReadOptions

_LONGEST_LINE = 20_000_000
_SAMPLE = 500_000
_BLOCK = 200_000
_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n\0])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_OTHER_TEXT = re.compile(r'\s*(?:<\?xml|<!doctype|<html|<table|\{\\rtf|\[?\s*\{\s*"[^"]*"\s*:)', re.IGNORECASE)
_NOT_TEXT = "This is not a table: it holds binary data, so it is damaged or in a format that is not supported."


def read_text_file(path: Path, options: ReadOptions, progress: Progress) -> Reading:
    size = path.stat().st_size
    with path.open("rb") as raw:
        encoding = detect_encoding(raw, progress)
        if options.encoding and options.encoding != encoding.name:
            encoding = check_encoding(options.encoding)
        raw.seek(0)
        if size > MAX_ROWS and "16" not in encoding.name:
            _refuse_too_many_lines(iter(lambda: raw.read(1 << 20), b""), progress)
        text = io.TextIOWrapper(raw, encoding.name, encoding.errors, newline="")
        notes = [encoding.note] if encoding.note else []
        try:
            return _read(text, lambda: raw.tell() / size, replace(options, encoding=encoding.name), notes, progress)
        except UnicodeError:
            raise InputError(
                f"The file is not valid {encoding.name} text: it is damaged, or has another encoding.", "encoding"
            ) from None


def read_text(text: str, options: ReadOptions, progress: Progress) -> Reading:
    stream = io.StringIO(text, newline="")
    options = replace(options, encoding=None)
    return _read(stream, lambda: stream.tell() / max(len(text), 1), options, [], progress, pasted=True)


def _refuse_too_many_lines(blocks: Iterator[bytes], progress: Progress) -> None:
    """Refuse a file that is far too long without parsing it. Quotes can hide line breaks, so they end the count."""
    lines = 0
    for block in blocks:
        progress(0)
        if b'"' in block:
            return
        lines += block.count(b"\n")
        if lines > 2 * MAX_ROWS + 200_000:  # allows an empty line after every row, and a spreadsheet's empty rows
            check_shape(lines, 1)


def _read(
    stream: TextIO,
    share_read: Callable[[], float],
    options: ReadOptions,
    notes: list[str],
    progress: Progress,
    pasted: bool = False,
) -> Reading:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * _LONGEST_LINE))
    stream.seek(0)
    sample = (stream.read(_SAMPLE) + stream.readline(_SAMPLE)).lstrip("\ufeff")
    if END in sample or 20 * len(re.findall(r"[\x01-\x08\x0e-\x19]", sample)) > len(sample):
        raise InputError(_NOT_TEXT)
    if _OTHER_TEXT.match(sample):
        raise InputError("This is a web page, XML, RTF or JSON rather than a table. Save the data as CSV or .xlsx.")
    declared = _SEPARATOR_LINE.match(sample)
    delimiter = options.delimiter or (declared[1] if declared else detect_delimiter(sample, pasted))
    if delimiter in DELIMITER_NAMES and delimiter != "," and not pasted:
        notes = [*notes, f"Cells are separated by {DELIMITER_NAMES[delimiter]}."]
    format_name = "Pasted cells" if pasted else "TSV" if delimiter == "\t" else "CSV"
    options = replace(options, sheet=None, delimiter=delimiter)
    reading_progress = part_of(progress, 0, RECORDS_SHARE)

    def blocks() -> Iterator[list[str]]:
        stream.seek(0)
        is_first = True
        while block := stream.read(_BLOCK):
            reading_progress(share_read())
            rest = stream.readline(_LONGEST_LINE)
            block += rest
            if END in block:
                raise InputError(_NOT_TEXT)
            if len(rest) == _LONGEST_LINE:
                raise InputError(f"This is not a table: it has a line of more than {_LONGEST_LINE:,} characters.")
            lines = io.StringIO(block.lstrip("\ufeff") if is_first else block, newline="").readlines()
            if is_first and declared:
                lines[0] = "\n"
            is_first = False
            yield [line.strip() + "\n" for line in lines] if delimiter == " " else lines

    separator = delimiter or ONE_COLUMN
    try:
        records = csv.reader(chain.from_iterable(blocks()), delimiter=separator, skipinitialspace=True, strict=True)
        return assemble(records, format_name, options, notes, progress)
    except csv.Error:
        return assemble(_forgiving(chain.from_iterable(blocks()), separator), format_name, options, notes, progress)


def _forgiving(lines: Iterator[str], delimiter: str) -> Iterator[Record]:
    """Records from a file with misplaced quotes. One is harmless within a line, but must not swallow the next rows."""
    taken: list[str] = []

    def watched() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    reader = csv.reader(watched(), delimiter=delimiter, skipinitialspace=True)
    spaces_after_quote = re.compile(rf'" +(?=[{re.escape(delimiter)}\r\n]|$)')
    try:
        for record in reader:
            try:
                tidied = [spaces_after_quote.sub('"', line) for line in taken]
                list(csv.reader(tidied, delimiter=delimiter, skipinitialspace=True, strict=True))
            except csv.Error:
                if len(taken) > 1 or taken[0].count('"') % 2:
                    raise
            taken.clear()
            yield record
    except csv.Error:
        raise InputError(
            f'A cell in the row at line {reader.line_num - len(taken) + 1} opens a quote (") that is not properly '
            "closed, so the rows after it cannot be told apart. Close or remove the quote."
        ) from None
