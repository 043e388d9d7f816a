"""Sharing one adapter among its chips: which of them gets the wire next, and when."""

import asyncio
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
import math
from typing import Any

from ..errors import BusError, Cause
from ..internal_errors import internal_error
from .adapter import Adapter
from .pacing import FRAME
from .rounds import POLL_SIZE, Exchange, Listeners, run_round
from .schedule import OnUpdated, RetrySchedule, Schedule
from .worker import HUNG_AFTER, Worker

# After a round, the bus rests for this share of the round's time. That leaves a fifth
# of the time to other programs' devices.
REST = 0.25
# Up to this many seconds of idle time count as rest for later rounds. Without that,
# every late timer and every check would cost frames on a bus that is nearly full.
SAVED_REST = FRAME
# An update skips the rest, unless more than this many seconds of rest are left.
SKIPPABLE_REST = FRAME
# Work that is due this soon joins the round, so that chips stay in step.
SLACK = 0.002
# How many seconds a check waits for a gap between frames, before a frame must yield.
CHECK_PATIENCE = 0.35
# A new update has to wait for the round that is under way, and should still show within
# a frame. So no round is planned to take longer than this.
LONGEST_ROUND = 0.9 * FRAME
# After a round in which a chip has failed, no chip that is away is tried for this share
# of the round's time. So however many are slow to fail, the others get their turns.
PAUSE_AFTER_FAILURE = 0.4

type Served = Schedule | RetrySchedule


