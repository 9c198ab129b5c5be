#!/bin/sh
# SPDX-License-Identifier: MIT
# Each fault is named once, by its real cause and in the right place.
. "${top_srcdir:?}/tests/cli/lib.sh"

# says CONTENT [PART...]: a shop with that content has one error for each PART, and no other.
count=0
says() {
    count=$((count + 1))
    name=$(printf 'case%03d.xml' $count)
    printf '<shop xmlns="urn:shop">\n%b\n</shop>\n' "$1" >"$name"
    shift
    for part in "$@"; do printf '%s\t%s\n' "$name" "$part" >>wanted; done
}
lines='<lines><quantity>1</quantity><quantity>2</quantity></lines>'

# Children in any order.
says '<address><city/><note/><street/><note/></address>'
says '<address><street/>\n  <citty/></address>' \
    ':3:3: error: <citty> is not allowed in <address> (did you mean <city>?); expected <city>, <code>, <note> or <größe>'
says '<address>\n<street/>\n</address>' ':2:1: error: <address> is missing <city>; it ends on line 4'
says '<address/>' 'is missing <street> and <city>'
says '<address><city/><street/>\n<city/></address>' ':3:1: error: <city> appears too often in <address>'
says '<pair><city/><street/>\n<city/></pair>' 'too often in <pair> (the last allowed is on line 2)'
says '<address><city/><phone><x/></phone><street/></address>' '<phone> is not allowed in <address>'
says '<address><city/><street/>\n\n  loose words\n</address>' ':4:3: error: text "loose words" is not'
says '<address><city/><phone/></address>' 'it may stand for <street>, which is missing'
says '<address><phone/></address>' '<phone> is not allowed' 'is missing <street> and <city>'
says '<address><city/><street/><city><a/>b</city></address>' '<city> appears too often'
says '<address><city><a/><b/></city><street/></address>' '<a> is not allowed in <city>'

# Namespaces: descendants that inherit a wrong one are still checked.
says '<address><city xmlns=""/><street/></address>' \
    '<city> in <address> is in the wrong namespace: found no namespace, expected namespace "urn:shop"'
says '<address xmlns="urn:shops"><city/><street/><code>1</code></address>' \
    'wrong namespace: found namespace "urn:shops"' 'bad value "1" for <code>; expected text matching [A-Z]'
says '<item kind="gift" lang="en"/>' 'attribute "lang" of <item> is in the wrong namespace'
says '<address><city/><street/><p:phone xmlns:p="urn:phones"/></address>' '<p:phone> is not allowed'

# Sequences and choices.
says "<order>$lines<cash/></order>" '<order> is missing <customer> before <lines>'
says "<order><note/>\n<customer/>$lines<cash/></order>" \
    ':2:8: error: <note> is out of order in <order>; expected <customer> (line 3) before it'
says "<order><cash/><customer/>$lines</order>" '<cash> is out of order in <order>'
says "<order><customer/>$lines\n<note/><cash/></order>" 'it must come before <lines> (line 2)'
says "<order><customer/>$lines<cash/><card/></order>" '<card> is not allowed in <order> with <cash>'
says "<order><customer/>$lines</order>" '<order> is missing <cash> or <card>'
says '<order/>' '<order> is missing <customer> and <lines>'
says '<order><customer/><quantity>1</quantity><cash/></order>' '(it belongs inside <lines>)'
says '<order><customer/><lines><quantity>1</quantity></lines><cash/></order>' 'another <quantity>'
says '<order><customer/><lines>12</lines><cash/></order>' 'text "12" is not allowed in <lines>'

# Values.
says '<order><customer/><lines><quantity>100</quantity><quantity> 2</quantity><quantity/>
<quantity>4</quantity></lines><cash/></order>' \
    'bad value "100" for <quantity>; expected an integer from 1 to 99' \
    'only the white space around it is wrong' 'bad value ""' ':3:1: error: <quantity> appears too often'
says '<order><customer/><lines><quantity>1<b/>2</quantity><quantity>2</quantity></lines><cash/></order>' \
    '<b> is not allowed in <quantity>'

# Attributes, and what they decide.
says '<item/>' '<item> is missing attribute "kind"'
says '<item kind="book"/>' 'missing attribute "isbn", which it needs with kind="book"'
says '<item id="a"\n      kind="gfit"\n><note/></item>' \
    ':3:7: error: bad value "gfit" for attribute "kind" of <item> (did you mean "gift"?); expected "book" or "gift"'
says '<item knid="gift"/>' '(did you mean "kind"?)'
says '<item kind="gift" colour="red"/>' 'is not allowed on <item>; expected "id", "like" or "xml:lang"'
says '<item kind="gift" isbn="x"/>' '"isbn" is not allowed on <item> with kind="gift"'
says '<item isbn="x" kind="gift"><note/></item>' '"kind" of <item> with isbn="x"; expected "book"'
says '<item kind="book" isbn="x"><note/></item>' '<note> is not allowed in <item> with kind="book"'
says '<disk kind="book"><source dev="x"/></disk>' 'on <source> when <disk> has kind="book"; expected "file"'
says '<pair><city/><street/><cash/></pair>' 'without attribute "paid"'
says '<pair paid="x"><city/><street/></pair>' 'is missing <cash>, which it needs with paid="x"'

# Keys. A value inside a faulty element still counts, and a bad reference is not looked up.
says '<item kind="gift" id="a"/>\n<item kind="gift" id="a" like="b"/>' \
    ':3:1: error: duplicate value "a" for attribute "id" of <item>, first used on line 2' \
    'refers to "b", which is not defined'
says '<box><item id="b"/></box><item kind="gift" like="b"/>' '<box> is not allowed in <shop>'
says '<item kind="gift" like="1 2"/>' 'bad value "1 2"'

# Markup, and text that must not reach a terminal as it is.
says '<rule> </rule><rule><!--c--></rule>' 'white space is not allowed' 'a comment is not allowed'
says '<rule>a&#10;&#x9b;</rule>' 'text "a\n\u009b" is not allowed in <rule>'

# A missing end tag is the cause, not the elements that then seem misplaced.
says '<address><city>\n<street/></address>' 'found </address>, but <city> from line 2 is still open'

expect 1 hedgerow check -q "$top_srcdir/tests/models/shop.hrm" case*.xml
paste wanted out | awk -F '\t' '
    $1 == "" || index($3, $1 ":") != 1 || !index($3, $2) { print "wanted " $1 " " $2 "\ngot " $3; exit 1 }
' >err || fail "a message is wrong"

# An error quotes the assertion behind it, and what is not enforced is said.
farm=$top_srcdir/tests/models/version-2.hrm
echo '<flock xmlns="urn:example:farm" colour="red"/>' >flock.xml
expect 1 hedgerow check --root flock "$farm" flock.xml
has out '<flock> is missing attribute "tag"; see assertion F-1: '
[ "$(grep -c 'see assertion' out)" = 1 ] || fail "an assertion is blamed for what the grammar refuses"
has err 'the model enforces 1 of 2 assertions'
expect 1 hedgerow check --root flock --format json "$farm" flock.xml
has out '"assertions":"F-1"'
expect 0 hedgerow check --assertions "$farm"
has out 'not enforced (beyond a tree automaton: it adds numbers): F-2: sum(weight) < 9'
lacks out F-1
