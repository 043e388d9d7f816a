"""Adding and editing pins."""

from collections.abc import Iterator
from dataclasses import replace
from types import MappingProxyType
from typing import Any, Final, override

from homeassistant.config_entries import ConfigSubentry, SubentryFlowResult
from homeassistant.const import (
    CONF_MAXIMUM,
    CONF_MINIMUM,
    CONF_MODE,
    PERCENTAGE,
    STATE_OFF,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import BooleanSelector, SelectSelectorMode
import voluptuous as vol

from ..const import (
    CONF_AREA,
    CONF_CHANNEL,
    CONF_DEBOUNCE,
    CONF_DISPLAY,
    CONF_INPUT_INTERVAL,
    CONF_INVERT,
    CONF_MAX_OUTPUT,
    CONF_MIN_OUTPUT,
    CONF_OFF_DELAY,
    CONF_ON_START,
    CONF_STEP,
)
from ..lib.chips.chip import Driver, Feature
from ..lib.pins.output import PinMode
from ..messages import FormError, as_markdown
from ..parts import PIN_DEFAULTS
from ..registry.areas import async_area_of_channels
from .forms import (
    UNANSWERED,
    Feedback,
    Fields,
    NumberBox,
    OpenChoice,
    about,
    translated_choice,
)
from .parsing import parse_channel
from .pin_settings import (
    AS_THE_CHIP,
    check_safeguards_kept,
    read_settings,
    setting_fields,
    settings_lacking,
    settings_to_fold,
)
from .sections import ADVANCED, Sections
from .subentries import ChannelsFlow

CONF_DROP_SAFEGUARD: Final = "drop_safeguard"
# The question that takes the place of Invert where no default is safe. It is stored as
# `invert`.
CONF_ON_LEVEL: Final = "on_level"

_HIGH, _LOW = "high", "low"
_ON_LEVEL = OpenChoice(
    translated_choice("pin_on_level", [_HIGH, _LOW], SelectSelectorMode.LIST),
    vol.In([_HIGH, _LOW, UNANSWERED]),
)
_FEATURE_NEEDED = {
    PinMode.OUTPUT: Feature.NONE,
    PinMode.INPUT: Feature.GPIO,
    PinMode.PWM: Feature.CHANNEL_PWM,
    PinMode.FAN: Feature.CHANNEL_PWM,
    PinMode.SUPPLY: Feature.NONE,
}
_LARGEST_NUMBER = 1e9
# In seconds. It outlasts a button's bounce, and is well within a quick press.
_NEW_DEBOUNCE = 0.02
# The options form of releases up to 1.3.0 stored this, its default, whenever it was
# saved. It is too slow for a button.
_OLD_INPUT_INTERVAL = 0.1


class PinFlow(ChannelsFlow):
    """Adds or edits a pin. A number or a fan gets a second form, for its range."""

    _warned_of_mode: str | None = None
    """The mode of which the user has been told that it costs the pin a safeguard."""
    _refused: frozenset[str] = frozenset()
    """The fields that have had an error. They are not folded, so that it shows."""

    @property
    def _high_at_power_on(self) -> bool:
        """The pins' first level, which is dark for the model's default driver."""
        return not self._config.model.family.default_driver.lit_when_high

    @property
    def _driver(self) -> Driver:
        config = self._config
        return config.model.chip(config.settings).driver

    @property
    def _off_level_in_doubt(self) -> bool:
        """Whether something says that the level at power-on turns a load on.

        The chip's driver setting can say so. So can the Invert that an input was given,
        which matters since this form can turn the input into an output.
        """
        high, stored = self._high_at_power_on, self._stored
        if stored.get(CONF_MODE) == PinMode.INPUT and stored[CONF_INVERT] != high:
            return True
        return self._driver.lit_when_high == high

    @override
    def _placeholders(self) -> dict[str, str]:
        notes, high = self._notes, self._high_at_power_on
        if self._off_level_in_doubt:
            power_on = (
                "note_runs_if_on_when_high" if high else "note_runs_if_on_when_low"
            )
        else:
            power_on = "note_high_at_power_on" if high else "note_low_at_power_on"
        return {
            "power_on": notes[power_on],
            "pull_up": "" if self._driver.totem_pole else notes["note_pull_up"],
            "change_of_use": " ".join(self._losses_by_change_of_use()),
        }

    def _losses_by_change_of_use(self) -> Iterator[str]:
        """Yield a sentence for each thing that another mode would take from the pin."""
        if (edited := self._edited) is None:
            return
        registry = er.async_get(self.hass)
        for entity in er.async_entries_for_config_entry(registry, self.handler[0]):
            if entity.config_subentry_id == edited.subentry_id:
                entity_id = as_markdown(entity.entity_id)
                yield self._notes["note_entity_lost"].format(entity=entity_id)
        if (highest := edited.data.get(CONF_MAX_OUTPUT, 100)) < 100:
            yield self._notes["note_highest_output_lost"].format(percent=f"{highest:g}")

    @property
    def _modes(self) -> list[PinMode]:
        features = self._config.model.features
        return [mode for mode, needed in _FEATURE_NEEDED.items() if needed in features]

    @override
    def _fields(self) -> Fields:
        modes = translated_choice("pin_mode", self._modes)
        fields: Fields = {
            vol.Required(CONF_CHANNEL): self._channel_choice(),
            **self._area_field(),
            # A mode that this model lacks passes the schema, so that `_read` can refuse
            # it with a message that explains why.
            vol.Required(CONF_MODE): OpenChoice(modes, vol.In(list(map(str, PinMode)))),
        }
        if self._warned_of_mode:
            fields[vol.Optional(CONF_DROP_SAFEGUARD, default=False)] = BooleanSelector()
        if self._off_level_in_doubt:
            # The frontend does not submit a required field that is unanswered. The
            # default is for callers that know only `invert`.
            fields[vol.Required(CONF_ON_LEVEL, default=UNANSWERED)] = _ON_LEVEL
        else:
            fields[vol.Required(CONF_INVERT, default=False)] = BooleanSelector()
        return fields | self._setting_fields(folded=False)

    def _setting_fields(self, *, folded: bool) -> Fields:
        to_fold = settings_to_fold(self._stored.get(CONF_MODE)) - self._refused
        fields = setting_fields(self._modes)
        return {key: box for key, box in fields.items() if (key in to_fold) == folded}

    @override
    def _sections(self) -> Sections:
        fields = self._setting_fields(folded=True)
        return {ADVANCED: fields} if fields else {}

    @override
    def _also_unfolded(self) -> Fields:
        fields = super()._also_unfolded()
        if self._off_level_in_doubt:
            fields[vol.Optional(CONF_INVERT)] = BooleanSelector()
        return fields

    @override
    def _kept_without_section(self) -> dict[str, Any]:
        """Return no old values: leaving a setting out clears it, even a folded one."""
        return {}

    @override
    def _first_form(self, feedback: Feedback) -> SubentryFlowResult:
        self._refused = self._refused.union(feedback.errors)
        return super()._first_form(feedback)

    @override
    def _values_for_adding(self) -> dict[str, Any]:
        return {
            CONF_CHANNEL: UNANSWERED,
            # A load must be off from power-on until the chip is set up, so that level
            # is the one for "off".
            CONF_INVERT: self._high_at_power_on,
            CONF_ON_START: STATE_OFF,
            CONF_DEBOUNCE: _NEW_DEBOUNCE,
        }

    @property
    @override
    def _starting_values(self) -> dict[str, Any]:
        values = {CONF_ON_START: AS_THE_CHIP} | super()._starting_values
        # Fill the level in only if the pin already drives a load.
        is_load = self._stored.get(CONF_MODE, PinMode.INPUT) != PinMode.INPUT
        return values | {CONF_ON_LEVEL: _on_level(values) if is_load else UNANSWERED}

    @property
    @override
    def _values(self) -> dict[str, Any]:
        """What the first form holds, with other modes' settings filled in again.

        Home Assistant drops hidden fields from the answers. If the form comes back with
        an error and the user then picks another mode, that mode's safeguards must still
        be there. An off delay stays empty, since other modes refuse one.
        """
        if self._answers is None:
            return super()._values
        refilled = settings_lacking(self._answers[CONF_MODE]) - {CONF_OFF_DELAY}
        starting = {k: v for k, v in self._starting_values.items() if k in refilled}
        return starting | self._answers | {CONF_ON_LEVEL: _on_level(self._answers)}

    @override
    def _read(self, name: str, data: dict[str, Any]) -> list[ConfigSubentry]:
        model = self._config.model
        with about(CONF_CHANNEL):
            data[CONF_CHANNEL] = parse_channel(data[CONF_CHANNEL], model.channels)
            self._check_free([data[CONF_CHANNEL]])
        if (mode := data[CONF_MODE]) not in self._modes:
            modes = ", ".join(self._modes)
            with about(CONF_MODE):
                raise FormError(
                    "mode_missing", model=model.name, mode=mode, modes=modes
                )
        data[CONF_INVERT] = _on_level(data) == _LOW
        data.pop(CONF_ON_LEVEL, None)
        data = read_settings(data, self._starting_values)
        self._check_loss_agreed(mode, data.pop(CONF_DROP_SAFEGUARD, False))
        # The next set-up deletes the channel's light, even if the chip is away and the
        # pin gets no device yet. So the light's area is stored with the pin.
        entry, channels = self._entry, [data[CONF_CHANNEL]]
        area = async_area_of_channels(self.hass, entry, channels)
        if area and not self._edited:
            data.setdefault(CONF_AREA, area)
        return [self._subentry(name, data)]

    def _check_loss_agreed(self, mode: str, ticked: bool) -> None:
        """Refuse a mode that costs a safeguard, until the user has agreed to that."""
        if ticked and mode == self._warned_of_mode:
            return
        # Clear the tick: agreeing to one mode's loss does not hold for another's.
        assert self._answers
        self._answers.pop(CONF_DROP_SAFEGUARD, None)
        self._warned_of_mode = mode
        with about(CONF_DROP_SAFEGUARD):
            check_safeguards_kept(self._stored, mode)
        self._warned_of_mode = None

    @override
    def _after_first_form(self) -> SubentryFlowResult:
        changes = self._check()
        if self._values[CONF_MODE] in (PinMode.PWM, PinMode.FAN):
            return self._range_form(None, Feedback())
        return self._save(changes)

    @override
    def _save(self, changes: list[ConfigSubentry]) -> SubentryFlowResult:
        entry, mode = self._entry, changes[0].data[CONF_MODE]
        new_input = mode == PinMode.INPUT and mode != self._stored.get(CONF_MODE)
        if new_input and entry.options.get(CONF_INPUT_INTERVAL) == _OLD_INPUT_INTERVAL:
            options = dict(entry.options)
            del options[CONF_INPUT_INTERVAL]
            self.hass.config_entries.async_update_entry(entry, options=options)
        return super()._save(changes)

    async def async_step_pwm(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for a number's range, and the duties at its ends."""
        feedback = Feedback()
        if user_input is not None:
            with feedback.catching():
                _check_range({**PIN_DEFAULTS, **user_input})
                return self._save_with_range(user_input)
        return self._range_form(user_input, feedback)

    async def async_step_fan(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Ask for a fan's lowest and highest duty."""
        return await self.async_step_pwm(user_input)

    def _save_with_range(self, answers: dict[str, Any]) -> SubentryFlowResult:
        # Keep `display`, which no form asks for. Only a number that was taken over from
        # the pca9685 integration has it.
        display = {k: v for k, v in self._stored.items() if k == CONF_DISPLAY}
        feedback = Feedback()
        with feedback.catching():
            (pin,) = self._check()
            data = MappingProxyType(pin.data | answers | display)
            return self._save([replace(pin, data=data)])
        return self._first_form(feedback)

    def _range_form(
        self, answers: dict[str, Any] | None, feedback: Feedback
    ) -> SubentryFlowResult:
        mode, values = self._values[CONF_MODE], {**PIN_DEFAULTS, **self._stored}
        # A number that was taken over can have its duties outside 0 to 100 %.
        lowest = min(0, values[CONF_MIN_OUTPUT])
        duty = NumberBox(lowest, max(100, values[CONF_MAX_OUTPUT]), PERCENTAGE)
        selectors = {CONF_MIN_OUTPUT: duty, CONF_MAX_OUTPUT: duty}
        if mode == PinMode.PWM:
            number = NumberBox(-_LARGEST_NUMBER, _LARGEST_NUMBER)
            selectors = {
                **dict.fromkeys((CONF_MINIMUM, CONF_MAXIMUM, CONF_STEP), number),
                **selectors,
            }
        schema = {
            vol.Required(key, default=values[key]): selector
            for key, selector in selectors.items()
        }
        return self.async_show_form(
            step_id=mode,
            data_schema=self.add_suggested_values_to_schema(
                vol.Schema(schema), answers
            ),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
            last_step=True,
        )


def _on_level(values: dict[str, Any]) -> str:
    """Return the level that turns the load on. `invert` decides, if it is there."""
    if CONF_INVERT in values:
        return _LOW if values[CONF_INVERT] else _HIGH
    return str(values.get(CONF_ON_LEVEL, UNANSWERED))


def _check_range(values: dict[str, float]) -> None:
    if values[CONF_MIN_OUTPUT] >= values[CONF_MAX_OUTPUT]:
        with about(CONF_MIN_OUTPUT):
            raise FormError("duties_crossed")
    if values[CONF_MINIMUM] >= values[CONF_MAXIMUM]:
        with about(CONF_MINIMUM):
            raise FormError("range_crossed")
    if not 0 < values[CONF_STEP] <= values[CONF_MAXIMUM] - values[CONF_MINIMUM]:
        with about(CONF_STEP):
            raise FormError("invalid_step")
