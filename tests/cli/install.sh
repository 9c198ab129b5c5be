#!/bin/sh
# SPDX-License-Identifier: MIT
# An installed Hedgerow, moved away from its prefix: the program, the library, the examples of
# docs/library.md, and the Autotools example project through to its distcheck.
. "${top_srcdir:?}/tests/cli/lib.sh"
need autoreconf make pkg-config nm
unset HEDGEROW_PLUGIN_PATH MAKEFLAGS MFLAGS MAKELEVEL DESTDIR TESTS TEST_LOGS TEST_SUITE_LOG \
    DISTCHECK_CONFIGURE_FLAGS

prefix=$work/prefix
expect 0 make -C "$top_builddir" install-exec install-data DESTDIR="$work/stage"
mv "$work/stage$(sed -n 's/^prefix=//p' "$top_builddir/libhedgerow.pc")" "$prefix"
libdir=$(dirname "$(find "$prefix" -name libhedgerow.so)")
PATH=$prefix/bin:$PATH LD_LIBRARY_PATH=$libdir ACLOCAL_PATH=$prefix/share/aclocal
export PATH LD_LIBRARY_PATH ACLOCAL_PATH
unset -f hedgerow

expect 0 hedgerow learn --rng "$top_srcdir/schemas/order.rng" -o order.hrm
expect 0 hedgerow rules order.hrm
has out 'element customer'
expect 0 hedgerow check order.hrm "$top_srcdir/corpora/order/valid"
for file in man/man1/hedgerow.1 man/man1/hedgerow-learn.1 doc/hedgerow/docs/library.md \
    bash-completion/completions/hedgerow; do
    [ -s "$prefix/share/$file" ] || fail "$file was not installed"
done

# Each link of the manual leads to a file, and to a heading if it names one.
find "$prefix/share/doc" -name '*.md' -exec grep -oH ']([^):]*)' {} + | sed 's/:](/ /; s/)$//' >links
has links docs/check.md
while read -r page link; do
    case $link in \#*) target=$page ;; *) target=${page%/*}/${link%%#*} ;; esac
    [ -e "$target" ] || fail "$page has a dead link to $link"
    case $link in *\#*) ;; *) continue ;; esac
    sed -n 's/^##* //p' "$target" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-' | grep -qx -- "${link#*#}" ||
        fail "$page links to a heading that is not there: $link"
done <links

# The library exports what its headers declare, and nothing else.
cat "$prefix"/include/hedgerow/*.h | tr '\n' ' ' | grep -oE 'HR_API [^(;#]*\(' |
    grep -oE 'hr_[a-z0-9_]+\($' | tr -d '(' | sort >declared
nm -D --defined-only "$libdir/libhedgerow.so" | sed -n 's/^[0-9a-f]* T \([^@]*\).*/\1/p' | sort >exported
[ -s declared ] || fail "no declarations were found"
diff declared exported >out || fail "src/libhedgerow.sym and the headers differ"

# Each C block of the page is a program, named by its first line.
awk '/^```c$/ { getline; file = $2 } /^```$/ { file = "" } file { print >file }' \
    "$top_srcdir/docs/library.md"
flags=$(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --define-variable=prefix="$prefix" \
    --cflags --libs libhedgerow)
for source in *.c; do
    # shellcheck disable=SC2086 # lists of words
    expect 0 $CC $CFLAGS -std=c11 -Wall -Wextra -Werror -o "${source%.c}" "$source" $flags
done
expect 0 ./learn "$top_srcdir/schemas/track.xsd" track.hrm
has out 'element point'
expect 0 ./check track.hrm "$top_srcdir/corpora/track/valid/walk.xml"
expect 1 ./check track.hrm "$top_srcdir/corpora/track/invalid/past-the-pole.xml"
has out 'past-the-pole.xml:4:'
expect 2 ./check absent.hrm none.xml
has err absent.hrm

# The exported validator is large, and has tests of its own: build it the quick way.
CFLAGS=-O0
cp -R "$prefix/share/doc/hedgerow/examples/autotools" project
chmod -R u+w project
cd project
# The example is what the manual says, line for line.
sed -n '/^### Check XML/,/^## /s/^    //p' "$top_srcdir/docs/autotools.md" >../manual.am
grep -v '^#\|^$' Makefile.am | cmp - ../manual.am || fail "the example and docs/autotools.md differ"
expect 0 autoreconf --install
expect 0 ./configure
expect 0 make distcheck
has ../out '# PASS:  2'

echo '<order><item kind="book"/></order>' >orders/bad.xml
expect 2 make check
has ../out 'FAIL: order.hrm 1 - ./orders/bad.xml'
has ../out '# ERROR: 0'
expect 1 ./check-order orders/bad.xml
expect 0 ./check-order orders/club.xml

cp order.hrm my-order.v1.hrm
expect 0 make check TESTS=my-order.v1.hrm my_order_v1_CORPUS=orders/club.xml
has ../out 'PASS: my-order.v1.hrm 1 - orders/club.xml'

# edit_dtd SCRIPT: changes the validator, and makes the model older than it.
edit_dtd() {
    sed "$1" order.dtd >edited && mv edited order.dtd
    touch -t 200001010000 order.hrm
}
edit_dtd 's/book | gift/book | gift | voucher/'
expect 0 make order.hrm
has order.hrm voucher
cp order.hrm before
edit_dtd 's/note?/note/'
expect 2 make order.hrm
has ../err HEDGEROW_ACCEPT=yes
cmp order.hrm before || fail "an incompatible change replaced the model"
expect 0 make order.hrm HEDGEROW_ACCEPT=yes
! cmp -s order.hrm before || fail "an accepted change left the model as it was"

git init -q . && git add order.dtd
git -c user.name=test -c user.email=test@example.org commit -q -m 'Add the DTD'
expect 0 make check-local
has ../out 'is backward-compatible'
edit_dtd 's/book | gift/book/'
expect 2 make check-local
has ../out '"gift" was removed'

# The tarball needs no Hedgerow.
tar xzf orders-1.0.tar.gz
cd orders-1.0
expect 0 ./configure HEDGEROW=no
expect 0 make check
has "$work/out" '# SKIP:  1'
expect 0 ./check-order orders/club.xml
