"""The `wcrt` command."""

from wcrt.cli.entry import main

__all__ = ["main"]
