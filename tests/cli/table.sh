#!/bin/sh
# SPDX-License-Identifier: MIT
# learn --algorithm table with Timbuk, model, schema and command teachers, and export to Timbuk.
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"

table() { hedgerow learn --algorithm table --stats stats "$@"; }
figure() { sed -n "s/.*\"$1\": *\([0-9]*\).*/\1/p" stats; }
# has_rule TEXT: the rules in out have the text, wherever their lines break.
has_rule() {
    tr -d '\n' <out | tr -s ' ' >flat
    has flat "$1"
}
has_states() { [ "$(figure states)" = "$1" ] || fail "$(figure states) states, not $1"; }
# judges STATUS MODEL DOCUMENT...
judges() {
    verdict=$1 model=$2
    shift 2
    rm -rf documents
    mkdir documents
    count=0
    for document in "$@"; do
        count=$((count + 1))
        printf '%s' "$document" >documents/$count.xml
    done
    expect "$verdict" hedgerow check --format tap "$model" documents
    [ "$(grep -c '^not ok' out)" = $((verdict * count)) ] || fail "$model misjudges one of: $*"
}

# A nondeterministic file. Its minimal automaton has even, odd, list, odd list and a dead state.
lists=$top_srcdir/tests/fuzz/timbuk/lists.timbuk
for variant in frugal paper; do
    expect 0 table --model "$lists" --variant $variant --trace -o lists.hrm
    has_states 5
    has err 'not closed: new row'
    has err 'counterexample: cons(next(zero),nil) has output 1, not 0'
    has err 'hypothesis 1: 1 state'
    has lists.hrm 'claim="exact"'
done
judges 0 lists.hrm '<cons><next><zero/></next> <nil/></cons>'
judges 1 lists.hrm '<cons><zero/><nil/></cons>' '<cons><nil/></cons>'
expect 0 hedgerow export --format timbuk --exact -o again.timbuk lists.hrm
for symbol in zero:0 next:1 nil:0 cons:2; do has again.timbuk " $symbol"; done
expect 0 table --model again.timbuk -o again.hrm
has_states 5
expect 0 hedgerow diff lists.hrm again.hrm
expect 3 table --model "$lists" --max-queries 20 -o cut.hrm
has cut.hrm 'claim="incomplete"'
expect 2 table --model "$lists" --trees unordered -o none.hrm
has err 'the teacher tells them apart'

# The dead state counts only if there is one, and an unused symbol makes one.
parity='Automaton A States e o Final States e Transitions z -> e s(e) -> o s(o) -> e'
echo "Ops z:0 s:1 $parity" >parity.timbuk
expect 0 table --model parity.timbuk -o parity.hrm
has_states 2
expect 0 table --model parity.timbuk --root s -o parity.hrm
judges 1 parity.hrm '<z/>'
judges 0 parity.hrm '<s><s><z/></s></s>'
echo "Ops z:0 s:1 u:2 $parity" >parity.timbuk
expect 0 table --model parity.timbuk -o parity.hrm
has_states 3
echo 'Ops a:0 Automaton A States q Final States Transitions a -> q' >empty.timbuk
expect 0 table --model empty.timbuk -o empty.hrm
has_states 1
printf 'Ops a:0\nAutomaton A\nStates q\nFinal States q\nTransitions\na(q -> q\n' >bad.timbuk
expect 2 table --model bad.timbuk -o none.hrm
has err 'bad.timbuk:6:5: expected "," or ")"'

# The example program's automaton has the five remainders as its states.
expect 0 "$top_builddir/examples/tree_language"
mv out sums.timbuk
expect 0 table --model sums.timbuk -o sums.hrm
has_states 5
two='<plus><one/><one/></plus>'
judges 0 sums.hrm "<plus><one/><times>$two$two</times></plus>"
judges 1 sums.hrm "<times>$two$two</times>"

