"""The `fairset` command: hands the process over to the program that is installed beside this file."""

import os
import signal
import sys


def main() -> None:
    # Python ignores these, and the program would inherit that.
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(os.path.join(os.path.dirname(__file__), "fairset"), ["fairset", *sys.argv[1:]])


if __name__ == "__main__":
    main()
