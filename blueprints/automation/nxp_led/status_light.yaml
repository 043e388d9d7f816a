blueprint:
  name: Status light
  description: >-
    While an entity is in a given state, a light shows a notification.
    Make one automation for each cause. Several can share a light.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/status_light.yaml
  homeassistant:
    min_version: 2026.10.4
  input:
    entity:
      name: Entity
      description: While it is unavailable or unknown, the notification stays as it was.
      selector: { entity: {} }
    state:
      name: State
      description: The state to show, such as on, open or wet.
      default: "on"
      selector: { text: {} }
    light:
      name: Light
      selector:
        entity:
          filter:
            - { domain: light, integration: nxp_led }
            - { domain: light, integration: group }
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

# Each run looks at the entity afresh, so one that finds the queue full is not missed.
mode: queued
max_exceeded: silent

variables:
  entity: !input entity
  state: !input state
  # Home Assistant saves a number even if it is outside its field's range.
  brightness: !input brightness
  priority: !input priority
  # An automation keeps its id when it is renamed. A notification's has a longest length.
  notification_id: >-
    {% set name = 'automation.' ~ this.attributes.id if 'id' in this.attributes else this.entity_id %}
    {{ name if name | length <= 64 else 'automation.' ~ md5(name) }}
  edited: >-
    {{ trigger.id | default('') == 'loaded'
       and as_timestamp(this.last_changed) >= as_timestamp(this.attributes.last_triggered, 0) }}

triggers:
  - { trigger: state, entity_id: !input entity, to: null }
  # A light that was disabled has lost its notifications.
  - { trigger: state, entity_id: !input light, not_from: ["on", "off"] }
  - { trigger: homeassistant, event: start }
  - { trigger: event, event_type: automation_reloaded, id: loaded }
  - alias: When this automation is turned on
    trigger: template
    value_template: "{{ this is not none and is_state(this.entity_id, 'on') }}"
    id: loaded

conditions:
  - alias: Saving another automation must not bring back what was dismissed by hand
    condition: template
    value_template: "{{ edited or trigger.id != 'loaded' }}"

actions:
  - variables:
      # YAML reads a bare on or off as true or false.
      show: >-
        {{ ('on' if state is true else 'off' if state is false else state) | trim | lower
           in [states(entity) | lower, state_translated(entity) | lower] }}
  - alias: A sensor that has gone silent does not end its alarm
    condition: template
    value_template: "{{ show or has_value(entity) or state | trim | lower in ['unavailable', 'unknown'] }}"
  - if: "{{ edited or not show }}"
    then:
      - alias: Dismiss it from every light, since an edit may have picked another
        action: nxp_led.dismiss
        target: { entity_id: all }
        data: { notification_id: "{{ notification_id }}" }
        continue_on_error: true
  - if: "{{ show }}"
    then:
      - action: nxp_led.notify
        target: { entity_id: !input light }
        data:
          notification_id: "{{ notification_id }}"
          rgb_color: !input color
          brightness_pct: "{{ brightness | float | clamp(0, 100) }}"
          effect: !input effect
          priority: "{{ priority | float | clamp(0, 100) | round | int }}"
