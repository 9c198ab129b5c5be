# SPDX-License-Identifier: MIT
# Turns `hedgerow --help` followed by `hedgerow COMMAND --help` into the command's man page.
# Variables: command, version.

function escaped(text,    out, i, c) {
    out = ""
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        out = out (c == "\\" ? "\\e" : c == "-" ? "\\-" : c == "'" ? "\\(aq" : c)
    }
    return "\\&" out
}

function section(name) {
    if (verbatim)
        print ".fi"
    verbatim = in_item = 0
    current = name
    print ".SH \"" toupper(name) "\""
}

!started && $1 == command && !summary { summary = $0; sub(/^ *[a-z]+ +/, "", summary) }

!started && $0 ~ "^Usage: hedgerow " command {
    started = 1
    print ".TH HEDGEROW\\-" toupper(command) " 1 \"\" \"Hedgerow " version "\" \"User Commands\""
    print ".nh\n.ad l"
    section("Name")
    print "hedgerow\\-" command " \\- " summary
    section("Synopsis")
    sub(/^Usage: /, "")
}
!started { next }

/^$/ {
    if (current == "Synopsis")
        section("Description")
    else
        fresh = 1
    in_item = 0
    next
}
current == "Synopsis" { sub(/^ +/, ""); print ".B " escaped($0) "\n.br"; next }

/^Exit status: / { section("Exit status"); sub(/^Exit status: /, ""); fresh = 0 }
/^[A-Z].*:$/ && fresh {
    sub(/:$/, "")
    section($0)
    if ($0 ~ /^Example/) {
        verbatim = 1
        print ".nf"
    }
    fresh = 0
    next
}
verbatim { sub(/^  /, ""); print escaped($0); next }

# An item starts near the margin, and two spaces part it from its text.
/^  [^ ]/ || /^      --/ {
    if (current == "Description" && $1 ~ /^-/)
        section("Options")
    sub(/^ +/, "")
    gap = match($0, /  +/)
    print ".TP\n.B " escaped(gap ? substr($0, 1, gap - 1) : $0)
    if (gap)
        print escaped(substr($0, gap + RLENGTH))
    in_item = 1
    fresh = 0
    next
}
{
    if (fresh || (in_item && !/^ /))
        print ".PP"
    in_item = in_item && /^ /
    fresh = 0
    sub(/^ +/, "")
    print escaped($0)
}

END {
    if (!started) {
        print "help-to-man: no usage line for " command | "cat >&2"
        exit 1
    }
    section("See also")
    print ".BR hedgerow (1)"
}
