"""Using Home Assistant's frontend as a person does."""

import cmath
from contextlib import contextmanager
import math
import re

from playwright.sync_api import expect

from .server import wait_for

# For want of a translation, the frontend shows a field's, an option's or an error's
# own name. Real texts have a capital letter or several words.
RAW_KEY = re.compile(r"^[a-z][\w.]*\W*$|component\.nxp_led|\{\w+\}|Translation error")
UNITS = {"s", "mA"}

# A list that takes typed values is on screen before it is open, and stays open until
# it has handed over its value. It loses what is picked before it is open.
OPEN_LIST = "ha-dropdown-item:visible, ha-picker-field.opened"
IN_SIGHT = """element => new Promise(resolve =>
  new IntersectionObserver(([seen]) => resolve(seen.intersectionRatio > 0.5))
    .observe(element))"""
VISIBLE_TEXTS = """root => {
  const texts = node => {
    if (node instanceof Text || node.localName === "ha-markdown-element") {
      const range = new Range();
      range.selectNode(node);
      return range.getClientRects().length ? [node.textContent.trim()] : [];
    }
    // A field that takes typed values shows its value, never the value's label.
    const value = node.localName === "ha-picker-field" ? node.value : null;
    return [...node.childNodes, ...(node.shadowRoot?.childNodes ?? [])]
      .flatMap(texts)
      .filter(text => text !== value);
  };
  return texts(root);
}"""


def check_texts(locator):
    """Fail if any text in an element was left untranslated."""
    keys = [
        text
        for text in locator.evaluate(VISIBLE_TEXTS)
        if RAW_KEY.search(text) and text not in UNITS
    ]
    assert not keys, f"Raw translation keys: {keys}"


class Form:
    """The dialog of a flow. It checks its texts whenever it shows new ones."""

    def __init__(self, page):
        """Find the dialog, which need not be open yet."""
        self.dialog = page.locator("dialog-data-entry-flow")

    def field(self, name):
        """Return a field by its name in the schema."""
        selectors = self.dialog.locator("ha-selector")
        expect(selectors.first).to_be_visible()
        names = selectors.evaluate_all("all => all.map(each => each.name)")
        return selectors.nth(names.index(name))

    def has_fields(self, names):
        """Wait until the form has just these fields."""
        selectors = self.dialog.locator("ha-selector:visible")
        wait_for(
            lambda: set(selectors.evaluate_all("all => all.map(each => each.name)")),
            set(names).__eq__,
        )

    def shows(self, text):
        """Wait for a text, and check all the others."""
        expect(self.dialog.get_by_text(text).first).to_be_visible()
        check_texts(self.dialog)

    def refuses(self, text):
        """Wait for an error, and check that it or the pointer to it is in sight."""
        self.shows(text)
        error = self.dialog.locator("ha-alert", has_text=text)
        pointer = self.dialog.get_by_text("See the red message below")
        wait_for(lambda: error.evaluate(IN_SIGHT) or pointer.evaluate(IN_SIGHT))

    def unfold(self, section):
        """Open a section."""
        self.dialog.get_by_role("heading", name=section).click()

    def number(self, name, text):
        """Type in a box for a number."""
        self.field(name).locator("input").fill(text)

    @contextmanager
    def _open_list(self, name):
        """Open a field's list. After the `with` block, wait until it has closed."""
        field = self.field(name)
        # Near the top, since the middle can be the description below the field.
        field.click(position={"x": 150, "y": 28})
        expect(field.locator(OPEN_LIST).first).to_be_visible()
        yield field
        expect(field.locator(OPEN_LIST)).to_have_count(0)

    def choose(self, name, option):
        """Pick from a field's list."""
        with self._open_list(name) as field:
            item = field.get_by_text(option, exact=True).filter(visible=True).last
            expect(item).to_be_visible()
            check_texts(self.dialog)
            item.click()

    def type(self, name, text):
        """Give a field a value that is not in its list."""
        with self._open_list(name) as field:
            field.get_by_role("textbox").fill(text)
            field.get_by_text(f'"{text}"').click()

    def fill(self, name, text):
        """Click in a text box, and type."""
        box = self.field(name).get_by_role("textbox")
        box.click()
        box.fill(text)

    def toggle(self, name):
        """Flip a switch."""
        self.field(name).locator("ha-switch").click()

    def tick(self, name, option):
        """Click one of a field's radio buttons."""
        self.field(name).get_by_text(option, exact=True).click()

    def finish(self):
        """Close the page that ends a flow."""
        self.dialog.get_by_role("button", name="Finish").click()
        expect(self.dialog.get_by_role("dialog")).to_have_count(0)

    def press(self, button):
        """Press a button."""
        self.dialog.get_by_role("button", name=button).click()


def begin_adding_a_chip(page, url):
    """Open the integration's config flow."""
    page.goto(f"{url}/config/integrations/dashboard/add?domain=nxp_led")
    page.get_by_role("button", name="OK", exact=True).click()
    return Form(page)


def ask(page, **message):
    """Send a command over the frontend's own connection, and return the result."""
    return page.evaluate(
        "message => document.querySelector('home-assistant').hass.callWS(message)",
        message,
    )


def release_of(page):
    """Return the year and the month of Home Assistant's release."""
    year, month, _ = ask(page, type="get_config")["version"].split(".")
    return int(year), int(month)


def open_integration(page, url):
    """Go to the integration's page."""
    page.goto(f"{url}/config/integrations/integration/nxp_led")


def open_light(page, url, device):
    """Open the dialog of the light that is named after its device, and return it."""
    open_integration(page, url)
    name = page.get_by_text(device, exact=True)
    page.locator("ha-config-entry-device-row", has=name).click()
    page.locator("ha-device-entities-card").locator(name).click()
    return page.locator("ha-more-info-dialog")


def pick_hue(dialog, degrees):
    """Click near the rim of the colour wheel in a light's dialog."""
    dialog.get_by_role("button", name="Color", exact=True).click()
    wheel = dialog.locator("ha-hs-color-picker")
    # Hovering waits until the dialog has stopped growing.
    wheel.hover()
    radius = wheel.bounding_box()["width"] / 2
    point = cmath.rect(0.98 * radius, math.radians(degrees))
    wheel.click(position={"x": radius + point.real, "y": radius + point.imag})


def pick_effect(dialog, name):
    """Choose from the effects in a light's dialog."""
    dialog.get_by_role("button", name="Effect").click()
    item = dialog.get_by_text(name, exact=True)
    expect(item).to_be_visible()
    check_texts(dialog)
    item.click()
