"""Format version 1, as WCRT 1.0.0 wrote it, and its way to version 2. Users have such files: never change it."""

from typing import Literal

import msgspec
from msgspec.structs import asdict

from wcrt.schema import version_2
from wcrt.schema.archive import Members, strays_member
from wcrt.schema.parts import Calculator, Comparison, Entry, Fields, Question, Selection, Strict


class Column(Strict):
    name: str
    kind: Literal["number", "text", "datetime"]
    label: str
    value_labels: tuple[tuple[float, str], ...]
    strays: tuple[tuple[int, str], ...]
    question: Question | None


class Dataset(Strict):
    name: str
    as_in_file: bool
    rows: int
    columns: tuple[Column, ...]
    notes: tuple[str, ...]
    decimal: Literal[".", ","] | None
    date_order: Literal["dmy", "mdy"] | None


class Scale(Strict):
    name: str
    items: tuple[str, ...]
    reverse: tuple[str, ...]
    item_range: tuple[float, float] | None
    method: Literal["sum", "mean"]


class WaveRule(Strict):
    method: Literal["rows", "time", "column", "cut"]
    column: str
    boundary: str
    newest_first: bool


class Survey(Strict):
    scales: tuple[Scale, ...]
    waves: WaveRule
    comparisons: tuple[Comparison, ...]
    fields: Fields


class Interaction(Strict):
    selection: Selection
    fields: Fields


class FailSafe(Strict):
    fields: Fields
    edited: bool


class Manifest(Strict):
    format: str
    version: int
    written_by: str
    page: Literal["calculator", "survey", "batch"]
    tool: Literal["test", "interaction", "fail-safe"]
    calculator: Calculator
    data: Dataset | None
    survey: Survey
    interaction: Interaction
    failsafe: FailSafe
    batch: Dataset | None
    batch_rate: str
    protocol: tuple[Entry, ...]


def _dataset(old: Dataset | None, folder: str, members: Members) -> version_2.Dataset | None:
    if old is None:
        return None
    columns = []
    for index, each in enumerate(old.columns):
        members[strays_member(folder, index)] = msgspec.json.encode(each.strays)
        columns.append(
            version_2.Column(each.name, each.kind, each.label, each.value_labels, bool(each.strays), each.question)
        )
    return version_2.Dataset(
        old.name, old.as_in_file, old.rows, tuple(columns), old.notes, old.decimal, old.date_order, None
    )


def migrated(old: Manifest) -> tuple[version_2.Manifest, Members]:
    """Version 1 saved its data after recoding, so there are no steps; and all its pairs of scales had the same rows."""
    members: Members = {}
    scales = tuple(version_2.Scale(**asdict(scale), min_items=None) for scale in old.survey.scales)
    nothing_suggested = version_2.Suggested((), version_2.WaveRule("rows", "", "", False), "")
    analyses = {
        "screening": {"comparisons": old.survey.comparisons, "fields": old.survey.fields},
        "interaction": old.interaction,
        "fail-safe": old.failsafe,
        "batch": {"studies": _dataset(old.batch, "batch", members), "rate": old.batch_rate},
    }
    manifest = version_2.Manifest(
        format=old.format,
        version=2,
        written_by=old.written_by,
        page=old.page,
        tool=old.tool,
        calculator=old.calculator,
        data=_dataset(old.data, "data", members),
        settings=version_2.DataSettings(
            (), scales, version_2.WaveRule(**asdict(old.survey.waves)), False, nothing_suggested
        ),
        analyses={name: msgspec.Raw(msgspec.json.encode(saved)) for name, saved in analyses.items()},
        protocol=old.protocol,
    )
    return manifest, members
