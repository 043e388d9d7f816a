# Our own reading of each rule. Only Home Assistant awards tiers, so none is claimed.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: A chip is read back every 10 s. Input pins are polled only while there are any.
  brands:
    status: done
    comment: A custom integration ships its icon in brand/.
  common-modules: done
  config-flow: done
  config-flow-test-coverage: done
  dependency-transparency:
    status: done
    comment: The one dependency, smbus2, is open source under the MIT licence.
  docs-actions: done
  docs-conditions:
    status: done
    comment: There are no conditions to describe.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: done
    comment: There are no triggers to describe.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: A PCU9656 cannot answer, so for it the adapter and a free address are tested.
  test-before-setup: done
  unique-config-entry:
    status: done
    comment: The chips have no serial number, so adapter and address are compared.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The project is unpublished and has no owner's account to name yet.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: I²C has no authentication.
  test-coverage:
    status: done
    comment: CI requires more than 95 % for each module.

  # Gold
  devices: done
  diagnostics: done
  discovery:
    status: exempt
    comment: I²C devices do not announce themselves, and probing unasked can upset them.
  discovery-update-info:
    status: exempt
    comment: There is no discovery.
  docs-data-update: done
  docs-examples:
    status: todo
    comment: There are six blueprints. The rule also wants them on the blueprint exchange.
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: done
    comment: An entry is one chip. The device of a light, group or pin comes with its subentry.
  entity-category: done
  entity-device-class:
    status: done
    comment: The current sensor and a supply have one. Only the user knows what other pins drive.
  entity-disabled-by-default:
    status: done
    comment: With the layout none, unused channels are disabled. No entity is noisy.
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: The device of a light, group or pin goes with its subentry.

  # Platinum
  async-dependency:
    status: todo
    comment: smbus2 blocks, as Linux's I²C interface does. Each adapter has a thread for it.
  inject-websession:
    status: exempt
    comment: There are no web requests.
  strict-typing: done