class Bus:
    """Shares an adapter among its chips. Runs in the event loop.

    The bus works in rounds, each of which has an exchange with some of the chips:

    - An update is a write that a caller is waiting for. It goes ahead of all else.
    - A frame is the next step of a fade or an effect.
    - A check reads a chip's registers back, and a poll reads its inputs.
    - A job is any other work on the adapter, and runs between rounds.

    No image is ever queued: when the wire is free, a chip gets its newest.
    """

    def __init__(self, adapter: Adapter) -> None:
        """Start idle."""
        self.adapter = adapter
        self._schedules: list[Served] = []
        self.listeners: Listeners = {}
        self._users = 0
        self._loop = asyncio.get_running_loop()
        self._worker = Worker(adapter, self._abandon_all, self._serve)
        # The jobs that are queued or running, keyed by the future for their result.
        self._jobs: dict[asyncio.Future[Any], Callable[[Adapter], Any]] = {}
        self._alarm: asyncio.Handle | None = None
        self._rested_at = -math.inf
        self._retries_from = -math.inf
        # Whether the last round was for updates only, so other work may join the next.
        self._passed_over = False
        # This is the speed at 100 kHz. It is corrected as rounds are timed.
        self._seconds_per_byte = 9 / 100_000

    @property
    def busy(self) -> bool:
        """Whether the adapter is at work."""
        return self._worker.busy

    def update_soon(self, schedule: Schedule, on_updated: OnUpdated) -> None:
        """Render a chip afresh, and send its image ahead of all other work."""
        schedule.updates.append(on_updated)
        self._wake()

    async def update(self, schedule: Schedule) -> None:
        """Update a chip, and wait until it holds the image."""
        done: asyncio.Future[BusError | None] = self._loop.create_future()
        self.update_soon(
            schedule, lambda error: None if done.done() else done.set_result(error)
        )
        if error := await done:
            raise error

    def attach(self, schedule: Served) -> None:
        """Serve a chip, from its first update or check on."""
        self._schedules.append(schedule)
        if schedule.check_due < math.inf:
            self._wake()

    def detach(self, schedule: Served) -> None:
        """Stop serving a chip, if it is being served."""
        self._schedules = [other for other in self._schedules if other is not schedule]
        schedule.end_updates()
        self._serve()

    async def run[T](self, job: Callable[[Adapter], T]) -> T:
        """Run a short blocking function on the adapter, between rounds."""
        result: asyncio.Future[T] = self._loop.create_future()
        self._jobs[result] = job
        self._wake()
        return await result

    def acquire(self, path: str) -> None:
        """Count a new user of the bus, who knows a path that leads to it just now."""
        self._users += 1
        self.adapter.path = path

    async def release(self) -> None:
        """Count a user off. The last one closes the adapter, unless that hangs."""
        self._users -= 1
        if not self._users:
            with suppress(BusError):
                await self.run(Adapter.close)
                await self._worker.ended()

    def _wake(self) -> None:
        """Serve at the loop's next turn, so what arrives together goes together."""
        if self._worker.hung:
            self._abandon_all()
        elif not self._worker.busy:
            self._cancel_alarm()
            self._alarm = self._loop.call_soon(self._serve)

    def _cancel_alarm(self) -> None:
        if self._alarm is not None:
            self._alarm.cancel()
            self._alarm = None

    def _serve(self) -> None:
        """Start whatever is due, or else set the alarm for when something is."""
        if self._worker.busy:
            return
        self._cancel_alarm()
        now = self._loop.time()
        if exchanges := self._next_round(now):
            self._worker.run(
                partial(self._run_round, list(exchanges.values())),
                partial(self._settle, exchanges),
            )
        elif self._jobs:
            result, job = next(iter(self._jobs.items()))
            self._worker.run(partial(job, self.adapter), partial(self._finish, result))
        elif self._schedules:
            if (due := self._next_due()) < math.inf:
                self._alarm = self._loop.call_at(due, self._serve)
        elif not self._users:
            if self.adapter.is_open:
                # The adapter was hanging when its last user left, so is still open.
                self._worker.run(self.adapter.close, lambda _: None)
            else:
                self._worker.dismiss()

    def _next_due(self) -> float:
        if any(schedule.updates for schedule in self._schedules):
            return self._rested_at - SKIPPABLE_REST
        due = min(
            min(schedule.work_due, self._check_due(schedule))
            for schedule in self._schedules
        )
        return max(due, self._rested_at)

    def _check_due(self, schedule: Served) -> float:
        if schedule.put_off:
            return -math.inf
        if schedule.fault:
            return max(schedule.check_due, self._retries_from)
        return schedule.check_due

    def _next_to_check(self, horizon: float) -> Served:
        """Return the chip to check next. Of those that are away, pumps go first."""

        def order(schedule: Served) -> tuple[bool, int, float]:
            due, rank = self._check_due(schedule), 0
            if schedule.fault and not schedule.put_off:
                rank = 1 if schedule.device.registers.has_pins else 2
            return due > horizon, rank, schedule.check_due

        return min(self._schedules, key=order)

    def _next_round(self, now: float) -> dict[Served, Exchange]:
        """Pick the chips for a round: all with an update, or those next in turn."""
        # The margin is for timers, which may ring a hair early.
        rest = self._rested_at - now - 1e-6
        if not self._schedules or rest > SKIPPABLE_REST:
            return {}
        horizon = now + SLACK
        exchanges: dict[Served, Exchange] = {
            schedule: schedule.next_exchange(now, horizon)
            for schedule in self._schedules
            if schedule.updates
        }
        # An update shows only when its round ends, so no other work may lengthen that.
        if exchanges and not self._passed_over:
            self._passed_over = True
            return exchanges
        if rest > 0:
            if not exchanges:
                return {}
            # Overdue work comes along, or a stream of updates would starve it.
            horizon = now - FRAME
        self._passed_over = False
        self._fill_round(exchanges, now, horizon)
        return exchanges

    def _fill_round(
        self, exchanges: dict[Served, Exchange], now: float, horizon: float
    ) -> None:
        """Add a check and the work that is due by the horizon, while there is room."""
        updates = len(exchanges)
        due = [schedule for schedule in self._schedules if schedule.work_due <= horizon]
        # One check a round, since several together would cost a frame.
        checks_by = horizon - CHECK_PATIENCE * bool(due)
        oldest = self._next_to_check(checks_by)
        if self._check_due(oldest) <= checks_by:
            if oldest not in exchanges:
                exchanges[oldest] = oldest.next_exchange(now, horizon)
            oldest.add_check(exchanges[oldest], now)

        room = LONGEST_ROUND / self._seconds_per_byte
        room -= sum(exchange.size for exchange in exchanges.values())
        for schedule in due:
            if schedule not in exchanges:
                # However slow the bus, one chip has its turn.
                if len(exchanges) > updates and not schedule.fits(room, now + SLACK):
                    break
                exchange = exchanges[schedule] = schedule.next_exchange(now, horizon)
                # Polls are so frequent that they would keep parting chips' frames.
                room -= exchange.size - exchange.poll * POLL_SIZE
        # Those that have had their turn go to the back of the queue.
        self._schedules.sort(key=exchanges.__contains__)

    def _run_round(self, exchanges: list[Exchange]) -> tuple[float, float]:
        """Run a round, in the worker. Return the seconds on the wire, and the time."""
        before = self.adapter.seconds_in_use
        run_round(self.adapter, exchanges, self.listeners)
        return self.adapter.seconds_in_use - before, self._loop.time()

    def _settle(
        self,
        exchanges: dict[Served, Exchange],
        outcome: tuple[float, float] | Exception,
    ) -> None:
        if isinstance(outcome, Exception):
            # No one chip is to blame for this bug in our own code, so all fail.
            for exchange in exchanges.values():
                exchange.error, exchange.crash = internal_error(outcome), outcome
            outcome = 0.0, self._loop.time()
        if self._worker.hung:
            # The adapter was hung, so this round's images are long out of date. They
            # may have turned on a pin that should now be off, so render anew.
            for schedule in exchanges:
                schedule.check_due = self._loop.time()
            return
        took, end = outcome
        owed = max(self._rested_at - (end - took), -SAVED_REST) + took * REST
        self._rested_at = end + min(owed, SKIPPABLE_REST + FRAME)
        self._learn_speed(exchanges.values(), took)
        if any(exchange.error for exchange in exchanges.values()):
            self._retries_from = end + min(took, HUNG_AFTER) * PAUSE_AFTER_FAILURE
        for schedule, exchange in exchanges.items():
            if exchange.crash and not schedule.fault:
                self._loop.call_exception_handler(
                    {"message": "Could not serve a chip", "exception": exchange.crash}
                )
            if schedule in self._schedules:
                schedule.settle(exchange, self._loop.time(), took)
        if any(schedule.put_off for schedule in self._schedules):
            # A slow failure cost some chips their turn. Serve them now, without a rest.
            self._rested_at = end

    def _learn_speed(self, exchanges: Collection[Exchange], took: float) -> None:
        """Time a round if it held only writes, since only their size is known."""
        plain = not any(exchange.check or exchange.error for exchange in exchanges)
        wrote = any(exchange.image != exchange.previous for exchange in exchanges)
        if plain and wrote:
            cost = took / sum(exchange.size for exchange in exchanges)
            self._seconds_per_byte += (cost - self._seconds_per_byte) / 4

    def _finish(self, result: asyncio.Future[Any], outcome: object) -> None:
        self._jobs.pop(result, None)
        if result.done():
            return
        if isinstance(outcome, Exception):
            result.set_exception(outcome)
        else:
            result.set_result(outcome)

    def _abandon_all(self) -> None:
        """Fail everything that waits, so that nothing piles up in a hung bus."""
        error = BusError(Cause.ADAPTER_HUNG)
        for result in self._jobs:
            if not result.done():
                result.set_exception(error)
        self._jobs.clear()
        for schedule in list(self._schedules):
            schedule.abandon(error, self._loop.time())
