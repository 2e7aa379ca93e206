#!/usr/bin/env bash
# Installs the peers that read exported fonts, unless GLYPHFIELD_PYTHON names a Python that has them.
set -euo pipefail
cd "$(dirname "$0")"
environment=../../../target/editor/python

if ! command -v "${CHROMIUM:-chromium}" >/dev/null; then
  echo "the tests need Chromium: install it, or name it in CHROMIUM" >&2
  exit 1
fi
if [ -z "${GLYPHFIELD_PYTHON:-}" ] && ! cmp -s requirements.txt $environment/requirements.txt; then
  python3 -m venv $environment
  $environment/bin/pip install --quiet --requirement requirements.txt
  cp requirements.txt $environment/
fi
