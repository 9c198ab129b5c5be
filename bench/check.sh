#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: bench/check.sh [PART...]   (large, encodings, memory, many, order, start, own; default: all)
# Times `hedgerow check` beside xmllint. Run it in the build folder. The commands of one input take
# turns, and each time is the best wall-clock time of RUNS runs (default 12). Needs xmllint, GNU time,
# and for `start` Debian's docbook-xml. `own` takes XSD and DOCUMENT from the environment, as full
# paths, and MODEL if one has been learned already.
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

# race HEADING COMMAND...: each must succeed. Hedgerow's are set against the fastest of xmllint's.
race() {
    echo "$1" && shift
    for _ in $(seq "${RUNS:-12}"); do
        for command in "$@"; do
            start=$(date +%s%N)
            eval "${command#*: }" >log 2>&1 || { echo "failed: $command" >&2 && head log >&2 && exit 1; }
            echo "$((($(date +%s%N) - start) / 1000)) ${command%%: *}"
        done
    done >taken
    awk '{ time = $1; sub(/^[0-9]+ /, "") }
        !($0 in best) { order[++count] = $0 }
        !($0 in best) || time < best[$0] { best[$0] = time }
        /^xmllint/ && (!rival || time < rival) { rival = time }
        END {
            for (i = 1; i <= count; i++) {
                printf "  %-32s %9.1f ms", order[i], best[order[i]] / 1000
                printf order[i] ~ /^xmllint/ ? "\n" : "  %5.2f times as fast\n", rival / best[order[i]]
            }
        }' taken
}

# race_xsd HEADING XSD MODEL FILE [COMMAND...]
race_xsd() {
    heading=$1 xsd=$2 model=$3 file=$4 && shift 4
    race "$heading" "xmllint --sax --schema: xmllint --nonet --noout --sax --schema '$xsd' $file" \
        "xmllint --stream --schema: xmllint --nonet --noout --stream --schema '$xsd' $file" \
        "hedgerow check: '$HEDGEROW' check '$model' $file" "$@"
}

learn() { "$HEDGEROW" learn "$@" >log 2>&1 || { cat log >&2 && exit 1; }; }
track=$source/schemas/track.xsd
learn_track() { [ -f track.hrm ] || learn --xsd "$track" -o track.hrm; }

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
    "$HEDGEROW" export --format c -o track.c track.hrm
    # shellcheck disable=SC2046 # the flags are a list of words
    ${CC:-cc} -O2 -DHEDGEROW_MAIN -o track track.c $(pkg-config --cflags --libs libxml-2.0 libpcre2-8)
    race_xsd "One track of $(($(wc -c <large0.xml) / 1000000)) MB" "$track" track.hrm large0.xml \
        'exported C validator: ./track large0.xml'
}

encodings() {
    learn_track
    [ -f large0.xml ] || tracks 1 297000 large%d.xml
    sed '1a\
<!DOCTYPE track [<!ENTITY by "foot"><!ATTLIST leg by NMTOKEN #IMPLIED>]>' large0.xml >other.xml
    race_xsd 'The same track with a DOCTYPE' "$track" track.hrm other.xml
    for encoding in ISO-8859-1 UTF-16; do
        sed "1s/UTF-8/$encoding/; 1s/\$/<!-- é -->/" large0.xml | iconv -f UTF-8 -t $encoding >other.xml
        race_xsd "The same track in $encoding" "$track" track.hrm other.xml
    done
    rm other.xml
}

memory() {
    learn_track
    [ -f large0.xml ] || tracks 1 297000 large%d.xml
    sed '1,2d;$d' large0.xml >leg
    echo 'The same track, and ten times its length'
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
    race_xsd "10,000 tracks of $(wc -c <small/00000.xml) bytes" "$track" track.hrm 'small/*' \
        "xmllint --schema: xmllint --nonet --noout --schema '$track' small/*" \
        "hedgerow check --jobs 1: '$HEDGEROW' check --jobs 1 track.hrm small/*"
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
    race_xsd '20,000 elements with 100 children and 50 attributes to choose from, in random order' \
        order.xsd order.hrm order.xml
    env time -f '  %M kB at most' "$HEDGEROW" check order.hrm order.xml 2>&1
}

start() {
    dtd=/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd
    [ -f $dtd ] || { echo "skipped: no $dtd" && return; }
    [ -n "${DOCBOOK_MODEL-}" ] || learn --dtd $dtd -o docbook.hrm
    echo '<article id="a"><title>Title</title><sect1><title>One</title><para>Some
<emphasis>text</emphasis>, and <link linkend="a">a link</link>.</para></sect1></article>' >article.xml
    race 'One small DocBook article' "xmllint --dtdvalid: xmllint --nonet --noout --dtdvalid $dtd article.xml" \
        "hedgerow check: '$HEDGEROW' check '${DOCBOOK_MODEL:-docbook.hrm}' article.xml"
}

own() {
    [ -n "${XSD-}" ] || return 0
    [ -n "${MODEL-}" ] || learn --xsd "$XSD" -o own.hrm
    race_xsd "${DOCUMENT:?}" "$XSD" "${MODEL:-own.hrm}" "'$DOCUMENT'" \
        "xmllint --schema: xmllint --nonet --noout --schema '$XSD' '$DOCUMENT'"
    env time -f '  %M kB at most' "$HEDGEROW" check -q "${MODEL:-own.hrm}" "$DOCUMENT" 2>&1
}

[ $# -gt 0 ] || set -- large encodings memory many order start own
for part in "$@"; do
    case $part in
    large | encodings | memory | many | order | start | own) $part ;;
    *) echo "there is no part '$part'" >&2 && exit 2 ;;
    esac
done
