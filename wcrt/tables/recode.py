"""Recoding a table that has been read: missing-value codes, and answers stored as words."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from wcrt.errors import InputError
from wcrt.tables.cells import END, pack
from wcrt.tables.columns import Spellings, type_column
from wcrt.tables.conventions import Conventions
from wcrt.tables.model import Ambiguous, Column, Question, Table
from wcrt.tables.notes import counted, listed, quoted, stray_note
from wcrt.tables.numbers import read_number
from wcrt.tables.scores import best_scale
from wcrt.tables.times import read_time
from wcrt.tables.words import fold, means_missing, trim

MOST_ANSWERS = 30  # a column with more distinct words holds free text, not the options of a scale


def declare_missing(table: Table, codes: Iterable[str]) -> Table:
    """The table with every cell that equals one of the codes missing.

    Numbers match by value (-99, −99 and -99.0 are one code) and words whatever their case. A text column that is left
    with numbers or times becomes a column of that kind.
    """
    codes = [code for code in map(trim, codes) if code]
    if not codes:
        return table
    words = frozenset(map(fold, codes))
    numbers = [value for code in codes if (value := _number_in(code, table)) is not None]
    times = [time.seconds(time.proves or table.date_order or "dmy") for code in codes if (time := read_time(code))]

    def is_code(cell: str) -> bool:
        return fold(cell) in words or (bool(numbers) and _number_in(cell, table) in numbers)

    columns, cells = [], 0
    for column in table.columns:
        if column.kind == "text":
            matching = {word for word in set(column.values) if word and is_code(word)}
            hit = np.fromiter(map(matching.__contains__, column.values), bool, len(column.values))
            recoded = _retyped(column, np.where(hit, "", column.values).tolist(), table) if matching else column
        else:
            hit = np.isin(column.values, np.array(numbers if column.kind == "number" else times, dtype=float))
            hit[[row for row, word in column.strays.items() if is_code(word)]] = True
            strays = {row: word for row, word in column.strays.items() if not hit[row]}
            recoded = (
                replace(column, values=np.where(hit, np.nan, column.values), strays=strays) if hit.any() else column
            )
        columns.append(recoded)
        cells += int(hit.sum())
    note = f"Declared missing: {listed([quoted(code) for code in codes])} ({counted(cells, 'cell')})."
    return _with_columns(table, columns, note)


def map_words(table: Table, columns: Sequence[str], mapping: Mapping[str, float | None]) -> Table:
    """The table with the words in these columns replaced by their scores; a score of None means missing.

    Case and spacing are ignored. Numbers already there stay, and a word that has no score becomes a stray.
    """
    scores: dict[str, float | None] = {}
    for word, score in mapping.items():
        if score is not None and not np.isfinite(score):
            raise InputError(f"The score for {quoted(word)} must be a finite number.")
        if scores.setdefault(fold(word), score) != score:
            raise InputError(f"{quoted(word)} has been given two different scores.")
    labels = {float(score): trim(word) for word, score in reversed(list(mapping.items())) if score is not None}
    mapped = {name: _mapped(table.column(name), scores, labels, table) for name in columns}
    if not mapped:
        return table
    note = f"Words were replaced by scores in {listed([quoted(name) for name in mapped])}."
    return _with_columns(table, [mapped.get(column.name, column) for column in table.columns], note)


def answer_words(table: Table, columns: Sequence[str]) -> tuple[str, ...]:
    """The distinct words in these columns, as first spelled and in order of first appearance. Numbers are left out."""
    words: dict[str, str] = {}
    for name in columns:
        for key, word in _words_in(_named(table, name)).items():
            words.setdefault(key, word)
    return tuple(words.values())


def columns_sharing_words(table: Table, column: str) -> tuple[str, ...]:
    """The columns that seem to have the same answer options as this one, itself included, in the table's order."""
    own = set(_words_in(_named(table, column)))
    if not own or len(own) > MOST_ANSWERS:
        return (column,)
    scale = best_scale(own)
    sharing = []
    for other in table.columns:
        words = set() if other.kind == "datetime" else set(_words_in(other, MOST_ANSWERS))
        other_scale = best_scale(words)
        if scale and other_scale:
            # Items on one scale need not share a word: nobody may agree with one, and nobody disagree with another.
            shares = scale.topic == other_scale.topic
        else:
            shares = 2 * len(own & words) > max(len(own), len(words)) or (len(words) > 1 and words <= own)
        if shares or other.name == column:
            sharing.append(other.name)
    return tuple(sharing)


def _named(table: Table, name: str) -> Column:
    """Like `Table.column`, but an open question is no obstacle to looking at the words."""
    return next((column for column in table.columns if column.name == name), None) or table.column(name)


def _words_in(column: Column, most: int | None = None) -> dict[str, str]:
    """Folded word → first spelling. Empty if there are far more than `most`."""
    cells = dict.fromkeys(column.values if column.kind == "text" else column.strays.values())
    if most and len(cells) > 4 * most:
        return {}
    words: dict[str, str] = {}
    for cell in cells:
        if cell and not read_number(cell):
            words.setdefault(fold(cell), cell)
    return words


def _conventions(table: Table) -> Conventions:
    return Conventions(table.decimal, table.date_order)


def _number_in(cell: str, table: Table) -> float | None:
    number = read_number(cell)
    if number is None:
        return None
    is_grouped = number.if_grouped is not None and table.decimal not in (None, number.mark)
    return number.if_grouped if is_grouped else number.value


def _retyped(column: Column, cells: list[str], table: Table) -> Column:
    typed = type_column(column.name, pack([cell.replace(END, "") for cell in cells]), _conventions(table))
    return replace(typed.column, label=column.label)


def _mapped(column: Column, scores: Mapping[str, float | None], labels: Mapping[float, str], table: Table) -> Column:
    if column.kind == "datetime":
        raise InputError(f"Column {quoted(column.name)} holds dates, which cannot be given scores.")
    if column.kind == "text":
        values, cells = np.full(len(column.values), np.nan), column.values.tolist()
    else:
        values, cells = column.values, [column.strays.get(row, "") for row in range(len(column.values))]
    spellings = Spellings(pack(cells))
    found = {}
    for code, word in enumerate(spellings.words):
        if fold(word) in scores:
            if (score := scores[fold(word)]) is None:
                spellings.words[code] = ""
            else:
                found[code] = score
        elif column.kind == "text" and not means_missing(word) and (number := read_number(word)):
            if number.if_grouped is not None and table.decimal is None:
                cause = f"{spellings.example(column.name, code)} could be a fraction or a number in the thousands."
                raise Ambiguous(Question(cause, "decimal", ((".", "Decimal point"), (",", "Decimal comma"))))
            found[code] = _number_in(word, table) or 0.0
    scored = spellings.as_values(column.name, "number", found).column
    return replace(
        scored,
        values=np.where(np.isnan(values), scored.values, values),
        label=column.label,
        value_labels=dict(sorted({**column.value_labels, **labels}.items())),
    )


def _with_columns(table: Table, columns: Sequence[Column], note: str) -> Table:
    """The table with new columns, and with its notes on strays brought up to date."""
    changed = [(old, new) for old, new in zip(table.columns, columns, strict=True) if old is not new]
    stale = {stray_note(old) for old, _ in changed if old.strays}
    notes = [each for each in table.notes if each not in stale]
    notes += [note, *(stray_note(new) for _, new in changed if new.strays)]
    return replace(table, columns=tuple(columns), notes=tuple(notes))
