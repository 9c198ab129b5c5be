#!/bin/sh
# SPDX-License-Identifier: MIT
# hedgerow check on corpora: choosing files, output formats, limits and trouble.
. "${top_srcdir:?}/tests/cli/lib.sh"
cp "$top_srcdir/tests/models/shop.hrm" .
good='<shop xmlns="urn:shop"><item kind="gift"/></shop>'
bad='<shop xmlns="urn:shop"><item/></shop>'
lines() { [ "$(wc -l <"$1")" -eq "$2" ] || fail "$1 does not have $2 lines"; }

mkdir -p 'a corpus/drafts' empty
echo "$good" >'a corpus/good one.shop'
echo "$good" | gzip >'a corpus/packed.xml.gz'
echo "$bad" >'a corpus/drafts/bad # SKIP.xml'
echo "$bad" >'a corpus/drafts/"worse" <&>.xml'
echo 'Read me.' >'a corpus/README'

# Choosing files.
expect 0 hedgerow check shop.hrm 'a corpus/good one.shop'
lines out 0
lines err 0
echo "$bad" | expect 1 hedgerow check shop.hrm -
has out '-:1:24: error: <item> is missing attribute "kind"'
expect 1 hedgerow check shop.hrm 'a corpus'
lines out 2
has err '     2      2  <item> is missing attribute "kind" (a corpus/drafts/"worse" <&>.xml:1)'
has err '4 files: 2 valid, 2 invalid (1 other file passed over'
lacks out "$(printf '\033')"
expect 0 hedgerow check --exclude drafts shop.hrm 'a corpus'
expect 0 hedgerow check --format tap --include '*.gz' shop.hrm 'a corpus/'
[ "$(cat out)" = "$(printf '1..1\nok 1 - a corpus/packed.xml.gz')" ] || fail "--include"
printf '\357\273\277a corpus/good one.shop\r\n\r\na corpus/packed.xml.gz\r\n' >list
expect 0 hedgerow check --files-from list shop.hrm
has err '2 files: 2 valid'
echo "$good" >'new
line'
printf 'new\nline\0a corpus/packed.xml.gz\0' | expect 0 hedgerow check --files-from - shop.hrm
printf 'new\nline' | expect 0 hedgerow check --format tap -0 --files-from - shop.hrm
has out 'ok 1 - new\x0aline'

# Trouble.
expect 2 hedgerow check shop.hrm empty
has err 'found no XML file to check in empty'
expect 2 hedgerow check shop.hrm absent.xml 'a corpus/drafts'
has err 'absent.xml: error: cannot open: No such file'
lines out 2
expect 2 hedgerow check shop.hrm
expect 2 hedgerow check --format yaml shop.hrm 'a corpus'
expect 2 hedgerow check --entities absent.dtd shop.hrm 'a corpus'
has err 'absent.dtd: cannot open'
if [ -w /dev/full ]; then
    for format in tap junit json sarif; do
        status=0
        hedgerow check --format $format shop.hrm 'a corpus/packed.xml.gz' >/dev/full 2>err || status=$?
        [ $status = 2 ] || fail "a full disk gave exit $status"
        has err 'No space left'
    done
fi

# Formats.
expect 1 hedgerow check --color always shop.hrm 'a corpus'
has out "$(printf '\033[31merror:')"
expect 1 hedgerow check --format tap --coverage shop.hrm 'a corpus'
has out 'not ok 2 - a corpus/drafts/bad \# SKIP.xml'
has out 'ok 3 - a corpus/good one.shop'
has out '# unused rule: address (element address)'
has out '# coverage: 2 of 19 rules used'
lacks out 'unused rule: item'
for format in json sarif junit; do
    expect 2 hedgerow check --format $format shop.hrm 'a corpus' "$(printf 'absent\377')"
    mv out report.$format
done
lines report.json 5
has report.junit 'tests="5" failures="2" errors="1"'
if command -v python3 >/dev/null; then
    python3 - <<'END' || fail "a report is wrong"
