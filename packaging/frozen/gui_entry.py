"""The frozen `wcrt-gui`."""

import sys

from wcrt.tables import serve_reader_if_asked

if __name__ == "__main__":
    serve_reader_if_asked()

    from frozen_setup import prepare

    prepare()

    from wcrt_gui.app import main

    sys.exit(main())
