"""Texts, icons and code stay in step. `Form` checks the texts of each form."""

import json
import re

from homeassistant.util.yaml import load_yaml_dict
import pytest

from custom_components.nxp_led.health import KEEPS_RESETTING, NEEDS_THE_USER, NOT_SAVED
from custom_components.nxp_led.lib.chips import MODELS
from custom_components.nxp_led.lib.errors import Cause
from custom_components.nxp_led.messages import chip_placeholders

from ..bench import group
from ..forms import FOLDER, SOURCE, TEXTS

ICONS = json.loads((FOLDER / "icons.json").read_text())
FLOWS = [TEXTS["config"], TEXTS["options"], *TEXTS["config_subentries"].values()]


def test_every_error_in_the_code_has_a_text_and_the_reverse():
    written = {key for flow in FLOWS for key in flow["error"]}
    raised = set(re.findall(r'(?:FormError\(\s*|errors\[\S+\] = )"(\w+)"', SOURCE))
    assert written == raised | set(Cause)
    assert set(Cause) <= set(TEXTS["exceptions"])
    assert [key for key in TEXTS["exceptions"] if f'"{key}"' not in SOURCE] == []
    assert set(TEXTS["issues"]) == {*NEEDS_THE_USER, KEEPS_RESETTING, NOT_SAVED}


def test_messages_about_a_chip_use_only_its_placeholders():
    texts = [TEXTS["exceptions"][cause] for cause in Cause] + list(
        TEXTS["issues"].values()
    )
    used = {
        name
        for text in texts
        # The form of a fixable repair has placeholders of its own, which `Form` checks.
        for key, part in text.items()
        if key != "fix_flow"
        for name in re.findall(r"{(\w+)}", part)
    }
    assert used == set(chip_placeholders(MODELS["pca9633"], "bus", 0x62))


@pytest.mark.parametrize(
    ("entity_id", "key"),
    [
        ("light.chip", "chip"),
        ("light.lamp", "group"),
        ("light.chip_channel_0", "channel"),
    ],
)
async def test_every_effect_has_a_name_and_an_icon(bench, entity_id, key):
    await bench.add("pcu9656", group("RGB"))
    assert bench.registered(entity_id).translation_key == key
    for table in (TEXTS, ICONS):
        named = table["entity"]["light"][key]["state_attributes"]["effect"]["state"]
        assert list(named) == bench.attributes(entity_id)["effect_list"]


async def test_every_action_and_field_is_described(bench, hass):
    await bench.add("pca9633")
    described = load_yaml_dict(FOLDER / "services.yaml")
    actions = hass.services.async_services_for_domain("nxp_led")
    assert (
        set(actions)
        == set(described)
        == set(TEXTS["services"])
        == set(ICONS["services"])
    )
    for name, action in described.items():
        fields = TEXTS["services"][name]["fields"]
        sections = TEXTS["services"][name].get("sections", {})
        folded = [action["fields"].pop(section)["fields"] for section in sections]
        assert set(action["fields"]).union(*folded) == set(fields)
        assert all(field["name"] and field["description"] for field in fields.values())


async def test_a_typed_path_stays_text_in_a_repair_issue(bench, hass, issue_registry):
    board = bench.wire("pca9633")
    hass.config_entries.async_update_entry(
        board.entry, data=board.entry.data | {"bus": "/[a](b)<i>_c_"}
    )
    assert not await bench.start(board)
    (issue,) = issue_registry.issues.values()
    assert issue.translation_placeholders["bus"] == r"/\[a\](b)\<i\>\_c\_"
