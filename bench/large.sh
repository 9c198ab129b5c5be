#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: bench/large.sh
# Learns large formats from their schemas alone, and has `hedgerow audit` test each model on fresh
# documents. Run it in the build folder. Needs GNU time, trang, and Debian's docbook-xml,
# docbook5-xml and libvirt0.
set -eu
hedgerow=${HEDGEROW:-$PWD/hedgerow}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

figure() { sed -n "s/^ *\"$1\": \([0-9.]*\).*/\1/p" stats.json; }
# The kilobytes of compact syntax in the files, without comments and indentation.
kilobytes() { sed 's/^ *//;/^#/d;/^$/d' "$@" | wc -c | awk '{ printf "%.0f", $1 / 1000 }'; }
disagreements() {
    sed -n -e 's/^0 corpus files and \([0-9]*\) .*no disagreement.*/0 of \1/p' \
        -e 's/^0 corpus files and \([0-9]*\) .*disagree on \([0-9]*\).*/\2 of \1/p' audit.txt
}

# measure NAME OPTION SCHEMA [OPTION...]
measure() {
    name=$1
    shift
    env time -o memory -f %M "$hedgerow" learn -q --stats stats.json -o model.hrm "$@" 2>log ||
        { cat log >&2 && exit 1; }
    "$hedgerow" audit --seed 2 "$@" model.hrm >audit.txt 2>&1 || [ $? = 1 ]
    "$hedgerow" rules model.hrm >rules.rnc
    rm -rf peer && mkdir peer && trang "$2" peer/schema.rnc
    share=$(awk "BEGIN { printf \"%.0f\", 100 * $(figure teacher_seconds) / $(figure seconds) }")
    printf '| %s | %s | %s | %.1f | %s%% | %s | %s | %s | %s |\n' "$name" "$(figure rules)" \
        "$(figure queries)" "$(figure seconds)" "$share" $(($(cat memory) / 1000)) \
        "$(kilobytes rules.rnc)" "$(kilobytes peer/*.rnc)" "$(disagreements)"
}

echo "| format | rules | queries | s | teacher's share | MB | rules, kB | Trang's conversion, kB | wrong in the audit |"
echo "|---|---|---|---|---|---|---|---|---|"
measure "DocBook 4.5" --dtd /usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd --root book
measure "DocBook 5.0" --rng /usr/share/xml/docbook/schema/rng/5.0/docbook.rng
measure "libvirt domain" --rng /usr/share/libvirt/schemas/domain.rng
measure "libvirt network" --rng /usr/share/libvirt/schemas/network.rng
