"""Time `read_table` on a large survey beside a bare `csv.reader` pass that calls `float()` on each cell.

    python benchmarks/reading.py [--scale 10] [--kind ratings]

Scale 1 is 100,000 rows of 100 items. The target is at most 1.5 times the baseline's time, in under 600 MB at scale 1.
Times are processor time, the best of the repeats. The pause is the longest that another thread had to wait.
"""

import argparse
import csv
import multiprocessing
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from wcrt.tables import MAX_BYTES, MAX_ROWS, read_table

ROWS, ITEMS, BLOCK = 100_000, 100, 1_000
# The spellings from which each kind of file draws its cells.
KINDS = {
    "ratings": [str(rating) for rating in range(1, 8)],
    "gaps": [str(rating) for rating in range(1, 8)] * 3 + ["", "-99"],
    "sliders": [f"{tenths / 10:.1f}" for tenths in range(1001)],
    "measures": [f"{value:.6f}" for value in np.random.default_rng(1).normal(size=200_000)],
}


def write_survey(path: Path, kind: str, rows: int) -> None:
    random = np.random.default_rng(0)
    spellings = np.array(KINDS[kind], dtype=object)
    with path.open("w", newline="") as file:
        file.write(",".join(f"Q{item + 1}" for item in range(ITEMS)) + "\n")
        for start in range(0, rows, BLOCK):
            block = random.choice(spellings, (min(BLOCK, rows - start), ITEMS))
            file.writelines(",".join(row) + "\n" for row in block.tolist())


def baseline(path: Path) -> None:
    """Keeps nothing, so it is the quickest form of the pass."""
    with path.open(newline="") as file:
        records = csv.reader(file)
        next(records)
        for record in records:
            for cell in record:
                if cell:
                    float(cell)


def processor_time(work: Callable[[Path], object], path: Path) -> float:
    start = time.process_time()
    work(path)
    return time.process_time() - start


def longest_pause(path: Path) -> float:
    reader = threading.Thread(target=read_table, args=(path,))
    reader.start()
    longest = 0.0
    while reader.is_alive():
        start = time.perf_counter()
        time.sleep(0.005)
        longest = max(longest, time.perf_counter() - start)
    return longest


def peak_memory() -> str:
    if sys.platform == "win32":
        return "not measured"
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:,.0f} MB"


def measure(path: Path, repeats: int) -> str:
    times = [(processor_time(baseline, path), processor_time(read_table, path)) for _ in range(repeats)]
    bare, full = map(min, zip(*times, strict=True))
    memory = peak_memory()
    return (
        f"baseline {bare:.2f} s, read_table {full:.2f} s, ratio {full / bare:.2f}, "
        f"peak memory {memory}, longest pause {1000 * longest_pause(path):.0f} ms"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of rows, up to the limits")
    parser.add_argument("--kind", choices=KINDS, action="append", help="the kind of cells (default: each in turn)")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "survey.csv")
        for kind in arguments.kind or KINDS:
            row_bytes = ITEMS * (np.mean([len(cell) for cell in KINDS[kind]]) + 1)
            rows = max(1, min(round(ROWS * arguments.scale), MAX_ROWS, int(0.99 * MAX_BYTES / row_bytes)))
            write_survey(path, kind, rows)
            # A fresh process for each kind, so that its peak memory is its own.
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
                result = pool.submit(measure, path, arguments.repeats).result()
            print(f"{kind}, {rows:,} × {ITEMS}, {path.stat().st_size / 1e6:,.0f} MB: {result}", flush=True)


if __name__ == "__main__":
    main()
