blueprint:
  name: Staircase
  description: >-
    Lights a staircase step by step, from the end where someone enters.
    It stays lit while there is motion, and then each step goes back to how it was.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/staircase.yaml
  homeassistant:
    min_version: 2026.10.4
  input:
    steps:
      name: Steps
      description: A light or group helper for each step, from the bottom up. Or one row or helper of them all.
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
      selector: { number: { min: 1, max: 100, unit_of_measurement: "%" } }
    step_time:
      name: Time between steps
      default: 0.2
      selector: { number: { min: 0.05, max: 2, step: 0.05, unit_of_measurement: s } }
    fade_time:
      name: Fade time
      description: How long each step takes to light up or go dark.
      default: 0.5
      selector: { number: { min: 0, max: 5, step: 0.1, unit_of_measurement: s } }
    stay_time:
      name: Time to stay on
      description: Counted from the end of the last motion. Allow for a slow climb.
      default: 30
      selector: { number: { min: 1, max: 600, unit_of_measurement: s } }
    only_if:
      name: Only if
      description: Conditions for lighting up, such as that the sun has set.
      default: []
      selector:
        condition:

# Each motion has a run of its own, so two people can light the stairs from both ends.
# The first run also remembers how the steps were, and lasts until they are all back.
mode: parallel
max: 100

variables:
  picked: !input steps
  steps: "{{ (picked | count == 1 and state_attr(picked[0], 'entity_id') or picked) | list }}"
  bottom: !input bottom_sensor
  top: !input top_sensor
  # Home Assistant saves a number even if it is quoted, or outside its field's range.
  typed: [!input brightness, !input step_time, !input fade_time, !input stay_time]
  level: "{{ (typed[0] | float(80) | clamp(1, 100) * 255 / 100) | round }}"
  step_time: "{{ [typed[1] | float(0.2), 0] | max }}"
  fade_time: "{{ [typed[2] | float(0.5), 0] | max }}"
  stay_time: "{{ [typed[3] | float(30), 0] | max }}"
  # Some lights report a brightness a little off the one that they were given.
  # So a step that is changed by less than this goes back like the others.
  margin: "{{ level // 20 + 1 }}"
  cause: "{{ trigger.id | default('bottom') }}"
  motion: "{{ cause in ['bottom', 'top'] }}"
  first_run: "{{ this.attributes.current == 0 }}"
  # A restart, an edit or turning the automation off ends a run, with all that it knew.
  # If one was due to end less than five minutes before, it may have left steps lit.
  began: "{{ as_timestamp(this.attributes.last_triggered, 0) }}"
  all_lit: "{{ began + steps | count * step_time + fade_time + 2 }}"
  memory_lost: "{{ began < as_timestamp(this.last_changed) < all_lit + stay_time + 300 }}"
  # Those are the steps that an automation set as it began. After a restart, there is no telling.
  left_lit: >-
    {% set ours = expand(steps) if cause == 'restart' else expand(steps)
       | selectattr('context.parent_id') | selectattr('last_updated', 'le', as_datetime(all_lit)) %}
    {{ ours | map(attribute='entity_id') | list if memory_lost else [] }}

triggers:
  - trigger: state
    id: bottom
    entity_id: !input bottom_sensor
    to: "on"
  - trigger: state
    id: top
    entity_id: !input top_sensor
    to: "on"
  - trigger: homeassistant
    id: restart
    event: start
  - trigger: event
    id: edit
    event_type: automation_reloaded

conditions:
  - "{{ motion or left_lit != [] }}"
  - or:
      - "{{ not motion }}"
      - alias: Lit stairs heed all motion, as their own light may be what fails a condition
        condition: template
        value_template: >-
          {{ not first_run and expand(steps) | selectattr('state', 'eq', 'on')
             | map(attribute='attributes.brightness', default=level)
             | select('in', range(level - margin, level + margin + 1)) | list != [] }}
      - and: !input only_if

