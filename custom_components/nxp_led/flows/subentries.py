"""What the forms for lights, groups and pins share: a name, and free channels."""

from abc import abstractmethod
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import TextSelector
import voluptuous as vol

from ..chip_config import ChipConfig, Lamp, Pin
from ..const import COLOR_FIELDS, CONF_CHANNEL
from ..messages import FormError
from .forms import ADVANCED, UNANSWERED, Feedback, Fields, offer
from .parsing import parse_channel

CHANNEL_FIELDS = (CONF_CHANNEL, *COLOR_FIELDS.values())


class ChannelsFlow(ConfigSubentryFlow):
    """Adds or edits something that has a name and channels.

    The first form may be followed by one more, where its answers call for that.
    """

    _typed: dict[str, Any]
    """The answers to the first form."""

    @abstractmethod
    def _fields(self, channel: object) -> Fields:
        """Return the fields besides the name, given the selector for a channel."""

    def _folded_fields(self) -> Fields:
        """Return the fields that few people need."""
        return {}

    @abstractmethod
    def _check(self, name: str, data: dict[str, Any]) -> None:
        """Raise FormError unless the data makes sense, and drop what does not apply."""

    @abstractmethod
    def _second_form(
        self, name: str, data: dict[str, Any]
    ) -> SubentryFlowResult | None:
        """Return a further form, whose step then calls `_step` with its answers."""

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

    @property
    def _config(self) -> ChipConfig:
        return ChipConfig.of(self._get_entry())

    @property
    def _edited(self) -> ConfigSubentry | None:
        editing = self.source == SOURCE_RECONFIGURE
        return self._get_reconfigure_subentry() if editing else None

    def _config_with(self, name: str, data: dict[str, Any]) -> ChipConfig:
        """Return the chip's configuration as it would be once this is saved."""
        entry = self._get_entry()
        others = [sub for sub in entry.subentries.values() if sub is not self._edited]
        subentry = ConfigSubentry(
            data=MappingProxyType(data),
            subentry_type=self._subentry_type,
            title=name,
            unique_id=None,
        )
        return ChipConfig.from_parts(entry.data, entry.options, [*others, subentry])

    def _step(
        self, user_input: dict[str, Any] | None, more: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show or check the first form, which is checked again after the second."""
        config, edited, feedback = self._config, self._edited, Feedback()
        parts: list[Lamp | Pin] = [*config.lamps, *config.pins]
        owners = {
            channel: part.name
            for part in parts
            if not edited or part.id != edited.subentry_id
            for channel in part.channels
        }
        if user_input is None:
            return self._first_form(self._as_typed(edited), owners, feedback)

        self._typed, data = user_input, dict(user_input)
        # A caller that leaves the folded fields out keeps what they held.
        data |= data.pop(ADVANCED, self._as_typed(edited).get(ADVANCED, {}))
        if not (name := data.pop(CONF_NAME).strip()):
            feedback.errors[CONF_NAME] = "name_missing"
        if _parse_channels(data, config.model.channels, owners, feedback):
            with feedback.on("base"):
                self._check(name, data)
        if feedback.errors:
            return self._first_form(user_input, owners, feedback)
        if more is None and (form := self._second_form(name, data)):
            return form
        data |= more or {}
        if edited:
            return self.async_update_and_abort(
                self._get_entry(), edited, title=name, data=data
            )
        return self.async_create_entry(title=name, data=data)

    def _as_typed(self, subentry: ConfigSubentry | None) -> dict[str, Any]:
        """Return the answers to the first form that would give a subentry."""
        if subentry is None:
            return {CONF_CHANNEL: UNANSWERED}
        folded, data = self._folded_fields(), subentry.data
        return {
            CONF_NAME: subentry.title,
            **{key: str(v) if key in CHANNEL_FIELDS else v for key, v in data.items()},
            ADVANCED: {key: value for key, value in data.items() if key in folded},
        }

    def _first_form(
        self, values: dict[str, Any], owners: dict[int, str], feedback: Feedback
    ) -> SubentryFlowResult:
        channel = offer(
            {
                str(n): f"{n} ({owners[n]})" if n in owners else str(n)
                for n in range(self._config.model.channels)
            }
        )
        fields: Fields = {vol.Required(CONF_NAME): TextSelector()}
        fields |= self._fields(channel)
        if folded := self._folded_fields():
            fields[vol.Optional(ADVANCED)] = section(
                vol.Schema(folded), {"collapsed": "base" not in feedback.errors}
            )
        # A field that has no meaning for this chip or kind of group is ignored.
        schema = self.add_suggested_values_to_schema(vol.Schema(fields), values)
        return self.async_show_form(
            step_id=self.source,
            data_schema=vol.Schema(schema.schema, extra=vol.REMOVE_EXTRA),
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
        # A colour may be left empty. The one channel of a light or a pin may not.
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
