"""The WCRT window. It shows what the engine computes, and holds no formula."""
