#!/bin/sh
# SPDX-License-Identifier: MIT
# Runs the commands of docs/gate.md, and compares what they print with the page.
# shellcheck source=lib.sh
. "${top_srcdir:?}/tests/cli/lib.sh"
need git
mkdir bin project
printf '#!/bin/sh\nexec "%s/hedgerow" "$@"\n' "$top_builddir" >bin/hedgerow
chmod +x bin/hedgerow
export PATH="$work/bin:$PATH" HEDGEROW_SOURCE="$top_srcdir" GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.org
export GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.org

awk '/^```/ { inside = $0 == "```console"; next } inside' "$top_srcdir/docs/gate.md" >promised
has promised 'is not backward-compatible'
cd project
sed -n 's/^\$ //p' ../promised | while IFS= read -r command; do
    printf '$ %s\n' "$command"
    sh -c "$command" 2>&1 </dev/null || true
done >../printed
diff ../promised ../printed >../out || fail "the commands do not print what the page says"
[ "$(git rev-list --count HEAD)" = 2 ] || fail "the hook let a breaking change pass, or stopped an accepted one"

# The hook for pre-commit: its entry, and then the args.
entry=$(sed -n 's/^  entry: \(hedgerow diff\)/\1/p' "$top_srcdir/.pre-commit-hooks.yaml")
# shellcheck disable=SC2086 # $entry is a list of words
expect 0 $entry track.xsd
# shellcheck disable=SC2086
expect 1 $entry --git v1 track.xsd
