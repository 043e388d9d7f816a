"""The fields of each action, with their ranges and defaults.

A required field has an empty default, which its validator refuses. That way a missing
field gets a translated error, and not that of `vol.Required`.
"""

from homeassistant.components.light import (
    ATTR_BRIGHTNESS_PCT,
    ATTR_COLOR_NAME,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_HS_COLOR,
    ATTR_RGB_COLOR,
    ATTR_TRANSITION,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from ..const import CONF_LIGHTS, DIM_ALTERNATE, DIM_DOWN, DIM_UP, KELVIN_RANGE
from ..lib.lights import chases, effects, notifications
from . import fields
from .notifications import ATTR_NOTIFICATION_ID
from .row_actions import ATTR_REVERSE

DAY = 24 * 3600
DEFAULT_NOTIFICATION_ID = "default"

_PERIOD = fields.seconds("period", 0.04, 3600)
_DUTY = fields.number("duty", 1, 99, "%")
_COUNT = fields.number("count", 1, 1000, whole=True)
_FADE_LOOK: VolDictType = {
    vol.Optional(ATTR_BRIGHTNESS_PCT): fields.number(ATTR_BRIGHTNESS_PCT, 0, 100, "%"),
    vol.Optional(ATTR_COLOR_TEMP_KELVIN): fields.number(
        ATTR_COLOR_TEMP_KELVIN, *KELVIN_RANGE, "k"
    ),
    vol.Optional(ATTR_RGB_COLOR): fields.rgb,
}
_LOOK: VolDictType = {
    **_FADE_LOOK,
    vol.Optional(ATTR_COLOR_NAME): fields.color_name,
    vol.Optional(ATTR_HS_COLOR): fields.hue_and_saturation,
}
_EFFECT = fields.effect(ATTR_EFFECT, effects.NAMES)
_ROW: VolDictType = {
    vol.Optional(CONF_LIGHTS, default=""): fields.row,
    vol.Optional(ATTR_REVERSE, default=False): fields.yes_or_no(ATTR_REVERSE),
    **_LOOK,
}

BLINK = cv.make_entity_service_schema(
    {
        vol.Optional("period", default=1): _PERIOD,
        vol.Optional("duty", default=50): _DUTY,
        vol.Optional("count"): _COUNT,
    }
)
DIM = cv.make_entity_service_schema(
    {
        vol.Optional("direction", default=""): fields.one_of(
            "direction", (DIM_UP, DIM_DOWN, DIM_ALTERNATE)
        ),
        vol.Optional("duration", default=5): fields.seconds("duration", 0.1, DAY),
    }
)
STOP = cv.make_entity_service_schema({})
FADE = vol.All(
    cv.make_entity_service_schema(
        {
            vol.Optional("duration", default=""): fields.seconds("duration", 0, DAY),
            **_FADE_LOOK,
        }
    ),
    fields.check_fade_target,
)
NOTIFY = vol.All(
    cv.make_entity_service_schema(
        {
            vol.Optional(
                ATTR_NOTIFICATION_ID, default=DEFAULT_NOTIFICATION_ID
            ): fields.notification_id,
            vol.Optional(
                "priority", default=notifications.DEFAULT_PRIORITY
            ): fields.number("priority", 0, notifications.HIGHEST_PRIORITY, whole=True),
            vol.Optional("title"): fields.title,
            vol.Optional(ATTR_EFFECT): _EFFECT,
            vol.Optional("period"): _PERIOD,
            vol.Optional("duty"): _DUTY,
            vol.Optional("count"): _COUNT,
            vol.Optional("duration"): fields.seconds("duration", 0.04, 7 * DAY),
            **_LOOK,
        }
    ),
    fields.check_one_color,
)
DISMISS = cv.make_entity_service_schema(
    {vol.Optional(ATTR_NOTIFICATION_ID): fields.notification_id}
)
FILL = vol.All(
    vol.Schema(
        {
            vol.Optional("percent", default=100): fields.percent,
            vol.Optional("step_time", default=0): fields.seconds("step_time", 0, 60),
            vol.Optional(ATTR_TRANSITION): fields.seconds(ATTR_TRANSITION, 0, 300),
            vol.Optional(ATTR_EFFECT): _EFFECT,
            **_ROW,
        }
    ),
    fields.check_one_color,
)
CHASE = vol.All(
    vol.Schema(
        {
            vol.Optional("pattern", default=""): fields.effect(
                "pattern", chases.PATTERNS
            ),
            vol.Optional("step_time"): fields.seconds("step_time", 0.02, 60),
            **_ROW,
        }
    ),
    fields.check_one_color,
)
