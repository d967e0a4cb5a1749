"""Mapping answers stored as words to numbers, once for many items."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QWidget

from wcrt import formatting, samples
from wcrt.parameters import Parameter, read_all
from wcrt.progress import Progress
from wcrt.tables import Table, answer_words, columns_sharing_words, map_words, suggest_scores
from wcrt_gui.widgets.basic import STRETCH, Choice, DialogButtons, Sidebar, Text, caption, column, literal, row
from wcrt_gui.widgets.focus import order_tabs
from wcrt_gui.widgets.forms import CheckList, ParameterForm

_MAX_WORDS = 60


def word_columns(table: Table) -> list[str]:
    """Columns of a few distinct words, or of numbers with some words among them."""
    return [
        each.name
        for each in table.columns
        if (each.kind == "text" and 0 < len(samples.levels(each)) <= _MAX_WORDS)
        or (each.kind == "number" and each.strays)
    ]


def _recognised_words(table: Table, name: str) -> int:
    return sum(score is not None for score in suggest_scores(answer_words(table, [name])).values())


class WordsDialog(QDialog):
    def __init__(self, parent: QWidget, table: Table, preferred: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Turn words into numbers")
        self.table, self._names = table, word_columns(table)
        self._words: list[str] = []
        self.start, self.columns, self.scores = (
            Choice((name, name) for name in self._names),
            CheckList(),
            ParameterForm(),
        )
        self.buttons, self.summary = DialogButtons(self, "Convert"), Text(kind="muted")
        left = column(
            caption("Answers like those of", self.start),
            self.start,
            caption("Convert these columns", self.columns),
            (self.columns, 1),
        )
        right = column(Text("Number for each answer", "strong"), Sidebar(column(self.scores, STRETCH), 48))
        self.setLayout(column((row((left, 1), right, spacing=16), 1), self.summary, self.buttons, margin=12))
        self.resize(760, 440)
        self.start.activated.connect(self._begin)
        self.columns.toggled.connect(self._show_words)
        self.scores.edited.connect(self._check)
        likely = max(self._names[:_MAX_WORDS], key=lambda name: _recognised_words(table, name))
        self.start.show_value(preferred if preferred in self._names else likely)
        self._begin()

    def _begin(self) -> None:
        self.columns.offer(self._names, columns_sharing_words(self.table, self.start.value))
        self._words = []
        self._show_words()

    def _show_words(self) -> None:
        typed = dict(zip(self._words, self.scores.texts().values(), strict=False))
        suggested = suggest_scores(answer_words(self.table, self.columns.checked)[: 3 * _MAX_WORDS])
        self._words = sorted(suggested, key=lambda word: (suggested[word] is None, suggested[word] or 0))
        self.scores.show_parameters(
            [Parameter(str(i), literal(w[:36]), w, optional=True) for i, w in enumerate(self._words)]
        )
        texts = (typed.get(w, "" if (score := suggested[w]) is None else formatting.typed(score)) for w in self._words)
        self.scores.show_texts({str(place): text for place, text in enumerate(texts)})
        for editor in self.scores.editors.values():
            editor.setPlaceholderText("missing")
        order_tabs(self)
        self._check()

    def _check(self) -> None:
        values, errors = read_all(self.scores.parameters, self.scores.texts())
        self.scores.show_errors(errors)
        self._mapping = {word: values.get(str(place)) for place, word in enumerate(self._words)}
        blank = [f"“{word}”" for word, score in self._mapping.items() if score is None]
        self.summary.say(
            "Check the numbers against your questionnaire. "
            + f"Left empty, and so missing: {formatting.listed(blank, 6)}." * bool(blank)
        )
        self.buttons.ok.setEnabled(len(blank) < len(self._words) and not errors)

    def work(self) -> Callable[[Progress], Table]:
        table, columns, mapping = self.table, self.columns.checked, self._mapping
        return lambda progress: map_words(table, columns, mapping)
