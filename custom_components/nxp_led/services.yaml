blink:
  target: &lights
    entity:
      - integration: nxp_led
        domain: light
      - integration: group
        domain: light
  fields:
    period:
      default: 1
      example: 0.5
      selector:
        number:
          min: 0.04
          max: 3600
          step: any
          unit_of_measurement: s
          mode: box
    duty:
      default: 50
      example: 20
      selector:
        number:
          min: 1
          max: 99
          unit_of_measurement: "%"
    count:
      example: 3
      selector:
        number:
          min: 1
          max: 1000
          mode: box

dim:
  target: *lights
  fields:
    direction:
      required: true
      example: up
      selector:
        select:
          translation_key: direction
          options:
            - up
            - down
            - alternate
    duration:
      default: 5
      example: 3
      selector:
        number:
          min: 0.1
          max: 86400
          step: any
          unit_of_measurement: s
          mode: box

stop:
  target: *lights
  fields: {}

fade:
  target: *lights
  fields:
    duration:
      required: true
      example: "02:00:00"
      selector:
        duration:
    brightness_pct:
      example: 80
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    color_temp_kelvin:
      example: 3000
      selector:
        color_temp:
          unit: kelvin
          min: 1500
          max: 10000
    rgb_color:
      example: "[255, 100, 0]"
      selector:
        color_rgb:

reset_bus:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: nxp_led
