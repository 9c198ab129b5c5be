# SPDX-License-Identifier: MIT
# shellcheck shell=sh
# Shared by the command-line tests. Each runs in a folder of its own, removed at exit.
set -eu
: "${top_srcdir:?run the tests through make check}" "${top_builddir:?}"
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
cd "$work"

hedgerow() { "$top_builddir/hedgerow" "$@"; }

fail() {
    echo "FAIL: $*" >&2
    for file in out err; do
        if [ -s "$work/$file" ]; then sed "s/^/$file: /;40q" "$work/$file" >&2; fi
    done
    exit 1
}

# need PROGRAM...: skips the test where one is missing.
need() {
    for program in "$@"; do
        command -v "$program" >/dev/null || { echo "skipped: no $program"; exit 77; }
    done
}

# expect STATUS COMMAND...: runs it, with its output in the files out and err.
expect() {
    wanted=$1
    shift
    status=0
    "$@" >"$work/out" 2>"$work/err" || status=$?
    [ "$status" = "$wanted" ] || fail "exit $status, not $wanted: $*"
}

# has FILE TEXT, lacks FILE TEXT: the text is, or is not, in the file.
has() { grep -qF -- "$2" "$1" || fail "$1 lacks: $2"; }
lacks() { ! grep -qF -- "$2" "$1" || fail "$1 has: $2"; }
