#!/bin/sh
# SPDX-License-Identifier: MIT
# The library gives the same results in a host whose locale writes 0,5.
. "${top_srcdir:?}/tests/cli/lib.sh"
need localedef
printf '%s\n' LC_NUMERIC 'decimal_point ","' 'thousands_sep "."' 'grouping 3' 'END LC_NUMERIC' >comma.txt
localedef -c -i ./comma.txt ./comma >/dev/null 2>&1 || true
[ -f comma/LC_NUMERIC ] || { echo "skipped: localedef makes no locale" && exit 77; }

cat >half.xsd <<'END'
<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="v"><simpleType><restriction base="double">
<minExclusive value="0.1"/></restriction></simpleType></element></schema>
END
mkdir halves
echo '<v>0.5</v>' >halves/a.xml
echo '<v>0.05</v>' >halves/b.xml
expect 0 env LC_ALL=C "$top_builddir/tests/cli/locale_host" half.xsd halves
has out '0.5: valid'
has out '0.5: bad value "0.05"'
sed 's/^0\.5/0,5/' out >wanted
expect 0 env LOCPATH="$work" LC_ALL=comma "$top_builddir/tests/cli/locale_host" half.xsd halves
cmp out wanted || fail "the locale changed a result, or the host did not get its own back"
