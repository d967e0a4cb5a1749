"""A Tab order that follows the layout, also for forms that are built after the window."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QSplitter, QTabWidget, QWidget


def _in_layout(layout: QLayout) -> Iterator[QWidget]:
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        if widget := item.widget():
            yield from _stops(widget)
        elif inner := item.layout():
            yield from _in_layout(inner)


def _stops(widget: QWidget) -> Iterator[QWidget]:
    if isinstance(widget, QTabWidget):
        inner = [widget.tabBar(), widget.cornerWidget(), *map(widget.widget, range(widget.count()))]
    elif isinstance(widget, QSplitter):
        inner = list(map(widget.widget, range(widget.count())))
    elif isinstance(widget, QScrollArea):
        inner = [widget.widget()]
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
        return
    else:
        inner = []
        if layout := widget.layout():
            yield from _in_layout(layout)
    for child in filter(None, inner):
        yield from _stops(child)


def order_tabs(*roots: QWidget) -> None:
    for first, second in pairwise(stop for root in roots for stop in _stops(root)):
        QWidget.setTabOrder(first, second)
