"""The rows as the page shows them, and what editing one does to the form."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from wcrt.analyses.batch import sheets, wording
from wcrt.analyses.batch.form import BatchForm, Entry, Manuscript
from wcrt.analyses.batch.rows import BatchRow, carried_names
from wcrt.analyses.batch.studies import INPUT_NAMES, MALFORMED, input_name
from wcrt.base.content import Cell, Sheet
from wcrt.errors import InputError
from wcrt.families import TESTS
from wcrt.present.cells import count_cell
from wcrt.present.own_units import as_printed
from wcrt.tables import Column, Table
from wcrt.text.prose.tidy import typeset

TEST = "test"
_INPUTS = "\0inputs"  # no column can have this name
_AUTOMATIC = "As the text suggests"


@dataclass(frozen=True)
class Grid:
    sheet: Sheet
    keys: tuple[str, ...]  # for each column, what editing it changes; empty where it cannot be edited


def _inputs(cells: Mapping[str, str | None]) -> str:
    return "; ".join(f"{name} = {text}" for name, text in cells.items() if text and name in INPUT_NAMES - {TEST})


def _outcome(row: BatchRow) -> tuple[Cell, ...]:
    missing = count_cell(row.answer.nonrespondents if row.answer else None, "")
    return missing, wording.reversed_by(row.answer) if row.answer else "", wording.standing(row)


def _manuscript_grid(rows: Sequence[BatchRow]) -> Grid:
    body = [
        (
            count_cell(number),
            typeset(row.printed),
            sheets.p_check(row),
            sheets.reading(row),
            count_cell(row.answer.study.model.n1 if row.answer else None, ""),
            as_printed(row.answer.study, row.answer.study.model.effect1) if row.answer else "",
            *_outcome(row),
            row.sentence,
        )
        for number, row in enumerate(rows, 1)
    ]
    header = (
        "Row",
        "Result ✎",
        "Printed p",
        "Read as ✎",
        "n ✎",
        "Effect",
        "Missing ✎",
        "Reversed by",
        "Standing",
        "Sentence ✎",
    )
    return Grid(Sheet(sheets.TITLE, header, body), ("", "text", "", TEST, "n", "", "missing", "", "", "sentence"))


def _table_grid(table: Table, rows: Sequence[BatchRow]) -> Grid:
    carried = carried_names(dict.fromkeys(table.names))
    before, after = carried[:1], carried[1:]
    body = [
        (
            count_cell(number),
            *(row.cells[name] or "" for name in (*before, TEST)),
            _inputs(row.cells),
            sheets.observed(row),
            *_outcome(row),
            *(row.cells[name] or "" for name in after),
        )
        for number, row in enumerate(rows, 1)
    ]
    keys = ("", *before, TEST, _INPUTS, "", "", "", "", *after)
    names = ("Row", *before, "Test", "Inputs", "Observed", "Missing", "Reversed by", "Standing", *after)
    header = tuple(f"{name} ✎" if key else name for name, key in zip(names, keys, strict=True))
    return Grid(Sheet(sheets.TITLE, header, body), keys)


def grid(form: BatchForm, rows: Sequence[BatchRow]) -> Grid:
    return _table_grid(form.studies.table, rows) if form.studies else _manuscript_grid(rows)


def tests_for(form: BatchForm, row: BatchRow) -> list[tuple[str, str]]:
    if form.studies:
        return [(test.id, test.name) for test in TESTS.values()]
    return [("", _AUTOMATIC), *row.readings.items()]


def text_to_edit(form: BatchForm, row: BatchRow, place: int, key: str) -> str:
    if form.manuscript:
        return str(getattr(form.manuscript.entries[place], key))
    if key != _INPUTS:
        return row.cells[key] or ""
    test = TESTS.get(row.cells[TEST] or "")
    needed = [p.name for p in test.parameters if p.default is None and not p.optional] if test else []
    return "; ".join(filter(None, [_inputs(row.cells), *(f"{name} = " for name in needed if not row.cells.get(name))]))


def _read_inputs(text: str) -> dict[str, str]:
    """Such as `n = 312; r = .41`."""
    start, *pieces = re.split(r"([^\W\d]\w*)\s*=", text)
    if start.strip():
        raise InputError("Write the inputs like n = 312; r = .41.")
    given = {input_name(name): value.strip(" ;,") for name, value in zip(pieces[::2], pieces[1::2], strict=True)}
    if unknown := [name for name in given if name not in INPUT_NAMES - {TEST}]:
        raise InputError(f"No test has an input called “{unknown[0]}”.")
    return given


def _cells(table: Table) -> dict[str, list[str]]:
    return {column.name: [column.text(row) for row in range(table.rows)] for column in table.columns}


def _with_cells(form: BatchForm, cells: Mapping[str, Sequence[str]]) -> BatchForm:
    assert form.studies
    columns = tuple(Column(name, "text", np.array(values, dtype=object)) for name, values in cells.items())
    return replace(form, studies=replace(form.studies, table=Table(columns), as_in_file=False))


def _with_entries(form: BatchForm, entries: Sequence[Entry]) -> BatchForm:
    return replace(form, manuscript=replace(form.manuscript or Manuscript("Typed results", ()), entries=tuple(entries)))


def _entries(form: BatchForm) -> list[Entry]:
    return list(form.manuscript.entries) if form.manuscript else []


def edited(form: BatchForm, place: int, key: str, text: str) -> BatchForm:
    text = text.strip()
    if not form.studies:
        entries = _entries(form)
        # Once the sentence is the user's own, what stood before it no longer counts.
        entry = replace(entries[place], design="", caution="") if key == "sentence" else entries[place]
        changed: dict[str, Any] = {key: text}
        entries[place] = replace(entry, **changed)
        return _with_entries(form, entries)
    cells, changes = _cells(form.studies.table), {key: text}
    if key == _INPUTS:
        cleared = (name for name in cells if name in INPUT_NAMES - {TEST} or name == MALFORMED)
        changes = dict.fromkeys(cleared, "") | _read_inputs(text)
    for name, value in changes.items():
        cells.setdefault(name, [""] * form.studies.table.rows)[place] = value
    return _with_cells(form, cells)


def with_new_row(form: BatchForm) -> BatchForm:
    if form.studies:
        return _with_cells(form, {name: [*values, ""] for name, values in _cells(form.studies.table).items()})
    # Version 1.0.0 saved a rate of 25% with every project, whether or not anybody had chosen it.
    return _with_entries(form if form.manuscript else BatchForm(), [*_entries(form), Entry()])


def without_rows(form: BatchForm, places: Collection[int]) -> BatchForm:
    if form.studies:
        cells = _cells(form.studies.table).items()
        return _with_cells(form, {name: [v for at, v in enumerate(each) if at not in places] for name, each in cells})
    return _with_entries(form, [entry for at, entry in enumerate(_entries(form)) if at not in places])


def with_more(form: BatchForm, more: Manuscript) -> BatchForm:
    assert form.manuscript
    mentions = {(each.kind, each.number): each for each in (*form.manuscript.mentions, *more.mentions)}
    entries = form.manuscript.entries + more.entries
    return replace(form, manuscript=Manuscript(form.manuscript.name, entries, tuple(mentions.values())))


def same_rows(first: BatchForm, second: BatchForm) -> bool:
    """Whether a place among the rows of one is the same place in the other."""

    def extent(form: BatchForm) -> object:
        return form.name, form.studies.table.rows if form.studies else None, len(_entries(form))

    return extent(first) == extent(second)
