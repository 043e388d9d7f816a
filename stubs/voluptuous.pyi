# Home Assistant makes `import voluptuous` give probatio; this tells mypy the same.
from probatio import *  # noqa: F403
