"""Run Home Assistant on this machine only, with simulated NXP LED chips."""

import argparse
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
import sys

from .boards import build_bench
from .errors import DemoError
from .folder import temporary_folder


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 0xFFFF:
        raise argparse.ArgumentTypeError("must be a number from 1 to 65535")
    return int(text)


def _run(folder: Path, port: int) -> None:
    # Home Assistant takes seconds to import. Neither --help nor Ctrl-C should wait.
    from . import dashboard, server  # noqa: PLC0415

    kernel, chips = build_bench()
    extend = partial(dashboard.async_setup, chips=chips)
    server.serve(kernel, folder, port, extend, dashboard.CONFIGURATION)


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

    place = nullcontext(arguments.config) if arguments.config else temporary_folder()
    try:
        with suppress(KeyboardInterrupt), place as folder:
            _run(folder.absolute(), arguments.port)
    except DemoError as err:
        sys.exit(f"error: {err}")


if __name__ == "__main__":
    main()
