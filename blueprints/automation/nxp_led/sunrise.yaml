blueprint:
  name: Sunrise
  description: >-
    Wakes you with light that grows from a faint, warm glow to full daylight.
    It begins at a fixed time, or ends at your alarm.
    A light that is already on is left alone. Turn a light off to end its sunrise.
  domain: automation
  source_url: https://example.com/nxp-led/blob/main/blueprints/automation/nxp_led/sunrise.yaml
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
    alarm:
      name: Alarm
      description: >-
        Optional. A time helper, or a sensor such as your phone's next alarm.
        The sunrise then ends at that time.
      default: []
      selector:
        entity:
          # Only a selector for several entities accepts an empty value.
          multiple: true
          filter:
            - { domain: input_datetime }
            - { domain: sensor, device_class: timestamp }
    start:
      name: Start time
      description: When the first glow appears, if you have picked no alarm.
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
      description: At least 1 minute.
      default: 30
      selector:
        number:
          min: 1
          max: 240
          unit_of_measurement: min
    brightness:
      name: Brightness at the end
      description: From 1 to 100 %.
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

# A run starts the lights that it can reach, and leaves the rest to a run that waits for them.
mode: parallel

trigger_variables:
  alarm: !input alarm

variables:
  lights: !input lights
  start: !input start
  days: !input days
  # Home Assistant saves a number even if it is quoted, or outside its field's range.
  typed_minutes: !input minutes
  typed_brightness: !input brightness
  minutes: "{{ typed_minutes | float if typed_minutes | float > 0 else 1 }}"
  brightness: "{{ typed_brightness | float | clamp(1, 100) }}"
  cause: "{{ trigger.id | default('by hand') }}"
  day_names: [mon, tue, wed, thu, fri, sat, sun]
  # Times are kept as timestamps, which run on evenly when the clocks change.
  last_run: "{{ as_timestamp(this.attributes.last_triggered, 0) }}"

  # Without an alarm: the latest start time, and the seconds by which this run has missed it.
  began: >-
    {% set at, local = today_at(start), as_local(utcnow()) %}
    {% set today = at.combine(local.date(), at.timetz()) %}
    {{ as_timestamp(today if today <= local else today - timedelta(days=1)) }}
  late: "{{ (utcnow().timestamp() - began) | round(3) if alarm == [] and cause != 'by hand' else 0 }}"
  is_time: >-
    {{ alarm == [] and 0 <= late < minutes * 60
       and day_names[as_local(as_datetime(began)).weekday()] in days }}

  # With an alarm: when it rings, if that is within the duration and on a chosen day, else 0.
  # A state without ":" holds no time. One without "-" holds no date, and so rings daily.
  rings: &rings >-
    {% set near = namespace(times=[]) %}
    {% for value in expand(alarm) | map(attribute='state') if ':' in value %}
      {% set times = [as_local(as_datetime(value))] if '-' in value
                     else [today_at(value), today_at(value) + timedelta(days=1)] %}
      {% for time in times if day_names[time.weekday()] in days
                           and 0 < time.timestamp() - now().timestamp() <= minutes * 60 %}
        {% set near.times = near.times + [time.timestamp()] %}
      {% endfor %}
    {% endfor %}
    {{ near.times | min | default(0) }}
  # Each alarm gets one sunrise, so that a light that was turned off stays off.
  is_due: &is_due >-
    {{ rings > 0 and not rings - minutes * 60 <= last_run <= now().timestamp() }}

