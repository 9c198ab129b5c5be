#!/bin/sh
# SPDX-License-Identifier: MIT
# hedgerow rules and hedgerow export, with xmllint as the judge.
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint
models=$top_srcdir/tests/models
shop=$models/version-1.hrm

# judge FORMAT SCHEMA DOCUMENT
judge() {
    case $1 in
    rng) xmllint --noout --nonet --relaxng "$2" "$3" ;;
    xsd) xmllint --noout --nonet --schema "$2" "$3" ;;
    dtd) xmllint --noout --nonet --dtdvalid "$2" "$3" ;;
    esac >out 2>err
}

# The rules say what the model does, in few words.
expect 0 hedgerow rules "$shop"
has out '(attribute kind { "book" }, element name { text }) | (attribute kind { "gift" }, price?)'
has out '# Unique in the document: @id; referred to by item/@like.'
has out 'item+,  # 1 to 3'
has out 'passed 5000 fresh tests'
[ ! -s err ] || fail "rules warned"
mv out rules
sed 's/$/\r/; 1s/UTF-8/UTF-16/' "$shop" | iconv -f UTF-8 -t UTF-16 >saved-elsewhere.hrm
expect 0 hedgerow rules saved-elsewhere.hrm
cmp out rules || fail "another encoding gave other rules"

# They have the schema's names and words, and say what they leave out.
expect 0 hedgerow rules "$models/version-2.hrm"
for part in '## One farm.' 'element number { Count }*  # at most 2; default "1"' 'Weight = xsd:int' \
    'element pet { Animal.types }  # may be nil; weakly tested' '# Narrowed by F-1.' \
    '# Caveat at /farm/gate: two widths are compared.' '# - int: white space around the value is refused' \
    '# - F-2: sum(weight) < 9'; do
    has out "$part"
done
expect 0 hedgerow rules "$models/version-2.hrm" barn
has out 'stall = element stall {'
has out 'Count = xsd:decimal'
lacks out 'element farm'
expect 2 hedgerow rules "$models/version-2.hrm" shed
has err "no element, type or definition called 'shed'"

# What every element has is said once, and a class is named after what its uses share.
cat >log.hrm <<'HRM'
<hedgerow-model version="2">
  <start><element rule="log"/></start>
  <rule id="log" name="log"><use group="g"/><element rule="a"/><element rule="b"/><element rule="c"/></rule>
  <rule id="a" name="startDate"><use group="g"/><data value="day"/></rule>
  <rule id="b" name="endDate"><use group="g"/><data value="day"/></rule>
  <rule id="c" name="size"><use group="g"/><data value="number"/></rule>
  <group id="g"><attribute name="note" value="any" occurs="?"/></group>
  <value id="any"><form type="string" space="keep"/></value>
  <value id="day"><form type="string" space="keep" pattern="[0-9]{2}/[0-9]{2}/[0-9]{4}"/></value>
  <value id="number"><form type="integer" space="collapse" total-digits="24"/></value>
</hedgerow-model>
HRM
sed 's|<start>|<origin algorithm="auto" claim="tested" seed="1" queries="9" tests="9"/>&|' log.hrm >learned.hrm
expect 0 hedgerow rules learned.hrm
for part in '# Each named element may have @note.' 'element endDate { Date.value }' \
    '# Numbers have at most 24 digits.' 'element size { xsd:integer }'; do
    has out "$part"
done
lacks out 'attribute note'
expect 0 hedgerow rules log.hrm
has out 'totalDigits = "24"'

# Each widening is named in a warning and a comment, and --exact writes nothing.
expect 0 hedgerow export -o shop.xsd "$shop"
has err 'warning: item: what depends on the attribute kind is not checked'
has shop.xsd '<!-- Inexact: what depends on the attribute kind is not checked. -->'
has shop.xsd 'schemaLocation="shop-xml.xsd"'
has shop.xsd '<xs:keyref'
echo old >kept.xsd
expect 2 hedgerow export --format xsd --exact -o kept.xsd "$shop"
has err 'cannot express the model exactly'
[ "$(cat kept*.xsd)" = old ] || fail "--exact wrote something"
expect 0 hedgerow export --format rng --exact -o shop.rng "$shop"
lacks err warning

expect 2 hedgerow export --format xsd "$shop"
has err 'needs a file name'
expect 2 hedgerow export --format pdf "$shop"
has err 'the formats are rng, rnc'
expect 2 hedgerow export --format dot --rule name "$shop"
has err 'shop.name and item.name'
cp "$shop" own.hrm
expect 2 hedgerow export --format rng -o own.hrm own.hrm
cmp "$shop" own.hrm || fail "the model was replaced"

# Names and values stay text.
sed 's/\\x{41}/A/' "$models/hostile.xml" >near.xml
expect 0 hedgerow check "$models/hostile.hrm" "$models/hostile.xml"
for format in rng xsd dtd; do
    expect 0 hedgerow export -o "a b.$format" "$models/hostile.hrm"
    judge "$format" "a%20b.$format" "$models/hostile.xml" || fail "$format rejects hostile.xml"
    [ "$format" = dtd ] || ! judge "$format" "a%20b.$format" near.xml || fail "$format accepts near.xml"
done
expect 0 hedgerow export --format html "$models/hostile.hrm"
has out '&lt;/script&gt;&lt;b&gt;&amp;amp;'
lacks out '</script><b>'
lacks out '</pre><b>'

