"""The robustness table, for reports and exports, and the template."""

from collections.abc import Sequence

from wcrt.analyses.batch import wording
from wcrt.analyses.batch.rows import BatchRow, carried_names
from wcrt.base.content import Cell, Sheet, Value
from wcrt.families import TESTS
from wcrt.present.cells import cell, count_cell
from wcrt.present.effects import effect_statement, effect_text
from wcrt.present.verdict import outcome_statement, threshold_text
from wcrt.solver.answers import Answer, HowMany
from wcrt.text import formatting

TITLE = "Robustness to nonresponse"
SHEET_NOTE = (
    "Each row gives a number of nonrespondents, and the effect among them, at which its result is just reversed. "
    "The rate is the response rate that this number implies. A gap is the distance of their means from the "
    "respondents’; the other columns assume none, unless the row gives one."
)
_ANSWER = ("Effect", "Nonrespondents", "Rate", "Their effect", "Standing")


def _answer_cells(answer: Answer) -> tuple[Cell, ...]:
    study = answer.study
    if isinstance(answer, HowMany):
        n2, effect2 = answer.n2_needed, Value(answer.effect2, effect_text(study, answer.effect2, 6))
    else:
        n2, effect2 = answer.n2, Value(answer.threshold[0] if answer.threshold else None, threshold_text(answer))
    return count_cell(n2), cell(n2 and study.response_rate(n2), formatting.percent), effect2


def _outcome_cells(row: BatchRow, *, with_symbol: bool = False) -> tuple[Cell, ...]:
    if not row.answer:
        return "", "", "", "", wording.standing(row)
    study, text = row.answer.study, effect_statement if with_symbol else effect_text
    return (
        Value(study.model.effect1, text(study, study.model.effect1)),
        *_answer_cells(row.answer),
        wording.standing(row),
    )


def observed(row: BatchRow) -> str:
    return outcome_statement(row.answer.study, row.answer.study.observed) if row.answer else f"⚠ {row.error}"


def reading(row: BatchRow) -> str:
    return row.readings[row.answer.study.test] if row.answer else ""


def p_check(row: BatchRow) -> str:
    return {True: "Agrees", False: "✕ Disagrees", None: "Not checked" if row.p.text else ""}[row.p.consistent]


def batch_sheet(rows: Sequence[BatchRow], *, verdicts: bool = True) -> Sheet:
    carried = carried_names(rows[0].cells) if rows else []
    body = [
        (
            count_cell(number),
            *(row.cells[name] or "" for name in (*carried, "test")),
            observed(row),
            *_outcome_cells(row),
            *([wording.row_verdict(row) if row.answer else ""] if verdicts else []),
        )
        for number, row in enumerate(rows, 1)
    ]
    more = ("Verdict",) if verdicts else ()
    return Sheet(TITLE, ("Row", *carried, "Test", "Observed", *_ANSWER, *more), body, SHEET_NOTE)


def manuscript_sheet(rows: Sequence[BatchRow], *, verdicts: bool = True) -> Sheet:
    body = [
        (
            count_cell(number),
            row.printed if row.is_unnamed else f"{row.title}: {row.printed}",
            p_check(row),
            reading(row),
            count_cell(row.answer.study.model.n1) if row.answer else "",
            *_outcome_cells(row, with_symbol=True),
            *([wording.row_verdict(row), " ".join(row.notes), row.sentence] if verdicts else []),
        )
        for number, row in enumerate(rows, 1)
    ]
    more = ("Verdict", "Notes", "Sentence") if verdicts else ()
    return Sheet(TITLE, ("Row", "Result", "Printed p", "Read as", "n", *_ANSWER, *more), body, SHEET_NOTE)


def notes_sheet(rows: Sequence[BatchRow]) -> Sheet:
    """Each remark once, with the rows that it concerns."""
    concerned: dict[str, list[str]] = {}
    for number, row in enumerate(rows, 1):
        for note in (*filter(None, [row.error]), *row.notes):
            concerned.setdefault(note, []).append(str(number))
    return Sheet(
        "How the results were read", ("Rows", "Note"), [(", ".join(at), note) for note, at in concerned.items()]
    )


def template() -> Sheet:
    """An example row for every test."""
    header = ["label", "test", "alpha", "alternative", "response_rate"]
    header += dict.fromkeys(p.name for test in TESTS.values() for p in test.parameters if p.example)
    rows = []
    for test in TESTS.values():
        given: dict[str, Cell] = {p.name: Value(float(p.example), p.example) for p in test.parameters if p.example}
        given |= {
            "label": test.name,
            "test": test.id,
            "alpha": Value(0.05, "0.05"),
            "response_rate": Value(0.25, "0.25"),
        }
        rows.append(
            [given.get(name, ("two-sided" if name == "alternative" and test.directional else "")) for name in header]
        )
    return Sheet("Results", tuple(header), rows)
