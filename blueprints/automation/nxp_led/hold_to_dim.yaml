blueprint:
  name: Hold a button to dim
  description: >-
    A short press turns a light on or off.
    Holding the button dims or brightens the light until you let go.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/hold_to_dim.yaml
  homeassistant:
    min_version: 2026.10.4
  input:
    button:
      name: Button
      description: A binary sensor that is on while the button is pressed.
      selector:
        entity:
          filter:
            domain: binary_sensor
    light:
      name: Light
      selector:
        entity:
          filter:
            - { domain: light, integration: nxp_led }
            - { domain: light, integration: group }
    direction:
      name: Direction
      description: For a pair of buttons, make one automation for up and one for down.
      default: alternate
      selector:
        select:
          options:
            - { value: alternate, label: Up and down in turn }
            - { value: up, label: Up }
            - { value: down, label: Down }
    hold_time:
      name: Hold time
      description: A press that lasts longer than this dims. At least 0.2 s.
      default: 0.5
      selector:
        number:
          min: 0.2
          max: 2
          step: 0.1
          unit_of_measurement: s
    dim_time:
      name: Dimming time
      description: The time from the lowest brightness to full. At least 1 s.
      default: 5
      selector:
        number:
          min: 1
          max: 30
          step: 0.5
          unit_of_measurement: s

# Queued, so that a new press is not lost, and the press before it still gets its stop.
mode: queued

variables:
  button: !input button
  light: !input light
  direction: !input direction
  hold_time: !input hold_time
  dim_time: !input dim_time

triggers:
  # Only from off: a button that comes back from unavailable was not pressed.
  - trigger: state
    entity_id: !input button
    from: "off"
    to: "on"

actions:
  - alias: See whether the press is short
    wait_template: &let_go "{{ not is_state(button, 'on') }}"
    # Home Assistant saves a number even if it is outside its field's range.
    timeout: "{{ 0.2 if hold_time | float(1) <= 0 else hold_time }}"
  - if: "{{ wait.completed }}"
    then:
      - alias: Go on only if the button was let go, not lost
        condition: state
        entity_id: !input button
        state: "off"
      - action: light.toggle
        target:
          entity_id: !input light
    else:
      - variables:
          was: "{{ state_attr(light, 'brightness') or 0 }}"
          reached: "{{ has_value(light) }}"
      - alias: Dim until the button is let go or lost
        repeat:
          until: *let_go
          sequence:
            - action: nxp_led.dim
              target:
                entity_id: !input light
              data:
                # After an outage, go on in the same direction.
                direction: >-
                  {% set change = (state_attr(light, 'brightness') or 0) - was %}
                  {{ direction if direction != 'alternate' or not (reached and change)
                     else 'up' if change > 0 else 'down' }}
                duration: "{{ 1 if dim_time | float(1) <= 0 else dim_time }}"
              # Whatever happens here, the stop has to follow.
              continue_on_error: true
            - alias: Wait for the end of the press, or for an outage, which stops dimming
              wait_template: >-
                {{ not is_state(button, 'on') or 'unavailable'
                   in [states(light)] + expand(light) | map(attribute='state') | list }}
            - alias: Wait for the end of the press, or of the outage
              wait_template: >-
                {{ not is_state(button, 'on') or 'unavailable'
                   not in [states(light)] + expand(light) | map(attribute='state') | list }}
      - action: nxp_led.stop
        target:
          entity_id: !input light
