"""What the blueprints' forms offer, and what the manual says of them."""

from homeassistant.components.automation.helpers import async_get_blueprints
from homeassistant.helpers import selector
import pytest

from .house import ROOT

NAMES = sorted(path.stem for path in ROOT.glob("blueprints/automation/nxp_led/*"))


@pytest.mark.parametrize("name", NAMES)
async def test_every_default_suits_its_selector(automate, hass, name):
    blueprints = async_get_blueprints(hass)
    blueprint = await blueprints.async_get_blueprint(f"nxp_led/{name}.yaml")
    assert blueprint.validate() is None
    for field in blueprint.inputs.values():
        validate = selector.selector(field["selector"])
        if "default" in field:
            assert validate(field["default"]) == field["default"]


@pytest.mark.parametrize("name", NAMES)
async def test_the_manual_names_every_field(automate, hass, name):
    blueprints = async_get_blueprints(hass)
    blueprint = await blueprints.async_get_blueprint(f"nxp_led/{name}.yaml")
    section = (ROOT / "docs/blueprints.md").read_text().split(f"## {blueprint.name}\n")
    labels = [field["name"] for field in blueprint.inputs.values()]
    assert [label for label in labels if f"**{label}**" not in section[1]] == []


@pytest.mark.parametrize(
    ("name", "field", "integrations"),
    [
        ("bar_graph", "lights", {"nxp_led", "group"}),
        ("day_cycle", "lights", {"nxp_led", "group"}),
        ("hold_to_dim", "light", {"nxp_led", "group"}),
        ("status_light", "light", {"nxp_led", "group"}),
        ("sunrise", "lights", {"nxp_led", "group"}),
        ("staircase", "steps", {None}),
    ],
)
async def test_group_helpers_are_offered(automate, hass, name, field, integrations):
    blueprints = async_get_blueprints(hass)
    blueprint = await blueprints.async_get_blueprint(f"nxp_led/{name}.yaml")
    filters = selector.selector(blueprint.inputs[field]["selector"]).config["filter"]
    assert {each.get("integration") for each in filters} == integrations
    assert all(each["domain"] == ["light"] for each in filters)
