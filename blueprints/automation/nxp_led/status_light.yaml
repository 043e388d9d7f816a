blueprint:
  name: Status light
  description: >-
    While an entity is in a given state, a light shows a notification with the automation's name.
    Make one automation for each cause. Several can share a light.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/status_light.yaml
  homeassistant:
    min_version: 2026.10.4
  input:
    entity:
      name: Entity
      description: While it is unavailable or unknown, the notification stays as it was.
      # A selector for several shows no field at all for an automation that has stored one.
      selector: { entity: {} }
    state:
      name: State
      description: The state to show, such as on, open or wet. Or a limit, such as > 30 or <= -12.
      default: "on"
      selector: { text: {} }
    light:
      name: Light
      selector:
        entity:
          filter:
            - { domain: light, integration: nxp_led }
            - { domain: light, integration: group }
    more_entities:
      name: More entities
      description: Optional. Any one that is in the state is enough, such as one of three doors.
      default: []
      selector: { entity: { multiple: true } }
    color:
      name: Color
      default: [255, 0, 0]
      selector: { color_rgb: {} }
    brightness:
      name: Brightness
      default: 100
      selector: { number: { min: 0, max: 100, unit_of_measurement: "%" } }
    effect:
      name: Effect
      default: "off"
      selector:
        select:
          mode: dropdown
          options:
            - { value: "off", label: Steady }
            - { value: blink, label: Blink }
            - { value: blink_slow, label: Blink slow }
            - { value: blink_fast, label: Blink fast }
            - { value: breathe, label: Breathe }
    priority:
      name: Priority
      description: Of a light's notifications, the highest shows. Among equals, the newest does.
      default: 50
      selector: { number: { min: 0, max: 100 } }

# The notification is sent only as its cause begins, so one that is dismissed stays away.
# If the entity goes silent, which means unavailable or unknown, a run waits for it.
# That is how the next run knows that the cause has not ended in between.
mode: restart

trigger_variables:
  picked: [!input entity, !input more_entities]
  entities: "{{ picked | flatten }}"
  state: !input state
  # YAML reads a bare on or off as true or false.
  word: "{{ ('on' if state is true else 'off' if state is false else state) | trim | lower }}"
  # "<20,5" gives "<" and 20.5, and "50" gives "==" and 50.
  limit: >-
    {{ state | replace(',', '.') | replace('−', '-')
       | regex_findall('^[<>=≤≥ ]*([-+]?[0-9]*[.]?[0-9]+)') | first | default('') | float(none) }}
  comparison: >-
    {% set sign = state | replace('≤', '<=') | replace('≥', '>=') %}
    {{ '==' if limit is none or sign is not search('[<>]')
       else ('<' if '<' in sign else '>') ~ ('=' if '=' in sign else '') }}

triggers:
  - trigger: template
    id: began
    value_template: &in_state >-
      {{ word | string in entities | map('states') | map('lower')
         or word in entities | map('state_translated') | map('lower')
         or entities | map('states', comparison == '==') | select('is_number') | map('float')
            | select(comparison, limit | float(none)) | list != [] }}
  - trigger: template
    id: ended
    value_template: &not_in_state >-
      {{ word | string not in entities | map('states') | map('lower')
         and word not in entities | map('state_translated') | map('lower')
         and entities | map('states', comparison == '==') | select('is_number') | map('float')
             | select(comparison, limit | float(none)) | list == [] }}
  - { trigger: state, id: entity, entity_id: !input entity, to: null }
  - { trigger: state, id: entity, entity_id: !input more_entities, to: null }
  # An unavailable light does not list its notifications, which may be outdated.
  - { trigger: state, id: light, entity_id: !input light, not_from: ["on", "off"] }
  - { trigger: event, id: registry, event_type: entity_registry_updated, event_data: { action: update } }
  - { trigger: homeassistant, id: start, event: start }
  - { trigger: event, id: loaded, event_type: automation_reloaded }
  - alias: When this automation is turned on
    trigger: template
    id: loaded
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"

