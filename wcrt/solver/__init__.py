"""One solver for every test: both questions, the limiting effect and the n-curve."""
