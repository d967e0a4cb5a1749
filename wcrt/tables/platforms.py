"""Recognising the headers that survey platforms write.

A row below the names is taken for a header only when it has a mark that no respondent's row can have.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from wcrt.tables.cells import Record
from wcrt.tables.numbers import read_number
from wcrt.tables.times import read_time
from wcrt.tables.words import fold

QUALTRICS = "Qualtrics"
SURVEYMONKEY = "SurveyMonkey"
GOOGLE_FORMS = "Google Forms"
LIMESURVEY = "LimeSurvey"
REDCAP = "REDCap"

_IMPORT_ID = re.compile(r"""\{\s*["']+ImportId["']+\s*:""")
_QUALTRICS_FIELDS = {"startdate", "enddate", "recordeddate", "responseid", "ipaddress", "durationinseconds"}
_MONKEY_FIELDS = {"respondentid", "collectorid", "startdate", "enddate", "datecreated", "datemodified"}
_MONKEY_MARKS = {"response", "open-ended response"}
_FORMS_TIME = {"timestamp", "zeitstempel", "horodateur", "marcatemporal", "tijdstempel", "carimbodedatahora"}
_LIME_FIELDS = {"submitdate", "lastpage", "startlanguage", "datesubmitted"}
_LIME_HEADING = re.compile(r"(\w+(?:\[\w+\])*)(?:\. |---)(.*)", re.DOTALL)


@dataclass(frozen=True)
class Header:
    """The names and question texts of the columns, and the number of rows that they take."""

    names: Sequence[str]
    labels: Sequence[str] = ()
    rows: int = 1
    platform: str | None = None


def platform_header(records: Sequence[Record]) -> Header | None:
    """The header of a platform's export, if these trimmed records, all of one width, start with one."""
    return _qualtrics(records) or _surveymonkey(records) or _limesurvey(records[0]) or _named_only(records)


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def _is_import_row(record: Record) -> bool:
    filled = [cell for cell in record if cell]
    return 2 * sum(bool(_IMPORT_ID.match(cell)) for cell in filled) > len(filled)


def _qualtrics(records: Sequence[Record]) -> Header | None:
    names = records[0]
    second, third = [*records[1:3], [], []][:2]
    if _is_import_row(second):
        return Header(names, rows=2, platform=QUALTRICS)
    has_ids = _is_import_row(third)
    if ("v1", "responseid") in zip(map(_key, names), map(_key, second), strict=False):
        real = [
            text if re.fullmatch(r"[Vv]\d+", name) and text else name for name, text in zip(names, second, strict=True)
        ]
        return Header(real, second, 2 + has_ids, QUALTRICS)
    if has_ids:
        return Header(names, second, 3, QUALTRICS)
    fields = [place for place, name in enumerate(names) if _key(name) in _QUALTRICS_FIELDS]
    # Workbook exports have no third row. The second is known by its words where a respondent has times and an ID.
    worded = bool(second) and all(second[place] and not re.search(r"\d|^R_|\*", second[place]) for place in fields)
    echoed = worded and any(_key(second[place]) == _key(names[place]) for place in fields)
    own_names = {"ResponseId", "ResponseID", "RecordedDate", "Duration (in seconds)"}.intersection(names)
    if worded and (echoed or (own_names and len(fields) >= 3)) and not any(map(read_number, second)):
        return Header(names, second, 2, QUALTRICS if len(fields) > 1 else None)
    return Header(names, platform=QUALTRICS) if own_names and len(fields) >= 3 else None


def _surveymonkey(records: Sequence[Record]) -> Header | None:
    first = records[0]
    fields = [place for place, name in enumerate(first) if _key(name) in _MONKEY_FIELDS]
    keys = {_key(first[place]) for place in fields}
    has_both_ids = {"respondentid", "collectorid"} <= keys
    if len(records) > 1 and first[0] and not any(records[1][place] for place in fields):
        second = records[1]
        marks = [place for place, cell in enumerate(second) if fold(cell) in _MONKEY_MARKS]
        marked = bool(marks) and not any(record[place] == second[place] for record in records[2:] for place in marks)
        continued = any(below and not above for above, below in zip(first, second, strict=True))
        worded = not any(read_number(cell) or read_time(cell) for cell in second)
        by_marks = marked and (bool(fields) or (worded and (continued or len(marks) > 1 or not second[0])))
        by_gaps = continued and (has_both_ids or (worded and "respondentid" in keys))
        if by_marks or by_gaps or (has_both_ids and worded and len(fields) > 2):
            names = join_rows([first, ["" if fold(cell) in _MONKEY_MARKS else cell for cell in second]])
            return Header(names, names, 2, SURVEYMONKEY)
    return Header(first, platform=SURVEYMONKEY) if has_both_ids else None


def join_rows(rows: Sequence[Record]) -> list[str]:
    """Names from a question row, which is blank over a question's later columns, and the rows of options below it."""
    names, question = [], ""
    for above, *below in zip(*rows, strict=True):
        question = above or (question if any(below) else "")
        names.append(" - ".join(part for part in (question, *below) if part))
    return names


def _limesurvey(names: Record) -> Header | None:
    headings = [_LIME_HEADING.fullmatch(name) for name in names]
    codes = [heading[1] if heading else name for heading, name in zip(headings, names, strict=True)]
    if len(_LIME_FIELDS.intersection(map(_key, codes))) < 2:
        return None
    if not headings[0]:
        return Header(names, platform=LIMESURVEY)
    return Header(codes, [heading[2] if heading else "" for heading in headings], platform=LIMESURVEY)


def _named_only(records: Sequence[Record]) -> Header | None:
    names = records[0]
    has_status = any(name.endswith("_complete") or name == "Complete?" for name in names)
    if any(name.startswith("redcap_") for name in names) or (has_status and _key(names[0]).endswith("id")):
        return Header(names, platform=REDCAP)
    if _key(names[0]) in _FORMS_TIME and names[0][0].isupper() and len(records) > 1 and read_time(records[1][0]):
        worded_questions = any(" " in name for name in names[1:])
        if worded_questions or re.match(r"\d{4}/\d\d/\d\d ", records[1][0]):
            return Header(names, platform=GOOGLE_FORMS)
    return None
