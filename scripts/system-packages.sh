#!/bin/sh
# Install the system packages that the tests need: a browser, and SuiteSparse for scikit-sparse.
# This needs root and apt-get. Otherwise the script only checks for a browser, and prints advice.
set -eu

has_browser() {
  [ -n "${PSIPM_CHROMIUM:-}" ] && return
  for name in chromium chromium-browser google-chrome; do
    command -v "$name" >/dev/null && return
  done
  return 1
}

if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
  wanted="build-essential libsuitesparse-dev libopenblas-dev"
  has_browser || wanted="$wanted chromium"
  python3 -c "import ensurepip" 2>/dev/null || wanted="$wanted python3-venv"
  python3 -c "import os, sysconfig; os.stat(sysconfig.get_path('include') + '/Python.h')" \
    2>/dev/null || wanted="$wanted python3-dev"
  missing=""
  for package in $wanted; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q "ok installed" ||
      missing="$missing $package"
  done
  if [ -n "$missing" ]; then
    apt-get update -qq
    # shellcheck disable=SC2086 # each word must be a separate argument
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
  fi
elif ! has_browser; then
  cat >&2 <<'TEXT'
The browser tests need Chromium or Chrome on PATH, or its path in PSIPM_CHROMIUM.
The CHOLMOD tests also need SuiteSparse, and are skipped without it.
  Debian, Ubuntu:  sudo apt-get install chromium build-essential libsuitesparse-dev libopenblas-dev
  macOS:           brew install suite-sparse, and set PSIPM_CHROMIUM to the path of Chrome
TEXT
  exit 1
fi
