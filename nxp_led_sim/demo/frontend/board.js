// A dashboard card that shows one simulated board. It never looks at an entity.

import { dutyAt, glow } from "./light.js";

// Inputs are polled, so the briefest of clicks could fall between two reads.
const SHORTEST_PRESS_MS = 300;

// Text goes in as nodes, so none of it is ever read as HTML.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const box = (className, ...children) => element("div", { className }, ...children);

class BoardCard extends HTMLElement {
  #key;
  #connection;
  #subscription;
  #state;
  #frame;
  #painters = [];
  #board = box("board");

  constructor() {
    super();
    const href = new URL("board.css", import.meta.url);
    this.attachShadow({ mode: "open" }).append(
      element("link", { rel: "stylesheet", href }),
      this.#board,
    );
  }

  setConfig({ board }) {
    this.#key = board;
    this.dataset.board = board;
  }

  set hass({ connection }) {
    this.#connection = connection;
    this.#watch();
  }

  getGridOptions() {
    return { columns: "full" };
  }

  connectedCallback() {
    this.#watch();
  }

  disconnectedCallback() {
    this.#subscription?.then((unsubscribe) => unsubscribe());
    this.#subscription = undefined;
    cancelAnimationFrame(this.#frame);
  }

  #watch() {
    if (!this.isConnected || !this.#connection) return;
    this.#subscription ??= this.#connection.subscribeMessage(
      ({ layout, state }) => (layout ? this.#build(layout) : this.#show(state)),
      { type: "nxp_led_demo/watch", board: this.#key },
    );
  }

  #handle(change) {
    const message = { type: "nxp_led_demo/handle", board: this.#key, ...change };
    return this.#connection.sendMessagePromise(message);
  }

  #build({ model, place, parts }) {
    this.#painters = [];
    const draw = { led: this.#led, button: this.#button, relay: this.#relay, fan: this.#fan };
    const drawn = parts.map((part) =>
      box("part", draw[part.kind].call(this, part), this.#caption(part)),
    );
    this.#board.style.setProperty("--columns", Math.min(parts.length, 8));
    this.#board.style.setProperty("--rows", Math.ceil(parts.length / 8));
    this.#board.replaceChildren(
      box("parts", ...drawn),
      box(
        "edge",
        box("identity", box("chip", model), place),
        box(
          "switches",
          this.#switch("powered", "Cut power", "Power on"),
          this.#switch("connected", "Unplug", "Plug in"),
        ),
      ),
    );
  }

  #caption({ kind, channels }) {
    if (kind !== "led") return { button: "push", relay: "relay", fan: "fan" }[kind];
    const dies = Object.entries(channels);
    if (dies.length === 1) return `${dies[0][1]}`;
    return box("meters", ...dies.map(([color, channel]) => this.#meter(color, channel)));
  }

  #meter(color, channel) {
    const meter = element("div", { title: `Channel ${channel}: ${color}` });
    meter.style.setProperty("--color", glow({ [color]: 0 }, [1]).color);
    this.#painters.push((duties) => meter.style.setProperty("--duty", duties[channel]));
    return meter;
  }

  #led({ channels }) {
    const led = box("led", box("glow"));
    this.#painters.push((duties) => {
      const { color, strength } = glow(channels, duties);
      led.style.setProperty("--color", color);
      led.style.setProperty("--strength", strength);
    });
    return led;
  }

  #relay({ name, channels }) {
    const relay = element("div", { className: "relay", title: name });
    this.#painters.push((duties) =>
      relay.classList.toggle("closed", duties[channels.pin] > 0),
    );
    return relay;
  }

  #fan({ name, channels }) {
    const blades = box("blades");
    const spin = blades.animate({ rotate: "1turn" }, { duration: 400, iterations: Infinity });
    this.#painters.push((duties) => (spin.playbackRate = duties[channels.pin]));
    return element("div", { className: "fan", title: name }, blades);
  }

  #button({ name }) {
    let release;
    const hold = () => {
      clearTimeout(release);
      this.#handle({ pressed: true });
    };
    const letGo = () => {
      release = setTimeout(() => this.#handle({ pressed: false }), SHORTEST_PRESS_MS);
    };
    return element("button", {
      className: "push",
      title: name,
      onpointerdown: ({ target, pointerId }) => {
        target.setPointerCapture(pointerId);
        hold();
      },
      onlostpointercapture: letGo,
      onkeydown: ({ key }) => [" ", "Enter"].includes(key) && hold(),
      onkeyup: letGo,
    });
  }

  #switch(property, whileOn, whileOff) {
    const onclick = () => this.#handle({ [property]: !this.#state[property] });
    const button = element("button", { onclick });
    this.#painters.push(() => {
      const on = this.#state[property];
      const label = on ? whileOn : whileOff;
      if (button.textContent !== label) button.textContent = label;
      button.classList.toggle("off", !on);
    });
    return button;
  }

  #show(state) {
    this.#state = state;
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(this.#paint);
  }

  #paint = (milliseconds) => {
    const { pins } = this.#state;
    const duties = pins.map((pin) => dutyAt(pin, milliseconds / 1000));
    for (const paint of this.#painters) paint(duties);
    // A chip blinks by itself, with no message for each flash.
    if (pins.some((pin) => pin.blink)) this.#frame = requestAnimationFrame(this.#paint);
  };
}

customElements.define("nxp-led-board", BoardCard);
