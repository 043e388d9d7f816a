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
      description: Drag them into order, with the first to light up at the top. Each keeps its color.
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

mode: restart

variables:
  sensor: !input sensor
  empty: !input empty
  full: !input full
  lights: !input lights
  # Home Assistant saves a number even if it is outside its field's range.
  brightness: !input brightness
  percent: >-
    {% set value = states(sensor) %}
    {% if not is_number(value) %} 0
    {% elif full == empty %} {{ 100 if value | float >= full else 0 }}
    {% else %} {{ (100 * (value | float - empty) / (full - empty)) | round(2) }}
    {% endif %}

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
            # A group helper is available while any of its lights is, so look at those too.
            away: >-
              {{ ([lights] | flatten + expand(lights) | map(attribute='entity_id') | list)
                 | reject('has_value') | list }}
        - action: nxp_led.fill
          data:
            lights: !input lights
            percent: "{{ percent }}"
            brightness_pct: "{{ brightness | float | clamp(1, 100) }}"
        - wait_template: "{{ not away or away | select('has_value') | list != [] }}"
      until: "{{ not away }}"
