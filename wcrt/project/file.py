"""The `.wcrt` file: a zip archive of JSON and plain numbers. docs/project-format.md describes it."""

import zipfile
import zlib
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from wcrt.atomic import replacing
from wcrt.errors import InputError
from wcrt.families import TESTS
from wcrt.progress import Progress, unwatched
from wcrt.project.calculator import CalculatorForm
from wcrt.project.model import Dataset, Entry, FailSafeForm, InteractionForm, Page, Project, Tool
from wcrt.survey.plan import SurveyPlan
from wcrt.tables import MAX_CELLS, MAX_ROWS
from wcrt.tables.model import Column, DateOrder, DecimalMark, Kind, Question, Table
from wcrt.version import __version__

FORMAT, VERSION = "wcrt-project", 1
MAX_UNPACKED = 8 * MAX_CELLS + 600_000_000
_MANIFEST = "project.json"
_MAX_MANIFEST = 200_000_000
_LATEST_TIME, _EARLIEST_TIME = 253_402_300_799, -62_135_596_800  # the years 9999 and 1


@dataclass(frozen=True)
class _Header:
    format: str
    version: int


@dataclass(frozen=True)
class _SavedColumn:
    name: str
    kind: Kind
    label: str
    value_labels: tuple[tuple[float, str], ...]
    strays: tuple[tuple[int, str], ...]
    question: Question | None


@dataclass(frozen=True)
class _SavedDataset:
    name: str
    as_in_file: bool
    rows: int
    columns: tuple[_SavedColumn, ...]
    notes: tuple[str, ...]
    decimal: DecimalMark | None
    date_order: DateOrder | None


@dataclass(frozen=True)
class _Saved(_Header):
    written_by: str
    page: Page
    tool: Tool
    calculator: CalculatorForm
    data: _SavedDataset | None
    survey: SurveyPlan
    interaction: InteractionForm
    failsafe: FailSafeForm
    batch: _SavedDataset | None
    batch_rate: str
    protocol: tuple[Entry, ...]


def _parts(source: object) -> dict[str, Any]:
    return {each.name: getattr(source, each.name) for each in fields(Project)}


def _member(folder: str, index: int, kind: Kind) -> str:
    return f"{folder}/{index}.{'json' if kind == 'text' else 'f64'}"


def _write_dataset(archive: zipfile.ZipFile, folder: str, data: Dataset, progress: Progress) -> _SavedDataset:
    saved = []
    for index, column in enumerate(data.table.columns):
        progress(index / len(data.table.columns))
        values = column.values
        content = msgspec.json.encode(values.tolist()) if column.kind == "text" else values.astype("<f8").tobytes()
        archive.writestr(_member(folder, index, column.kind), content)
        labels = tuple((float(value), label) for value, label in column.value_labels.items() if np.isfinite(value))
        strays = tuple((int(row), word) for row, word in column.strays.items())
        saved.append(_SavedColumn(column.name, column.kind, column.label, labels, strays, column.question))
    table = data.table
    return _SavedDataset(
        data.name, data.as_in_file, table.rows, tuple(saved), table.notes, table.decimal, table.date_order
    )


def save_project(project: Project, path: Path, progress: Progress = unwatched) -> None:
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        parts = _parts(project)
        for folder in ("data", "batch"):
            parts[folder] = parts[folder] and _write_dataset(archive, folder, parts[folder], progress)
        manifest = msgspec.json.encode(_Saved(FORMAT, VERSION, f"WCRT {__version__}", **parts))
        archive.writestr(_MANIFEST, msgspec.json.format(manifest, indent=1))


def _read_dataset(archive: zipfile.ZipFile, folder: str, saved: _SavedDataset, progress: Progress) -> Dataset:
    names = {each.name for each in saved.columns}
    if not 0 <= saved.rows <= MAX_ROWS or len(names) != len(saved.columns):
        raise ValueError("its table is malformed")
    columns = []
    for index, each in enumerate(saved.columns):
        progress(index / len(saved.columns))
        content = archive.read(_member(folder, index, each.kind))
        if each.kind == "text":
            values = np.array(msgspec.json.decode(content, type=list[str]), dtype=object)
        else:
            values = np.frombuffer(content, "<f8").astype(float)
            low, high = (_EARLIEST_TIME, _LATEST_TIME) if each.kind == "datetime" else (-1.8e308, 1.8e308)
            if np.any((values < low) | (values > high) | np.isinf(values)):
                raise ValueError(f"the column “{each.name}” holds an impossible value")
        if len(values) != saved.rows or not all(0 <= row < saved.rows for row, _ in each.strays):
            raise ValueError(f"the column “{each.name}” has the wrong length")
        labels, strays = dict(each.value_labels), dict(each.strays)
        columns.append(Column(each.name, each.kind, values, each.label, labels, strays, each.question))
    return Dataset(saved.name, Table(tuple(columns), saved.notes, saved.decimal, saved.date_order), saved.as_in_file)


def _read(archive: zipfile.ZipFile, name: str, progress: Progress) -> Project:
    if (
        sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED
        or archive.getinfo(_MANIFEST).file_size > _MAX_MANIFEST
    ):
        raise InputError(f"“{name}” unpacks to more than any WCRT project can hold.")
    manifest = archive.read(_MANIFEST)
    header = msgspec.json.decode(manifest, type=_Header)
    if header.format != FORMAT or header.version < 1:
        raise ValueError("it has another format")
    if header.version > VERSION:
        raise InputError(
            f"“{name}” was saved by a newer WCRT (file format {header.version}; this one reads up to {VERSION}). "
            "Update WCRT to open it."
        )
    saved = msgspec.json.decode(manifest, type=_Saved)
    parts = _parts(saved)
    for folder in ("data", "batch"):
        parts[folder] = parts[folder] and _read_dataset(archive, folder, parts[folder], progress)
    project = Project(**parts)
    if project.calculator.test not in TESTS or not all(
        c.test in TESTS and TESTS[c.test].designs for c in project.survey.comparisons
    ):
        raise ValueError("it names an unknown test")
    waves = project.calculator.origin and project.calculator.origin.waves
    if (waves and min(waves.early_n, waves.late_n) < 1) or (project.batch and "test" not in project.batch.table.names):
        raise ValueError("its inputs are inconsistent")
    return replace(project, calculator=project.calculator.with_test(project.calculator.test))


def load_project(path: Path, progress: Progress = unwatched) -> Project:
    try:
        stream = path.open("rb")
    except OSError as error:
        raise InputError(f"“{path.name}” could not be opened: {error.strerror}.") from None
    try:
        with stream, zipfile.ZipFile(stream) as archive:
            return _read(archive, path.name, progress)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, KeyError, RuntimeError, OverflowError):
        raise InputError(f"“{path.name}” is damaged, or is not a WCRT project.") from None
    except (ValueError, msgspec.MsgspecError) as error:
        raise InputError(f"“{path.name}” is damaged, or is not a WCRT project: {error}.") from None
