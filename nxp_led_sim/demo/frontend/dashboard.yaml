title: NXP LED drivers
views:
  - title: NXP LED drivers
    type: sections
    max_columns: 3
    badges:
      - type: shortcut
        text: Assist
        tap_action: { action: assist }
    sections:
      - type: grid
        column_span: 2
        cards:
          - type: heading
            heading: Sign, a row over two chips
            icon: mdi:dots-horizontal
          - type: custom:nxp-led-board
            board: sign_left
            grid_options: { columns: 12 }
          - type: custom:nxp-led-board
            board: sign_right
            grid_options: { columns: 12 }
          - type: tile
            entity: light.sign
            features:
              - type: light-effect
            grid_options: { columns: 12 }
          - type: tile
            entity: number.sign_effect_speed
            name: Effect speed
            features: &slider
              - type: numeric-input
                style: slider
            grid_options: { columns: 6 }
          - type: tile
            entity: switch.sign_reverse
            name: Reverse
            features:
              - type: toggle
            grid_options: { columns: 6 }
          - type: heading
            heading: Bar graph
            icon: mdi:poll
          - type: custom:nxp-led-board
            board: gauge
          - type: tile
            entity: input_number.tank_level
            features: *slider
            features_position: inline
            grid_options: { columns: full }

      - type: grid
        cards:
          - type: heading
            heading: Status light
            icon: mdi:bell-ring-outline
          - type: custom:nxp-led-board
            board: hall_light
          - type: tile
            entity: sensor.hall_light_notification
            name: Notification
          - type: tile
            entity: button.hall_light_dismiss_notification
            name: Dismiss
            hide_state: true
            tap_action: { action: toggle }
          - type: tile
            entity: input_boolean.door_open
            color: green
            tap_action: { action: toggle }
          - type: tile
            entity: input_boolean.washing_done
            color: blue
            tap_action: { action: toggle }
          - type: tile
            entity: input_boolean.leak
            color: red
            tap_action: { action: toggle }
          - type: tile
            entity: script.ring_the_bell
            hide_state: true
            tap_action: { action: toggle }
          - type: tile
            entity: light.hall_light
            features:
              - type: light-brightness
            features_position: inline
            grid_options: { columns: full }
          - type: markdown
            content: >-
              Each cause covers the light with a notification, and the leak covers
              them all. The door, the washing and the leak are one
              [automation](/config/automation/dashboard) each, from the blueprint
              **Status light**.

      - type: grid
        column_span: 2
        cards:
          - type: heading
            heading: Hallway
            icon: mdi:stairs
          - type: custom:nxp-led-board
            board: hallway
          - type: tile
            entity: light.stairs
            features:
              - type: light-effect
            grid_options: { columns: 12 }
          - type: tile
            entity: number.stairs_effect_speed
            name: Effect speed
            features: *slider
            grid_options: { columns: 6 }
          - type: tile
            entity: switch.stairs_reverse
            name: Reverse
            features:
              - type: toggle
            grid_options: { columns: 6 }
          - type: tile
            entity: light.ceiling
            features:
              - type: light-brightness
              - type: light-color-temp
            grid_options: { columns: 12 }
          - type: tile
            entity: fan.hall_fan
            features:
              - type: fan-speed
            grid_options: { columns: 12 }

      - type: grid
        cards:
          - type: heading
            heading: Night light
            icon: mdi:weather-night
          - type: custom:nxp-led-board
            board: kitchen
          - type: tile
            entity: light.kitchen
            features:
              - type: light-brightness
            features_position: inline
            grid_options: { columns: full }
          - type: tile
            entity: light.kitchen_night_light
            name: Night light
            features:
              - type: light-brightness
            features_position: inline
            grid_options: { columns: full }
          - type: markdown
            content: >-
              The night light glows on the same LEDs while the kitchen's lamp is off.
              Turn the lamp on, and off again.

      - type: grid
        column_span: 2
        cards:
          - type: heading
            heading: Light bar
            icon: mdi:led-strip-variant
          - type: custom:nxp-led-board
            board: light_bar
          - type: tile
            entity: light.pcu9656_0x2a
            features:
              - type: light-effect
            features_position: inline
            grid_options: { columns: 12 }
          - type: tile
            entity: number.pcu9656_0x2a_master_dimmer
            name: Master dimmer
            features: *slider
            features_position: inline
            grid_options: { columns: 12 }
          - type: tile
            entity: number.pcu9656_0x2a_effect_speed
            name: Effect speed
            features: *slider
            features_position: inline
            grid_options: { columns: 12 }
          - type: tile
            entity: switch.pcu9656_0x2a_reverse_effects
            name: Reverse effects
            features:
              - type: toggle
            features_position: inline
            grid_options: { columns: 12 }
          - type: markdown
            content: >-
              A PCU9656 never answers, so it cannot report a power cut or a loose
              wire. Its lights stay available, and are put right within 10 seconds of
              its return. Cut another board's power to see that reported.
            grid_options: { columns: full }

      - type: grid
        cards:
          - type: heading
            heading: One more to add
            icon: mdi:plus-circle-outline
          - type: custom:nxp-led-board
            board: spare
          - type: markdown
            content: >-
              [Add this chip](/config/integrations/dashboard/add?domain=nxp_led)
              yourself: a **PCA9633** on **/dev/i2c-1** at **0x63**, with the layout
              **RGBA**. The boards are simulated, and glow from their chips' pins.
              Cut one's power, and watch it recover.

      - type: grid
        cards:
          - type: heading
            heading: Mood light
            icon: mdi:palette
          - type: custom:nxp-led-board
            board: mood_light
          - type: tile
            entity: light.mood_light
            features: &color_light
              - type: light-brightness
              - type: light-color-favorites
              - type: light-effect
            grid_options: { columns: full }

      - type: grid
        cards:
          - type: heading
            heading: Desk lamp
            icon: mdi:desk-lamp
          - type: custom:nxp-led-board
            board: desk_lamp
          - type: tile
            entity: light.desk_lamp
            features: *color_light
            grid_options: { columns: full }

      - type: grid
        cards:
          - type: heading
            heading: Status panel
            icon: mdi:dots-grid
          - type: custom:nxp-led-board
            board: status_panel
          - type: tile
            entity: light.pca9532_0x60
            features:
              - type: light-brightness
              - type: light-effect
            grid_options: { columns: full }
          - type: tile
            entity: binary_sensor.doorbell
          - type: tile
            entity: switch.relay

      - type: grid
        cards:
          - type: heading
            heading: Find the wires
            icon: mdi:magnify
          - type: custom:nxp-led-board
            board: unmarked
          - type: markdown
            content: >-
              Nobody noted which channels this RGB LED is on. Keep it in sight, and in
              a second window open
              [the integration](/config/integrations/integration/nxp_led). Choose
              **Add color group**, then **Unmarked board**, and turn on
              **Find the channels by blinking**.
