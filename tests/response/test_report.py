"""What the survey's report holds, what its prose cites, and the words that it uses."""

import re
from dataclasses import replace

import numpy as np
import pytest

import wcrt
from wcrt.analyses.registry import cited_in
from wcrt.analyses.response import RESPONSE, account
from wcrt.analyses.screening import SCREENING, sheets
from wcrt.analyses.screening.plan import SurveyPlan
from wcrt.base.citing import numbered
from wcrt.base.content import Figure, Heading, Paragraph, Sheet
from wcrt.base.progress import unwatched
from wcrt.data.dataset import Dataset
from wcrt.data.settings import DataSettings
from wcrt.export.style import italic_runs
from wcrt.export.text import as_text
from wcrt.export.word_layout import fitted_to_pages, table_parts
from wcrt.project.file import load_project
from wcrt.project.model import Project
from wcrt.project.report import report_blocks
from wcrt.resources import example_projects
from wcrt.solver.comparison import Comparison
from wcrt.stats.samples import number_table

LABEL = r"(?:Table|Figure) A?\d+"


def example(word):
    return load_project(next(path for title, path in example_projects().items() if word in title))


def copied(project):
    return account.written(project.result(RESPONSE), project, unwatched).text


@pytest.mark.parametrize("arranged", [list, fitted_to_pages])
def test_each_sentence_cites_its_own_table(arranged):
    project = example("Who responded")
    blocks = arranged(report_blocks(replace(project, page="calculator")))  # with a calculator's section between
    titles = {label: block.title for block, label in numbered(blocks) if label}
    prose = " ".join(block.text for block in blocks if isinstance(block, Paragraph))
    for words, title in {
        "usable response rate": "Flow of participants",
        "standard definitions": "AAPOR outcome rates",
        "Late respondents": "Early against late respondents",
        "The sample differed": "The sample against the population",
        "We weighted": "The weights",
        "then ceased": "The findings before and after",
        "We examined": "Findings at α",
    }.items():
        assert titles[re.search(LABEL, prose[prose.index(words) :])[0]].startswith(title)
    assert ") (" not in prose and not re.search(LABEL, copied(project))


@pytest.mark.parametrize("word", ["Who responded", "Simulated survey"])
def test_the_body_has_what_its_prose_cites_in_that_order_and_nothing_twice(word):
    blocks = report_blocks(example(word))
    body = blocks[: blocks.index(Heading("References"))]
    cited = re.findall(LABEL, " ".join(block.text for block in body if isinstance(block, Paragraph)))
    assert [label for label in cited if " A" not in label] == [label for _, label in numbered(body) if label]
    assert sum(isinstance(block, Figure) for block in blocks) == 1
    assert not any(isinstance(block, Paragraph) and block.style == "command" for block in body)
    assert all(len(table_parts(block)[1]) == 1 for block in body if isinstance(block, Sheet))


@pytest.mark.parametrize("title", example_projects())
def test_reports_have_one_word_for_reversing(title):
    assert not re.findall(r"(?i)\b(?:falls?|overturn\w*|fragile)\b", as_text(report_blocks(example(title))))


def test_each_effect_of_a_comparison_is_put_in_plain_words():
    tables = [block for block in report_blocks(example("Who responded")) if "At most" in getattr(block, "header", ())]
    symbols = {(str(row[-3])[0], table.note) for table in tables for row in table.rows if str(row[-3])}
    assert {symbol for symbol, _ in symbols} >= set("gVw")
    assert all(f"’s {symbol} is " in note for symbol, note in symbols)


def with_blanks(*, pairwise, added):
    """Of 100 rows, 10 lack a, 20 others lack b, and none lacks c or z. Only z is no scale."""
    a, b, c, z = np.random.default_rng(1).normal(size=(4, 100)) + np.linspace(0, 5, 100)
    a[:10], b[10:30] = np.nan, np.nan
    settings = DataSettings(scales=tuple(wcrt.Scale(name, (name,)) for name in "abc"), pairwise=pairwise, invited=400)
    project = Project(data=Dataset("d", number_table(a=a, b=b, c=c, z=z)), settings=settings)
    tests = (Comparison.from_choices("one-sample-t", {"y": "z", "mu0": "0"}),) if added else ()
    return project.having(SCREENING, SurveyPlan(tests))


def test_the_section_says_why_a_findings_n_is_not_the_usable_number():
    fewer, more = with_blanks(pairwise=True, added=False), with_blanks(pairwise=False, added=True)
    assert "25%. Each result uses those who answered its questions (n = 70 to 90)." in copied(fewer)
    assert "Those 70 have a score on every scale. Other tests also use" in copied(more)
    assert "n = 70 to 100." in copied(more) and "exceed the 70 usable" in sheets.key(more.result(SCREENING))
    assert "n = 70 to" not in copied(with_blanks(pairwise=False, added=False))


def test_references_set_their_titles_in_italics():
    references = cited_in("AAPOR, 2023; Kish, 1965; Schouten et al., 2009; Westfall & Young, 1993")
    italics = [text for each in references for text, italic in italic_runs(each, reference=True) if italic]
    assert [text[:20] for text in italics] == [
        "Standard definitions",
        "Survey sampling",
        "Survey Methodology, ",
        "Resampling-based mul",
    ]
