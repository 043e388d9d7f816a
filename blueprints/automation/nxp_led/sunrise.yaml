blueprint:
  name: Sunrise
  description: >-
    Wakes you with light that grows from a faint, warm glow to full daylight.
    A light that is already on is left alone. Turn a light off to end its sunrise.
  domain: automation
  homeassistant:
    min_version: 2026.10.4
  input:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            integration: nxp_led
            domain: light
    start:
      name: Start time
      description: When the first glow appears.
      default: "06:30:00"
      selector:
        time:
    days:
      name: Days
      default: [mon, tue, wed, thu, fri]
      selector:
        select:
          multiple: true
          mode: list
          options:
            - { value: mon, label: Monday }
            - { value: tue, label: Tuesday }
            - { value: wed, label: Wednesday }
            - { value: thu, label: Thursday }
            - { value: fri, label: Friday }
            - { value: sat, label: Saturday }
            - { value: sun, label: Sunday }
    minutes:
      name: Duration
      default: 30
      selector:
        number:
          min: 1
          max: 240
          unit_of_measurement: min
    brightness:
      name: Brightness at the end
      default: 100
      selector:
        number:
          min: 1
          max: 100
          unit_of_measurement: "%"
    start_kelvin:
      name: Color at the start
      description: A light that cannot show it comes as close as it can.
      default: 2000
      selector: &kelvin
        color_temp:
          unit: kelvin
          min: 1500
          max: 10000
    end_kelvin:
      name: Color at the end
      default: 4000
      selector: *kelvin

variables:
  lights: !input lights
  dark_lights: "{{ lights | select('is_state', 'off') | list }}"

triggers:
  - trigger: time
    at: !input start
    weekday: !input days

actions:
  - alias: Go on only if a light is off
    condition: template
    value_template: "{{ dark_lights | count > 0 }}"
  # A fade from off would have its last colour from the start.
  - alias: Show the first glow
    action: nxp_led.fade
    target:
      entity_id: "{{ dark_lights }}"
    data:
      duration: 0
      brightness_pct: 0.4 # The lowest brightness, 1 of 255.
      color_temp_kelvin: !input start_kelvin
    # One chip that fails must not cancel the others' sunrise.
    continue_on_error: true
  - alias: Rise
    action: nxp_led.fade
    target:
      entity_id: "{{ dark_lights }}"
    data:
      duration:
        minutes: !input minutes
      brightness_pct: !input brightness
      color_temp_kelvin: !input end_kelvin
