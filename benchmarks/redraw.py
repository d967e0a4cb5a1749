"""From a keystroke to the repainted window, beside a bare pyqtgraph plot given a new curve. The target is 16 ms.

    xvfb-run -s "-screen 0 1366x768x24" python benchmarks/redraw.py

Every keystroke gives a study that has not been seen, so no cache helps. Times are elapsed, and include painting.
"""

import os
import tempfile
import time
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from wcrt_gui.application import collect_garbage_on_this_thread, make_application
from wcrt_gui.self_test.driver import Driver
from wcrt_gui.window import MainWindow

CHANGES = 90
CASES = (
    ("Correlation", "correlation", "r", "0.23", {}),
    ("Means", "one-sample-t", "mean", "4.5", {}),
    ("Means", "welch-t", "mean_a", "5.4", {}),
    ("Means", "welch-t", "effect2", "-0.2", {}),
    ("Means", "welch-t", "mean_a", "4.9", {}),
    ("Means", "welch-t", "mean_a", "5.5", {"theta": "0.3"}),
)


def timed(change: Callable[[int], None], prepare: Callable[[int], None] = lambda step: None) -> np.ndarray:
    times = []
    for step in range(CHANGES):
        prepare(step)
        QTest.qWait(5)
        start = time.perf_counter()
        change(step)
        for _ in range(3):  # layout, then the scene's update, then the paint
            QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - start))
    return np.quantile(times, [0.5, 0.95])


def bare_plot() -> np.ndarray:
    plot, x = pg.PlotWidget(), np.linspace(0, 1, 500)
    curve = plot.plot(pen=pg.mkPen(width=2), antialias=True)
    plot.resize(770, 450)
    plot.show()
    QTest.qWaitForWindowExposed(plot)
    times = timed(lambda step: curve.setData(x, x**2 * (1 + step / 100)))
    plot.close()
    return times


def keystrokes(user: Driver, name: str, start: str) -> np.ndarray:
    field, painted = user.bench.inputs.editor(name), []
    original = user.bench.plot.drawForeground

    def prepare(step: int) -> None:
        user.bench.inputs.set_text(name, f"{start}{step:02}")
        field.setFocus()
        field.end(False)

    def press(step: int) -> None:
        painted.clear()
        QTest.keyClick(field, "7")
        while not painted:
            QApplication.processEvents()

    user.bench.plot.drawForeground = lambda *arguments: painted.append(original(*arguments))
    times = timed(press, prepare)
    del user.bench.plot.drawForeground
    return times


def main() -> None:
    collect_garbage_on_this_thread(make_application())
    baseline = bare_plot()
    print(f"{'bare pyqtgraph plot':48} median {baseline[0]:5.1f} ms  95th percentile {baseline[1]:5.1f} ms")
    window = MainWindow()
    user = Driver(window)
    window.show()
    QTest.qWaitForWindowExposed(window)
    for family, test, name, start, settings in CASES:
        user.choose_test(family, test)
        user.fill(**settings)
        median, slow = keystrokes(user, name, start)
        state = "significant" if user.bench.evaluation.study.observed.significant else "not significant"
        label = ", ".join([test, name, state, *settings])
        print(f"{label:48} median {median:5.1f} ms  95th percentile {slow:5.1f} ms  {median / baseline[0]:4.1f} × bare")
    window.document.history.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["WCRT_SETTINGS_DIR"] = settings_folder
        main()
