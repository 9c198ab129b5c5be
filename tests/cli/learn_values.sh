#!/bin/sh
# SPDX-License-Identifier: MIT
# Values that only the user's forms and words can reach, and one that no class fits.
# shellcheck source=tests/cli/lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need python3 iconv

cat >teacher.py <<'END'
import re, sys, xml.etree.ElementTree as ET

def nests(text):
    while "(a)" in text:
        text = text.replace("(a)", "a")
    return text == "a"

for line in sys.stdin:
    root = ET.parse(line.rstrip("\n")).getroot()
    good = (root.tag == "part" and sorted(root.attrib) == ["code", "term"] and not len(root)
            and not (root.text or "").strip() and nests(root.get("term"))
            and re.fullmatch("(AX|QZ)-[0-9]{4}(/[a-z]+)?|discontinued", root.get("code")))
    print("accept" if good else "reject", flush=True)
END
part() { echo "<part code='$2' term='$3'/>" >"$1.xml"; }
part sample AX-1234 a
part other QZ-9999/red '((((a))))'
part word discontinued a
part wrong QX-9999 a
learn() { hedgerow learn --command 'python3 teacher.py' --keep-alive --no-hints --jobs 1 "$@" sample.xml; }

printf '%s\n' '# Part numbers' 'form string (AX|QZ)-[0-9]{4}(/[a-z]+)?' '' \
    'example QZ-0001/blue' '  word discontinued ' >forms.txt
expect 0 learn --forms forms.txt -o plain.hrm
has plain.hrm '<caveat'
expect 0 hedgerow check plain.hrm other.xml word.xml
expect 1 hedgerow check plain.hrm wrong.xml

sed 's/$/\r/' forms.txt | iconv -f UTF-8 -t UTF-16 >wide.txt
expect 0 learn --forms wide.txt -o wide.hrm
cmp plain.hrm wide.hrm || fail "the encoding of the forms changed the model"

for line in 'form strung a' 'form string (a' 'pattern a'; do
    printf '# first\r\n\r\n%s\r\n' "$line" >bad.txt
    expect 2 learn --forms bad.txt -o bad.hrm
    has err 'bad.txt:3:'
done
expect 2 learn --forms forms.txt -o forms.txt
has forms.txt 'Part numbers'
