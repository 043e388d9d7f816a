"""The ways in which reaching a chip can fail."""

from enum import StrEnum


class Cause(StrEnum):
    """What went wrong. Each value is also the key of the text that explains it."""

    BUS_MISSING = "bus_missing"
    NOT_AN_ADAPTER = "not_an_adapter"
    PERMISSION_DENIED = "permission_denied"
    ADAPTER_TOO_SIMPLE = "adapter_too_simple"
    NEEDS_IGNORE_NAK = "needs_ignore_nak"
    ADAPTER_HUNG = "adapter_hung"
    KERNEL_DRIVER = "kernel_driver"
    NO_ANSWER = "no_answer"
    WRONG_DEVICE = "wrong_device"
    PCA955X = "pca955x"
    EXTERNAL_CLOCK = "external_clock"


class BusError(Exception):
    """A chip could not be reached."""

    def __init__(self, cause: Cause) -> None:
        """Name the cause."""
        super().__init__(cause.replace("_", " "))
        self.cause = cause


class BusMovedError(BusError):
    """A chip's path now leads to an adapter with another number."""

    def __init__(self) -> None:
        """Report a missing bus, since the chip is no longer on the old one."""
        super().__init__(Cause.BUS_MISSING)


class TransferRefusedError(Exception):
    """The adapter cannot do that in one transfer, and has lowered its limits."""