# - If several alarms are picked, each gets a sunrise. Moving one does not change a sunrise that has begun.
# - An alarm is checked once a minute, and an outage or a restart can cover the start. The sunrise then
#   begins late, and still ends on time. If all of it is missed, a light that had not begun stays off.
# - After a crash of the host, a sunrise that was just ended can begin again.
# - A time that the clocks skip comes an hour later. One that they repeat counts once.
triggers:
  # Without an alarm.
  - trigger: time
    id: time
    enabled: "{{ alarm == [] }}"
    at: !input start
  - trigger: homeassistant
    id: time
    enabled: "{{ alarm == [] }}"
    event: start
  # When the clock jumps, as a Pi's does once it is online, a time trigger still goes by the old one.
  - trigger: time_pattern
    id: missed
    enabled: "{{ alarm == [] }}"
    minutes: "*"

  # With an alarm. A time trigger with an offset would miss one that is nearer than the duration.
  - trigger: time_pattern
    id: alarm
    enabled: "{{ alarm != [] }}"
    minutes: "*"
  - trigger: homeassistant
    id: alarm
    enabled: "{{ alarm != [] }}"
    event: start
  - trigger: state
    id: set
    entity_id: !input alarm
    from: [unavailable, unknown]
    not_to: [unavailable, unknown]
  - trigger: state
    id: moved
    entity_id: !input alarm
    not_from: [unavailable, unknown]

  # The last action fires this event, for the lights that it could not reach.
  - trigger: event
    id: outage
    event_type: nxp_led_sunrise_delayed

  # This comes last, or its run would count as the sunrise that a restart has skipped.
  - trigger: homeassistant
    id: watch the clock
    event: start

conditions:
  - or:
      - "{{ cause == 'by hand' }}"
      - alias: Each start time gets one sunrise, unless that would be over by now
        condition: template
        value_template: >-
          {{ is_time and not began <= last_run <= now().timestamp()
             and (cause == 'time'
                  or cause == 'missed' and late > 30 and as_timestamp(this.last_changed) < began) }}
      - "{{ cause in ['alarm', 'set'] and is_due }}"
      - alias: An alarm that was unset at the last run is new, unless a run is waiting for it
        condition: template
        value_template: >-
          {{ cause == 'set' and this.attributes.current == 0
             and as_timestamp(trigger.from_state.last_changed) <= last_run }}
      - "{{ cause == 'moved' and trigger.from_state is not none }}"
      - "{{ cause == 'outage' and trigger.event.data.automation == this.entity_id }}"
      - "{{ cause == 'watch the clock' and (is_time or rings > 0) }}"

