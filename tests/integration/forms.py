"""Filling in a flow as a user would, and reading what it shows."""

import json
from pathlib import Path

from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import SelectSelector

import custom_components.nxp_led

FOLDER = Path(custom_components.nxp_led.__file__).parent
# All of the integration's Python, in which tests search for translation keys.
SOURCE = "".join(path.read_text() for path in FOLDER.rglob("*.py"))
TEXTS = json.loads((FOLDER / "translations/en.json").read_text())


def check_fields(schema, texts, placeholders):
    """Fail unless each field has a label and a description, and each option a name."""
    for key, selector in schema.schema.items():
        if isinstance(selector, section):
            assert texts["sections"][key]["name"]
            check_fields(selector.schema, texts["sections"][key], placeholders)
            continue
        assert texts["data"][key]
        assert texts["data_description"][key].format(**placeholders)
        if isinstance(selector, SelectSelector) and (
            name := selector.config.get("translation_key")
        ):
            assert set(selector.config["options"]) <= set(
                TEXTS["selector"][name]["options"]
            )


def _filled_in(schema, changes):
    """Return a form's suggested values with some changes, less the empty fields."""
    suggested = {
        str(key): key.description["suggested_value"]
        for key in schema.schema
        if key.description
    }
    return {k: v for k, v in (suggested | changes).items() if v not in (None, "")}


class Form:
    """A flow in progress, which fails the test if a form lacks one of its texts.

    `result` is the flow's last result. `step`, `description` and `error` are what the
    user sees, in English. Once the flow has ended, `step` and `error` are None.
    """

    def __init__(self, bench, manager, texts, result):
        """Take the flow's first result. Tests use the class methods instead."""
        self._bench = bench
        self._manager = manager
        self._texts = texts
        self._take_result(result)

    @classmethod
    async def config(cls, bench, **context):
        """Start adding a chip."""
        manager = bench.hass.config_entries.flow
        result = await manager.async_init(
            "nxp_led", context={"source": "user"} | context
        )
        return cls(bench, manager, TEXTS["config"], result)

    @classmethod
    async def reconfigure(cls, bench, board):
        """Start changing a chip's bus or address."""
        return await cls.config(
            bench, source="reconfigure", entry_id=board.entry.entry_id
        )

    @classmethod
    async def options(cls, bench, board):
        """Open a chip's options."""
        manager = bench.hass.config_entries.options
        return cls(
            bench,
            manager,
            TEXTS["options"],
            await manager.async_init(board.entry.entry_id),
        )

    @classmethod
    async def subentry(cls, bench, board, kind, subentry_id=None):
        """Start adding or editing a light, a group or a pin."""
        manager = bench.hass.config_entries.subentries
        context = (
            {"source": "reconfigure", "subentry_id": subentry_id}
            if subentry_id
            else {"source": "user"}
        )
        result = await manager.async_init((board.entry.entry_id, kind), context=context)
        return cls(bench, manager, TEXTS["config_subentries"][kind], result)

    async def submit(self, **fields):
        """Send exactly these fields, as a caller of the API would."""
        result = await self._manager.async_configure(self.result["flow_id"], fields)
        await self._bench.settle()
        self._take_result(result)
        return self

    async def send(self, **changes):
        """Send the form as the frontend does: its suggested values, with changes.

        None empties a field, folded or not. A section's name, such as `advanced`, holds
        its changes.
        """
        emptied = {key: None for key, value in changes.items() if value is None}
        sections = {
            name: _filled_in(folded.schema, emptied | changes.pop(name, {}))
            for name, folded in self.sections.items()
        }
        fields = _filled_in(self.result["data_schema"], changes) | sections
        return await self.submit(**fields)

    async def fetch(self):
        """Ask for the form again, with no answer."""
        self._take_result(await self._manager.async_configure(self.result["flow_id"]))
        await self._bench.settle()
        return self

    async def close(self):
        """Close the dialog."""
        self._manager.async_abort(self.result["flow_id"])
        await self._bench.settle()

    def _take_result(self, result):
        self.result = result
        self.step = result.get("step_id")
        self.error = None
        if self.step is None:
            return
        texts, placeholders = (
            self._texts["step"][self.step],
            result["description_placeholders"],
        )
        check_fields(result["data_schema"], texts, placeholders)
        assert texts["title"].format(**placeholders)
        self.description = texts.get("description", "").format(**placeholders)
        self.error = " ".join(
            self._texts["error"][key].format(**placeholders)
            for key in result["errors"].values()
        )

    @property
    def ending(self):
        """The text with which the flow was aborted."""
        return self._texts["abort"][self.result["reason"]]

    @property
    def sections(self):
        """Each section by its name."""
        schema = self.result["data_schema"].schema
        return {str(k): v for k, v in schema.items() if isinstance(v, section)}

    @property
    def fields(self):
        """Each field's selector by its key, including the sections' fields."""
        fields = dict(self.result["data_schema"].schema)
        for name in self.sections:
            fields |= fields.pop(name).schema.schema
        return fields

    def help(self, field):
        """Return the text below a field."""
        texts = self._texts["step"][self.step]
        for name, folded in self.sections.items():
            if field in folded.schema.schema:
                texts = texts["sections"][name]
        placeholders = self.result["description_placeholders"]
        return texts["data_description"][field].format(**placeholders)

    @property
    def suggested(self):
        """What the fields are filled in with."""
        return {
            str(key): key.description["suggested_value"]
            for key in self.fields
            if key.description
        }

    def choices(self, field):
        """Return the option values of a select field whose labels are translated."""
        return self.fields[field].config["options"]

    def labels(self, field):
        """Return the option labels of a select field that brings its own labels."""
        return [option["label"] for option in self.fields[field].config["options"]]
