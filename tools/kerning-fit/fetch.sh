#!/usr/bin/env bash
# Unpacks the fonts of each Debian package in fonts.tsv into FOLDER/PACKAGE. Nothing is installed.
set -euo pipefail
list=$(dirname "$(readlink -f "$0")")/fonts.tsv
mkdir -p "${1:?usage: fetch.sh FOLDER}"
cd "$1"
for package in $(tail -n +2 "$list" | cut -f3 | sort -u); do
  [ -d "$package" ] && continue
  apt-get download -qq "$package"
  mkdir -p "$package.part"
  dpkg-deb --fsys-tarfile "$package"_*.deb | tar -x -C "$package.part" --wildcards '*.[otOT][tT][fF]'
  mv "$package.part" "$package"
  rm "$package"_*.deb
done
