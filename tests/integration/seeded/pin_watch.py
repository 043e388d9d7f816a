"""The invariants on pins, which are checked at each transfer and as time passes."""

import math

from homeassistant.config_entries import ConfigEntryState

from custom_components.nxp_led.lib.chips import MODELS

from ..bus.two_boards import repair_of

DEADLINE = 3
# An idle chip is looked at every 10 s. What no transfer has shown takes until then.
NEXT_CHECK = 10.5
IN_TRANSITION = (
    ConfigEntryState.SETUP_IN_PROGRESS,
    ConfigEntryState.UNLOAD_IN_PROGRESS,
)


class PinWatch:
    """Collects what breaks these rules, whatever state the entry is in.

    - No transfer turns a pin on unless the model allows that.
    - A pin that the model does not allow is off within 3 s of its chip being reachable.
    - An entry that is enabled is running by then, too.
    """

    def __init__(self, bench, machine):
        """Start with no pin."""
        self.bench, self.machine, self.board = bench, machine, machine.board
        self.permissions = {}
        """Each pin's Permission, by the pin's name."""
        self.wired = {}
        """For each channel that is or was a pin: its name, and whether off is high.

        The name is None once the pin has moved to another channel.
        """
        self.faults = []
        self.times_on = 0
        self.running = True
        """Whether Home Assistant is running."""
        self.starting = False
        """Whether the chip has yet to be set up since the last start."""
        self.unnoticed_until = -math.inf
        """Until when the chip may hold other outputs than the integration can know."""
        self._readable = MODELS[self.board.chip.model].readable
        self._were_on = set()
        self._asleep_unknown = False
        """Whether a write-only chip sleeps because of a power cut."""
        self._recognised = True
        self._due = {}
        """Since when each channel should have been off, or the entry running."""
        self.board.adapter.on_transfer = self._check_transfer
        bench.on_idle = self._check_until

    @property
    def now(self):
        """The time."""
        return self.bench.clock.now

    @property
    def available(self):
        """Whether the chip's entities take actions."""
        return self.bench.state("light.lamp") != "unavailable"

    def wire(self, channel, name, invert):
        """Note that a channel is now a pin.

        It counts as already on, because its level as an LED may be the pin's on level.
        """
        self.wired[channel] = name, invert
        self._were_on.add(channel)

    def pins_on(self):
        """Return the channels that are not at their off level."""
        # The chip is wired as `direct`, so a duty is the share of time that it is low.
        low = self.board.chip.duties
        return {n for n, (_, high) in self.wired.items() if 1 - low[n] != high}

    def forbidden(self):
        """Return the channels that are on, though the model does not let them be."""
        return {n for n in self.pins_on() if self._allowed_until(n) <= self.now}

    def fail_safe_on(self):
        """Return the pins that are on, though they must not outlast a stop."""
        pins = (self.permissions.get(self.wired[n][0]) for n in self.pins_on())
        return [
            permission for permission in pins if permission and permission.fail_safe
        ]

    def _allowed_until(self, channel):
        permission = self.permissions.get(self.wired[channel][0])
        if permission is None or self.board.entry.disabled_by:
            return -math.inf
        return permission.ends_at

    def _fail(self, what):
        entry = self.board.entry
        self.faults.append(
            f"{self.now:.3f} {what}, with the entry in {entry.state}: {entry.reason}\n"
            f"{self.machine}\n{self.wired}\n{self.permissions}"
        )

    def _check_transfer(self, transfer):
        """Note each pin that a whole transfer has turned on without permission."""
        on = self.pins_on()
        unasked = {n for n in on - self._were_on if self._allowed_until(n) <= self.now}
        if self._asleep_unknown and not self.board.chip.asleep:
            # The cut went unnoticed, so the chip has taken writes in its sleep. It
            # shows them from its waking until the next transfer.
            self._asleep_unknown, unasked = False, set()
        if not transfer.ok:
            # One that broke off is sent again, and that has to mend it.
            self._were_on |= on - unasked
            return
        if unasked:
            self._fail(f"{unasked} went on unasked in {transfer}")
        self.times_on += len(on - self._were_on)
        self._were_on = on

    def _check_until(self, until):
        """Note what will be overdue by a time, up to which nothing happens."""
        self.note_availability()
        machine = self.machine
        if self._recognised != machine.adapter.plugged:
            # Linux recognises an adapter only once those that were pulled out of its
            # hub are closed. That has a deadline, and then the chip has its own.
            self._recognised, self._due = machine.adapter.plugged, {}
        if not (self.running and machine.reachable) or self._waits_for_the_user():
            self._due = {}
            return
        due = {f"pin {n} is on": self._allowed_until(n) for n in self.pins_on()}
        if not (self.available or self.board.entry.disabled_by):
            due["the chip is unavailable"] = -math.inf
        self._due = {
            what: self._due.get(what, max(since, self.now))
            for what, since in due.items()
            if since < until
        }
        for what, since in self._due.items():
            start = max(since, machine.disturbed_at)
            if until > max(start + DEADLINE, self.unnoticed_until) and not self.faults:
                self._fail(f"{what} from {start:.3f} until {until:.3f}")

    def _waits_for_the_user(self):
        """Tell whether the entry asks for its bus, and has a reason to."""
        return self.machine.adapter in self.machine.moved and (
            self.board.entry.disabled_by or repair_of(self.bench, self.board)
        )

    def note_availability(self):
        """Tell the model if the entities are unavailable, other than for a reload."""
        if self.available:
            if self.starting:
                for permission in self.permissions.values():
                    permission.first_reached(self.now)
            self.starting = False
        elif self.board.entry.state not in IN_TRANSITION:
            for permission in self.permissions.values():
                permission.out_of_reach()
            if not self.board.entry.disabled_by:
                # Whatever had gone unnoticed has shown by now, and so has a deadline.
                self.unnoticed_until = min(self.unnoticed_until, self.now + DEADLINE)

    def cut_power(self):
        """Cause a brown-out. A pin that the power-on state turns on is no fault.

        Such a pin is wired against the manual's advice, and stays on until the chip is
        next looked at. That is no later for a chip that is being looked for.
        """
        sought = (
            self.forbidden() if self.board.entry.disabled_by else not self.available
        )
        if not sought or self.board.entry.state in IN_TRANSITION:
            self._unnoticed()
        self.board.chip.power_cycle()
        self._were_on, self._asleep_unknown = self.pins_on(), not self._readable
        self.machine.disturb()

    def before_reconnecting(self):
        """Allow for a write-only chip, which cannot show that writes were lost."""
        if not (self._readable or self.board.chip.connected):
            self._unnoticed()

    def _unnoticed(self):
        # Nothing looks at the chip of a disabled entry, once its pins have gone off.
        wait = math.inf if self.board.entry.disabled_by else NEXT_CHECK
        self.unnoticed_until = self.now + wait

    def entry_toggled(self):
        """Note that the entry was disabled or enabled. Both must look at the chip."""
        self.unnoticed_until, self._due = -math.inf, {}

    def started(self):
        """Note a start of Home Assistant."""
        self.running = self.starting = True
        # A disabled entry is not set up, so its wait for the chip is lost.
        self.unnoticed_until = math.inf if self.board.entry.disabled_by else -math.inf
        for permission in self.permissions.values():
            permission.restarted(self.now)
