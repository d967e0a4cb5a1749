"""Drawing the engine's figures with pyqtgraph, on screen and into files."""
