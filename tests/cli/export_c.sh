#!/bin/sh
# SPDX-License-Identifier: MIT
# An exported C validator compiles cleanly, says what check says, and keeps to its prefix.
. "${top_srcdir:?}/tests/cli/lib.sh"
need pkg-config nm
includes=$(pkg-config --cflags libxml-2.0 libpcre2-8)
libraries=$(pkg-config --libs libxml-2.0 libpcre2-8)
compile() {
    # shellcheck disable=SC2086 # these are lists of words
    ${CC:-cc} -Wall -Wextra -Werror $includes "$@" || fail "cannot compile: $*"
}

cp "$top_srcdir/tests/models/shop.hrm" "$top_srcdir/tests/models/version-1.hrm" .
expect 0 hedgerow export --format c --prefix shop -o shop.c shop.hrm
expect 0 hedgerow export --format c --prefix other_ -o other.c version-1.hrm
expect 2 hedgerow export --format c --prefix 'a*/b' -o never.c shop.hrm
has err 'must be a letter'
compile -DHEDGEROW_MAIN -c shop.c
compile -std=c11 -c other.c
if command -v clang >/dev/null; then CC=clang compile -DHEDGEROW_MAIN -fsyntax-only shop.c; fi
nm -g other.o | awk 'NF == 3 && $3 !~ /^_?other_/' >out
[ ! -s out ] || fail "a name lacks the prefix"

# Linking in the second validator shows that the two do not clash.
# shellcheck disable=SC2086
compile -o shop shop.o other.o $libraries
shop() { echo "<shop xmlns='urn:shop'>$2</shop>" >"$1.xml"; }
shop good '<address><city/><größe>*/ "é1\??/ %s]]&gt;</größe><street/><code>AB-1</code></address>'
shop values '<address><größe>*/</größe><citty/><code>AB</code></address><rule> </rule>'
shop keys '<item kind="gift" id="a"/><item kind="book" id="a" like="b"/>'
shop broken '<item>'
expect 0 ./shop good.xml
expect 0 ./shop - <good.xml
expect 1 hedgerow check shop.hrm ./*.xml
mv out wanted
expect 1 ./shop ./*.xml
cmp out wanted || fail "the validator and check differ"
expect 2 ./shop good.xml absent.xml keys.xml
has err 'absent.xml: error: cannot open'
has out 'duplicate value'
expect 2 ./shop
shop whole '<include xmlns="http://www.w3.org/2001/XInclude" href="part"/>'
echo '<item xmlns="urn:shop"/>' >part
expect 1 ./shop --xinclude whole.xml
has out 'part:1:1: error: <item> is missing attribute'

cat >user.c <<'END'
#define HEDGEROW_INTERFACE
#include "other.c"

#include <stdio.h>
#include <string.h>

static void print(void *out, const char *path, unsigned long line, unsigned long column,
                  const char *message)
{
    fprintf(out, "%s:%lu:%lu: error: %s\n", path, line, column, message);
}

int main(int argc, char **argv)
{
    other_validator *validator = other_validator_new(NULL);
    for (int i = 1; i < argc; i++)
        other_validate_file(validator, argv[i], print, stdout);
    other_validator_free(validator);
    const char *text = "<shop xmlns='urn:example:shop'><name>AB-1</name><item kind='gift'/></shop>";
    return other_validate_memory(NULL, "text", text, strlen(text), NULL, NULL) != other_VALID ||
           other_validate_memory(NULL, "text", text, 9, NULL, NULL) != other_INVALID;
}
END
# shellcheck disable=SC2086
compile -o user user.c other.o $libraries
cat >facets.xml <<'END'
<shop xmlns="urn:example:shop" tags="a b c d"><name>XX-0</name>
<item kind="gift"><price xmlns="">0</price></item><item kind="gift"><price xmlns="">1.234</price></item>
<item kind="gift"><price xmlns="">free</price></item>
<a xmlns="urn:x" xmlns:o="urn:example:old" o:b="" c=""/><legacy xmlns="urn:example:old"/></shop>
END
expect 1 hedgerow check version-1.hrm facets.xml
mv out wanted
[ "$(wc -l <wanted)" -eq 6 ] || fail "check found other errors: $(cat wanted)"
expect 0 ./user facets.xml
cmp out wanted || fail "the library and check differ"

# Types, QNames and keys by path are enforced too.
cp "$top_srcdir/tests/models/version-2.hrm" .
expect 0 hedgerow export --format c -o farm.c version-2.hrm
# shellcheck disable=SC2086
compile -DHEDGEROW_MAIN -o farm farm.c $libraries
cat >farm.xml <<'END'
<farm xmlns="urn:example:farm" xmlns:i="http://www.w3.org/2001/XMLSchema-instance" breed="u:a" season="AUTUMN">
<barn><stall row="1.0"><number>01</number></stall><stall><number/></stall></barn>
<visit row="1" number="2"/><flock/><flock tag="a"/><pet i:type="Sheep" tag="a"/></farm>
END
expect 1 hedgerow check version-2.hrm farm.xml
mv out wanted
[ "$(wc -l <wanted)" -eq 5 ] || fail "check found other errors: $(cat wanted)"
expect 1 ./farm farm.xml
cmp out wanted || fail "the validator and check differ on format 2"
