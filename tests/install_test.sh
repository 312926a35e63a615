#!/usr/bin/env bash
# Usage: install_test.sh CASE BUILD_FOLDER
# Uses circa as somebody would who has no checkout.
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
prefix="$scratch/moved here"

install_and_move() {
    cmake --install "$build" --prefix "$scratch/first" >/dev/null
    mv "$scratch/first" "$prefix"
}

completions() {
    COMP_WORDS=("$@")
    COMP_CWORD=$(($# - 1))
    _circa "$1"
    echo "${COMPREPLY[*]}"
}

MovedPrefix() {
    install_and_move
    ln -s "$prefix/bin/circa" circa
    ./circa list | grep -F "moved here/lib"
    ./circa solve msr "$prefix/share/circa/examples/villages.csv" -k 3 | grep -E '^Status +optimal'
    grep -F 'time\-limit' "$prefix/share/man/man1/circa.1"
    source "$prefix/share/bash-completion/completions/circa"
    [[ $(completions ./circa c) == "compare check-plugin" ]]
    [[ $(completions ./circa solve msr --time-) == --time-limit ]]
    [[ $(completions ./circa solve msd points.csv --solver t) == two-sat ]]
    [[ $(completions ./circa solve kce) == kcenter ]]
}

Template() {
    install_and_move
    export PATH="$prefix/bin:$PATH"
    cp -r "$prefix/share/circa/template" mine
    cd mine
    cmake -S . -B build >/dev/null
    cmake --build build --parallel 2
    ctest --test-dir build --output-on-failure
    circa compare msr points.csv -k 3 --plugin-path build | grep -E 'mine/farthest-first +feasible +6 +0%'
    circa solve msd points.csv -k 3 --plugin-path build --metric canberra | grep -E '^Status +optimal'
    circa solve hubs water.xyz -k 2 --max-size 3 --plugin-path build | grep -E '^Objective +0.96'
}

# The repository has only what the SDK needs, so a look for any other library fails.
FetchContent() {
    git init -q repository
    cp -r "$source/CMakeLists.txt" "$source/sdk" repository
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@localhost commit -qm SDK
    cat >CMakeLists.txt <<TEXT
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES C)
include(FetchContent)
FetchContent_Declare(circa GIT_REPOSITORY "file://$scratch/repository" GIT_TAG HEAD)
FetchContent_MakeAvailable(circa)
circa_add_plugin(plain "$source/tests/fixtures/plain_c.c")
TEXT
    cmake -S . -B build >/dev/null
    cmake --build build
    "$build/bin/circa" list --plugin-path build | grep -F plain/one-ball
}

DebianPackage() {
    cpack --config "$build/CPackConfig.cmake" -B . >/dev/null
    local needs
    needs=$(dpkg-deb --field circa_*.deb Depends)
    for package in libtbb12 libtbb-dev coinor-libclp1 libboost-program-options libfmt; do
        grep -qF "$package" <<<"$needs"
    done
    dpkg-deb --extract circa_*.deb root
    root/usr/bin/circa solve ucflp root/usr/share/circa/examples/customers.csv \
        --facilities root/usr/share/circa/examples/sites.csv | grep -E '^Status +optimal'
}

"$1"
