"""Steps that add, edit and switch pins, and tell the model of that."""

from copy import copy

from homeassistant.config_entries import ConfigEntryState
from homeassistant.exceptions import HomeAssistantError

from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.chips.chip import Driver, Feature

from ..bench import pin
from .machine_steps import MachineSteps
from .pin_model import Permission

DOMAINS = {"output": "switch", "fan": "fan", "pwm": "number"}


class PinSteps(MachineSteps):
    """Also does all that a user can do to pins."""

    count = 0
    """How many pins have been added."""

    def actions(self):
        """Return the weights, with many commands to pins."""
        return super().actions() | {
            self.switch_on: 14,
            self.switch_off: 6,
            self.add_pin: 1,
            self.edit_pin: 1,
            self.move_pin: 0.4,
            self.remove_pin: 0.4,
            self.toggle_entity: 1,
            self.change_driver: 0.4,
        }

    def entity_of(self, name):
        """Return a pin's entity id."""
        return f"{DOMAINS[self.board.part(name).data['mode']]}.{name}"

    def some_pin(self, usable=False):
        """Return the name of any pin, or of one whose entity takes actions."""
        names = [
            name
            for name in self.permissions
            for state in [self.bench.hass.states.get(self.entity_of(name))]
            if not usable or (state and state.state != "unavailable")
        ]
        return self.random.choice(names) if names else None

    async def set_pin(self, name, percent):
        """Call the pin's action, and tell whether it succeeded."""
        entity_id = self.entity_of(name)
        action, fields = {
            "switch": (f"switch.turn_{'on' if percent else 'off'}", {}),
            "fan": ("fan.set_percentage", {"percentage": percent}),
            "number": ("number.set_value", {"value": percent}),
        }[entity_id.split(".")[0]]
        try:
            await self.bench.call(action, entity_id, **fields)
        except HomeAssistantError:
            return False
        return True

    async def switch_on(self):
        """Turn a pin on. If the action raises, the pin gains no permission."""
        if name := self.some_pin(usable=True):
            before = copy(self.permissions[name])
            self.permissions[name].turned_on(self.now)
            if not await self.set_pin(name, self.random.choice([25, 100])):
                self.permissions[name] = before

    async def switch_off(self):
        """Turn a pin off."""
        if name := self.some_pin(usable=True):
            self.permissions[name].turned_off(saved=not self.disk.full)
            await self.set_pin(name, 0)

    def some_settings(self, mode):
        """Return a pin's `on_start` and `max_on_time`."""
        timed = mode != "pwm" and self.random.random() < 0.4
        return {
            "on_start": self.random.choice([None, "restore", "off", "on"]),
            "max_on_time": self.random.uniform(0.5, 20) if timed else None,
        }

    def free_channel(self):
        """Return a channel that has no pin, if there is one."""
        taken = {self.board.part(name).data["channel"] for name in self.permissions}
        free = [n for n in range(1, self.board.chip.channels) if n not in taken]
        return self.random.choice(free) if free else None

    async def add_pin(self):
        """Add a switch, a number or a fan, of either polarity."""
        if len(self.permissions) > 3 or (channel := self.free_channel()) is None:
            return
        await self.recover()
        has_pwm = Feature.CHANNEL_PWM in MODELS[self.board.chip.model].features
        mode = self.random.choice(list(DOMAINS) if has_pwm else ["output"])
        invert, settings = self.random.random() < 0.5, self.some_settings(mode)
        self.count += 1
        name = f"pin_{self.count}"
        self.permissions[name] = Permission(**settings)
        self.watch.wire(channel, name, invert)
        given = {key: value for key, value in settings.items() if value}
        part = pin(
            channel, mode, invert, name, kick_start=0.3 * (mode == "fan"), **given
        )
        await self.bench.add_part(self.board, part)
        await self.wait_until_saved()

    async def wait_until_saved(self):
        """Let a new or moved pin be saved, so that a later start knows of it."""
        self.disk.full = False
        await self.bench.wait(31)

    async def edit_pin(self):
        """Give a pin other settings."""
        if name := self.some_pin():
            settings = self.some_settings(self.board.part(name).data["mode"])
            self.permissions[name].edited(self.now, **settings)
            if self.watch.starting:
                self.permissions[name].restarted(self.now)
            await self.bench.edit_part(self.board, name, **settings)

    async def move_pin(self):
        """Move a pin to another channel, and leave its load on the old one."""
        if (name := self.some_pin()) and (channel := self.free_channel()):
            await self.recover()
            data = self.board.part(name).data
            self.watch.wired[data["channel"]] = None, data["invert"]
            self.watch.wire(channel, name, data["invert"])
            await self.bench.edit_part(self.board, name, channel=channel)
            await self.wait_until_saved()

    async def remove_pin(self):
        """Remove a pin, and leave its load where it is."""
        if name := self.some_pin():
            del self.permissions[name]
            await self.bench.remove_part(self.board, self.board.part(name))

    async def toggle_entity(self):
        """Disable a pin's entity, or enable it again."""
        if self.board.entry.disabled_by or not (name := self.some_pin()):
            return
        entity_id = self.entity_of(name)
        loaded = self.board.entry.state is ConfigEntryState.LOADED
        if self.bench.registered(entity_id).disabled:
            self.permissions[name].disabled = False
            await self.bench.disable(entity_id, False)
            # Home Assistant reloads the entry 30 s later. Keep that out of other steps.
            await self.bench.wait(31)
        elif loaded:
            self.permissions[name].turned_off(saved=not self.disk.full)
            self.permissions[name].disabled = True
            await self.bench.disable(entity_id)

    async def change_driver(self):
        """Change the polarity of the LEDs."""
        if Feature.DRIVER in MODELS[self.board.chip.model].features:
            driver = self.random.choice(list(Driver)).value
            await self.bench.set_options(self.board, driver=driver)

    async def compare(self):
        """End the faults, and check that the pins are as allowed and as reported."""
        await self.recover()
        assert not self.watch.forbidden(), (self.watch.wired, self.permissions)
        on = self.watch.pins_on()
        for name in self.permissions:
            state = self.bench.hass.states.get(self.entity_of(name))
            reported = state is not None and state.state not in (
                "off",
                "0.0",
                "unavailable",
            )
            assert reported == (self.board.part(name).data["channel"] in on)
        await self.other_board.compare()
