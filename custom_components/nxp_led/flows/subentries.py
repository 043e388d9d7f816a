"""Adding and editing groups and pins."""

from abc import abstractmethod
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_MODE, CONF_NAME
from homeassistant.helpers.selector import (
    BooleanSelector,
    ColorRGBSelector,
    SelectSelectorMode,
    TextSelector,
)
import voluptuous as vol

from ..config import ChipConfig, group_kind, letters_of
from ..const import (
    COLOR_FIELDS,
    CONF_CHANNEL,
    CONF_INVERT,
    CONF_WHITE_BALANCE,
    MODE_INPUT,
    MODE_OUTPUT,
)
from ..lighting.color import NEUTRAL
from .forms import UNANSWERED, Feedback, FormError, choice, offer
from .parsing import parse_channel

CHANNEL_FIELDS = (CONF_CHANNEL, *COLOR_FIELDS.values())


class ChannelsFlow(ConfigSubentryFlow):
    """One form, for adding and for editing something that has a name and channels."""

    @abstractmethod
    def _fields(self, channel: object) -> dict[vol.Marker, Any]:
        """Return the fields besides the name, given the selector for a channel."""

    def _check(self, data: dict[str, Any], feedback: Feedback) -> None:
        """Check the data as a whole, once each channel is known to be free."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Add one."""
        return self._step(user_input)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit one."""
        return self._step(user_input)

    def _step(self, user_input: dict[str, Any] | None) -> SubentryFlowResult:
        entry = self._get_entry()
        config = ChipConfig.of(entry)
        edited = (
            self._get_reconfigure_subentry()
            if self.source == SOURCE_RECONFIGURE
            else None
        )
        own_id = edited and edited.subentry_id
        owners = {
            channel: group.name
            for group in config.groups
            if group.id != own_id
            for channel in group.channels
        } | {pin.channel: pin.name for pin in config.pins if pin.id != own_id}

        feedback = Feedback()
        if user_input is not None:
            data = dict(user_input)
            if not (name := data.pop(CONF_NAME).strip()):
                feedback.errors[CONF_NAME] = "name_missing"
            if _parse_channels(data, config.model.channels, owners, feedback):
                self._check(data, feedback)
            if not feedback.errors:
                if edited:
                    return self.async_update_and_abort(
                        entry, edited, title=name, data=data
                    )
                return self.async_create_entry(title=name, data=data)
        elif edited:
            user_input = {CONF_NAME: edited.title} | {
                key: str(value) if key in CHANNEL_FIELDS else value
                for key, value in edited.data.items()
            }

        channel = offer(
            {
                str(n): f"{n} ({owners[n]})" if n in owners else str(n)
                for n in range(config.model.channels)
            }
        )
        schema = vol.Schema(
            {vol.Required(CONF_NAME): TextSelector(), **self._fields(channel)}
        )
        return self.async_show_form(
            step_id=self.source,
            data_schema=self.add_suggested_values_to_schema(
                schema, user_input or {CONF_CHANNEL: UNANSWERED}
            ),
            errors=feedback.errors,
            description_placeholders=feedback.placeholders,
        )


def _parse_channels(
    data: dict[str, Any], channels: int, owners: dict[int, str], feedback: Feedback
) -> bool:
    """Turn the channel fields into numbers, and tell whether all of them are free."""
    chosen = set()
    for field in CHANNEL_FIELDS:
        typed = data.pop(field, None)
        # A colour may be left empty. A pin's channel may not.
        if typed is None or (not typed.strip() and field != CONF_CHANNEL):
            continue
        with feedback.on(field):
            channel = parse_channel(typed, channels)
            if channel in owners:
                raise FormError("channel_taken", channel=channel, owner=owners[channel])
            if channel in chosen:
                raise FormError("channel_repeated")
            chosen.add(channel)
            data[field] = channel
        # The messages share their placeholders, so only one can be shown at a time.
        if field in feedback.errors:
            return False
    return True


class GroupFlow(ChannelsFlow):
    """Channels that mix a colour."""

    @override
    def _fields(self, channel: object) -> dict[vol.Marker, Any]:
        return {
            **{vol.Optional(field): channel for field in COLOR_FIELDS.values()},
            vol.Required(CONF_WHITE_BALANCE, default=list(NEUTRAL)): ColorRGBSelector(),
        }

    @override
    def _check(self, data: dict[str, Any], feedback: Feedback) -> None:
        if group_kind(letters_of(data)) is None:
            feedback.errors["base"] = "unknown_combination"
        elif not all(data[CONF_WHITE_BALANCE]):
            feedback.errors[CONF_WHITE_BALANCE] = "white_balance_dark"


class PinFlow(ChannelsFlow):
    """A channel that is an input or an output."""

    @override
    def _fields(self, channel: object) -> dict[vol.Marker, Any]:
        return {
            vol.Required(CONF_CHANNEL): channel,
            vol.Required(CONF_MODE): choice(
                "pin_mode", [MODE_INPUT, MODE_OUTPUT], mode=SelectSelectorMode.LIST
            ),
            vol.Required(CONF_INVERT, default=False): BooleanSelector(),
        }
