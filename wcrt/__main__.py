import sys

from wcrt.cli import main

sys.exit(main())
