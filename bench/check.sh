#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: bench/check.sh [PART...]   (large, memory, many, order, start; default: all)
# Times `hedgerow check` beside xmllint. Run it in the build folder. Each time is the best wall-clock
# time of RUNS runs (default 5). Needs xmllint, GNU time, and for `start` Debian's docbook-xml.
set -eu
source=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# In a build folder ./hedgerow is libtool's script, which takes longer than checking a small file.
if [ -z "${HEDGEROW-}" ]; then
    HEDGEROW=$PWD/.libs/hedgerow
    export LD_LIBRARY_PATH="$PWD/.libs" HEDGEROW_PLUGIN_PATH="$PWD/plugins/.libs"
fi
cd "$work"

# best COMMAND...: its least time, in microseconds. It must succeed.
best() {
    least=
    for _ in $(seq "${RUNS:-5}"); do
        start=$(date +%s%N)
        "$@" >log 2>&1 || { echo "failed: $1 $2" >&2 && head log >&2 && exit 1; }
        took=$((($(date +%s%N) - start) / 1000))
        if [ -z "$least" ] || [ "$took" -lt "$least" ]; then least=$took; fi
    done
    echo "$least"
}

# peer LABEL COMMAND..., row LABEL COMMAND...: prints its time; a row is set against the best peer.
peer() {
    label=$1 && shift && took=$(best "$@")
    if [ -z "$rival" ] || [ "$took" -lt "$rival" ]; then rival=$took; fi
    awk -v l="$label" -v t="$took" 'BEGIN { printf "  %-32s %9.1f ms\n", l, t / 1000 }'
}
row() {
    label=$1 && shift && took=$(best "$@")
    awk -v l="$label" -v t="$took" -v r="$rival" \
        'BEGIN { printf "  %-32s %9.1f ms  %5.2f times as fast\n", l, t / 1000, r / t }'
}
heading() {
    echo "$1"
    rival=
}

learn() { "$HEDGEROW" learn "$@" >log 2>&1 || { cat log >&2 && exit 1; }; }
learn_track() { [ -f track.hrm ] || learn --xsd "$source/schemas/track.xsd" -o track.hrm; }

# tracks FILES POINTS PATTERN: writes tracks under names made by printf from PATTERN.
tracks() {
    awk -v files="$1" -v points="$2" -v pattern="$3" 'BEGIN {
        for (f = 0; f < files; f++) {
            out = sprintf(pattern, f)
            print "<?xml version=\"1.0\" encoding=\"UTF-8\"?>" >out
            print "<track xmlns=\"urn:example:track\" version=\"1\">\n <leg by=\"foot\">" >out
            for (i = 0; i < points; i++)
                printf "  <point lat=\"%.6f\" lon=\"%.6f\">\n   <height>%.1f</height>\n" \
                    "   <time>2024-05-%02dT%02d:%02d:%02dZ</time>\n" \
                    "   <satellites>%d</satellites>\n  </point>\n", rand() * 178 - 89,
                    rand() * 358 - 179, rand() * 3000, 1 + i % 28, i % 24, i % 59, i % 60, i % 13 >out
            print " </leg>\n</track>" >out
            close(out)
        }
    }'
}

large() {
    learn_track
    [ -f large0.xml ] || tracks 1 297000 large%d.xml
    heading "One track of $(($(wc -c <large0.xml) / 1000000)) MB"
    peer 'xmllint --sax --schema' xmllint --noout --sax --schema "$source/schemas/track.xsd" large0.xml
    peer 'xmllint --stream --schema' xmllint --noout --stream --schema "$source/schemas/track.xsd" large0.xml
    row 'hedgerow check' "$HEDGEROW" check track.hrm large0.xml
    "$HEDGEROW" export --format c -o track.c track.hrm
    # shellcheck disable=SC2046 # the flags are a list of words
    ${CC:-cc} -O2 -DHEDGEROW_MAIN -o track track.c $(pkg-config --cflags --libs libxml-2.0 libpcre2-8)
    row 'exported C validator' ./track large0.xml
}

