"""Run Home Assistant on this machine only, with simulated NXP LED chips."""

import argparse
from contextlib import ExitStack
from functools import partial
from pathlib import Path
import sys

from . import dashboard
from .boards import build_bench
from .errors import DemoError
from .folder import temporary_folder
from .server import serve


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 0xFFFF:
        raise argparse.ArgumentTypeError("must be a number from 1 to 65535")
    return int(text)


def main() -> None:
    """Run the demo until it is interrupted."""
    parser = argparse.ArgumentParser(prog="nxp-led-demo", description=__doc__)
    parser.add_argument(
        "--port", type=_port, default=8123, help="the port to serve on (default: 8123)"
    )
    parser.add_argument(
        "--config",
        type=Path,
        metavar="DIR",
        help="a folder that keeps your changes for the next run "
        "(default: a temporary one, removed at exit)",
    )
    arguments = parser.parse_args()

    kernel, chips = build_bench()
    with ExitStack() as stack:
        folder = arguments.config or stack.enter_context(temporary_folder())
        try:
            serve(
                kernel,
                folder.absolute(),
                arguments.port,
                partial(dashboard.async_setup, chips=chips),
                dashboard.CONFIGURATION,
            )
        except DemoError as err:
            sys.exit(f"error: {err}")


if __name__ == "__main__":
    main()
