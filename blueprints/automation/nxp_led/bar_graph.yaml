blueprint:
  name: Bar graph
  description: A row of lights shows a sensor's value as a bar.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/bar_graph.yaml
  homeassistant:
    min_version: 2026.10.4
  input:
    sensor:
      name: Sensor
      description: While it has no number, the bar is dark.
      selector:
        entity:
          filter:
            domain: [sensor, number, input_number, counter]
    empty:
      name: Empty at
      description: The value at which no light is lit.
      default: 0
      selector: &value { number: { mode: box, step: any } }
    full:
      name: Full at
      description: The value at which all are lit. It may be the lower of the two.
      default: 100
      selector: *value
    lights:
      name: Lights
      description: Drag them into order, with the first to light up at the top. Or pick one row.
      selector:
        entity:
          multiple: true
          reorder: true
          filter:
            - { domain: light, integration: nxp_led }
            - { domain: light, integration: group }
    brightness:
      name: Brightness
      default: 100
      selector: { number: { min: 1, max: 100, unit_of_measurement: "%" } }
    blink_below:
      name: Blink below
      description: Optional, in the sensor's unit. The bar blinks while it is shorter than at this value.
      default: ""
      # A number selector cannot be left empty.
      selector: { text: { type: number } }
    color_empty:
      name: Color at empty
      description: Optional. While both colors are black, each light keeps its own.
      default: [0, 0, 0]
      selector: { color_rgb: {} }
    color_full:
      name: Color at full
      description: Optional. Between the two, the bar goes round the color wheel.
      default: [0, 0, 0]
      selector: { color_rgb: {} }

mode: restart

variables:
  sensor: !input sensor
  lights: !input lights
  # Home Assistant saves a number even if it is quoted, or outside its field's range.
  empty: !input empty
  full: !input full
  blink_below: !input blink_below
  brightness: !input brightness
  percent: >-
    {% set value, empty, full = states(sensor) | float(none), empty | float, full | float %}
    {% if not is_number(value) %} 0
    {% elif full == empty %} {{ 100 if value >= full else 0 }}
    {% else %} {{ (100 * (value - empty) / (full - empty)) | clamp(0, 100) | round(2) }}
    {% endif %}
  is_low: >-
    {% set value, limit = states(sensor) | float(none), blink_below | float(none) %}
    {{ none not in [value, limit] and (value < limit if empty | float <= full | float else value > limit) }}
  colors: [!input color_empty, !input color_full]
  # The hue and saturation of each color that is not black. White has no hue.
  ends: >-
    {% set found = namespace(hues=[], saturations=[]) %}
    {% for color in colors if color and color | map('float') | max > 0 %}
      {% set r, g, b = color | map('float') %}
      {% set most, span = max(r, g, b), max(r, g, b) - min(r, g, b) %}
      {% set found.saturations = found.saturations + [100 * span / most] %}
      {% if span %}
        {% set sixths = (g - b) / span if most == r else 2 + (b - r) / span if most == g else 4 + (r - g) / span %}
        {% set found.hues = found.hues + [60 * sixths] %}
      {% endif %}
    {% endfor %}
    {{ {'hues': found.hues or [0], 'saturations': found.saturations} }}
  # The hue takes the shorter way round, so green to red passes through yellow.
  color: >-
    {% set hues, saturations = ends.hues, ends.saturations %}
    {% set turn = (hues[-1] - hues[0]) | wrap(-180, 180) %}
    {{ {'hs_color': [(hues[0] + turn * percent / 100) % 360,
                     percent | remap(0, 100, saturations[0], saturations[-1]) | round(2)]}
       if saturations else {} }}

triggers:
  - { trigger: state, entity_id: !input sensor, to: null }
  - { trigger: homeassistant, event: start }
  - { trigger: event, event_type: automation_reloaded, id: reloaded }
  - alias: When this automation is turned on
    trigger: template
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"

conditions:
  - alias: Saving another automation must not light a bar that was turned off
    condition: template
    value_template: >-
      {{ trigger.id != 'reloaded'
         or as_timestamp(this.last_changed) >= as_timestamp(this.attributes.last_triggered, 0) }}

actions:
  - alias: A fill does not light an unavailable light, so fill again whenever one is back
    repeat:
      sequence:
        - variables:
            # A row or a group helper is available while any of its lights is, so look at those too.
            away: >-
              {% set picked = [lights] | flatten %}
              {% set within = expand(picked, picked | map('state_attr', 'entity_id') | list) %}
              {{ (picked + within | map(attribute='entity_id') | list) | reject('has_value') | list }}
        - action: nxp_led.fill
          data: >-
            {{ dict(color, lights=lights, percent=percent, effect='blink' if is_low else 'off',
                    brightness_pct=brightness | float | clamp(1, 100)) }}
        - wait_template: "{{ not away or away | select('has_value') | list != [] }}"
      until: "{{ not away }}"
