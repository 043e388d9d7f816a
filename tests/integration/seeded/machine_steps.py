"""Steps that disturb the bus, the adapters, the entry and Home Assistant itself."""

import asyncio
from copy import deepcopy

from custom_components.nxp_led import DATA_LIFECYCLES

from ..bus.two_boards import open_repair, repair_of, shut_down, start_up
from .pin_watch import DEADLINE, NEXT_CHECK, PinWatch
from .random_steps import RandomSteps


class MachineSteps(RandomSteps):
    """Does to two boards what a user and bad luck would, and tells the watch."""

    def __init__(self, wall_clock, machine, other_board, disk, storage):
        """Start with one light, on the first channel."""
        super().__init__(machine.bench, wall_clock, machine.board, machine.random)
        self.machine, self.other_board = machine, other_board
        self.disk, self.storage = disk, storage
        self.boards = [self.board, other_board.board]
        self.lights = ["light.lamp"]
        self.watch = PinWatch(self.bench, machine)
        self.permissions = self.watch.permissions

    def actions(self):
        """Return the weights, with fewer commands to lights and more faults."""
        machine, disabled = self.machine, self.board.entry.disabled_by
        return super().actions() | {
            self.command: 3,
            self.long_fade: 0,
            self.long_wait: 2,
            self.outage: 8 if machine.sound else 0,
            self.reconnect: 4 if machine.sound else 14,
            self.unplug: 0,
            machine.unplug: 1,
            machine.renumber: 1,
            machine.add_stranger: 0.5,
            machine.garble: 1,
            machine.time_out: 1,
            # What matters most about these is what they do in an outage.
            self.reload: 1 if machine.sound else 3,
            self.restart: 1 if machine.sound else 2,
            self.toggle_entry: 8 if disabled else 0.5 if machine.sound else 1.5,
            self.crash: 1,
            self.new_host: 0.3,
            self.answer_repairs: 2,
            self.fill_disk: 1,
            self.other_board.dim: 2,
        }

    @property
    def now(self):
        """The time."""
        return self.bench.clock.now

    @property
    def in_reach(self):
        """Whether an action must work. The first after a replug may only reveal it."""
        machine = self.machine
        since = max(machine.disturbed_at, machine.replugged_at + NEXT_CHECK)
        return machine.sound and self.now > since + DEADLINE

    @property
    def can_write_at_once(self):
        """Whether a last write has to reach the chip, on an adapter that is certain."""
        machine = self.machine
        return (
            machine.sound
            and machine.adapter not in machine.moved
            and machine.disturbed_at <= self.now
        )

    async def long_wait(self):
        """Wait for long enough to miss a deadline, or for a lost chip to be noticed."""
        await self.bench.wait(self.random.choice([3.1, 3.1, 12, 12, 30]))

    async def outage(self):
        """Let one fault last for a while, and end it. The others mostly pile up."""
        machine, random = self.machine, self.random
        faults = [
            machine.garble,
            machine.time_out,
            machine.add_stranger,
            machine.unplug,
        ]
        faults += [machine.renumber, self.lose_contact, self.new_host]
        meanwhile = [self.wait, self.reload, self.restart, self.toggle_entry]
        for action in (random.choice(faults), random.choice(meanwhile)):
            print(f"{self.now:.3f}   {action.__name__}")
            await action()
        await self.bench.wait(random.uniform(0, 20))
        await self.reconnect()
        await self.bench.wait(DEADLINE + 0.1)

    async def reset(self):
        """Cause a brown-out."""
        self.watch.cut_power()

    async def reconnect(self):
        """Connect the chip again, plug both adapters in, and clear the bus."""
        self.watch.before_reconnecting()
        self.machine.mend()
        # Otherwise the next fault would mostly come before the deadline.
        if self.random.random() < 0.3:
            await self.bench.wait(DEADLINE + 0.1)

    async def fill_disk(self):
        """Fill the disk, or make room."""
        self.disk.full = self.random.random() < 0.4

    async def answer_repairs(self):
        """Pick the right bus for each entry that asks, and has a reason to."""
        for board in self.random.sample(self.boards, 2):
            adapter = board.adapter
            if adapter in self.machine.moved and repair_of(self.bench, board):
                must_work = adapter.plugged and self.machine.sound
                if adapter.plugged and (must_work or board is self.board):
                    form = await open_repair(self.bench, board)
                    if form.step:
                        await form.submit(bus=adapter.path)
                    assert form.step is None or not must_work, form.error

    async def toggle_entry(self):
        """Disable the entry, or enable it again."""
        board = self.board
        self.watch.entry_toggled()
        if board.entry.disabled_by:
            for permission in self.permissions.values():
                if self.watch.starting and permission.starts_on:
                    permission.turned_on(self.now)
            await self.bench.disable_entry(board, False)
            return
        for permission in self.permissions.values():
            permission.turned_off(saved=not self.disk.full)
        at_once = self.can_write_at_once
        await self.bench.disable_entry(board)
        assert not (at_once and self.watch.pins_on())

    async def restart(self):
        """Restart Home Assistant, whose clock may then be wrong."""
        await self.stop_home_assistant()
        self.wall_clock.ahead = self.random.choice([0, -1e6, 1e6])
        await self.start_home_assistant()

    async def new_host(self):
        """Stop Home Assistant, and start it on another computer."""
        await self.stop_home_assistant()
        await self.machine.move_to_new_host()
        await self.start_home_assistant()

    async def crash(self):
        """Kill Home Assistant, with no chance to write to a chip or the disk."""
        on_disk = deepcopy(self.storage)
        connected = [board.chip.connected for board in self.boards]
        for board in self.boards:
            board.chip.connected = False
        stores = [each.store for each in self.bench.hass.data[DATA_LIFECYCLES].values()]
        await self.stop_home_assistant()
        for store in stores:
            await store.async_remove()
        self.storage.clear()
        self.storage.update(on_disk)
        for board, was_connected in zip(self.boards, connected, strict=True):
            board.chip.connected = was_connected
        await self.start_home_assistant()

    async def stop_home_assistant(self):
        """Stop. The old permissions hold until the entry has unloaded."""
        at_once = self.can_write_at_once and not self.board.entry.disabled_by
        self.watch.running = False
        self.bench.hass.bus.async_fire("homeassistant_stop")
        await self.bench.settle()
        assert not (at_once and self.watch.fail_safe_on())
        await shut_down(self.bench, *self.boards)

    async def start_home_assistant(self):
        """Start after a while, with both entries being set up at the same time."""
        await self.bench.wait(self.random.expovariate(1))
        self.watch.started()
        boards = self.random.sample(self.boards, 2)
        await asyncio.gather(*(start_up(self.bench, board) for board in boards))

    async def recover(self):
        """End all faults, and give the entries the time that they may take.

        Nothing is reloaded. The only help that they get is an answer to a repair.
        """
        await self.reconnect()
        self.board.adapter.fail_randomly(0)
        if self.board.entry.disabled_by:
            await self.toggle_entry()
        # Linux recognises an adapter only once the file of one that was pulled out of
        # the same hub is closed. On an idle bus that takes until the next check.
        plugged_in_at = self.now
        while not all(board.adapter.plugged for board in self.boards):
            assert self.now < plugged_in_at + NEXT_CHECK, str(self.machine)
            await self.bench.wait(0.5)
        await self.bench.wait(DEADLINE)
        if self.machine.moved:
            # An idle entry finds its adapter gone, and asks, only at its next check.
            asked = self.machine.replugged_at + NEXT_CHECK
            await self.bench.wait(max(0, asked - self.now))
            await self.answer_repairs()
            await self.bench.wait(DEADLINE)
            self.machine.moved.clear()
        assert self.watch.available, (self.board.entry.reason, str(self.machine))
        # A power cut or a replug that no transfer has run into shows at the next check.
        noticed = max(
            self.watch.unnoticed_until, self.machine.replugged_at + NEXT_CHECK
        )
        await self.bench.wait(max(0, noticed - self.now))
        self.machine.forget_old_sockets()
