blink:
  target:
    entity:
      integration: nxp_led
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

reset_bus:
  fields:
    config_entry_id:
      required: true
      selector:
        config_entry:
          integration: nxp_led
