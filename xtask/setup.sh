#!/bin/sh
# Makes sure that the tools which build GMP are present. On Debian and Ubuntu it installs them.
# Arguments name further commands to ensure, each of which must have a package of the same name.
set -eu

missing=""
for tool in m4 make cc "$@"; do
    command -v "$tool" >/dev/null || missing="$missing $tool"
done
[ -n "$missing" ] || exit 0

if ! command -v apt-get >/dev/null; then
    cat >&2 <<END
Missing:$missing. Install them, then run this again:
  Fedora    dnf install m4 make gcc diffutils
  Arch      pacman -S base-devel
  Alpine    apk add m4 make gcc musl-dev
  macOS     xcode-select --install
  Windows   in MSYS2: pacman -S m4 make diffutils mingw-w64-x86_64-gcc, with Rust's GNU toolchain
END
    exit 1
fi

packages=$(echo "$missing" | sed 's/ cc/ build-essential/')
[ "$(id -u)" -eq 0 ] && root="" || root="sudo"
echo "Installing$packages" >&2
$root apt-get update -qq >&2
# shellcheck disable=SC2086 # one word for each package
$root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages >&2
