#!/bin/sh
# SPDX-License-Identifier: MIT
# Usage: bench/assertions.sh
# Learns a grammar with its Schematron, and times `hedgerow check` beside Saxon-HE on the rules alone.
# Run it in the build folder. Needs libsaxonhe-java, GNU time, and the ISO stylesheet in python3-lxml.
# For a format of your own, set MODEL, XSLT (the rules as their publisher compiles them) and DOCUMENTS
# (a folder), as full paths.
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
saxon=${HEDGEROW_SAXON:-/usr/share/java/Saxon-HE.jar}

# timed LABEL COMMAND...: status 1 is a verdict, and so is an error of Saxon's on a single document.
timed() {
    label=$1 && shift
    /usr/bin/time -q -f '%e %U %S %M' -o taken "$@" >log 2>&1 || [ $? = 1 ] ||
        grep -qE 'transformations? failed' log || { cat log >&2 && exit 1; }
    awk -v label="$label" '{ printf "  %-16s %7.2f s  %7.2f s of CPU  %5d MB\n", label, $1, $2 + $3, $4 / 1024 }' taken
}

write_shipments() {
    mkdir "$DOCUMENTS"
    awk -v folder="$DOCUMENTS" 'BEGIN {
        for (f = 0; f < 2000; f++) {
            out = sprintf("%s/%04d.xml", folder, f)
            print "<shipment xmlns=\"urn:example:shipment\"><id>" f "</id><due>2030-01-01</due>" >out
            print "<sender><name>A</name><country>FR</country><licence>L</licence></sender>" >out
            print "<receiver><name>B</name><country>" (f % 10 ? "SE" : "XX") "</country></receiver>" >out
            for (p = 0; p <= f % 40; p++)
                printf "<parcel code=\"AB%06d\"><weight unit=\"kg\">2</weight><hazard>gas</hazard></parcel>\n", p >out
            print "<weight unit=\"kg\">" 2 * p "</weight></shipment>" >out
            close(out)
        }
    }'
}

# The stylesheet is for XPath 1, but copies expressions as they are.
compile_rules() {
    skeleton=$(/usr/bin/python3 -c 'import lxml; print(lxml.__path__[0])')/isoschematron/resources/xsl
    sed 's|queryBinding="xslt2">|><ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/>|' "$1" >rules.sch
    java -jar "$saxon" -s:rules.sch -xsl:"$skeleton/iso-schematron-xslt1/iso_svrl_for_xslt1.xsl" 2>log |
        sed '2,$s/version="1.0"/version="2.0"/' >"$XSLT"
}

if [ -z "${MODEL-}" ]; then
    MODEL=$work/shipment.hrm XSLT=$work/rules.xsl DOCUMENTS=$work/documents
    timed learn "$HEDGEROW" learn --jobs 1 --xsd "$source/schemas/shipment.xsd" \
        --schematron "$source/schemas/shipment.sch" --ignore-warnings -o "$MODEL"
    write_shipments
    compile_rules "$source/schemas/shipment.sch"
fi

"$HEDGEROW" check --assertions "$MODEL" | tail -n 1
mkdir reports
timed Saxon java -jar "$saxon" -s:"$DOCUMENTS" -o:reports -xsl:"$XSLT"
echo "    $(grep -rl failed-assert reports | wc -l) of $(find "$DOCUMENTS" -type f | wc -l) reports have a failed assertion"
timed "hedgerow check" "$HEDGEROW" check --jobs 1 "$MODEL" "$DOCUMENTS"
grep -h ' files: ' log | sed 's/^/    /'
