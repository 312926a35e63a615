#!/usr/bin/env bash
# Usage: install_test.sh CMAKE BUILD_FOLDER EXAMPLES_FOLDER
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$1" --install "$2" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$scratch/moved here"
ln -s "$scratch/moved here/bin/circa" "$scratch/circa"
cd "$scratch"
./circa list | grep -F "moved here/lib"
./circa solve msr "$3/villages.csv" -k 3 | grep -E '^Status +optimal'