# Ranked trees carry order, attributes, text, mixed content, markup and identity.
cat >memo.dtd <<'END'
<!ELEMENT memo (to+, rule?, body)>
<!ATTLIST memo kind (note|order) #REQUIRED lang CDATA #IMPLIED>
<!ELEMENT to (#PCDATA)>
<!ATTLIST to id ID #IMPLIED>
<!ELEMENT rule EMPTY>
<!ELEMENT body (#PCDATA|em)*>
<!ELEMENT em (#PCDATA)>
END
judges_memos() {
    judges 0 "$1" '<memo kind="note"><to/><body/></memo>' \
        '<memo lang="" kind="order"> <to id="a">x</to><to id="b"/><rule/><body>a<em>b</em>c</body></memo>'
    judges 1 "$1" '<memo><to/><body/></memo>' '<memo kind="x"><to/><body/></memo>' \
        '<memo kind="note"><body/><to/></memo>' '<memo kind="note"><to/>x<body/></memo>' \
        '<memo kind="note"><to/><rule> </rule><body/></memo>' '<to/>' \
        '<memo kind="note"><to id="a"/><to id="a"/><body/></memo>'
}
expect 0 table --dtd memo.dtd --root memo -o memo.hrm
judges_memos memo.hrm
expect 0 hedgerow rules memo.hrm
has_rule 'element to { attribute id { xsd:ID }?, text }+, element rule { empty }?, body'
expect 0 table --dtd memo.dtd --root memo --jobs 1 -o same.hrm
cmp memo.hrm same.hrm || fail 'the number of workers changed the model'
expect 0 table --dtd memo.dtd --root memo --variant paper -o paper.hrm
expect 0 hedgerow diff memo.hrm paper.hrm
expect 0 table --model memo.hrm -o exact.hrm
has exact.hrm 'claim="exact"'
judges_memos exact.hrm
expect 2 table --dtd memo.dtd --root memo --trees unordered -o none.hrm
has err 'accepted: <memo kind="'
has err 'rejected: <memo kind="'
[ ! -e none.hrm ] || fail 'a refusal wrote a model'

# A model without fixed arities exports with a symbol that adds one child.
expect 2 hedgerow export --format timbuk --exact -o memo.timbuk memo.hrm
expect 0 hedgerow export --format timbuk -o memo.timbuk memo.hrm
has err 'attributes are left out'
lacks memo.timbuk '#'
sed 's/@/add/' memo.timbuk >add.timbuk
expect 0 table --model add.timbuk -o add.hrm
judges 0 add.hrm '<add><add><memo/><to/></add><add><body/><em/></add></add>'
judges 1 add.hrm '<add><add><memo/><body/></add><to/></add>' '<add><memo/><to/></add>'

# Both encodings let a value decide the children, and give one name several rules.
cat >box.rng <<'END'
<element name="box" xmlns="http://relaxng.org/ns/structure/1.0" ns="urn:box"
         datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
  <choice>
    <group>
      <attribute name="kind"><value>numbers</value></attribute>
      <oneOrMore><element name="item">
        <data type="integer"><param name="minInclusive">1</param><param name="maxInclusive">9</param></data>
      </element></oneOrMore>
    </group>
    <group>
      <attribute name="kind"><value>other</value></attribute>
      <interleave>
        <zeroOrMore><element name="item"><optional><attribute name="note"/></optional></element></zeroOrMore>
        <zeroOrMore><element name="lid"><text/></element></zeroOrMore>
      </interleave>
    </group>
  </choice>
</element>
END
box='<box xmlns="urn:box" kind='
for trees in ranked unordered; do
    expect 0 table --rng box.rng --trees $trees -o $trees.hrm
    judges 0 $trees.hrm "$box'numbers'><item>1</item><item>9</item></box>" \
        "$box'other'><lid>x</lid><item note=''/><lid/></box>"
    judges 1 $trees.hrm "$box'numbers'><item>10</item></box>" "$box'numbers'/>" \
        "$box'other'><item>1</item></box>" "$box'numbers'><item>1</item><lid/></box>"
done
expect 0 hedgerow diff ranked.hrm unordered.hrm
expect 0 table --model ranked.hrm --no-hints --trees unordered -o exact.hrm
has exact.hrm 'claim="exact"'

# Where two classes overlap, what only one of them has becomes a class too.
cat >count.rng <<'END'
<element name="n" xmlns="http://relaxng.org/ns/structure/1.0"
         datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">
  <choice>
    <attribute name="k"><data type="integer"/></attribute>
    <group>
      <attribute name="k"><data type="positiveInteger"/></attribute>
      <optional><element name="more"><empty/></element></optional>
    </group>
  </choice>
</element>
END
expect 0 table --rng count.rng -o count.hrm
judges 0 count.hrm '<n k="-4711"/>' '<n k="0"/>' '<n k="4711"/>' '<n k="4711"><more/></n>'
judges 1 count.hrm '<n k="-4711"><more/></n>' '<n k="0"><more/></n>' '<n k="x"/>'

# A few children in any order are an interleave again, but thirty are too many.
write_all() {
    children=$(seq "$1" | sed 's|.*|<xs:element name="e&" minOccurs="0"><xs:complexType/></xs:element>|')
    cat >all.xsd <<END
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
<xs:element name="r"><xs:complexType><xs:all>$children</xs:all></xs:complexType></xs:element>
</xs:schema>
END
}
write_all 4
expect 0 table --xsd all.xsd -o all.hrm
expect 0 hedgerow rules all.hrm
has_rule 'element e1 { empty }? & element e2 { empty }? & element e3 { empty }? & element e4 { empty }?'
write_all 30
expect 2 table --xsd all.xsd -o none.hrm
has err 'would outgrow its limit'
has err 'use the default learner'

# A command, from one sample: it wants a list with a b somewhere, and does not mind what else.
# The budget ends during the tests, and leaves the hypothesis.
echo '<list><a/><b/></list>' >sample.xml
expect 3 table --command "grep -Eq '<list>(<[ab]/>)*<b/>(<[ab]/>)*</list>$' {}" --root list \
    --trees unordered --max-queries 150 -o list.hrm sample.xml
judges 0 list.hrm '<list><b/></list>' '<list><b/><a/><b/><a/></list>'
judges 1 list.hrm '<list><a/></list>' '<list/>' '<list><b><a/></b></list>'
