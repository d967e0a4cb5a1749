"""A Tab order that follows the layout, also for forms that are built after the window."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QMainWindow, QScrollArea, QSplitter, QTabWidget, QWidget


def _in_layout(layout: QLayout, widgets: list[QWidget]) -> Iterator[QWidget]:
    # Not by itemAt: PySide keeps its wrappers after Qt has freed the items, and hands them out again for other objects.
    parts: list[QWidget | QLayout] = [*widgets, *(child for child in layout.children() if isinstance(child, QLayout))]
    by_place = {layout.indexOf(part): part for part in parts}
    for part in (by_place[place] for place in sorted(by_place) if place >= 0):
        yield from _stops(part) if isinstance(part, QWidget) else _in_layout(part, widgets)


def _stops(widget: QWidget) -> Iterator[QWidget]:
    inner: list[QWidget | None] = []
    if isinstance(widget, QMainWindow):
        inner = [widget.centralWidget(), widget.statusBar()]
    elif isinstance(widget, QTabWidget):
        inner = [widget.tabBar(), widget.cornerWidget(), *map(widget.widget, range(widget.count()))]
    elif isinstance(widget, QSplitter):
        inner = list(map(widget.widget, range(widget.count())))
    elif isinstance(widget, QScrollArea):
        inner = [widget.widget()]
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
    elif (layout := widget.layout()) is not None:
        yield from _in_layout(layout, [child for child in widget.children() if isinstance(child, QWidget)])
    for child in filter(None, inner):
        yield from _stops(child)


def order_tabs(root: QWidget) -> None:
    for first, second in pairwise(_stops(root)):
        QWidget.setTabOrder(first, second)
