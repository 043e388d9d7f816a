"""What the forms for lights, groups and pins share: a name, an area and channels."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigSubentry,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers.selector import AreaSelector, Selector, TextSelector
import voluptuous as vol

from ..chip_config import ChipConfig
from ..const import (
    COLOR_FIELDS,
    CONF_AREA,
    CONF_CHANNEL,
    CONF_ID_FROM_NAME,
    CONF_WHITE_BALANCE,
)
from ..messages import FormError, as_markdown, async_notes
from ..parts import Part
from ..registry.names import (
    async_device_name,
    async_subentries_as_called,
    async_use_title,
)
from .forms import Feedback, Fields, about, known_entry, labelled_choice
from .sections import Sections, async_check_ranges, folded, validated

CHANNEL_FIELDS = (CONF_CHANNEL, *COLOR_FIELDS.values())
# These are asked for only when adding. An edit keeps them in the data, because the
# set-up that applies them may not have run yet.
_ASKED_ONLY_WHEN_ADDING = (CONF_AREA, CONF_ID_FROM_NAME)


class ChannelsFlow(ConfigSubentryFlow):
    """Adds or edits a subentry that has a name and channels.

    More forms may follow the first. The first form's answers are checked again before
    they are saved, because another dialog can take a channel in the meantime.
    """

    _answers: dict[str, Any] | None = None
    """The answers to the first form, with its sections merged in."""
    _notes: dict[str, str]
    _accepted = vol.Schema(dict)
    """The first form's fields as last shown, and those that only callers send."""

    @abstractmethod
    def _fields(self) -> Fields:
        """Return the fields that follow the name."""

    def _sections(self) -> Sections:
        """Return the fields of each section, by its name."""
        return {}

    def _also_unfolded(self) -> Fields:
        """Return what only callers send: folded fields, outside their section."""
        return {
            vol.Optional(str(key)): selector
            for fields in self._sections().values()
            for key, selector in fields.items()
        }

    def _kept_without_section(self) -> dict[str, Any]:
        """Return the values that folded fields keep if a caller omits their section.

        For scripts written before white balance was folded, none means neutral.
        """
        return {k: v for k, v in self._stored.items() if k != CONF_WHITE_BALANCE}

    def _placeholders(self) -> dict[str, str]:
        """Return the placeholders that the first form's texts need."""
        return {}

    def _values_for_adding(self) -> dict[str, Any]:
        """Return the values that the form starts with when a subentry is added."""
        return {}

    @abstractmethod
    def _read(self, name: str, data: dict[str, Any]) -> list[ConfigSubentry]:
        """Return the subentries to add or to change. Raises FormError."""

    @abstractmethod
    def _after_first_form(self) -> SubentryFlowResult:
        """Save the first form's answers, or show the next form. Raises FormError."""

    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the first form, and take its answers."""
        self._notes = await async_notes(self.hass)
        feedback = Feedback()
        if user_input is not None:
            user_input = validated(self._accepted, user_input)
            self._answers = self._unfold(user_input)
            with feedback.catching():
                step = f"config_subentries.{self.handler[1]}.step.{self.source}"
                await async_check_ranges(self.hass, step, self._sections(), user_input)
                return self._after_first_form()
        return self._first_form(feedback)

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit a subentry, in the form that also adds one."""
        return await self.async_step_user(user_input)

    @property
    def _entry(self) -> ConfigEntry:
        return known_entry(self.hass, self.handler[0])

    @property
    def _config(self) -> ChipConfig:
        return self._config_with([])

    @property
    def _edited(self) -> ConfigSubentry | None:
        """The subentry that is being edited. If that is deleted, the flow ends."""
        subentries = self._entry.subentries
        if self.source != SOURCE_RECONFIGURE:
            return None
        if (edited := subentries.get(self.context["subentry_id"])) is None:
            raise AbortFlow("part_deleted")
        return edited

    def _name_of(self, subentry: ConfigSubentry) -> str:
        """Return the name that users see, which need not be the subentry's title."""
        called = async_subentries_as_called(self.hass, self._entry)
        return called[subentry.subentry_id].title

    @property
    def _stored(self) -> dict[str, Any]:
        """The data of the subentry that is being edited, or nothing when adding."""
        return dict(edited.data) if (edited := self._edited) else {}

    @property
    def _starting_values(self) -> dict[str, Any]:
        if (edited := self._edited) is None:
            return self._values_for_adding()
        return {CONF_NAME: self._name_of(edited)} | {
            key: str(value) if key in CHANNEL_FIELDS else value
            for key, value in edited.data.items()
        }

    @property
    def _values(self) -> dict[str, Any]:
        """What the first form holds just now."""
        return self._starting_values if self._answers is None else self._answers

    @property
    def _owners(self) -> dict[int, Part]:
        """The light, group or pin on each channel, apart from the one being edited."""
        edited = self._edited
        return {
            channel: part
            for part in self._config.parts
            if not edited or part.id != edited.subentry_id
            for channel in part.channels
        }

    def _channel_choice(self) -> Selector[Any]:
        owners = self._owners
        return labelled_choice(
            {
                str(n): f"{n} ({owners[n].name})" if n in owners else str(n)
                for n in range(self._config.model.channels)
            }
        )

    def _area_field(self) -> Fields:
        return {} if self._edited else {vol.Optional(CONF_AREA): AreaSelector()}

    def _first_form(self, feedback: Feedback) -> SubentryFlowResult:
        fields: Fields = {vol.Required(CONF_NAME): TextSelector(), **self._fields()}
        values, sections = self._values, self._sections()
        shown = self.add_suggested_values_to_schema(
            vol.Schema(fields | folded(sections)),
            values | dict.fromkeys(sections, values),
        )
        placeholders = self._placeholders() | feedback.pointer(self._notes)
        # A field that has no meaning for this chip or kind of group is ignored.
        self._accepted = vol.Schema(
            shown.schema | self._also_unfolded(), extra=vol.REMOVE_EXTRA
        )
        return self.async_show_form(
            step_id=self.source,
            # The step validates the fields that are not shown. A `FormSchema` cannot:
            # to hide a field, Home Assistant replaces it with a plain copy.
            data_schema=vol.Schema(shown.schema, extra=vol.ALLOW_EXTRA),
            errors=feedback.errors,
            description_placeholders=placeholders | feedback.placeholders,
        )

    def _unfold(self, user_input: dict[str, Any]) -> dict[str, Any]:
        """Return the answers with the sections merged in."""
        answers = dict(user_input)
        merged: dict[str, Any] = {}
        kept = self._kept_without_section()
        for name, fields in self._sections().items():
            merged |= answers.pop(name, {k: v for k, v in kept.items() if k in fields})
        return merged | answers

    def _check(self) -> list[ConfigSubentry]:
        """Return the subentries that the first form asks for. Raises FormError."""
        data = dict(self._answers or {})
        with about(CONF_NAME):
            if not (name := data.pop(CONF_NAME).strip()):
                raise FormError("name_missing")
        if area := data.pop(CONF_AREA, None):
            with about(CONF_AREA):
                if ar.async_get(self.hass).async_get_area(area) is None:
                    raise FormError("unknown_area")
            data[CONF_AREA] = area
        data |= {
            key: v for key, v in self._stored.items() if key in _ASKED_ONLY_WHEN_ADDING
        }
        return self._read(name, data)

    def _check_free(self, channels: Iterable[int]) -> None:
        """Refuse a channel that another subentry uses, or that is given twice."""
        owners, seen = self._owners, set()
        for channel in channels:
            if owner := owners.get(channel):
                raise FormError("channel_taken", channel=channel, owner=owner.name)
            if channel in seen:
                raise FormError("channel_repeated", channel=channel)
            seen.add(channel)

    def _subentry(self, name: str, data: dict[str, Any]) -> ConfigSubentry:
        """Return a new subentry, or the edited one as it would be."""
        if edited := self._edited:
            return replace(edited, title=name, data=MappingProxyType(data))
        return ConfigSubentry(
            data=MappingProxyType(data),
            subentry_type=self.handler[1],
            title=name,
            unique_id=None,
        )

    def _config_with(self, changes: list[ConfigSubentry]) -> ChipConfig:
        """Return the chip's configuration as it would be with the changes saved.

        Its parts have the names that users see, for the form's lists and errors.
        """
        entry = self._entry
        subentries = async_subentries_as_called(self.hass, entry)
        subentries |= {sub.subentry_id: sub for sub in changes}
        return ChipConfig.from_parts(entry.data, entry.options, subentries.values())

    def _save(self, changes: list[ConfigSubentry]) -> SubentryFlowResult:
        """Save the subentries with no await in between, so the chip reloads once."""
        entry, entries = self._entry, self.hass.config_entries
        *others, last = changes
        if edited := self._edited:
            for other in others:
                stored = entry.subentries[other.subentry_id]
                entries.async_update_subentry(entry, stored, data=dict(other.data))
            title = last.title
            if title == self._name_of(edited).strip():
                # The name may be the entity's own, which is not to rename the device.
                title = async_device_name(self.hass, entry, edited.subentry_id)
            else:
                async_use_title(self.hass, entry, last)
            return self.async_update_and_abort(
                entry, edited, title=title, data=dict(last.data)
            )
        for added in changes:
            async_use_title(self.hass, entry, added)
        for other in others:
            entries.async_add_subentry(entry, other)
        # Home Assistant adds the last subentry when the step returns. Its own message
        # names only that one, so several get a description of ours.
        return self.async_create_entry(
            title=last.title,
            data=dict(last.data),
            description="several" if others else None,
            description_placeholders={
                "count": str(len(changes)),
                "first": as_markdown(changes[0].title),
                "last": as_markdown(last.title),
            },
        )
