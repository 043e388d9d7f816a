"""A multiplexer, as Linux's pca954x driver runs it: each channel is an adapter."""

from collections.abc import Iterator
from contextlib import contextmanager


class Multiplexer[A]:
    """Joins one of its channels at a time to the wires of its parent."""

    def __init__(self, parent: A, *, disconnect_on_idle: bool) -> None:
        """Start with no channel connected."""
        self.parent = parent
        self.connected: A | None = None
        self._disconnect_on_idle = disconnect_on_idle

    @contextmanager
    def connecting(self, channel: A) -> Iterator[None]:
        """Connect a channel for one transfer. By default it then stays connected."""
        self.connected = channel
        try:
            yield
        finally:
            if self._disconnect_on_idle:
                self.connected = None
