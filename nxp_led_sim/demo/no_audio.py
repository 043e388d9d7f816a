"""Sparing the demo a C++ compiler.

The frontend does not load without Assist, and Assist requires two packages that
come only as source. They clean up microphone audio, and typed commands never use them.
"""

import sys
from types import ModuleType

from homeassistant.util import package

CLASSES = {"pymicro_vad": "MicroVad", "pyspeex_noise": "AudioProcessor"}


class _NoAudio:
    """Assist makes one of these even for a typed command, but gives it no sound."""

    def __init__(self, *_settings: object) -> None:
        """Ignore the settings."""


def leave_out_audio() -> None:
    """Have Home Assistant find both packages installed, and import empty ones."""
    for name, wanted in CLASSES.items():
        sys.modules[name] = ModuleType(name)
        setattr(sys.modules[name], wanted, _NoAudio)

    really_installed = package.is_installed

    def is_installed(requirement_str: str) -> bool:
        name = requirement_str.partition("=")[0].replace("-", "_")
        return name in CLASSES or really_installed(requirement_str)

    package.is_installed = is_installed
