#!/bin/sh
# SPDX-License-Identifier: MIT
# The man pages, the completion and the pre-commit hook stay in step with the program.
. "${top_srcdir:?}/tests/cli/lib.sh"
need groff bash

render() { groff -man -Tascii -ww -P-cbou -rLL=200n "$1"; }

# complete_line WORD...: what the completion offers for the last word.
complete_line() {
    # shellcheck disable=SC2016 # the inner shell expands these
    bash -c '. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _hedgerow "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}"' \
        bash "$top_srcdir/completion/hedgerow" "$top_builddir/hedgerow" "$@"
}

expect 0 render "$top_srcdir/man/hedgerow.1"
[ ! -s err ] || fail "groff warns of hedgerow.1"
mv out overview

commands=$(complete_line '' | sed 's/--[a-z]* //g')
case $commands in learn\ check\ *) ;; *) fail "the subcommands are not completed: $commands" ;; esac
for command in $commands; do
    has overview "hedgerow-$command(1)"
    expect 0 render "$top_builddir/man/hedgerow-$command.1"
    [ ! -s err ] || fail "groff warns of hedgerow-$command.1"
    has out EXAMPLE
    mv out page
    expect 0 hedgerow "$command" --help
    has out "Usage: hedgerow $command "
    has out Example
    hedgerow help "$command" | cmp -s - out || fail "'help $command' differs from --help"
    grep -oE -- '--[a-z][a-z-]+' out >options || true
    while read -r option; do has page "$option"; done <options

    # The help tells of each option in the source, and the program knows each that the help lists.
    mv out help
    sed -n 's/.*{"\([a-z-]*\)", [a-z]*_argument.*/--\1/p' "$top_srcdir/src/cli/$command.c" >options
    while read -r option; do has help "$option"; done <options
    sed -n 's/^  \(-., \)\{0,1\} *\(--[a-z-]*\).*/\2/p' help >options
    while read -r option; do
        expect 2 hedgerow "$command" "$option" </dev/null
        lacks err 'unknown option'
    done <options
    expect 2 hedgerow "$command" -j 2
    lacks err 'unknown option'
done

expect 2 hedgerow help lern
expect 2 hedgerow learn -j 0 --dtd "$top_srcdir/schemas/manual.dtd" -o manual.hrm
has err '--jobs takes a whole number'
expect 0 hedgerow rules -j 2 "$top_srcdir/tests/models/shop.hrm"

[ "$(complete_line learn --max-q)" = --max-queries ] || fail "options are not completed"
[ "$(complete_line check --format j)" = "junit json" ] || fail "formats are not completed"
touch 'my order.rng' 'my order.xml'
[ "$(complete_line learn --rng m)" = "my order.rng" ] || fail "schemas are not completed"

# pre-commit runs the entry, then the hook's args, then the files.
entry=$(sed -n 's/^  entry: \(hedgerow check\)/\1/p' "$top_srcdir/.pre-commit-hooks.yaml")
expect 0 hedgerow learn --dtd "$top_srcdir/schemas/manual.dtd" -o manual.hrm
# shellcheck disable=SC2086 # $entry is a list of words
expect 0 $entry manual.hrm "$top_srcdir"/corpora/manual/valid/*.xml
# shellcheck disable=SC2086
expect 1 $entry manual.hrm "$top_srcdir/corpora/manual/invalid/duplicate-id.xml"

# The README's example is what the program prints, its counts and times aside.
awk '/^```/ { inside = !inside; next } inside && NF && $0 != "..."' "$top_srcdir/README.md" >example
ln -s "$top_srcdir/schemas" "$top_srcdir/corpora" .
sed -n 's|^\$ \./hedgerow ||p' example | while read -r line; do
    # shellcheck disable=SC2086 # $line is a list of words
    hedgerow $line 2>&1 || [ $? = 1 ]
done >printed
uncounted() { sed -E '/^(Learned|Tested)/s/[0-9][0-9.]*/N/g' "$1"; }
uncounted printed >lines
uncounted example | grep -v '^\$ ' >promised
has promised 'element order'
! grep -vxFf lines promised || fail "the program does not print these lines of the README"
