"""When a chip's state is saved. `state_file.py` has the format of the file.

| After                                     | The state is saved                       |
|-------------------------------------------|------------------------------------------|
| the entry is set up, as in a reload       | at once                                  |
| a command, an outage or a power cut       | within 3 s, with the changes that follow |
| the same, after five saves in a row       | every 30 s, until a minute has no write  |
| an action sets a pin to off or minimum    | before the action returns                |
| the entity of a pin is disabled           | at once, with the pin off                |
| a notification or the last long fade ends | 3 s later, or when the 30 s are up       |
| the clock jumps while such a timer runs   | within 30 s, so a crash does not end it  |
| a write fails                             | again within 30 s                        |
| the entry is unloaded or disabled         | at once, after the chip's last write     |
| Home Assistant stops                      | at once, after the chip's last write     |

Many hosts run from an SD card, which each write wears. So these rules avoid writes:

- Nothing is written if the file already holds the state. A long fade (as a rule, over
  10 s) is saved with its timing, and not as it moves. A short one is saved as finished.
- An action waits for the disk only if the file could have its pin at a higher duty.
  A pin that every start turns off is always saved as off, and so never waits.
- A pin's early save counts toward the limit of one in 30 s, so that other changes may
  then wait for up to a minute.

A file that a newer release wrote is never written to.
"""

import asyncio
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import datetime
import math

from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.exceptions import UnsupportedStorageVersionError
from homeassistant.helpers.event import async_call_later
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from ..lib.board.saved import (
    Moment,
    Saved,
    seconds_until_outdated,
    timers_in,
    with_pins_off,
)
from ..lib.pins.output import Output
from .state_file import StateFile

# Times are in seconds. QUICK_SAVES is a count.
SAVE_DELAY = 3
QUICK_SAVES = 5
SLOW_INTERVAL = 30
RETRY_DELAY = 30
# If the wall clock moves by more seconds than this, it has been set.
CLOCK_TOLERANCE = 1
# While a long fade or a timed notification runs, the wall clock is checked this often.
CLOCK_CHECK_INTERVAL = 30
# A smaller jump is not worth a write of its own.
CLOCK_JUMP = 45

# Gives the state that is to be saved at a moment.
type Source = Callable[[Moment], Saved]


def current_moment(hass: HomeAssistant) -> Moment:
    """Return the time on the event loop's clock and on the wall clock."""
    return Moment(hass.loop.time(), dt_util.utcnow().timestamp())


class _RateLimit:
    """Lets a few writes in a row be quick, and spaces out those that follow."""

    def __init__(self) -> None:
        self._writes_in_a_row = 0
        self._next_slow_write = -math.inf

    def delay(self, now: float) -> float:
        """Return how many seconds a change has to wait for its save."""
        if self._writes_in_a_row < QUICK_SAVES:
            return SAVE_DELAY
        return max(SAVE_DELAY, self._next_slow_write - now)

    def count_write(self, now: float) -> None:
        """Note that a write begins."""
        if now >= self._next_slow_write + SLOW_INTERVAL:
            self._writes_in_a_row = 0
        self._writes_in_a_row += 1
        turn = now
        if self._writes_in_a_row > QUICK_SAVES:
            # Slow writes take turns, 30 s apart. A pin that goes off is written early,
            # and uses up the next turn. Such writes never use up more than one turn
            # ahead, so no change waits for over a minute.
            turn = min(max(now, self._next_slow_write), now + SLOW_INTERVAL)
        self._next_slow_write = turn + SLOW_INTERVAL


