"""`python -m pcalab` is the `pcalab` command."""

import sys

from pcalab.cli import main

if __name__ == "__main__":
    sys.exit(main())
