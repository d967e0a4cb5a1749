"""Named ticks, whiskers along x, and the boxes of a diagram."""

import numpy as np
from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QImage

from wcrt.base.content import Axis, Box, Figure, Panel, Points
from wcrt_gui.base import theme
from wcrt_gui.plots.axes import fitted_name
from wcrt_gui.plots.images import Layout, as_svg
from wcrt_gui.plots.marks import whisker_lines
from wcrt_gui.plots.style import Frame, Style

LONG = "How satisfied were you with the service that you received in the last year - Delivery"


def test_a_long_name_wraps_and_keeps_its_end(qapp):
    metrics = Style(theme.LIGHT).metrics
    for lines in (1, 2):
        text = fitted_name(LONG, metrics, 180, lines)
        assert text.count("\n") == lines - 1
        assert text.startswith("How") and text.endswith("Delivery")
        assert max(map(metrics.horizontalAdvance, text.split("\n"))) <= 180


def test_names_take_the_place_of_numbers_and_stay_text(qapp):
    up = Axis("", 0.5, 2.5, ticks=((1, "<b>Men</b>"), (2, "Women")))
    figure = Figure("", (Panel(Axis("", 10, 20), up, (Box(11, 19, 1, 2, "Invited", "n = 9"),)),))
    drawing = as_svg(figure, Layout(6, 4)).decode()
    assert all(f">{text}<" in drawing for text in ("&lt;b&gt;Men&lt;/b&gt;", "Women", "Invited", "n = 9"))
    assert ">1.5<" not in drawing


def test_whiskers_along_x_stop_at_the_edge_and_skip_what_is_missing():
    frame = Frame(QRectF(0, 0, 100, 100), Axis("", 0, 10), Axis("", 0, 10))
    ends = np.array([2.0, np.nan]), np.array([40.0, 6.0])
    (line,) = whisker_lines(
        frame, Points(np.array([5.0, 5.0]), np.array([3.0, 4.0]), whiskers=ends, whiskers_along="x")
    )
    assert line.toTuple() == (20, 70, 100, 70)


def pixels(pixmap):
    image = pixmap.toImage().convertToFormat(QImage.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint8).astype(int)


def test_repainting_only_what_changed_leaves_nothing_stale(user):
    """The screen's own pixels are compared with a fresh painting. At −1.2 the marker hangs over the plot's edge."""
    user.choose_test("Means", "welch-t")
    plot = user.bench.plot.viewport()
    for effect in (-0.6, -1.2, -0.6, 0.29, 3, -0.3):
        user.bench.inputs.set_number("effect2", effect)
        user.settle()
        corner = plot.mapTo(user.window, QPoint())
        shown = user.window.screen().grabWindow(
            user.window.winId(), corner.x(), corner.y(), plot.width(), plot.height()
        )
        # Qt 6.9 rounds one blended pixel differently, by 1 in 255.
        assert np.abs(pixels(shown) - pixels(plot.grab())).max() <= 1, effect


def test_only_the_region_that_reverses_is_tinted(user):
    """With r = −.8 it takes about 55 nonrespondents."""
    plot = user.bench.plot
    picture = plot.viewport().grab().toImage()
    few, many = (picture.pixelColor(plot.place_of(-0.8, count).toPoint()) for count in (12, 30_000))
    assert few.name() == plot.look.colours.paper and many.red() > many.blue() + 20
