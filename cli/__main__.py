import sys

from cnp_islands.cli import main

sys.exit(main())
