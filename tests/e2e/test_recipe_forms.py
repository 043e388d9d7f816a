from .frontend import ask
from .server import PYTHON
import time
def test_look(page, start_server):
    tag = "new" if "newest" in PYTHON else "pin"
    server = start_server("-m", "nxp_led_sim.demo", "--port")
    page.set_default_timeout(20000)
    page.set_viewport_size({"width":1440,"height":2000})
    page.goto(server.url)
    page.get_by_role("button", name="Desk lamp 100%").wait_for(); time.sleep(2)
    page.screenshot(path=f"/tmp/recipes-{tag}-demo.png")
    page.set_viewport_size({"width":1100,"height":1500})
    for action in ("notify","fill"):
        page.goto(f"{server.url}/config/developer-tools/action?service=nxp_led.{action}"); time.sleep(5)
        print(page.url)
        page.screenshot(path=f"/tmp/recipes-{tag}-{action}.png")
        print(page.locator("partial-panel-resolver").aria_snapshot())
    page.goto(f"{server.url}/config/blueprint/dashboard")
    page.get_by_text("Bar graph", exact=True).click(); time.sleep(4)
    page.screenshot(path=f"/tmp/recipes-{tag}-bar.png")
    print(page.locator("partial-panel-resolver").aria_snapshot())
    page.locator("ha-selector-entity").last.locator("ha-picker-field, ha-button").last.click(); time.sleep(2)
    page.screenshot(path=f"/tmp/recipes-{tag}-pick.png")
    print(page.locator("partial-panel-resolver").aria_snapshot())
