blueprint:
  name: Staircase
  description: >-
    Lights a staircase step by step, from the end where someone enters.
    It stays lit while there is motion, and then goes dark step by step.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    steps:
      name: Steps
      description: One light for each step, in order from the bottom to the top.
      selector:
        entity:
          multiple: true
          reorder: true
          filter:
            domain: light
    bottom_sensor:
      name: Sensor at the bottom
      description: A binary sensor that is on while it sees someone.
      selector: &sensor
        entity:
          filter:
            domain: binary_sensor
    top_sensor:
      name: Sensor at the top
      selector: *sensor
    brightness:
      name: Brightness
      default: 80
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    step_time:
      name: Time between steps
      default: 0.2
      selector:
        number:
          min: 0.05
          max: 2
          step: 0.05
          unit_of_measurement: s
    fade_time:
      name: Fade time
      description: How long each step takes to light up or go dark.
      default: 0.5
      selector:
        number:
          min: 0
          max: 5
          step: 0.1
          unit_of_measurement: s
    stay_time:
      name: Time to stay on
      description: Counted from the end of the last motion. Allow for a slow climb.
      default: 30
      selector:
        number:
          min: 1
          max: 600
          unit_of_measurement: s
    only_if:
      name: Only if
      description: Conditions for lighting up, such as that the sun has set.
      default: []
      selector:
        condition:

# Each motion has a run of its own, so two people can light the stairs from both ends.
# Every run lights all of the steps, but only the newest one turns them off.
mode: parallel
max: 100

variables:
  steps: !input steps
  sensors:
    - !input bottom_sensor
    - !input top_sensor

triggers:
  - trigger: state
    id: bottom
    entity_id: !input bottom_sensor
    to: "on"
  - trigger: state
    id: top
    entity_id: !input top_sensor
    to: "on"

conditions:
  # Lit stairs heed all motion, as their own light may be what fails a condition.
  - or:
      - "{{ state_attr(this.entity_id, 'current') > 0 }}"
      - and: !input only_if

actions:
  - variables:
      started: "{{ state_attr(this.entity_id, 'last_triggered') | string }}"
      from_here: "{{ steps[::-1] if trigger.id | default('') == 'top' else steps }}"
  - alias: Light the steps, starting at the sensor
    repeat:
      for_each: "{{ from_here }}"
      sequence:
        - action: light.turn_on
          target:
            entity_id: "{{ repeat.item }}"
          data:
            brightness_pct: !input brightness
            transition: !input fade_time
          # One step that fails must not leave the rest dark.
          continue_on_error: true
        - delay: !input step_time
  - alias: Wait until the motion ends, or a newer run takes over
    wait_template: >-
      {{ sensors | select('is_state', 'on') | list | count == 0
         or state_attr(this.entity_id, 'last_triggered') | string != started }}
  - alias: Stay on, unless a newer run takes over
    wait_template: "{{ state_attr(this.entity_id, 'last_triggered') | string != started }}"
    timeout: !input stay_time
  # The last sensor to see someone is where they left, so the dark follows them.
  - alias: Turn the steps off, ending at the sensor
    repeat:
      for_each: "{{ from_here[::-1] }}"
      sequence:
        - alias: Go on only while this is the newest run
          condition: template
          value_template: "{{ state_attr(this.entity_id, 'last_triggered') | string == started }}"
        - action: light.turn_off
          target:
            entity_id: "{{ repeat.item }}"
          data:
            transition: !input fade_time
          continue_on_error: true
        - delay: !input step_time
