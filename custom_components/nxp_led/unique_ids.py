"""The keys of a chip's entities, and the unique ids that are made from them.

A key tells one entity of a chip from the others. The key of a group or a pin is its
subentry's id. Keys and unique ids are both stored, so their form never changes.
"""


def channel_key(channel: int) -> str:
    """Return the key of a channel's light, in its unique id and in the saved state."""
    return f"channel_{channel}"


def unique_id(entry_id: str, key: str, part_id: str | None = None) -> str:
    """Return an entity's unique id, which is its key behind the entry's id.

    `part_id` is the id of the entity's subentry, if it has one. A key that equals it is
    unique already, and gets no prefix.
    """
    return key if key == part_id else f"{entry_id}_{key}"


def key_of(entry_id: str, unique_id: str) -> str:
    """Return the key in one of an entry's unique ids."""
    return unique_id.removeprefix(f"{entry_id}_")
