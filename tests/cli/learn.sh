#!/bin/sh
# SPDX-License-Identifier: MIT
# hedgerow learn as a command: its results, its options and its complaints.
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
schemas=$top_srcdir/schemas
corpora=$top_srcdir/corpora

# judges MODEL FORMAT: the model is right about each file of the format's corpus.
judges() {
    expect 0 hedgerow check "$1" "$corpora/$2/valid"
    expect 1 hedgerow check --format tap "$1" "$corpora/$2/invalid"
    ! grep -q '^ok' out || fail "$1 accepts an invalid $2"
}

expect 0 hedgerow learn --rng "$schemas/order.rng" --stats stats.json -o order.hrm
[ ! -s out ] || fail "learn wrote to standard output"
has err "Learned 6 rules"
has err "Tested: the teacher agreed on"
for figure in queries rounds states rules seconds teacher_seconds; do has stats.json "\"$figure\": "; done
has stats.json '"rules": 6,'
has stats.json '"samples": {"queries": '
lacks stats.json '"random": {"queries": 0,'
(export HEDGEROW_STRATEGIES=reference=0,branches=0,random=0 &&
    expect 0 hedgerow learn --rng "$schemas/order.rng" --stats fewer.json -o fewer.hrm)
has fewer.json '"new-names": '
lacks fewer.json '"random": '
judges order.hrm order
expect 0 hedgerow rules order.hrm
has out '(element customer { text } & element note { text }?),'
has out '| (attribute kind { "gift" }, element wrap { "paper" | "box" }?)'

expect 0 hedgerow learn --xsd "$schemas/track.xsd" -q -o track.hrm
[ ! -s err ] || fail "--quiet is not"
judges track.hrm track
expect 0 hedgerow learn --dtd "$schemas/manual.dtd" --root manual -o manual.hrm
has err "1 identity constraint"
judges manual.hrm manual

# Without hints, from samples. Neither their order nor the number of workers changes a byte.
set -- "$corpora"/manual/valid/*
expect 0 hedgerow learn --dtd "$schemas/manual.dtd" --no-hints --jobs 1 -o one.hrm "$@"
judges one.hrm manual
for sample in "$@"; do set -- "$sample" "$@"; done
expect 0 hedgerow learn --dtd "$schemas/manual.dtd" --no-hints --jobs 3 -o three.hrm "$@"
cmp one.hrm three.hrm || fail "the model depends on --jobs or on the order of the samples"

# A DTD's roots are those of the samples, or without samples all of its elements.
echo '<para/>' >para.xml
expect 1 hedgerow check one.hrm para.xml
expect 0 hedgerow learn --dtd "$schemas/manual.dtd" -o any.hrm
expect 0 hedgerow check any.hrm para.xml
expect 0 hedgerow learn --dtd "$schemas/manual.dtd" -o sampled.hrm "$corpora/manual/valid"
expect 0 hedgerow diff manual.hrm sampled.hrm

# A model as the teacher answers equivalence queries, and --from stands in for samples.
expect 0 hedgerow learn --model order.hrm -o copy.hrm
has err "Exact: "
expect 0 hedgerow diff order.hrm copy.hrm
sed 's/>paper</>foil</' "$schemas/order.rng" >changed.rng
echo foil >words
expect 0 hedgerow learn --rng changed.rng --no-hints --words words --from order.hrm -o changed.hrm
expect 0 hedgerow rules changed.hrm
has out '"foil"'
lacks out '"paper"'

# A rejected sample is reported, and learning goes on.
echo '<order id="AB-1"/>' >bad.xml
expect 0 hedgerow learn --rng "$schemas/order.rng" -o order2.hrm bad.xml "$corpora/order/valid"
has err "bad.xml: the teacher rejects this sample"
expect 1 hedgerow check order2.hrm bad.xml

# Whenever the budget ends, the model is marked and takes the valid samples.
for budget in 1 30 200 600; do
    expect 3 hedgerow learn --rng "$schemas/order.rng" --no-hints --max-queries $budget -o part.hrm \
        "$corpora/order/valid"
    has err "Incomplete: "
    has part.hrm incomplete
    expect 0 hedgerow check part.hrm "$corpora/order/valid"
done

expect 0 hedgerow learn --command true -o all.hrm para.xml
has err "accepted every document"

# Bad input leaves the old model as it was.
cp order.hrm kept.hrm
refused() {
    cause=$1
    shift
    expect 2 hedgerow learn -o kept.hrm "$@"
    has err "$cause"
    cmp order.hrm kept.hrm || fail "the output was touched"
}
printf '<order>\n<item></order>\n' >broken.xml
mkdir empty
refused absent.xsd --xsd absent.xsd
refused broken.xml:2 --rng broken.xml
refused broken.xml:2 --rng "$schemas/order.rng" broken.xml
refused absent.xml --rng "$schemas/order.rng" absent.xml
refused "no XML file" --rng "$schemas/order.rng" empty
refused no-such-program --command no-such-program para.xml
refused "rejects every sample" --rng "$schemas/order.rng" bad.xml
refused "give a sample" --rng "$schemas/order.rng" --no-hints
refused nothing --rng "$schemas/order.rng" --root nothing
refused "--algorithm is auto or table" --rng "$schemas/order.rng" --algorithm best
refused "go with --algorithm table" --rng "$schemas/order.rng" --trees ranked
expect 2 hedgerow learn --rng "$schemas/order.rng"
has err "-o MODEL"
expect 2 hedgerow learn --rng "$schemas/order.rng" -o absent/order.hrm
has err "absent/order.hrm: cannot write"
