"""A panel's title and legend, above the plot so that they never hide data."""

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from wcrt.base.content import Area, Line, Panel, Points
from wcrt_gui.plots.marks import paint_hatching, paint_symbol
from wcrt_gui.plots.style import Style

Named = Area | Line | Points
_PLAIN = (str, int, float)
_SWATCH = 24
_WRAPPED = Qt.TextFlag.TextWordWrap


class TitleBand(pg.GraphicsWidget):
    def __init__(self, style: Style) -> None:
        super().__init__()
        self._style, self._title = style, ""
        self._named: list[Named] = []
        self._looks: object = None
        self._places: list[QRectF] = []
        self._title_box = QRectF()
        self.setMinimumWidth(0)
        self.geometryChanged.connect(self._arrange)

    def show_panel(self, panel: Panel, style: Style) -> None:
        named = [mark for mark in panel.marks if isinstance(mark, Named) and mark.name]
        looks = [[value for value in vars(mark).values() if isinstance(value, _PLAIN)] for mark in named]
        if (style, panel.title, looks) != (self._style, self._title, self._looks):
            self._style, self._title, self._looks = style, panel.title, looks
            self._named = sorted(named, key=lambda mark: isinstance(mark, Area))
            self._arrange()

    def _arrange(self) -> None:
        style, line = self._style, self._style.metrics.height() + 2
        self._title_box = QRectF(0, 0, max(self.width(), 1), 3 * line)
        needed = style.bold_metrics.boundingRect(self._title_box, _WRAPPED, self._title).height()
        self._title_box.setHeight(min(needed + 2, 3 * line) if self._title else 0)
        x, y, self._places = 0.0, self._title_box.height(), []
        for mark in self._named:
            width = (_SWATCH + 5) * style.zoom + style.metrics.horizontalAdvance(mark.name)
            if x and x + width > self.width():
                x, y = 0, y + line
            self._places.append(QRectF(x, y, width, line))
            x += width + 14 * style.zoom
        height = y + (line if self._named else 0) + (6 if self._named or self._title else 0)
        if height != self.maximumHeight():
            self.setFixedHeight(height)
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self.rect()).adjusted(-1, 0, 24, 0)  # a long name may run into the margin

    def paint(self, painter: QPainter, option: object, widget: object = None) -> None:
        style, left = self._style, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        if self._title:
            painter.setFont(style.font(bold=True))
            painter.setPen(style.pen("text"))
            painter.drawText(self._title_box, _WRAPPED, self._title)
        painter.setFont(style.font())
        for mark, place in zip(self._named, self._places, strict=True):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            swatch = QRectF(place.left(), place.top() + 3, _SWATCH * style.zoom, place.height() - 6)
            if isinstance(mark, Line):
                painter.setPen(style.pen(mark.ink, mark.width, mark.stroke))
                painter.drawLine(QLineF(swatch.left(), swatch.center().y(), swatch.right(), swatch.center().y()))
            elif isinstance(mark, Points):
                paint_symbol(painter, style, mark, [swatch.center()])
            elif mark.hatched:
                paint_hatching(painter, style, mark, swatch)
            else:
                painter.fillRect(swatch, style.colours.ink(mark.ink, mark.opacity * 1.3))
            painter.setPen(style.pen("text"))
            painter.drawText(place.adjusted(swatch.width() + 5 * style.zoom, 0, 4, 0), left, mark.name)
