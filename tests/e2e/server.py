"""A Home Assistant process, seen from outside."""

import os
from pathlib import Path
import re
import signal
import socket
import subprocess
import sys
import time

# In seconds. A new machine first installs the frontend.
START_TIMEOUT = 900
TIMEOUT = 60

# `scripts/e2e` sets this to run the servers on the newest Home Assistant.
PYTHON = os.environ.get("SERVER_PYTHON", sys.executable)
BARE_SERVER = Path(__file__).with_name("bare_server.py")
CUSTOM_NOTICE = "We found a custom integration nxp_led"


def wait_for(read, accept=bool, timeout=TIMEOUT):
    """Poll until a value is accepted, and return it."""
    deadline = time.monotonic() + timeout
    while not accept(value := read()):
        assert time.monotonic() < deadline, f"Still {value!r} after {timeout} s"
        time.sleep(0.02)
    return value


def free_port():
    """Return a loopback port that nothing listens on."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """Runs a command whose last argument is to be the port."""

    def __init__(self, command, folder, port=None):
        """Start it in a folder, which also takes its log and temporary files."""
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._log = folder / f"{self.port}.log"
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*command, str(self.port)],
                cwd=folder,
                stdout=log,
                stderr=subprocess.STDOUT,
                env=os.environ
                | {
                    "TMPDIR": str(folder),
                    "PYTHONWARNINGS": "default::DeprecationWarning",
                },
            )

    @property
    def log(self):
        """All that it has printed."""
        return self._log.read_text()

    @property
    def complaints(self):
        """The warnings and errors in the log that come from or name our code."""
        records = re.split(r"^(?=\S*\d{4}-\d\d-\d\d )", self.log, flags=re.MULTILINE)
        return [
            record
            for record in records
            if re.search("WARNING|ERROR|CRITICAL|Warning:", record)
            and "nxp_led" in record
            and CUSTOM_NOTICE not in record
        ]

    def wait_until_ready(self):
        """Wait for it to print its URL."""
        wait_for(
            lambda: self.url in self.log or self.process.poll() is not None,
            timeout=START_TIMEOUT,
        )
        assert self.process.poll() is None, self.log

    def interrupt(self):
        """Press Ctrl-C, and return the exit status."""
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(TIMEOUT)

    def kill(self):
        """End it at once, as a crash does."""
        self.process.kill()
        self.process.wait()
