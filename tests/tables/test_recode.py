import numpy as np
import pytest
from numpy.testing import assert_array_equal

from wcrt.errors import InputError
from wcrt.tables import answer_words, columns_sharing_words, declare_missing, map_words, read_pasted, suggest_scores

NAN = np.nan


def table_of(**columns):
    rows = zip(["id", *map(str, range(99))], *([name, *cells] for name, cells in columns.items()), strict=False)
    return read_pasted("\n".join("\t".join(row) for row in rows)).table


def test_declared_codes_become_missing_and_the_original_is_untouched():
    table = table_of(x=["1", "-99", "skip"], y=["Skip", "SKIP", "2,5"], z=["a", "b", "-99.0"])
    recoded = declare_missing(table, ["−99", "skip"])
    assert_array_equal(recoded.column("x").values, [1, NAN, NAN])
    assert_array_equal(recoded.column("y").values, [NAN, NAN, 2.5])
    assert recoded.column("z").values.tolist() == ["a", "b", ""]
    assert recoded.notes == ("Declared missing: “−99” and “skip” (5 cells).",)
    assert (table.column("x").values[1], table.column("x").strays) == (-99, {2: "skip"})


def test_a_date_can_be_a_missing_code():
    table = declare_missing(table_of(x=["1980-01-01 00:00:00", "2024-05-06"]), ["1980-01-01"])
    assert table.column("x").missing.tolist() == [True, False]


def test_words_become_scores():
    table = table_of(x=["strongly  AGREE", "Disagree", "3", "Dunno", "Eh", ""], y=["Disagree", "3", "4", "0", "4", ""])
    mapped = map_words(table, ["x", "y"], {"Strongly agree": 5, "Disagree": 2, "Dunno": None})
    assert_array_equal(mapped.column("x").values, [5, 2, 3, NAN, NAN, NAN])
    assert_array_equal(mapped.column("y").values, [2, 3, 4, 0, 4, NAN])
    assert mapped.column("x").value_labels == {2: "Disagree", 5: "Strongly agree"}
    assert (mapped.column("x").strays, mapped.column("y").strays) == ({4: "Eh"}, {})
    assert ["row 5 (“Eh”)" in note for note in mapped.notes if "missing" in note] == [True]


@pytest.mark.parametrize("mapping", [{"a": 1, "A": 2}, {"a": float("inf")}])
def test_unusable_scores_are_refused(mapping):
    with pytest.raises(InputError, match="score"):
        map_words(table_of(x=["a", "b"]), ["x"], mapping)


def test_answer_words_and_the_columns_that_share_them():
    table = table_of(
        a=["Agree", "agree", "Strongly agree"],
        b=["Disagree", "Neutral", "3"],
        c=["Yes", "No", "Yes"],
        d=["Red", "Blue", "Green"],
        e=["Blue", "Red", "Red"],
    )
    assert answer_words(table, ["a", "b"]) == ("Agree", "Strongly agree", "Disagree", "Neutral")
    assert [columns_sharing_words(table, name) for name in "acd"] == [("a", "b"), ("c",), ("d", "e")]


@pytest.mark.parametrize(
    "expected",
    [
        {"Strongly disagree": 1, "Disagree": 2, "Neither agree nor disagree": 3, "Agree": 4, "Strongly Agree": 5},
        {"Disagree": 2, "Agree": 4, "Strongly agree": 5, "Don’t know": None, "Banana": None},
        {"Strongly disagree": 1, "Somewhat disagree": 2, "Somewhat agree": 4, "Strongly agree": 5},
        {"Disagree": 2, "Somewhat disagree": 3, "Neutral": 4, "Agree": 6, "Strongly agree": 7},
        {"Disagree": 2, "Somewhat agree": 5, "Agree": 6, "Strongly agree": 7},
        {"Disagree strongly": 1, "Disagree a little": 2, "Agree a little": 4},
        {"Never": 1, "Sometimes": 3, "Often": 4, "Always": 5},
        {"Never": 1, "Sometimes": 2, "About half the time": 3, "Always": 5},
        {"Very dissatisfied": 1, "Neutral": 3, "Satisfied": 4, "Very satisfied": 5},
        {"Extremely dissatisfied": 1, "Moderately dissatisfied": 2, "Slightly satisfied": 5},
        {"Extremely unlikely": 1, "Somewhat likely": 4, "Extremely likely": 5},
        {"Not at all likely": 1, "Not so likely": 2, "Somewhat likely": 3, "Very likely": 4, "Extremely likely": 5},
        {"Not at all important": 1, "Moderately important": 3, "Very important": 4, "Extremely important": 5},
        {"Not important": 1, "Important": 4, "Very important": 5},
        {"Poor": 1, "Good": 3, "Very good": 4, "Excellent": 5},
        {"Very poor": 1, "Poor": 2, "Good": 4, "Very good": 5},
        {"No": 0, "Yes": 1, "Prefer not to say": None},
        {"1 - Strongly disagree": 1, "(4) Neutral": 4, "Strongly agree (7)": 7, "9 = Don't know": None},
        {"18-24": None, "1 to 2 years": None, "Male": None},
    ],
)
def test_suggested_scores(expected):
    suggested = suggest_scores(sorted(expected))
    assert suggested == expected
    scores = [score for score in suggested.values() if score is not None]
    assert scores == sorted(scores)
