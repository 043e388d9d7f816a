"""The helpers, scripts and automations behind the dashboard's buttons."""

from .boards import GAUGE, SIGN, STEPS

HALL_LIGHT = "light.hall_light"

type Config = dict[str, object]


def _script(alias: str, icon: str, *steps: Config) -> Config:
    return {"alias": alias, "icon": icon, "sequence": steps}


def _step_by_step(action: str, seconds: float) -> Config:
    """Return a script's step that fades the stairs, one after another."""
    fade = {
        "action": action,
        "target": {"entity_id": "{{ repeat.item }}"},
        "data": {"transition": 2 * seconds},
    }
    return {"repeat": {"for_each": STEPS, "sequence": [fade, {"delay": seconds}]}}


def _on_the_sign(action: str, **fields: object) -> Config:
    return {"action": action, "data": {"lights": SIGN, **fields}}


def _from_blueprint(alias: str, name: str, **inputs: object) -> Config:
    blueprint = {"path": f"nxp_led/{name}.yaml", "input": inputs}
    return {"alias": alias, "use_blueprint": blueprint}


def _status(alias: str, helper: str, **inputs: object) -> Config:
    entity = f"input_boolean.{helper}"
    return _from_blueprint(
        alias, "status_light", entity=entity, light=HALL_LIGHT, **inputs
    )


_RING: Config = {
    "action": "nxp_led.notify",
    "target": {"entity_id": HALL_LIGHT},
    "data": {"color_name": "magenta", "count": 3, "priority": 70},
}
_EDGE = {"step_time": 0.2, "transition": 0.4}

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
        "climb_the_stairs": _script(
            "Climb the stairs",
            "mdi:stairs-up",
            _step_by_step("light.turn_off", 0),
            _step_by_step("light.turn_on", 0.4),
        ),
        "ring_the_bell": _script("Ring the bell", "mdi:bell-ring", _RING),
        "sign_rainbow": _script(
            "Rainbow",
            "mdi:looks",
            _on_the_sign("nxp_led.chase", pattern="rainbow", step_time=0.5),
        ),
        "sign_marquee": _script(
            "Marquee",
            "mdi:dots-horizontal",
            _on_the_sign("nxp_led.chase", pattern="marquee", step_time=0.3),
        ),
        "sign_fill": _script(
            "Fill", "mdi:arrow-expand-right", _on_the_sign("nxp_led.fill", **_EDGE)
        ),
        "sign_empty": _script(
            "Empty",
            "mdi:arrow-collapse-right",
            _on_the_sign("nxp_led.fill", percent=0, reverse=True, **_EDGE),
        ),
    },
    "automation demo": [
        _status("Show the door", "door_open", color=[0, 255, 0]),
        _status(
            "Show the washing", "washing_done", color=[0, 0, 255], effect="breathe"
        ),
        _status("Show a leak", "leak", effect="blink_fast", priority=90),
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