class ChipStore:
    """Saves one entry's state. It outlasts reloads of the entry."""

    _source: Source | None = None
    _off_at_start: Collection[str] = ()
    """The keys of the pins that the file always has as off."""

    def __init__(self, hass: HomeAssistant, entry_id: str) -> None:
        """Name the file, without touching it."""
        self._hass = hass
        self._entry_id = entry_id
        self._store = StateFile(hass, entry_id, self._write_ended)
        self._lock = asyncio.Lock()
        self._rate_limit = _RateLimit()
        self._due = math.inf
        self._cancel_timer: CALLBACK_TYPE | None = None
        self._cancel_clock_check: CALLBACK_TYPE | None = None
        self._on_disk: Saved | None = None
        """What the file holds. None means unknown, as during a write or if it fails."""
        self._last_write: tuple[Saved, Moment] | None = None
        """The state that was last sent to the file, and when."""
        self._duties_on_disk: dict[str, float] = {}
        """For each pin that the file may have on, the highest duty that it may have."""
        self.failing = False
        """Whether the last write failed."""
        self.on_result: Callable[[bool], None] = lambda _saved: None
        """Called after each write, with whether it worked."""

    async def async_load(self, title: str, expected: bool) -> Saved | None:
        """Return the saved state, or None if there is none that can be used.

        That logs a warning, unless the file is missing and was not `expected` to exist.
        """
        try:
            saved = await self._store.async_read()
        except UnsupportedStorageVersionError:
            self._store.make_read_only()
            problem = "comes from a newer version, and is left untouched"
        except Exception:
            # That includes the OSError from moving a file aside on a read-only disk.
            LOGGER.debug("Could not read the saved state of %s", title, exc_info=True)
            problem = "is damaged"
        else:
            if saved:
                # Reading an older format also writes it anew, which may have failed.
                self._on_disk = None if self.failing else saved
                self._duties_on_disk = _pin_duties(saved)
            if saved or not expected:
                return saved
            # Store moves a file that is not JSON aside, and then reports none.
            problem = "is missing or damaged"
        LOGGER.warning("The saved state of %s %s; using defaults", title, problem)
        return None

    @callback
    def async_start(self, source: Source, off_at_start: Collection[str]) -> None:
        """Save the state of an entry that has been set up, now and from now on."""
        self._source, self._off_at_start = source, off_at_start
        self._hass.async_create_task(self._async_save(counted=False))

    @callback
    def async_save_soon(self, source: Source | None = None) -> None:
        """Schedule a save. Further changes join that save, and do not put it off."""
        self._source = source or self._source
        if self._hass.is_stopping:
            # No timer would ring. Home Assistant holds this back for its last write.
            self._hass.async_create_task(self._async_save())
        else:
            self._schedule(self._rate_limit.delay(self._hass.loop.time()))

    async def async_save_if_off(self, key: str, output: Output) -> None:
        """Save at once if a pin has just gone off, and a crash could undo that."""
        duty_on_disk = self._duties_on_disk.get(key, 0.0)
        if output.is_off_or_at_minimum and duty_on_disk > output.steady_duty:
            # The save goes on even if the action is cancelled.
            await asyncio.shield(self._hass.async_create_task(self._async_save()))

    async def async_save_now(self, final_state: Saved) -> None:
        """Save the state that an unloaded entry is left in, and wait for the disk."""
        self._source = lambda _moment: final_state
        self._rate_limit = _RateLimit()
        await self._async_check_file()
        await self._async_save(counted=False)

    async def async_flush(self) -> None:
        """Make any save now that is waiting for its time."""
        if self._cancel_timer:
            await self._async_save(counted=False)

    async def async_save_once(self, data: Saved) -> None:
        """Save a first state for an entry that takes a chip over, with no retry."""
        await self._store.async_save(data)

    async def async_remove(self) -> None:
        """Delete the file, and write it no more."""
        self._source = None
        self._store.make_read_only()
        # A save that is under way would bring the file back.
        async with self._lock:
            self._stop_timers()
            await self._store.async_remove()

    async def _async_check_file(self) -> None:
        """Forget what the file holds, if something else has deleted or changed it."""
        async with self._lock:
            believed, self._on_disk = self._on_disk, None
            with suppress(Exception):
                reader = StateFile(self._hass, self._entry_id)
                if believed and believed == await reader.async_read():
                    self._on_disk = believed

    async def _async_save(self, *, counted: bool = True, wait: bool = True) -> None:
        """Write the present state, unless the file holds it.

        `counted` is whether the write counts toward the rate limit, and `wait` is
        whether to return only once it has ended.
        """
        async with self._lock:
            self._stop_timers()
            moment = current_moment(self._hass)
            if (state := self._state_at(moment)) is None:
                return
            if seconds := seconds_until_outdated(state):
                # Left in the file, a fade or a notification that has ended would run
                # again after a restart with a clock that is behind.
                delay = self._rate_limit.delay(moment.now)
                self._schedule(max(seconds + SAVE_DELAY, delay))
                self._watch_clock(moment)
            if state == self._on_disk or self._only_time_has_passed(state, moment):
                return
            if counted:
                self._rate_limit.count_write(moment.now)
            # Until the write has worked, the file may hold the old state or the new.
            self._on_disk, self._last_write = None, (state, moment)
            for key, duty in _pin_duties(state).items():
                self._duties_on_disk[key] = max(duty, self._duties_on_disk.get(key, 0))
            if wait:
                await self._store.async_save(state)
            else:
                self._store.async_delay_save(lambda: state)

    def _state_at(self, moment: Moment) -> Saved | None:
        """Return what the file should hold, or None once it has been removed."""
        if self._source is None:
            return None
        return with_pins_off(self._source(moment), self._off_at_start)

    def _only_time_has_passed(self, state: Saved, moment: Moment) -> bool:
        """Tell whether the file has the same fades and effects, at an earlier point.

        Lights are functions of time, so the state can be worked out again for the
        moment of the last write. If that matches the file, no command has changed it.
        """
        if self._on_disk is None or self._last_write is None:
            return False
        _, then = self._last_write
        return (
            abs(moment.clock_set_since(then)) <= CLOCK_TOLERANCE
            and len(timers_in(state)) == len(timers_in(self._on_disk))
            and self._state_at(then) == self._on_disk
        )

    @callback
    def _write_ended(self, written: Saved | None) -> None:
        """Take what a write has stored, or None if it failed."""
        self.failing = written is None
        if written is None:
            if self._source:
                self._schedule(RETRY_DELAY)
        elif self._last_write and written is self._last_write[0]:
            # No later write is waiting, so the file stays as it is now.
            self._on_disk, self._duties_on_disk = written, _pin_duties(written)
        self.on_result(not self.failing)

    @callback
    def _schedule(self, seconds: float) -> None:
        """Save within some seconds."""
        if (due := self._hass.loop.time() + seconds) >= self._due:
            return
        self._cancel_schedule()

        async def on_time(_now: datetime) -> None:
            await self._async_save(wait=False)

        self._due = due
        job = HassJob(on_time, cancel_on_shutdown=True)
        self._cancel_timer = async_call_later(self._hass, seconds, job)

    @callback
    def _watch_clock(self, since: Moment) -> None:
        """Save if the wall clock jumps, as the file's timers count by that clock."""

        async def check(_now: datetime) -> None:
            moment = current_moment(self._hass)
            if abs(moment.clock_set_since(since)) > CLOCK_JUMP:
                await self._async_save(wait=False)
            else:
                self._watch_clock(moment)

        job = HassJob(check, cancel_on_shutdown=True)
        self._cancel_clock_check = async_call_later(
            self._hass, CLOCK_CHECK_INTERVAL, job
        )

    @callback
    def _cancel_schedule(self) -> None:
        self._due = math.inf
        if self._cancel_timer:
            self._cancel_timer()
            self._cancel_timer = None

    @callback
    def _stop_timers(self) -> None:
        self._cancel_schedule()
        if self._cancel_clock_check:
            self._cancel_clock_check()
            self._cancel_clock_check = None


def _pin_duties(state: Saved) -> dict[str, float]:
    """Return the duty of each pin that is on.

    Older formats did not store the duty, which then counts as infinitely high.
    """
    return {
        key: math.inf if pin["duty"] is None else pin["duty"]
        for key, pin in state["pins"].items()
        if pin["on"]
    }
