"""``python -m lpwarm``."""

import sys

from lpwarm.cli import main

if __name__ == "__main__":
    sys.exit(main())