import json, xml.etree.ElementTree as tree
worse = 'a corpus/drafts/"worse" <&>.xml'
rows = [json.loads(line) for line in open("report.json", encoding="utf-8")]
assert [row["status"] for row in rows] == ["invalid"] * 2 + ["valid"] * 2 + ["unchecked"]
assert rows[0]["path"] == worse and rows[0]["errors"][0]["kind"] == "missing-attribute"
run, = json.load(open("report.sarif", encoding="utf-8"))["runs"]
place = run["results"][1]["locations"][0]["physicalLocation"]
assert place["artifactLocation"]["uri"] == "a%20corpus/drafts/bad%20%23%20SKIP.xml"
assert place["region"] == {"startLine": 1, "startColumn": 24}
assert {r["ruleId"] for r in run["results"]} < {r["id"] for r in run["tool"]["driver"]["rules"]}
case = tree.parse("report.junit").find("testsuite/testcase")
assert case.get("name") == worse and "<item>" in case.find("failure").get("message")
END
fi

echo '<shop xmlns="urn:shop"><item kind="{0}"/></shop>' | expect 1 hedgerow check --format sarif shop.hrm -
has out 'bad value \"{{0}}\"'

# Many files: the same output whatever the threads, from GNU parallel too, and a closed pipe.
mkdir many
awk -v good="$good" -v bad="$bad" 'BEGIN {
    for (i = 1000; i < 2500; i++) { file = "many/" i ".xml"; print (i % 3 ? good : bad) >file; close(file) }
}'
expect 1 hedgerow check --format json --jobs 1 shop.hrm many
mv out one.json
lines one.json 1500
expect 1 hedgerow check --format json --jobs 5 shop.hrm many
cmp out one.json || fail "the output depends on --jobs"
{ hedgerow check --format json shop.hrm many 2>err || echo $? >status; } | true
[ "$(cat status)" = 2 ] || fail "a closed pipe was not an error"
has err 'Broken pipe'
if parallel --version 2>/dev/null | grep -q GNU; then
    find many -name '*.xml' | LC_ALL=C sort >list
    HOME=$work PATH="$top_builddir:$PATH" parallel --keep-order --pipe -N 600 \
        hedgerow check --quiet --format json --files-from - shop.hrm <list >out 2>err || true
    cmp out one.json || fail "the parts do not add up to the whole"
fi

# Limits.
repeat() { awk -v text="$1" -v count="$2" 'BEGIN { while (count--) printf "%s", text }'; }
{ echo '<shop xmlns="urn:shop">' && repeat '<item/>' 60 && echo '</shop>'; } >errors.xml
expect 1 hedgerow check shop.hrm errors.xml
lines out 51
has out 'there are more errors'
expect 1 hedgerow check --max-errors 0 shop.hrm errors.xml
lines out 60
repeat '<shop>' 20000 | expect 2 hedgerow check shop.hrm -
has err 'nested deeper than the limit of 10000'

# Entities.
echo '<!ENTITY present "gift">' >own.dtd
echo '<!DOCTYPE shop SYSTEM "own.dtd"><shop xmlns="urn:shop"><item kind="&present;"/></shop>' >own.xml
expect 2 hedgerow check shop.hrm own.xml
has err '--entities'
expect 0 hedgerow check --entities own.dtd shop.hrm own.xml
expect 0 hedgerow check --load-external shop.hrm own.xml

# Threads share libxml2's catalog, which loads its parts as they are needed.
catalog() { echo "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>$1</catalog>"; }
catalog '<delegatePublic publicIdStartString="-//Shop" catalog="inner"/>' >outer
catalog "$(repeat '<system systemId="a" uri="b"/>' 2000)<public publicId='-//Shop//EN' uri='own.dtd'/>" >inner
mkdir listed
for name in a b c d e f g h; do
    sed 's|SYSTEM "own.dtd"|PUBLIC "-//Shop//EN" "absent.dtd"|' own.xml >listed/$name.xml
done
export XML_CATALOG_FILES="$work/outer"
expect 0 hedgerow check --jobs 8 shop.hrm listed
expect 2 hedgerow check --no-catalog shop.hrm listed
