#!/bin/sh
# SPDX-License-Identifier: MIT
# What programs do and schemas do not, learned from one sample that shows little of it.
. "${top_srcdir:?}/tests/cli/lib.sh"
need python3

cp "$top_srcdir/tests/programs/catalog.py" .
echo '<catalog><recipe><title>Tea</title><step name="boil"/></recipe></catalog>' >sample.xml
learn() { hedgerow learn --command 'python3 catalog.py' --keep-alive "$@" sample.xml; }

# judged STATUS PROFILE CONTENT: both the program and $model give a recipe that verdict.
judged() {
    echo "<catalog $2><recipe>$3</recipe></catalog>" >case.xml
    echo case.xml >>all
    mv case.xml "case$(wc -l <all)-$1.xml"
    expect "$1" hedgerow check "$model" "case$(wc -l <all)-$1.xml"
}

model=catalog.hrm
expect 0 learn --jobs 2 -o $model
title='<title>Tea</title>' strict='profile="strict"'

# One attribute of the root decides rules two levels down.
judged 0 "$strict" "$title<step name='a' owner='me'/>"
judged 1 "$strict" "$title<step name='a'/>"
judged 0 'profile="loose"' "$title<step name='a'><shortcut/></step>"
judged 1 "$strict" "$title<step name='a' owner='me'><shortcut/></step>"
judged 1 'profile="other"' "$title"

# Unknown elements are ignored with whatever is inside, and known ones are not.
judged 0 '' "$title<note lang='x'><step/><title/><title/>text</note>"
judged 1 '' "$title<step/>"
judged 0 '' "$title<yield/><step name='a' retries='12'/>"
judged 1 '' "$title<step name='a' retries='often'/>"
judged 1 '' "$title<yield/><yield/>"

# A child may appear once for each language.
judged 0 '' "<title xml:lang='fr'>Thé</title>$title<title xml:lang='nl'>Thee</title>"
judged 1 '' "$title$title"
judged 1 '' "$title<title xml:lang='fr'>Thé</title><title xml:lang='fr'>Tisane</title>"
judged 1 '' "<title xml:lang='fr'>Thé</title>"

# A reference names a sibling.
judged 0 '' "$title<step name='x'/><step name='y' after='x'/>"
judged 1 '' "$title<step name='x'/><step name='y' after='z'/>"
judged 1 '' "$title<step name='x'/></recipe><recipe>$title<step name='y' after='x'/>"
judged 0 '' "$title<step name='x'/></recipe><recipe>$title<step name='x'/>"

printf '%s\n' case*-0.xml | python3 catalog.py | grep -v '^accept' && fail "a valid case is not"
printf '%s\n' case*-1.xml | python3 catalog.py | grep -v '^reject' && fail "an invalid case is not"

# A run that is cut short allows what it has not yet examined.
for queries in 40 400; do
    expect 3 learn --jobs 1 --max-queries $queries -o short.hrm
    expect 0 hedgerow check short.hrm sample.xml
done

# Numbers that bound each other get one caveat, though two searches find them.
cat >range.py <<'END'
import sys
import xml.etree.ElementTree as tree

for line in sys.stdin:
    try:
        bounds, value = root = tree.parse(line.strip()).getroot()
        valid = int(bounds.get("min")) <= int(value.text) <= int(bounds.get("max"))
        valid &= [element.tag for element in root.iter()] == ["d", "r", "s"]
    except (ValueError, TypeError):
        valid = False
    print("accept" if valid else "reject", flush=True)
END
echo '<d><r min="2" max="10"/><s>5</s></d>' >sample.xml
expect 3 hedgerow learn --command 'python3 range.py' --keep-alive --max-queries 1500 -o range.hrm sample.xml
[ "$(grep -c '<caveat .*compared' range.hrm)" -eq 1 ] || fail "not one caveat for the three numbers"
