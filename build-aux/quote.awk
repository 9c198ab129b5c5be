# SPDX-License-Identifier: MIT
# Usage: awk -v name=SYMBOL -f quote.awk FILE
# Writes a C file that defines SYMBOL as the text of FILE.
BEGIN { printf "extern const char %s[];\nconst char %s[] =\n", name, name }
{
    quoted = ""
    for (i = 1; i <= length($0); i++) {
        c = substr($0, i, 1)
        quoted = quoted (c == "\\" || c == "\"" || c == "?" ? "\\" : "") c
    }
    printf "    \"%s\\n\"\n", quoted
}
END { print ";" }
