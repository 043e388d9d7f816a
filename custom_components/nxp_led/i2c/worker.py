"""Running one adapter's blocking calls off the event loop, one at a time."""

import asyncio
from collections.abc import Callable

# No transfer takes this long. Callers stop waiting, though the call itself goes on.
HUNG_AFTER = 3.0


class Worker:
    """Holds at most one executor thread, however long the adapter hangs."""

    def __init__(
        self, on_hung: Callable[[], None], on_free: Callable[[], None]
    ) -> None:
        """Take what to call when a job hangs, and after each job."""
        self._loop = asyncio.get_running_loop()
        self._on_hung = on_hung
        self._on_free = on_free
        self.busy = False
        self.hung = False

    def run[T](
        self, job: Callable[[], T], done: Callable[[asyncio.Future[T]], None]
    ) -> None:
        """Start a job. The worker must not be busy."""

        def finish(future: asyncio.Future[T]) -> None:
            watchdog.cancel()
            try:
                done(future)
            finally:
                self.busy = self.hung = False
                self._on_free()

        self.busy = True
        watchdog = self._loop.call_later(HUNG_AFTER, self._give_up)
        self._loop.run_in_executor(None, job).add_done_callback(finish)

    def _give_up(self) -> None:
        self.hung = True
        self._on_hung()