expect 0 hedgerow export --format html "$shop"
for part in 'id="item"' 'One of' '<h4>Example' '5000 fresh tests' '<i>1 to 3</i>' 'refers to @id'; do
    has out "$part"
done
expect 0 hedgerow export --format html "$models/version-2.hrm"
for part in 'Who keeps which animals.' '>weakly tested</a>' 'white space around the value is refused' \
    'sum(weight) &lt; 9' 'Evidence</a> lists 2 caveats, 1 rule that is not well tested, 1 assertion'; do
    has out "$part"
done

# The example of a root has the optional parts, and is a valid document.
expect 0 hedgerow learn --xsd "$top_srcdir/schemas/survey.xsd" -o survey.hrm
expect 0 hedgerow export -o survey.html survey.hrm
sed -n '/<pre class=example>/,/<.pre>/{p;/<.pre>/q;}' survey.html |
    sed 's/<[^>]*>//g; s/&lt;/</g; s/&amp;/\&/g' >example.xml
has example.xml '<work xsi:type="Trimming"'
judge xsd "$top_srcdir/schemas/survey.xsd" example.xml || fail "the page's example is invalid"

# A strict wildcard stays one, though libxml2 admits only the declared elements.
echo '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="b" type="boolean"/><element name="a">
    <complexType><sequence><any/></sequence></complexType></element></schema>' >strict.xsd
expect 0 hedgerow learn --xsd strict.xsd -o strict.hrm
expect 0 hedgerow export --format xsd strict.hrm
has out '<xs:any namespace="##any"/>'

# Without a reference, Base64 as libxml2 reads it is a pattern in the model, but not in an export.
echo '<element name="scan" xmlns="http://relaxng.org/ns/structure/1.0"><data type="base64Binary"
    datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"/></element>' >scan.rng
echo '<scan>QUJD</scan>' >scan.xml
expect 0 hedgerow learn --no-hints --rng scan.rng -o scan.hrm scan.xml
has scan.hrm 'pattern='
expect 0 hedgerow export --format rnc scan.hrm
has out 'xsd:base64Binary'
has err 'narrower than the model, which skips other characters in Base64'

# A prefix that a DTD leaves unbound stays out of the paths of keys.
cat >unbound.dtd <<'DTD'
<!ELEMENT doc (p:item*)> <!ATTLIST doc id ID #IMPLIED xmlns:p CDATA #IMPLIED>
<!ELEMENT p:item EMPTY> <!ATTLIST p:item id ID #REQUIRED p:to IDREF #IMPLIED>
DTD
echo '<doc/>' >doc.xml
expect 0 hedgerow learn --dtd unbound.dtd --root doc -o unbound.hrm
expect 0 hedgerow export -o unbound.xsd unbound.hrm
judge xsd unbound.xsd doc.xml || fail "unbound.xsd does not compile"

expect 0 hedgerow check "$models/instance.hrm" "$models/instance.xml"
for format in rng xsd; do
    expect 0 hedgerow export -o "plan.$format" "$models/instance.hrm"
    judge "$format" "plan.$format" "$models/instance.xml" || fail "$format rejects instance.xml"
    for fault in 's/ i:nil="true"//' 's/p:circle/p:square/' 's/>3</>0</'; do
        sed "$fault" "$models/instance.xml" >near.xml
        ! judge "$format" "plan.$format" near.xml || fail "$format accepts $fault"
    done
done
expect 2 hedgerow export --exact -o plan.xsd "$models/instance.hrm"
has err 'size: xsi:nil may be true, false or absent'
sed 's/id="b"/id="a"/' "$models/instance.xml" >near.xml
! judge xsd plan.xsd near.xml || fail "xsd accepts a repeated id"

# Learned models: each export accepts the valid corpus. In the format that it was learned from, it
# also rejects the invalid corpus, and learning from it gives an equal model.
for example in order.rng:order track.xsd:track manual.dtd:manual; do
    schema=${example%:*} name=${example#*:}
    own=${schema#*.}
    expect 0 hedgerow learn "--$own" "$top_srcdir/schemas/$schema" --root "$name" -o "$name.hrm"
    judge rng "$top_srcdir/schemas/hedgerow-model.rng" "$name.hrm" || fail "$name.hrm breaks its schema"
    for format in rng xsd "$own"; do
        expect 0 hedgerow export -o "$name.$format" "$name.hrm"
        for document in "$top_srcdir/corpora/$name/valid"/*.xml; do
            judge "$format" "$name.$format" "$document" || fail "$name.$format rejects $document"
        done
    done
    for document in "$top_srcdir/corpora/$name/invalid"/*.xml; do
        ! judge "$own" "$name.$own" "$document" || fail "$name.$own accepts $document"
    done
    expect 0 hedgerow learn "--$own" "$name.$own" --root "$name" -o again.hrm
    expect 0 hedgerow diff "$name.hrm" again.hrm
done
for model in "$models"/*.hrm; do
    judge rng "$top_srcdir/schemas/hedgerow-model.rng" "$model" || fail "$model breaks its schema"
done

# A schema's identity constraints are keys, to the figures and to an export that has none.
expect 0 hedgerow learn --xsd "$top_srcdir/schemas/survey.xsd" --stats stats.json -o survey.hrm
has stats.json '"keys": 2,'
expect 0 hedgerow export --format timbuk survey.hrm
has err 'keys are left out'
