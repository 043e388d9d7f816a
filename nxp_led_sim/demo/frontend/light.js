// From the duty on a chip's pins to what an LED looks like on a screen.

// The light of each kind of LED at full duty, in linear sRGB.
const EMITTERS = {
  red: [1, 0, 0],
  green: [0, 1, 0],
  blue: [0, 0, 1],
  amber: [1, 0.45, 0],
  white: [1, 1, 1],
  warm_white: [1, 0.42, 0.12],
  cold_white: [0.92, 0.96, 1],
};

const encode = (linear) =>
  linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;

/** Return a pin's duty at one moment, given in seconds, of the chip's own blink. */
export function dutyAt({ duty, blink }, time) {
  return !blink || time % blink.period < blink.duty * blink.period ? duty : 0;
}

/** Return an LED's colour at full strength, and how strong it looks from 0 to 1. */
export function glow(channels, duties) {
  const mix = [0, 1, 2].map((primary) =>
    Object.entries(channels).reduce(
      (sum, [color, channel]) => sum + EMITTERS[color][primary] * duties[channel],
      0,
    ),
  );
  const peak = Math.max(...mix);
  const bytes = mix.map((linear) => Math.round(255 * encode(linear / (peak || 1))));
  return { color: `rgb(${bytes.join(" ")})`, strength: encode(Math.min(peak, 1)) };
}
