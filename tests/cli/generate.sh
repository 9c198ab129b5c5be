#!/bin/sh
# SPDX-License-Identifier: MIT
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need xmllint

dtd=$top_srcdir/schemas/manual.dtd
expect 0 hedgerow learn --dtd "$dtd" --root manual -o manual.hrm

# Valid for the original validator too, references and all, and covering every rule.
for count in '' --count=3 --count=300; do
    rm -rf valid
    expect 0 hedgerow generate ${count:+"$count"} -o valid manual.hrm
    expect 0 xmllint --noout --dtdvalid "$dtd" valid/*.xml
    expect 0 hedgerow check --coverage manual.hrm valid
    cat out err | grep -q 'coverage: \([0-9]*\) of \1 rules' || fail "rules are left out"
done
set -- valid/*.xml
[ $# = 300 ] || fail "$# documents"
expect 0 hedgerow generate --count 300 -o again manual.hrm
diff -r valid again || fail "the same seed gave other documents"
expect 0 hedgerow generate --count 300 --seed 2 -o again manual.hrm
! diff -r valid again >/dev/null || fail "another seed gave the same documents"

expect 0 hedgerow generate --invalid --count 60 -o invalid manual.hrm
[ "$(grep -c '^invalid/.*\.xml: [a-z-]*: /manual' out)" = 60 ] || fail "not 60 named faults"
for kind in missing-attribute missing-element wrong-order duplicate-value dangling-reference; do
    has out ": $kind: "
done
for file in invalid/*.xml; do
    ! xmllint --noout --dtdvalid "$dtd" "$file" 2>/dev/null || fail "$file is valid"
done

expect 0 hedgerow generate -o shop "$top_srcdir/tests/models/version-1.hrm"
expect 0 hedgerow check "$top_srcdir/tests/models/version-1.hrm" shop
cat shop/*.xml >all
has all '>free<'

echo '<hedgerow-model version="1"><start><element rule="a"/></start><rule id="a" name="a"/>
</hedgerow-model>' >one.hrm
expect 0 hedgerow generate --count 5 -o one one.hrm
has err 'only 1 distinct document'
sed 's|name="a"/>|name="a"><element rule="a"/></rule>|' one.hrm >none.hrm
expect 2 hedgerow generate -o none none.hrm
has err 'no document was found'
expect 2 hedgerow generate one.hrm
expect 2 hedgerow generate --count 0 -o one one.hrm
