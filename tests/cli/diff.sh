#!/bin/sh
# SPDX-License-Identifier: MIT
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"

# witnesses DIR A B: each file is accepted by the model that its name says, and by that one only.
witnesses() {
    for file in "$1"/*.xml; do
        case $file in */only-a-*) yes=$2 no=$3 ;; *) yes=$3 no=$2 ;; esac
        expect 0 hedgerow check "$yes" "$file"
        expect 1 hedgerow check "$no" "$file"
    done
}

cat >old.dtd <<'EOF'
<!ELEMENT list (title, item*)>
<!ATTLIST list xmlns:x CDATA #FIXED "urn:x" x:tag CDATA #IMPLIED xml:space (preserve) #IMPLIED>
<!ELEMENT title (#PCDATA)>
<!ELEMENT item EMPTY>
<!ATTLIST item kind (a|b) #IMPLIED>
EOF
sed 's/(title, /(title?, /' old.dtd >wider.dtd
sed 's/(a|b)/(a|c)/' wider.dtd >other.dtd
for name in old wider other; do
    expect 0 hedgerow learn --dtd $name.dtd --root list -o $name.hrm
done

expect 0 hedgerow diff old.hrm old.hrm
has out 'equal: '
expect 1 hedgerow diff old.hrm wider.hrm
has out '<list>: <title> is now optional'
has out 'within: wider.hrm accepts all that old.hrm does, and more'
expect 0 hedgerow diff --compatible old.hrm wider.hrm
expect 1 hedgerow diff --compatible wider.hrm old.hrm
has out 'old.hrm is not backward-compatible with wider.hrm'

expect 1 hedgerow diff --witnesses 'new folder/w' old.hrm other.hrm
has out '<item>: attribute kind: "b" was removed'
has out 'neither: '
[ "$(grep -c '^  <' out)" = 3 ] || fail "not three differences"
witnesses 'new folder/w' old.hrm other.hrm
expect 1 hedgerow diff --witnesses 'new folder/w' old.hrm wider.hrm
has err '2 XML files that this run did not write'

# A model of literal names against one with namespaces, learned from its export.
sed 's/(preserve)/CDATA/; s/(a|b)/CDATA/' old.dtd >plain.dtd
expect 0 hedgerow learn --dtd plain.dtd --root list -o plain.hrm
expect 0 hedgerow export --format rng --exact -o plain.rng plain.hrm
expect 0 hedgerow learn --rng plain.rng -o again.hrm
expect 0 hedgerow diff plain.hrm again.hrm
has out 'markup was left aside'
expect 0 hedgerow diff plain.dtd plain.rng
has out 'plain.dtd names no root'
expect 1 hedgerow diff --markup plain.hrm again.hrm
has out '<item>: may now have a comment'
sed 's/x:tag/x:label/' plain.dtd >renamed.dtd
expect 0 hedgerow learn --dtd renamed.dtd --root list -o renamed.hrm
expect 1 hedgerow diff --witnesses mixed renamed.hrm again.hrm
has out 'attribute x:label was renamed to attribute x:tag'
witnesses mixed renamed.hrm again.hrm

# A model as the teacher gives the same language back, keys, wildcards and all.
expect 0 hedgerow learn --xsd "$top_srcdir/schemas/track.xsd" -o track.hrm
expect 0 hedgerow learn --model track.hrm -o copy.hrm
expect 0 hedgerow diff --markup track.hrm copy.hrm

# Timbuk files, one of them nondeterministic: an even number of f, and a multiple of 2 or of 4.
automaton() { printf 'Ops a:0 f:1\nAutomaton A\nStates %s\nFinal States %s\nTransitions\n%b' "$@"; }
automaton 'p q' p 'a -> p\nf(p) -> q\nf(q) -> p\n' >even.tb
four='a -> r\nf(r) -> s\nf(s) -> t\nf(t) -> u\nf(u) -> r\n'
automaton 'r s t u' r "$four" >four.tb
automaton 'p q r s t u' 'p r' "a -> p\nf(p) -> q\nf(q) -> p\n$four" >both.tb
expect 0 hedgerow diff even.tb both.tb
expect 1 hedgerow diff --witnesses terms even.tb four.tb
has terms/only-a-001.xml '<f><f><a/></f></f>'

expect 2 hedgerow diff old.hrm
expect 2 hedgerow diff old.hrm missing.hrm
has err missing.hrm
expect 2 hedgerow diff --witnesses old.dtd old.hrm wider.hrm
has err old.dtd
cp old.dtd piped.dtd
expect 2 hedgerow diff - old.dtd <piped.dtd
has err 'a schema cannot come from a pipe'
echo 'start = element list { empty }' >compact
expect 2 hedgerow diff compact old.dtd
has err 'must be named *.rnc'
