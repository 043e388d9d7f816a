"""The helpers, scripts and automations behind the dashboard's buttons."""

from .boards import GAUGE, HALL_LIGHT

type Config = dict[str, object]


def _from_blueprint(alias: str, name: str, **inputs: object) -> Config:
    blueprint = {"path": f"nxp_led/{name}.yaml", "input": inputs}
    return {"alias": alias, "use_blueprint": blueprint}


def _status(key: str, title: str, helper: str, **inputs: object) -> Config:
    """Return a status light. A saved folder has its notification under the key."""
    entity = f"input_boolean.{helper}"
    return {"id": key} | _from_blueprint(
        title, "status_light", entity=entity, light=HALL_LIGHT, **inputs
    )


_RING: Config = {
    "action": "nxp_led.notify",
    "target": {"entity_id": HALL_LIGHT},
    "data": {"title": "Doorbell", "color_name": "magenta", "count": 3, "priority": 70},
}

CONFIGURATION = {
    "input_boolean": {
        "door_open": {"name": "Door open", "icon": "mdi:door-open"},
        "washing_done": {"name": "Washing done", "icon": "mdi:washing-machine"},
        "leak": {"name": "Leak", "icon": "mdi:water-alert"},
    },
    "input_number": {
        "tank_level": {
            "name": "Tank level",
            "icon": "mdi:storage-tank",
            "min": 0,
            "max": 100,
            "initial": 75,
            "unit_of_measurement": "%",
        }
    },
    # These two are labelled, since the plain keys are for what the user makes.
    "script demo": {
        "ring_the_bell": {
            "alias": "Ring the bell",
            "icon": "mdi:bell-ring",
            "sequence": [_RING],
        }
    },
    "automation demo": [
        _status("show_the_door", "Front door open", "door_open", color=[0, 255, 0]),
        _status(
            "show_the_washing",
            "Washing is done",
            "washing_done",
            color=[0, 0, 255],
            effect="breathe",
        ),
        _status(
            "show_a_leak", "Kitchen leak", "leak", effect="blink_fast", priority=90
        ),
        _from_blueprint(
            "Show the tank level",
            "bar_graph",
            sensor="input_number.tank_level",
            lights=GAUGE,
        ),
        {
            "alias": "Show the doorbell",
            "triggers": [
                {
                    "trigger": "state",
                    "entity_id": "binary_sensor.doorbell",
                    "from": "off",
                    "to": "on",
                }
            ],
            "actions": [_RING],
        },
    ],
}
