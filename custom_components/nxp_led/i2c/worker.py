"""Running one adapter's blocking calls off the event loop, one at a time."""

import asyncio
from collections.abc import Callable
import math

from .adapter import Adapter

# No transfer takes this long. Callers stop waiting, though the call itself goes on.
HUNG_AFTER = 3.0


class Worker:
    """Holds at most one executor thread, however long the adapter hangs."""

    def __init__(
        self, adapter: Adapter, on_hung: Callable[[], None], on_free: Callable[[], None]
    ) -> None:
        """Take what to call when a job hangs, and after each job."""
        self._loop = asyncio.get_running_loop()
        self._adapter = adapter
        self._on_hung = on_hung
        self._on_free = on_free
        self._watchdog: asyncio.TimerHandle | None = None
        self.hung = False

    @property
    def busy(self) -> bool:
        """Whether a job is under way."""
        return self._watchdog is not None

    def run[T](
        self, job: Callable[[], T], done: Callable[[asyncio.Future[T]], None]
    ) -> None:
        """Start a job. The worker must not be busy."""

        def work() -> T:
            self._adapter.busy_since = self._loop.time()
            try:
                return job()
            finally:
                self._adapter.busy_since = math.inf

        def finish(future: asyncio.Future[T]) -> None:
            assert self._watchdog is not None
            self._watchdog.cancel()
            try:
                done(future)
            finally:
                self._watchdog, self.hung = None, False
                self._on_free()

        self._watchdog = self._loop.call_later(HUNG_AFTER, self._watch)
        self._loop.run_in_executor(None, work).add_done_callback(finish)

    def _watch(self) -> None:
        # A long job, a full executor or a stalled loop is not a hung adapter.
        now = self._loop.time()
        deadline = min(self._adapter.busy_since, now) + HUNG_AFTER
        if deadline > now:
            self._watchdog = self._loop.call_at(deadline, self._watch)
        else:
            self.hung = True
            self._on_hung()
