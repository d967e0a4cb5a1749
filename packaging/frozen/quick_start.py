"""Runs before either entry script, to take the avoidable time out of loading NumPy and SciPy."""

import gc
import os

# Loading makes many objects and no garbage. The window then runs the collector on its own schedule.
gc.disable()
# Each of the two copies of OpenBLAS would start a spinning thread for every core, and WCRT's matrices are small.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def hide_unused_numpy() -> None:
    """scipy.special fetches every name that NumPy lists, which loads even its Fortran parser and its test helpers.

    A submodule that is not listed still loads when something asks for it.
    """
    import numpy

    unused = {"char", "ctypeslib", "f2py", "ma", "polynomial", "random", "rec", "strings", "testing"}
    listed = [name for name in dir(numpy) if name not in unused]
    vars(numpy).update(__all__=[name for name in numpy.__all__ if name not in unused], __dir__=lambda: listed)


hide_unused_numpy()
