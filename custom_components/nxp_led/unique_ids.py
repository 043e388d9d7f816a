"""The keys of a chip's entities, and the unique ids that are made from them.

A key tells one entity of a chip from the others. The key of a group or a pin is its
subentry's id. Keys and unique ids are both stored, so their form never changes.
"""

# The endings of the keys of a part's further entities.
NOTIFICATION = "notification"
DISMISS = "dismiss"
NIGHT = "night"
SPEED = "speed"
REVERSE = "reverse"
_ENDINGS = {NOTIFICATION, DISMISS, NIGHT, SPEED, REVERSE}


def channel_key(channel: int) -> str:
    """Return the key of a channel's light, in its unique id and in the saved state."""
    return f"channel_{channel}"


def night_key(lamp_key: str) -> str:
    """Return the key of a lamp's night light."""
    return f"{lamp_key}_{NIGHT}"


def is_night_light(key: str) -> bool:
    """Tell whether a key, or a unique id, is a night light's."""
    return key.endswith(f"_{NIGHT}")


def unique_id(entry_id: str, key: str, part_id: str | None = None) -> str:
    """Return an entity's unique id, which is its key behind the entry's id.

    `part_id` is the id of the entity's subentry, if it has one. A key that begins with
    it is unique already, and gets no prefix.
    """
    return key if part_id and key.startswith(part_id) else f"{entry_id}_{key}"


def device_key(part_id: str | None, ending: str) -> str:
    """Return the key of a further entity on a part's device, or else on the chip's."""
    return f"{part_id}_{ending}" if part_id else ending


def is_further_entity(unique_id: str) -> bool:
    """Tell an entity that stands beside a part's own light, or pin, from that one."""
    return unique_id.rpartition("_")[2] in _ENDINGS


def key_of(entry_id: str, unique_id: str) -> str:
    """Return the key in one of an entry's unique ids."""
    return unique_id.removeprefix(f"{entry_id}_")
