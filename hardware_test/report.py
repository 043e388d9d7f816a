"""The report, which is made to be pasted into a bug report."""

from collections.abc import Mapping
from contextlib import suppress
from importlib.metadata import version
import json
from pathlib import Path
import platform

from custom_components.nxp_led.lib.adapter_recognition.discovery import (
    adapter_name,
    route,
)
from custom_components.nxp_led.lib.i2c.adapter import Adapter

from .arguments import Target
from .findings import Finding

MANIFEST = Path(__file__).parents[1] / "custom_components/nxp_led/manifest.json"
# The files with the computer's model: on a board such as a Raspberry Pi, and on a PC.
COMPUTER_NAMES = ("/proc/device-tree/model", "/sys/class/dmi/id/product_name")


def _computer() -> str:
    for path in COMPUTER_NAMES:
        with suppress(OSError):
            return Path(path).read_text(errors="replace").strip("\0\n ")
    return "unknown"


def report(
    target: Target,
    board_name: str,
    adapter: Adapter,
    findings: Mapping[str, Finding],
    ending: str,
) -> str:
    """Return the report, fenced as code for Markdown."""
    names = [adapter_name(number) or "no name" for number in route(adapter.number)]
    facts = {
        "Board": board_name or "not given",
        "Chip": f"{target}, driver {target.driver}",
        "Computer": _computer(),
        "Kernel": f"{platform.release()} {platform.machine()}",
        "Adapter": f"{' on '.join(names)}; {adapter.transfers} transfers, "
        f"{adapter.retries} of them retries",
        "Software": f"nxp_led {json.loads(MANIFEST.read_text())['version']}, "
        f"Python {platform.python_version()}, smbus2 {version('smbus2')}",
    }
    return "\n".join(
        (
            "```",
            *(f"{label:<13}{fact}" for label, fact in facts.items()),
            "",
            *(finding.line(name) for name, finding in findings.items()),
            "",
            ending,
            "```",
        )
    )
