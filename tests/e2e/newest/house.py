"""A running Home Assistant and its chips, as a client of its API sees them."""

import asyncio
from contextlib import contextmanager
import json

import aiohttp

from nxp_led_sim.demo.folder import DOMAIN, INTEGRATION

from ..server import BARE_SERVER, PYTHON, TIMEOUT, Server, wait_for

# The chips on /dev/i2c-1.
ADDRESSES = {"pca9685": 0x40, "pca9634": 0x15, "pca9633": 0x61, "pca9532": 0x60}

FLOWS = "/api/config/config_entries/flow"
SUBENTRY_FLOWS = "/api/config/config_entries/subentries/flow"
OPTIONS_FLOWS = "/api/config/config_entries/options/flow"


class RefusedError(Exception):
    """Home Assistant answered with an error."""


class House:
    """A server with an area called Hall. As a context manager, it starts and ends."""

    def __init__(self, folder):
        """Take a folder for the logs, in which `config` is the configuration folder."""
        self._folder = folder
        self.config = folder / "config"
        self.expected_complaints = []
        """A part of each warning that the running test provokes on purpose."""

    def __enter__(self):
        """Start the server."""
        self.start()
        return self

    def __exit__(self, *_error):
        """End the server."""
        self.server.kill()

    def start(self):
        """Start a new process, with a new log. Its chips have only just got power."""
        places = [f"{model}@{address}" for model, address in ADDRESSES.items()]
        self.server = Server(
            [PYTHON, BARE_SERVER, INTEGRATION, self.config, *places], self._folder
        )
        try:
            self.server.wait_until_ready()
            self._log_in()
        except BaseException:
            self.server.kill()
            raise

    def stop(self):
        """Stop cleanly, and return each model's duties. `server.kill()` is a crash."""
        assert self.server.interrupt() == 0
        return json.loads((self._folder / "duties.json").read_text())

    def restart(self):
        """Stop cleanly, and start again from the same configuration folder."""
        self.stop()
        self.start()

    def _log_in(self):
        self._token = ""
        client = {"client_id": f"{self.server.url}/"}
        login = {"handler": ["trusted_networks", None], "redirect_uri": self.server.url}
        code = self.post("/auth/login_flow", client | login)["result"]
        grant = client | {"grant_type": "authorization_code", "code": code}
        self._token = self._request("POST", "/auth/token", data=grant)["access_token"]

    def get(self, path):
        """Return the answer to a GET. Raises RefusedError, as the others do."""
        return self._request("GET", path)

    def post(self, path, body=None):
        """Return the answer to a POST."""
        return self._request("POST", path, json=body)

    def delete(self, path):
        """Return the answer to a DELETE."""
        return self._request("DELETE", path)

    def _request(self, method, path, **body):
        async def request(session):
            headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
            answer = await session.request(method, path, headers=headers, **body)
            if not answer.ok:
                raise RefusedError(f"{answer.status}: {await answer.text()}")
            return await answer.json()

        return self._run(request)

    def ws(self, command, /, **fields):
        """Return the result of a websocket command, such as `repairs/list_issues`."""

        async def send(session):
            async with session.ws_connect("/api/websocket", max_msg_size=0) as socket:
                await socket.receive_json()
                await socket.send_json({"type": "auth", "access_token": self._token})
                await socket.receive_json()
                await socket.send_json({"id": 1, "type": command, **fields})
                answer = await socket.receive_json()
            if not answer["success"]:
                raise RefusedError(answer["error"])
            return answer["result"]

        return self._run(send)

    def _run(self, talk):
        async def run():
            async with (
                asyncio.timeout(TIMEOUT),
                aiohttp.ClientSession(self.server.url) as session,
            ):
                return await talk(session)

        return asyncio.run(run())

    def call(self, action, /, **data):
        """Call an action, such as `light.turn_on`, and wait until it returns."""
        domain, service = action.split(".")
        self.ws("call_service", domain=domain, service=service, service_data=data)

    def state(self, entity_id):
        """Return an entity's `state`, `attributes` and so on, or None."""
        states = self.get("/api/states")
        return next((one for one in states if one["entity_id"] == entity_id), None)

    def flow(self, path, handler, *answers, **start):
        """Start a flow, answer its forms, and return the last result, even an error.

        To go on from a form, post to `f"{path}/{result['flow_id']}"`.
        """
        result = self.post(path, {"handler": handler, **start})
        for answer in answers:
            assert not result.get("errors"), result
            result = self.post(f"{path}/{result['flow_id']}", answer)
        return result

    def _chip_flow(self, model, last_answer):
        """Pick a chip of `ADDRESSES`, and answer the form that follows."""
        return self.flow(
            FLOWS,
            DOMAIN,
            {"model": model, "bus": "/dev/i2c-1"},
            {"address": hex(ADDRESSES[model])},
            last_answer,
        )

    def take_over(self):
        """Take the PCA9685 over from the `pca9685` integration."""
        self._chip_flow("pca9685", {"take_over": True})

    def add_chip(self, model, **outputs):
        """Add a chip of `ADDRESSES`. The keywords answer the form about its LEDs."""
        result = self._chip_flow(model, outputs)
        assert result["type"] == "create_entry", result
        chip = Chip(self, model, result["result"]["entry_id"])
        chip.wait_until_loaded()
        return chip

    @contextmanager
    def helper(self, name, *members):
        """Have a light group helper for the length of a block, and give its id."""
        form = {"name": name, "entities": members, "hide_members": False}
        result = self.flow(FLOWS, "group", {"next_step_id": "light"}, form)
        try:
            yield wait_for(lambda: self.state(f"light.{name}"))["entity_id"]
        finally:
            entry_id = result["result"]["entry_id"]
            self.delete(f"/api/config/config_entries/entry/{entry_id}")

    def remove_chips(self):
        """Delete every chip from Home Assistant, and cut its power for a moment."""
        for entry in self.ws("config_entries/get", domain=DOMAIN):
            self.delete(f"/api/config/config_entries/entry/{entry['entry_id']}")
        for model in ADDRESSES:
            self.post(f"/simulator/{model}", {"powered": False})
            self.post(f"/simulator/{model}", {"powered": True, "connected": True})


class Chip:
    """A config entry and its simulated chip. It stays valid over a restart."""

    def __init__(self, house, model, entry_id):
        """Take a chip that has been added."""
        self._house = house
        self.model = model
        self.entry_id = entry_id

    @property
    def duties(self):
        """How brightly each channel's LED shines, from 0 to 1."""
        seen = self._house.get(f"/simulator/{self.model}")
        assert seen["violations"] == []
        return seen["duties"]

    def simulate(self, **changes):
        """Set `powered` or `connected` on the simulated chip."""
        self._house.post(f"/simulator/{self.model}", changes)

    def add(self, kind, *answers):
        """Add a `light`, `group`, `row` or `pin` by its forms. Waits for the reload."""
        result = self._house.flow(SUBENTRY_FLOWS, [self.entry_id, kind], *answers)
        assert result["type"] == "create_entry", result
        self.wait_until_loaded()

    def reload(self):
        """Unload the entry, and try to set it up again."""
        self._house.post(f"/api/config/config_entries/entry/{self.entry_id}/reload")

    def wait_until_loaded(self):
        """Wait for the end of a set-up or a reload that has begun."""
        self.wait_for_state("loaded")

    def wait_for_state(self, state):
        """Wait until the entry is in a state, such as `setup_retry`."""
        wait_for(
            lambda: self._house.ws("config_entries/get_single", entry_id=self.entry_id),
            lambda answer: answer["config_entry"]["state"] == state,
        )
