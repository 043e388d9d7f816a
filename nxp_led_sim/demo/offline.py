"""Keeping Home Assistant off the network.

Even without `default_config` it answers multicast DNS, and fetches brand icons
and map tiles. It has no setting for these. Its package installer is another
process, and so still works.
"""

import socket
from typing import NoReturn, override

from aiohttp.abc import AbstractResolver
from homeassistant.components.network import util as network_util
from homeassistant.helpers import aiohttp_client

from .folder import HOST


class NoResolver(AbstractResolver):
    """Finds no host, and asks nobody."""

    @override
    async def resolve(
        self, host: str, port: int = 0, family: int = socket.AF_INET
    ) -> NoReturn:
        raise socket.gaierror(socket.EAI_NONAME, "The demo stays off the network")

    @override
    async def close(self) -> None:
        """Do nothing, as nothing was opened."""


def go_offline() -> None:
    """Replace the two functions through which Home Assistant reaches out."""
    for module, name, stand_in in (
        (aiohttp_client, "_async_get_or_create_resolver", lambda hass: NoResolver()),
        (network_util, "async_get_source_ip", lambda target_ip: HOST),
    ):
        # Should a release rename one, fail rather than go online unnoticed.
        getattr(module, name)
        setattr(module, name, stand_in)
