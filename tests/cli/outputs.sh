#!/bin/sh
# SPDX-License-Identifier: MIT
# No subcommand replaces one of its inputs, and learn replaces nothing that is plainly no model.
. "${top_srcdir:?}/tests/cli/lib.sh"
need gzip iconv

mkdir samples
echo '<!ENTITY % part SYSTEM "part.mod"> %part;' >a.dtd
echo '<!ELEMENT a EMPTY>' >part.mod
echo '<a/>' | tee one.xml two.xml >samples/three.xml
gzip -c one.xml >samples/four.xml.gz
iconv -t UTF-16 one.xml >wide.xml
echo 'one two' >words.txt
echo 'yes' >"a list"
# shellcheck disable=SC2016 # for the script
printf '#!/bin/sh\ngrep -qx "<a/>" "$1"\n' >judge
chmod +x judge
ln -s words.txt link
expect 0 hedgerow learn --dtd a.dtd --cache c -o m.hrm
expect 0 hedgerow learn --dtd a.dtd --cache other.cache -o m.hrm

# kept FILE CAUSE ARGUMENT...
kept() {
    file=$1 cause=$2
    shift 2
    cp "$file" before
    expect 2 hedgerow "$@"
    has err "$cause"
    cmp -s "$file" before || fail "$file was replaced by: $*"
}
kept one.xml 'root <a>, not a model' learn --dtd a.dtd -o ./*.xml
kept wide.xml 'root <a>' learn --dtd a.dtd -o wide.xml
kept samples/three.xml 'root <a>' learn --dtd a.dtd --stats samples/three.xml -o m.hrm samples
kept samples/four.xml.gz 'root <a>' learn --dtd a.dtd -o samples/four.xml.gz samples
kept a.dtd 'names too' learn --dtd=a.dtd -o"$work/a.dtd"
kept part.mod 'markup or a schema' learn --dtd a.dtd -o part.mod
kept c 'names too' learn --dtd a.dtd --cache c -o c
kept other.cache 'a cache' learn --dtd a.dtd -o other.cache
kept words.txt 'names too' learn --dtd a.dtd --words words.txt -o link
kept 'a list' 'names too' learn --dtd a.dtd --words='a list' -o 'a list'
kept words.txt 'names too' learn --command 'grep -f words.txt {}' -o words.txt one.xml
kept judge 'a program' learn --command 'true {}' --stats ./samples/../judge -o m.hrm one.xml
kept m.hrm 'names too' learn --model m.hrm -o m.hrm
kept m.hrm 'names too' learn --dtd a.dtd -o m.hrm --stats m.hrm
kept m.hrm 'names too' export --format rng -o m.hrm m.hrm

expect 2 hedgerow learn --dtd a.dtd --cache new -o ./new
expect 2 hedgerow learn --dtd a.dtd -o new --stats=new
[ ! -e new ] || fail "two outputs were written to one file"

# A model may be brought up to date in place, and a damaged one learned again.
expect 0 hedgerow learn --dtd a.dtd --from m.hrm -o m.hrm
head -c 50 m.hrm >cut.hrm
expect 0 hedgerow learn --dtd a.dtd -o cut.hrm --stats s.json
expect 0 hedgerow learn --dtd a.dtd --root a -o a --stats s.json
expect 0 hedgerow learn --dtd a.dtd --root a -o a --stats s.json
expect 0 hedgerow check cut.hrm one.xml