actions:
  - variables:
      # For each light, the brightness to go back to. 0 is off. A step in a long fade
      # goes back to the brightness that it had reached, and its fade does not go on.
      before: "{{ dict.fromkeys(left_lit, 0) }}"
      # When the newest run began. A change in that means new motion.
      newest: &newest "{{ state_attr(this.entity_id, 'last_triggered') | string }}"
  - &read_steps
    alias: See what the steps show
    variables:
      # The brightness of each light that can be reached, also inside group helpers.
      shown: >-
        {% set found = namespace(pairs=[]) %}
        {% for light in expand(steps) if light.state != 'unavailable' %}
          {% set value = light.attributes.get('brightness') or level if light.state == 'on' else 0 %}
          {% set found.pairs = found.pairs + [(light.entity_id, value | int)] %}
        {% endfor %}
        {{ dict(found.pairs) }}
      # `dim` has the lights below the brightness for motion, and `lit` has those at it.
      dim: "{{ dict(shown.items() | selectattr(1, 'lt', level - margin)) }}"
      lit: >-
        {{ shown.items() | selectattr(1, 'le', level + margin)
           | map('first') | reject('in', dim) | list }}
      # A light is noted when it is first seen dim, and so before it is lit.
      before: "{{ combine(dim, before) }}"

  - alias: Give the first run a moment to see what was changed by hand
    delay: "{{ 0 if first_run else 0.02 }}"
  - alias: Light the steps, starting at the sensor
    repeat:
      for_each: "{{ {'bottom': steps, 'top': steps[::-1]}.get(cause, []) }}"
      sequence:
        - *read_steps
        - action: light.turn_on
          target:
            entity_id: >-
              {{ expand(repeat.item) | map(attribute='entity_id') | select('in', dim) | list }}
          data: &light_up
            brightness: "{{ level }}"
            transition: "{{ fade_time }}"
          # One step that fails must not leave the rest dark.
          continue_on_error: true
        - delay: "{{ step_time }}"
  - alias: Leave the rest to the first run
    condition: template
    value_template: "{{ first_run }}"

  - alias: Stay on and go back, and do so again if someone comes meanwhile
    repeat:
      until: &no_one_came "{{ state_attr(this.entity_id, 'last_triggered') | string == newest }}"
      sequence:
        - variables:
            seconds_left: "{{ stay_time }}"
            reached: "{{ [] if repeat.first else shown | list }}"
            tries: 0
        - alias: Stay on
          repeat:
            until: "{{ seconds_left <= 0 }}"
            sequence:
              - *read_steps
              - alias: Note what was changed by hand, and whether someone has come
                variables:
                  # Some lights report states during our fade. Those are none to go back to.
                  ours: >-
                    {{ expand(steps) | selectattr('context.id', 'eq', context.id)
                       | map(attribute='entity_id') | list }}
                  before: "{{ combine(before, dict(dim.items() | rejectattr(0, 'in', ours))) }}"
                  motion: >-
                    {{ motion or state_attr(this.entity_id, 'last_triggered') | string != newest }}
                  newest: *newest
              - alias: Light the steps that an outage has left out
                action: light.turn_on
                target:
                  entity_id: "{{ dim | reject('in', reached) | list if motion else [] }}"
                data: *light_up
                continue_on_error: true
              - alias: Wait until the motion ends, or there is news
                wait_template: >-
                  {{ not (is_state(bottom, 'on') or is_state(top, 'on'))
                     and state_attr(this.entity_id, 'current') == 1
                     or state_attr(this.entity_id, 'last_triggered') | string != newest
                     or expand(steps) | rejectattr('state', 'eq', 'unavailable')
                        | list | count != shown | count }}
              - alias: Wait for news, which is motion, or a step that is lost or back
                wait_template: >-
                  {{ state_attr(this.entity_id, 'last_triggered') | string != newest
                     or expand(steps) | rejectattr('state', 'eq', 'unavailable')
                        | list | count != shown | count }}
                timeout: "{{ seconds_left }}"
              - variables:
                  reached: "{{ shown | list }}"
                  seconds_left: >-
                    {{ stay_time if state_attr(this.entity_id, 'last_triggered') | string != newest
                       else wait.remaining | round(3) }}

        - alias: Go back, until every step has or someone comes
          repeat:
            until: >-
              {{ not before or state_attr(this.entity_id, 'last_triggered') | string != newest }}
            sequence:
              # People leave by the sensor that saw them last, so the steps go back toward it.
              - alias: Put the steps back, ending at that sensor
                repeat:
                  for_each: >-
                    {% set last = expand(bottom, top) | sort(attribute='last_changed') | last %}
                    {{ steps if last is defined and last.entity_id == top else steps[::-1] }}
                  sequence:
                    - condition: *no_one_came
                    - *read_steps
                    - alias: Forget the steps that are back
                      variables:
                        before: "{{ dict(before.items() | reject('in', shown.items())) }}"
                    - alias: Put back those of the step's lights that no hand has changed
                      repeat:
                        for_each: >-
                          {{ expand(repeat.item) | map(attribute='entity_id')
                             | select('in', lit) | select('in', before) | list }}
                        sequence:
                          - alias: Set its brightness, which at 0 turns it off
                            action: light.turn_on
                            target:
                              entity_id: "{{ repeat.item }}"
                            data:
                              brightness: "{{ before[repeat.item] }}"
                              transition: "{{ fade_time }}"
                            continue_on_error: true
                    - wait_template: &someone_came >-
                        {{ state_attr(this.entity_id, 'last_triggered') | string != newest }}
                      timeout: "{{ step_time }}"
              - alias: Let the last step finish its fade
                wait_template: *someone_came
                timeout: "{{ fade_time }}"
              - condition: *no_one_came
              - *read_steps
              - alias: Keep only the steps that are away, or did not obey
                variables:
                  settled: "{{ shown | reject('in', lit) | list }}"
                  before: "{{ dict(before.items() | rejectattr(0, 'in', settled)) }}"
                  tries: "{{ tries + 1 if before | select('in', lit) | list else 0 }}"
              - alias: Try again when one is back, or after a growing pause if one did not obey
                wait_template: >-
                  {{ not before
                     or state_attr(this.entity_id, 'last_triggered') | string != newest
                     or before | reject('in', shown) | select('has_value') | list != [] }}
                timeout: "{{ tries ** 3 or 86400 }}"
