# The automation editor sends every `default`, even of a field that is folded away. So a
# field has one only if that gives the same result as leaving the field out.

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
      selector: &period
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
    count: &count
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
    brightness_pct: &brightness
      example: 80
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
          mode: box
    color_temp_kelvin: &kelvin
      example: 3000
      selector:
        color_temp:
          unit: kelvin
          min: 1500
          max: 10000
    rgb_color: &rgb
      example: "[255, 100, 0]"
      selector:
        color_rgb:

notify:
  target: *lights
  fields:
    title:
      example: Kitchen leak
      selector:
        text:
    notification_id: &notification_id
      example: leak
      selector:
        text:
    rgb_color: *rgb
    brightness_pct:
      default: 100
      example: 80
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    effect: &effect
      example: blink_fast
      selector:
        select:
          translation_key: effect
          mode: dropdown
          options:
            - blink
            - blink_slow
            - blink_fast
            - breathe
            - candle
            - colorloop
    duration:
      example: "00:05:00"
      selector:
        duration:
    additional_fields:
      collapsed: true
      fields:
        priority:
          default: 50
          example: 90
          selector:
            number:
              min: 0
              max: 100
        count: *count
        period:
          example: 0.5
          selector: *period
        duty:
          example: 20
          selector:
            number:
              min: 1
              max: 99
              unit_of_measurement: "%"
              mode: box
        color_name: &color_name
          example: red
          selector:
            text:
        color_temp_kelvin: *kelvin
        hs_color: &hs
          example: "[120, 100]"
          selector:
            object:

dismiss:
  target: *lights
  fields:
    notification_id: *notification_id

fill:
  fields:
    lights: &row
      required: true
      example: "[light.step_1, light.step_2, light.step_3]"
      selector:
        entity:
          multiple: true
          reorder: true
          filter:
            - integration: nxp_led
              domain: light
            - integration: group
              domain: light
    percent:
      default: 100
      example: 35
      selector:
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    reverse: &reverse
      example: true
      selector:
        boolean:
    step_time:
      example: 0.2
      selector:
        number:
          min: 0
          max: 60
          step: any
          unit_of_measurement: s
          mode: box
    transition:
      example: 0.5
      selector:
        number:
          min: 0
          max: 300
          step: any
          unit_of_measurement: s
          mode: box
    brightness_pct: *brightness
    rgb_color: *rgb
    color_name: *color_name
    color_temp_kelvin: *kelvin
    hs_color: *hs
    effect: *effect

chase:
  fields:
    lights: *row
    pattern:
      required: true
      example: marquee
      selector:
        select:
          translation_key: pattern
          mode: dropdown
          options:
            - alternate
            - marquee
            - chase
            - chase_2
            - chase_3
            - chase_4
            - chase_5
            - chase_6
            - implode
            - implode_2
            - implode_3
            - implode_4
            - wipe
            - wipe_reverse
            - rainbow
    reverse: *reverse
    step_time:
      example: 0.2
      selector:
        number:
          min: 0.02
          max: 60
          step: any
          unit_of_measurement: s
          mode: box
    brightness_pct: *brightness
    rgb_color: *rgb
    color_name: *color_name
    color_temp_kelvin: *kelvin
    hs_color: *hs

reset_bus:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: nxp_led
