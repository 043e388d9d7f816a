blueprint:
  name: Day cycle
  description: >-
    A day for an aquarium or a terrarium: the light rises, holds, and sinks to a night level.
    After a restart, an outage or a correction of the clock, it goes to where it should be.
    A light that you set by hand stays so until the next dawn or dusk.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/day_cycle.yaml
  homeassistant:
    min_version: 2026.10.4
  input:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter:
            - { domain: light, integration: nxp_led }
            - { domain: light, integration: group }
    dawn:
      name: Dawn
      description: When the light starts to rise.
      default: "08:00:00"
      selector:
        time:
    dawn_minutes:
      name: Length of dawn
      description: At least 1 minute.
      default: 60
      selector: &minutes
        number:
          min: 1
          max: 720
          unit_of_measurement: min
          mode: box
    dusk:
      name: Dusk
      description: When the light starts to sink. It may be after midnight.
      default: "19:00:00"
      selector:
        time:
    dusk_minutes:
      name: Length of dusk
      description: At least 1 minute.
      default: 60
      selector: *minutes
    day_brightness:
      name: Brightness by day
      default: 100
      selector: &percent
        number:
          min: 0
          max: 100
          unit_of_measurement: "%"
    night_brightness:
      name: Brightness at night
      description: At 0 the lights are off.
      default: 0
      selector: *percent

# A run may wait for a chip that is away. The next dawn or dusk replaces it.
mode: restart

variables:
  lights: !input lights
  dawn: !input dawn
  dusk: !input dusk
  dawn_minutes: !input dawn_minutes
  dusk_minutes: !input dusk_minutes
  day_brightness: !input day_brightness
  night_brightness: !input night_brightness
  # All times are timestamps, which run on evenly when the clocks change.
  time: &time "{{ now().timestamp() }}"
  last_run: "{{ as_timestamp(this.attributes.last_triggered, 0) }}"
  cause: "{{ trigger.id | default('') }}"
  dawns: >-
    {% set at, day = today_at(dawn), timedelta(days=1) %}
    {{ [at - day, at, at + day] | map('as_timestamp') | list }}
  dusks: >-
    {% set at, day = today_at(dusk), timedelta(days=1) %}
    {{ [at - day, at, at + day] | map('as_timestamp') | list }}
  # The latest dawn or dusk. A dawn that is too long ends when dusk begins, and the reverse.
  began: "{{ (dawns + dusks) | select('le', time) | max }}"
  is_day: "{{ began in dawns }}"
  next_begins: "{{ (dawns + dusks) | select('gt', time) | min }}"
  # Home Assistant saves a number even if it is quoted, or outside its field's range.
  minutes: "{{ (dawn_minutes if is_day else dusk_minutes) | float }}"
  ends: "{{ [began + 60 * (minutes if minutes > 0 else 1), next_begins] | min }}"
  origin: "{{ (night_brightness if is_day else day_brightness) | float | clamp(0, 100) }}"
  goal: "{{ (day_brightness if is_day else night_brightness) | float | clamp(0, 100) }}"

  # A fade keeps its pace when the clock jumps, as a Pi's does once it is online. To notice
  # a jump, the automation runs every three minutes of a dawn or dusk, and does nothing.
  # A gap of over five minutes since the end of the last run is then a jump.
  idle_since: "{{ as_timestamp(this.last_updated) }}"
  gap: >-
    {{ (time - idle_since) | round
       if cause == 'minute' and this.attributes.current == 0 and began <= idle_since < ends
       else 0 }}
  # After a jump, a restart, an edit or being turned on, there is no telling what the lights show.
  afresh: >-
    {{ gap > 300 or cause == 'restart'
       or not as_timestamp(this.last_changed) <= last_run <= time }}
  # The lights are set once for each dawn and dusk, so that a light set by hand stays so.
  is_due: "{{ afresh or last_run < began }}"

triggers:
  # A trigger at a set time would miss a time that the clocks skip. Here such a time
  # comes an hour later, and one that they repeat counts once.
  - trigger: time_pattern
    id: minute
    minutes: "*"
  - trigger: event
    event_type: automation_reloaded
  - trigger: homeassistant
    id: restart
    event: start

conditions:
  - "{{ is_due or gap > 170 }}"

actions:
  - alias: End a run that only marks the time
    condition: template
    value_template: "{{ is_due or cause != 'minute' }}"
  - variables:
      waiting: "{{ lights }}"
  - alias: Set each light going as soon as it can be reached
    repeat:
      while: "{{ waiting != [] and began <= now().timestamp() < next_begins }}"
      sequence:
        # While this run lasts, no other marks the time. So it looks out for a jump itself.
        - variables:
            round_began: *time
        - wait_template: "{{ waiting | reject('is_state', 'unavailable') | list != [] }}"
          timeout: 60
        - variables:
            # Replace each group helper with its lights, which it lists only while available.
            waiting: >-
              {{ waiting | select('is_state', 'unavailable') | list
                 | union(expand(waiting) | map(attribute='entity_id') | list) }}
            here: "{{ waiting | reject('is_state', 'unavailable') | list }}"
            time: *time
        # Only a late run catches up. On time, a light fades from where it is, with no jump.
        - if: "{{ here != [] and (afresh or time - began > 60) }}"
          then:
            - alias: Catch up, gently enough for the animals
              action: nxp_led.fade
              target:
                entity_id: "{{ here }}"
              data:
                duration: 5
                brightness_pct: >-
                  {% set progress = [(time + 5 - began) / (ends - began), 1] | min %}
                  {{ (origin + (goal - origin) * progress) | round(2) }}
              # One chip that fails must not hold up the others.
              continue_on_error: true
            - delay: 5
        - variables:
            jumped: "{{ round_began < ends and (now().timestamp() - round_began) | abs > 300 }}"
            afresh: "{{ afresh or jumped }}"
            here: "{{ [] if jumped else here | reject('is_state', 'unavailable') | list }}"
            waiting: "{{ lights if jumped else waiting | reject('in', here) | list }}"
        # From here on the integration sees the fade through, whatever happens.
        - alias: Fade for the rest of the dawn or dusk
          action: nxp_led.fade
          target:
            entity_id: "{{ here }}"
          data:
            duration: "{{ [ends - now().timestamp(), 1] | max | round(2) }}"
            brightness_pct: "{{ goal }}"
          continue_on_error: true
