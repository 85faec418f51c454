# Sourced by the other scripts. All that it prints goes to standard error, to keep standard output for the answer.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
mapfile -t build_packages < <(awk '{print $1}' "$root/scripts/packages.txt")

# Installs those of the named Debian packages that are missing. Does nothing on other systems.
install_packages() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
  local installed missing=() as_root=() package
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package; do grep -qxF "installed $package" <<<"$installed" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq </dev/null >&2 || echo "Could not refresh the package lists; trying anyway." >&2
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || { echo "$output" >&2; return 1; }
}

# configure FOLDER [CMAKE ARGUMENT...]
configure() {
  local folder=$1 generator=()
  shift
  [ -f "$folder/CMakeCache.txt" ] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  quietly cmake -S "$root" -B "$folder" "${generator[@]}" "$@" && return
  echo "Could not configure the build. It needs these, with their headers:" >&2
  sed -E 's/^([^ ]+) +# (.*)/  \2 (Debian: \1)/' "$root/scripts/packages.txt" >&2
  return 1
}

# compile FOLDER [TARGET...]
compile() {
  local folder=$1
  shift
  quietly cmake --build "$folder" --parallel "$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)" --target "${@:-all}"
}

# python_environment FOLDER REQUIREMENTS: makes a virtual environment, or brings it up to date.
python_environment() {
  cmp -s "$2" "$1/requirements.txt" && return
  python3 -c 'import ensurepip' 2>/dev/null || install_packages python3 python3-venv
  echo "Installing the Python packages of ${2#"$root"/}" >&2
  python3 -m venv "$1"
  quietly "$1/bin/pip" install --no-compile -r "$2"
  cp "$2" "$1/requirements.txt"
}

# Debian's own Python comes without the headers that an extension needs.
install_python_headers() {
  python3 -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ||
    install_packages python3-dev
}
