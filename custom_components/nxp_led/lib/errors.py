"""The ways in which reaching a chip can fail."""

from enum import StrEnum


class Cause(StrEnum):
    """What went wrong. Each value is also the key of the text that explains it."""

    BUS_MISSING = "bus_missing"
    NO_DEVICE_NODE = "no_device_node"
    ADAPTER_UNKNOWN = "adapter_unknown"
    NOT_AN_ADAPTER = "not_an_adapter"
    PERMISSION_DENIED = "permission_denied"
    ADAPTER_TOO_SIMPLE = "adapter_too_simple"
    NEEDS_IGNORE_NAK = "needs_ignore_nak"
    ADAPTER_HUNG = "adapter_hung"
    BUS_STUCK = "bus_stuck"
    CHIP_TAKEN = "chip_taken"
    KERNEL_DRIVER = "kernel_driver"
    NO_ANSWER = "no_answer"
    WRONG_DEVICE = "wrong_device"
    PCA955X = "pca955x"
    EXTERNAL_CLOCK = "external_clock"
    INTERNAL_ERROR = "internal_error"


class BusError(Exception):
    """A chip could not be reached."""

    def __init__(self, cause: Cause, owner: str = "") -> None:
        """Name the cause and, if the chip is taken, who has it."""
        super().__init__(cause.replace("_", " "))
        self.cause = cause
        self.owner = owner


class BusMovedError(BusError):
    """A chip's adapter has another number now, or its path leads to another adapter."""

    def __init__(self) -> None:
        """Report a missing bus, since the chip is no longer on the old one."""
        super().__init__(Cause.BUS_MISSING)


class TransferRefusedError(Exception):
    """The adapter cannot do that in one transfer, and has lowered its limits."""