actions:
  # A Pi that lost power during a sunrise starts with the old time, and resumes the fade by that.
  - alias: After a restart, keep a sunrise on time if the clock jumps forward
    if: "{{ cause == 'watch the clock' }}"
    then:
      - variables:
          ends: "{{ rings or began + minutes * 60 }}"
          # The clock may have jumped already, since this automation was loaded.
          jumped: "{{ now().timestamp() - as_timestamp(this.last_changed) > 60 }}"
      - repeat:
          while: "{{ not jumped and now().timestamp() < ends }}"
          sequence:
            - variables:
                before: "{{ now().timestamp() }}"
            - delay: 15
            - variables:
                jumped: "{{ now().timestamp() - before > 60 }}"
      - if: "{{ jumped }}"
        then:
          - variables:
              lit: "{{ expand(lights) | map(attribute='entity_id') | select('is_state', 'on') | list }}"
              levels: "{{ lit | map('state_attr', 'brightness') | map('int', 0) | list }}"
          - alias: See which lights still creep up, and so have not been set by hand
            # A light reports once for each percent, so a dim sunrise takes longer to show.
            delay: "{{ [minutes * 60 / 40, minutes * 75 / brightness, 15] | max }}"
          - action: nxp_led.fade
            target:
              entity_id: >-
                {% set rising = namespace(lights=[]) %}
                {% for light, was in zip(lit, levels)
                   if 0 < state_attr(light, 'brightness') | int(0) - was <= 30 %}
                  {% set rising.lights = rising.lights + [light] %}
                {% endfor %}
                {{ rising.lights }}
            data:
              duration: "{{ [ends - now().timestamp(), 3] | max | round(3) }}"
              brightness_pct: "{{ brightness }}"
              color_temp_kelvin: !input end_kelvin
      - stop: The sunrise needs no more watching
  - alias: Allow a second sunrise only for an alarm that has a new time
    if: "{{ cause in ['set', 'moved'] and not is_due }}"
    then:
      - variables:
          alarm: "{{ trigger.entity_id }}"
      - alias: Wait for the new time, as a phone's alarm is unavailable while it rings
        wait_template: "{{ has_value(alarm) }}"
        # An alarm that is set later than this is due anyway.
        timeout: "{{ minutes * 60 }}"
      - variables:
          rings: *rings
          is_due: *is_due
      - if: "{{ is_state(alarm, trigger.from_state.state) and not is_due }}"
        then:
          - stop: The alarm came back with the same time, and needs no sunrise now
  - variables:
      # The lights that are yet to rise, and those of them that were given their first glow.
      waiting: "{{ trigger.event.data.waiting if cause == 'outage' else lights }}"
      glowing: "{{ trigger.event.data.glowing if cause == 'outage' else [] }}"
      seconds: "{{ trigger.event.data.seconds if cause == 'outage' else minutes * 60 - late }}"
  - alias: Wait for a light that can be reached
    if: "{{ cause == 'outage' }}"
    then:
      - wait_template: "{{ waiting | reject('is_state', 'unavailable') | list != [] }}"
        # Once the sunrise is over, a light must still not be left at its first glow.
        timeout: "{{ seconds or 365 * 86400 }}"
      - variables:
          # The clock may have jumped forward during the wait.
          by_the_clock: >-
            {{ (seconds - (now() - trigger.event.time_fired).total_seconds()) | round(3) }}
          seconds: "{{ [[wait.remaining, by_the_clock] | min | round(3), 0] | max if seconds else 0 }}"
  - alias: Go by the alarm as it is now, since it may have changed during a wait
    if: "{{ cause != 'by hand' and alarm != [] }}"
    then:
      - variables:
          rings: *rings
          seconds: "{{ (rings - now().timestamp()) | round(3) if rings else seconds }}"
          waiting: "{{ waiting if rings else glowing }}"
  - variables:
      # A group helper names its lights only while it is available.
      waiting: >-
        {{ waiting | select('is_state', 'unavailable') | list
           | union(expand(waiting) | map(attribute='entity_id') | list) if seconds else glowing }}
      away: "{{ waiting | select('is_state', 'unavailable') | list }}"
      dark: "{{ waiting | select('is_state', 'off') | list if seconds else [] }}"
      glowing: "{{ glowing | union(dark) }}"
  # Without this step, a fade from off would have its final colour from the start.
  - alias: Show the first glow
    action: nxp_led.fade
    target:
      entity_id: "{{ dark }}"
    data:
      duration: 0
      brightness_pct: 0.4 # The lowest brightness, 1 of 255.
      color_temp_kelvin: !input start_kelvin
    # One chip that fails must not cancel the others' sunrise.
    continue_on_error: true
  - variables:
      rising: "{{ glowing | select('is_state_attr', 'brightness', 1) | list }}"
      # A light whose chip has just failed will show the glow when it is back.
      glowing: "{{ glowing | select('is_state', 'unavailable') | list }}"
      waiting: "{{ away | union(glowing) | reject('in', rising) | list }}"
  # From here on the integration sees the fade through, whatever happens.
  - alias: Rise
    action: nxp_led.fade
    target:
      entity_id: "{{ rising }}"
    data:
      duration: "{{ [seconds, 3] | max }}"
      brightness_pct: "{{ brightness }}"
      color_temp_kelvin: !input end_kelvin
    continue_on_error: true
  - alias: Go on only if a light is away
    condition: template
    value_template: "{{ waiting != [] }}"
  - event: nxp_led_sunrise_delayed
    event_data:
      automation: "{{ this.entity_id }}"
      waiting: "{{ waiting }}"
      glowing: "{{ glowing }}"
      seconds: "{{ seconds }}"
