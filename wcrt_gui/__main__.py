import sys

from wcrt_gui.app import main

sys.exit(main())
