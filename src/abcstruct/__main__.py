"""`python -m abcstruct`."""

import sys

from abcstruct._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