memory() {
    learn_track
    [ -f large0.xml ] || tracks 1 297000 large%d.xml
    sed '1,2d;$d' large0.xml >leg
    heading 'The same track, and ten times its length'
    for times in 1 10; do
        { head -n 2 large0.xml && for _ in $(seq $times); do cat leg; done && echo '</track>'; } >long.xml
        env time -f "  $(($(wc -c <long.xml) / 1000000)) MB: %U s of CPU time, %M kB at most" \
            "$HEDGEROW" check track.hrm long.xml 2>&1
    done
    rm long.xml leg
}

many() {
    learn_track
    mkdir small
    tracks 10000 10 small/%05d.xml
    heading "10,000 tracks of $(wc -c <small/00000.xml) bytes"
    peer 'xmllint --schema' xmllint --noout --schema "$source/schemas/track.xsd" small/*
    peer 'xmllint --sax --schema' xmllint --noout --sax --schema "$source/schemas/track.xsd" small/*
    row 'hedgerow check' "$HEDGEROW" check track.hrm small
    row 'hedgerow check --jobs 1' "$HEDGEROW" check --jobs 1 track.hrm small
}

order() {
    awk 'BEGIN {
        print "<schema xmlns=\"http://www.w3.org/2001/XMLSchema\"><element name=\"list\"><complexType>" \
            "<sequence><element name=\"entry\" maxOccurs=\"unbounded\"><complexType><all>"
        for (i = 0; i < 100; i++)
            print "<element name=\"c" i "\" minOccurs=\"" (i < 10) "\"><complexType/></element>"
        print "</all>"
        for (i = 0; i < 50; i++) print "<attribute name=\"a" i "\" type=\"string\"/>"
        print "</complexType></element></sequence></complexType></element></schema>"
    }' >order.xsd
    awk 'function some(count, required, format,    i, j, order) {
        for (i = 0; i < count; i++) { j = int(rand() * (i + 1)); order[i] = order[j]; order[j] = i }
        for (i = 0; i < count; i++) if (order[i] < required || rand() < 0.5) printf format, order[i]
    }
    BEGIN {
        print "<list>"
        for (n = 0; n < 20000; n++) {
            printf "<entry"; some(50, 0, " a%d=\"x\""); printf ">"; some(100, 10, "<c%d/>"); print "</entry>"
        }
        print "</list>"
    }' >order.xml
    learn --xsd order.xsd -o order.hrm
    heading '20,000 elements with 100 children and 50 attributes to choose from, in random order'
    peer 'xmllint --sax --schema' xmllint --noout --sax --schema order.xsd order.xml
    row 'hedgerow check' "$HEDGEROW" check order.hrm order.xml
    env time -f '  %M kB at most' "$HEDGEROW" check order.hrm order.xml 2>&1
}

start() {
    dtd=/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd
    [ -f $dtd ] || { echo "skipped: no $dtd" && return; }
    [ -n "${DOCBOOK_MODEL-}" ] || learn --dtd $dtd -o docbook.hrm
    echo '<article id="a"><title>Title</title><sect1><title>One</title><para>Some
<emphasis>text</emphasis>, and <link linkend="a">a link</link>.</para></sect1></article>' >article.xml
    heading 'One small DocBook article'
    peer 'xmllint --dtdvalid' xmllint --noout --nonet --dtdvalid $dtd article.xml
    row 'hedgerow check' "$HEDGEROW" check "${DOCBOOK_MODEL:-docbook.hrm}" article.xml
}

[ $# -gt 0 ] || set -- large memory many order start
for part in "$@"; do
    case $part in
    large | memory | many | order | start) $part ;;
    *) echo "there is no part '$part'" >&2 && exit 2 ;;
    esac
done