variables:
  light: !input light
  color: !input color
  effect: !input effect
  # Home Assistant saves a number even if it is quoted, or outside its field's range.
  brightness: !input brightness
  priority: !input priority
  reason: "{{ trigger.id | default('by hand') }}"
  last_run: "{{ as_timestamp(this.attributes.last_triggered, 0) }}"
  in_state: *in_state

  # An automation keeps its id when it is renamed. A notification's has a longest length.
  # It ends in a digest of what is watched, so that an edit of that leaves it outdated.
  name: "{{ 'automation.' ~ this.attributes.id if 'id' in this.attributes else this.entity_id }}"
  prefix: "{{ name if name | length <= 57 else 'automation.' ~ md5(name) }}"
  notification_id: "{{ prefix }}#{{ md5(entities | sort | join ~ word)[:6] }}"
  outdated: >-
    {% set found = namespace(ids=[]) %}
    {% for id in integration_entities('nxp_led') | select('match', 'light[.]')
                 | map('state_attr', 'notifications') | select | flatten
       if id != notification_id and id.rsplit('#', 1)[0] in [name, prefix] %}
      {% set found.ids = found.ids | union([id]) %}
    {% endfor %}
    {{ found.ids }}

  was_running: "{{ this.attributes.current > 0 }}"
  edited: "{{ reason == 'loaded' and not was_running and as_timestamp(this.last_changed) >= last_run }}"
  # A light that was disabled has lost its notifications.
  enabled: >-
    {{ reason == 'registry' and trigger.event.data.entity_id is match('light[.]') and not has_value(light)
       and trigger.event.data.changes.get('disabled_by') in ['user', 'device', 'config_entry'] }}
  # At these moments, the notification is sent even if it was dismissed.
  afresh: "{{ edited or enabled or outdated != [] or reason in ['start', 'by hand'] }}"
  is_back: >-
    {{ reason in ['began', 'entity']
       and (trigger.from_state is none or trigger.from_state.state in ['unavailable', 'unknown']) }}
  # The entities that must have a value for the cause to count as over.
  # One that was already silent when it began has no part in it.
  involved: >-
    {% set lately = expand(entities) | selectattr('last_changed', 'gt', as_datetime(last_run)) %}
    {{ [] if word in ['unavailable', 'unknown'] else entities if reason != 'ended'
       else entities | intersect(entities | select('has_value') | list + [trigger.entity_id]
                                 + lately | map(attribute='entity_id') | list) }}

conditions:
  - or:
      - "{{ afresh or reason in ['began', 'ended'] }}"
      - alias: An entity that was silent at a restart may have left the state meanwhile
        condition: template
        value_template: "{{ is_back and not was_running and not in_state }}"

actions:
  - alias: Dismiss from every light what an edit has outdated, since it may have picked another
    repeat:
      for_each: "{{ outdated + ([notification_id] if edited and in_state else []) }}"
      sequence:
        - action: nxp_led.dismiss
          target: { entity_id: all }
          data: { notification_id: "{{ repeat.item }}" }
          continue_on_error: true
  - if: "{{ in_state }}"
    then:
      - alias: A sensor that is back from a dropout has nothing new to say
        condition: template
        value_template: "{{ afresh or not (is_back and was_running) }}"
      - action: nxp_led.notify
        target: { entity_id: !input light }
        # In a template of its own, a name such as "1,2" would not stay text.
        data: >-
          {{ dict(notification_id=notification_id, title=this.attributes.friendly_name[:100],
                  rgb_color=color, effect=effect, brightness_pct=brightness | float | clamp(0, 100),
                  priority=priority | float | clamp(0, 100) | round | int) }}
    else:
      - alias: A sensor that has gone silent does not end its alarm
        condition: template
        value_template: "{{ reason == 'ended' or involved | reject('has_value') | list == [] }}"
      - wait_template: "{{ involved | reject('has_value') | list == [] }}"
      - condition: template
        value_template: *not_in_state
      - action: nxp_led.dismiss
        target: { entity_id: all }
        data: { notification_id: "{{ notification_id }}" }
