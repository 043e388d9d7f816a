"""Virtual time in which only one thread runs at once, so that a seed gives one run.

The plain bench moves its clock whenever the buses are idle. That can be in the middle
of a search for an adapter, which is no way to measure 3 s. Nor can it make a transfer
slow, except by stopping everything else for as long.

Here the clock moves only when the event loop has nothing left to do. A bus's thread has
its turn while the loop waits, and gives that back when it has finished or must sleep.
"""

import asyncio
from contextlib import asynccontextmanager
from queue import SimpleQueue
from threading import Semaphore

import pytest

from custom_components.nxp_led.lib.i2c import worker

from ..bench import Bench


class LockstepBench(Bench):
    """A bench on which time passes by itself, whenever everything waits for it."""

    def __init__(self, bench):
        """Take over a plain bench's machine."""
        # No job is ever left in the executor, since each is run at once.
        super().__init__(bench.hass, bench.kernel, bench.clock, executor_jobs=())
        self.on_idle = lambda until: None
        """Called before the clock moves, with the time up to which nothing happens."""
        self._loop = bench.hass.loop
        self._loops_turn = Semaphore(0)
        self._draining = []
        self._installed = False

    @asynccontextmanager
    async def installed(self):
        """Take charge of the clock and the threads."""
        selector = self._loop._selector  # noqa: SLF001
        with pytest.MonkeyPatch.context() as patched:
            patched.setattr(selector, "select", self._select)
            patched.setattr(self._loop, "run_in_executor", self._run_at_once)
            patched.setattr(worker, "SimpleQueue", lambda: _Jobs(self._loops_turn))
            self._installed = True
            try:
                yield self
            finally:
                # No thread may be left asleep, even by a test that has failed.
                self._installed, self.on_idle = False, lambda until: None
                await self.wait(2)

    async def wait(self, seconds):
        """Let virtual time pass."""
        await asyncio.sleep(seconds)
        await self.drain()

    async def drain(self):
        """Wait until nothing more can happen without time passing."""
        self._draining.append(idle := self._loop.create_future())
        await idle

    def sleep_in_thread(self, seconds):
        """Hold up a bus's thread, from within it, while everything else goes on."""
        if not self._installed:
            return
        threads_turn = Semaphore(0)

        def wake():
            threads_turn.release()
            self._loops_turn.acquire()

        self._loop.call_later(seconds, wake)
        self._loops_turn.release()
        threads_turn.acquire()

    def _select(self, timeout):
        """Move the clock on, where the loop would sleep until its next timer."""
        if timeout == 0:
            return []
        if self._draining:
            if not (idle := self._draining.pop(0)).cancelled():
                idle.set_result(None)
        else:
            self.on_idle(self.clock.now + timeout)
            self.clock.now += timeout
        return []

    def _run_at_once(self, _executor, function, *args):
        """Run a blocking function now, and give its result at the loop's next turn."""
        outcome = self._loop.create_future()

        def conclude(setter, value):
            if not outcome.cancelled():
                setter(value)

        try:
            self._loop.call_soon(conclude, outcome.set_result, function(*args))
        except Exception as err:
            self._loop.call_soon(conclude, outcome.set_exception, err)
        return outcome


class _Jobs:
    """A worker's queue, which holds the event loop up while the worker has its turn."""

    def __init__(self, loops_turn):
        self._queue, self._loops_turn, self._working = SimpleQueue(), loops_turn, False

    def put(self, job):
        self._queue.put(job)
        if job is not None:
            self._loops_turn.acquire()

    def get(self):
        if self._working:
            self._loops_turn.release()
        self._working = True
        return self._queue.get()
