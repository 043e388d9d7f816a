# shellcheck shell=bash
# Sourced by the other scripts: moves to the project's root and makes .venv ready.
# shellcheck source=scripts/lib/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/tools.sh"

make_venv .venv --editable . --group dev
export PATH=$PWD/.venv/bin:$PATH
