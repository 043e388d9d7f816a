# shellcheck shell=bash
# Moves to the project's root, and defines the functions that make a virtual environment.
# Tools that the machine lacks go into a cache folder; nothing here needs root.
set -euo pipefail

cd "$(dirname "${BASH_SOURCE[0]}")/../.."
cache=${XDG_CACHE_HOME:-$HOME/.cache}/nxp-led

fail() {
  echo "error: $*" >&2
  exit 1
}

find_uv() {
  command -v uv && return
  if [ ! -x "$cache/uv/bin/uv" ]; then
    echo "Installing uv into $cache" >&2
    python3 -m pip install --quiet --upgrade --target "$cache/uv" uv==0.13.15 >&2 ||
      fail "could not install uv with pip. Install python3-pip, or uv itself, and try again."
  fi
  echo "$cache/uv/bin/uv"
}

# Takes the path of uv. Home Assistant needs 3.14.2 or later.
find_python() {
  local wanted='>=3.14.2,<3.15' unpacked=$cache/python3.14
  "$1" python find --system --no-project "$wanted" 2>/dev/null && return
  if [ ! -d "$unpacked" ]; then
    echo "Looking for a Python 3.14 to download" >&2
    "$1" python install --no-bin "$wanted" >/dev/null 2>&1 &&
      "$1" python find --system --no-project "$wanted" && return
  fi
  scripts/lib/debian-python "$unpacked" ||
    fail "found no Python 3.14 and could not fetch one. Install Python 3.14.2 or later, and try again."
}

# Usage: make_venv FOLDER ARGUMENT...
# Passes the arguments to `uv pip install`, unless neither they nor the project's pins have changed.
make_venv() {
  local folder=$1 stamp uv python
  shift
  stamp=$(echo "$PWD $*" | cat - pyproject.toml | cksum)
  [ -x "$folder/bin/python" ] && [ "$(cat "$folder/.stamp" 2>/dev/null)" = "$stamp" ] && return
  uv=$(find_uv)
  if [ ! -x "$folder/bin/python" ]; then
    python=$(find_python "$uv")
    "$uv" venv --quiet --clear --python "$python" "$folder"
  fi
  echo "Installing packages into $folder" >&2
  "$uv" pip install --quiet --compile-bytecode --python "$folder" "$@" ||
    fail "could not install the packages. Check the network; where one has to be compiled, install gcc and g++."
  echo "$stamp" >"$folder/.stamp"
}
