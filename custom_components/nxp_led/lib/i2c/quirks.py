"""The habits of Linux's adapter drivers that cannot safely be found out by trying."""

import errno
from typing import NamedTuple, Self

from ..errors import Cause

# What the MCP2221's driver answers to I2C_FUNCS, which identifies it without sysfs.
_MCP2221_FUNCS = 0x0FFF8001


class Quirks(NamedTuple):
    """What to beware of on one adapter."""

    longest_write: int = 61
    """In bytes. The default is the limit of a CP2112."""
    may_jam_on_write_and_read: bool = False
    may_hang_on_two_addresses: bool = False
    timeout_means_stuck: bool = False

    @classmethod
    def of(cls, name: str | None, funcs: int) -> Self:
        """Go by the real adapter's name, not by that of a multiplexer's channel."""
        is_mcp2221 = name.startswith("MCP2221") if name else funcs == _MCP2221_FUNCS
        return cls(
            # That driver sends a longer write in pieces, and fails between them.
            longest_write=60 if is_mcp2221 else cls().longest_write,
            # It also sends no cancel when the write before a read is not acknowledged.
            # The MCP2221 may then refuse every transfer until it is replugged.
            may_jam_on_write_and_read=is_mcp2221,
            # A DesignWare adapter, such as a Pi 5's, notices a second address only in
            # mid-transfer, and can then leave SCL held low.
            may_hang_on_two_addresses=name is None or "DesignWare" in name,
            # A CP2112 reports a timeout whenever no chip answers.
            timeout_means_stuck=name is not None and not name.startswith("CP2112"),
        )

    def cause_of(self, error: OSError) -> Cause:
        """Return what a failed transfer says about the bus."""
        stuck = self.timeout_means_stuck and error.errno == errno.ETIMEDOUT
        return Cause.BUS_STUCK if stuck else Cause.NO_ANSWER
