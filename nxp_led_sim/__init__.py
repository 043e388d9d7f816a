"""Simulated NXP LED chips on simulated Linux I²C adapters, under the real smbus2.

The chips are modelled from their datasheets and share nothing with the
integration, so that one misreading cannot pass on both sides of a test.
"""

from .adapter import Adapter
from .chips import Blink, Chip, Pin
from .kernel import Kernel
from .others import OtherDevice
from .wire import Message, Transfer

__all__ = [
    "Adapter",
    "Blink",
    "Chip",
    "Kernel",
    "Message",
    "OtherDevice",
    "Pin",
    "Transfer",
]
