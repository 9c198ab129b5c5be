/* SPDX-License-Identifier: MIT */
/* The output formats of `hedgerow check`. Messages are clean UTF-8, but a path can be any bytes. */
#include "cli/check.h"

#include <stdlib.h>
#include <string.h>

typedef enum quoting {
    PLAIN,
    IN_TAP,
    IN_JSON,
    IN_SARIF_MESSAGE, /* JSON in which "{" would begin a placeholder, and "](" make a link */
    IN_XML
} quoting;

/* The length of the character at `text`; 0 unless it is UTF-8 and fit for XML. */
static size_t character_size(const unsigned char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t size = *text < 0x80 ? 1 : *text < 0xc0 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    uint32_t code = size > 1 ? *text & (0xffU >> size) : *text;
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    bool excluded = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
    return code < least[size] || code > 0x10ffff || excluded ? 0 : size;
}

static void print_quoted(FILE *out, const char *text, quoting style)
{
    bool json = style == IN_JSON || style == IN_SARIF_MESSAGE;
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        size_t size = json || style == IN_XML ? character_size(at) : 1;
        if (size == 0)
            fputs("\xef\xbf\xbd", out);
        else if (*at < 0x20 || *at == 0x7f)
            fprintf(out, json ? "\\u%04x" : "\\x%02x", *at);
        else if (style == IN_XML && strchr("<>&\"", *at))
            fputs(*at == '<' ? "&lt;" : *at == '>' ? "&gt;" : *at == '&' ? "&amp;" : "&quot;", out);
        else if (style == IN_SARIF_MESSAGE && strchr("{}", *at))
            fprintf(out, "%c%c", *at, *at);
        else if (style == IN_SARIF_MESSAGE && at[0] == ']' && at[1] == '(')
            fputs("\\\\]", out);
        else if ((json && strchr("\"\\", *at)) || (style == IN_TAP && strchr("#\\", *at)))
            fprintf(out, "\\%c", *at);
        else
            for (size_t i = 0; i < size; i++)
                putc_unlocked(at[i], out);
        at += size ? size : 1;
    }
}

void check_print_path(FILE *out, const char *path)
{
    print_quoted(out, path, PLAIN);
}

static void print_fault(FILE *out, const hr_fault *fault, quoting style, bool colour)
{
    fputs(colour ? "\033[1m" : "", out);
    print_quoted(out, fault->path, style);
    if (fault->line)
        fprintf(out, ":%lu:%lu", fault->line, fault->column);
    fputs(colour ? ": \033[31merror:\033[m " : ": error: ", out);
    print_quoted(out, fault->message, style);
    putc('\n', out);
}

void check_print_fault(FILE *out, const hr_fault *fault, bool colour)
{
    print_fault(out, fault, PLAIN, colour);
}

static void print_truncation(const char *start, const hr_report *report)
{
    if (!report->truncated)
        return;
    fputs(start, stdout);
    check_print_path(stdout, report->path);
    puts(": note: there are more errors; --max-errors 0 shows them all");
}

/* Why a file could not be checked goes to standard error, in every format. */
static void text_report(check_session *session, const hr_report *report)
{
    for (size_t i = 0; i < report->count - (report->finding == HR_UNCHECKED); i++)
        check_print_fault(stdout, report->faults[i], session->colour);
    print_truncation("", report);
}

static bool tap_begin(check_session *session)
{
    printf("1..%zu\n", session->total);
    return true;
}

static void tap_report(check_session *session, const hr_report *report)
{
    printf("%sok %zu - ", report->finding == HR_VALID ? "" : "not ", session->done);
    print_quoted(stdout, report->path, IN_TAP);
    putchar('\n');
    for (size_t i = 0; i < report->count; i++) {
        fputs("# ", stdout);
        check_print_fault(stdout, report->faults[i], false);
    }
    print_truncation("# ", report);
}

static void print_member(const char *before, const char *name, const char *text)
{
    printf("%s\"%s\":\"", before, name);
    print_quoted(stdout, text, IN_JSON);
    putchar('"');
}

static void json_report(check_session *session, const hr_report *report)
{
    (void)session;
    static const char *const findings[] = {"valid", "invalid", "unchecked"};
    print_member("{", "path", report->path);
    printf(",\"valid\":%s,\"status\":\"%s\",\"errors\":[",
           report->finding == HR_VALID ? "true" : "false", findings[report->finding]);
    for (size_t i = 0; i < report->count; i++) {
        const hr_fault *fault = report->faults[i];
        printf("%s{\"line\":%lu,\"column\":%lu", i ? "," : "", fault->line, fault->column);
        if (strcmp(fault->path, report->path) != 0)
            print_member(",", "path", fault->path);
        print_member(",", "kind", fault->kind);
        print_member(",", "cause", fault->cause);
        print_member(",", "message", fault->message);
        if (*fault->assertions)
            print_member(",", "assertions", fault->assertions);
        putchar('}');
    }
    puts(report->truncated ? "],\"truncated\":true}" : "]}");
}

static bool junit_begin(check_session *session)
{
    session->held = open_memstream(&session->held_text, &session->held_length);
    return session->held != NULL;
}

static void junit_report(check_session *session, const hr_report *report)
{
    FILE *out = session->held;
    fputs("    <testcase classname=\"", out);
    print_quoted(out, session->model_path, IN_XML);
    fputs("\" name=\"", out);
    print_quoted(out, report->path, IN_XML);
    if (report->finding == HR_VALID) {
        fputs("\"/>\n", out);
        return;
    }
    bool unchecked = report->finding == HR_UNCHECKED;
    const char *element = unchecked ? "error" : "failure";
    const hr_fault *chief = report->faults[unchecked ? report->count - 1 : 0];
    fprintf(out, "\">\n      <%s type=\"%s\" message=\"", element, chief->kind);
    print_quoted(out, chief->message, IN_XML);
    fputs("\">", out);
    for (size_t i = 0; i < report->count; i++)
        print_fault(out, report->faults[i], IN_XML, false);
    fprintf(out, "</%s>\n    </testcase>\n", element);
}

static void print_junit_totals(const check_session *session)
{
    printf(" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\">\n", session->done,
           session->found[HR_INVALID], session->found[HR_UNCHECKED]);
}

static bool junit_end(check_session *session)
{
    bool whole = !ferror(session->held);
    if (fclose(session->held) != 0 || !session->held_text)
        whole = false;
    if (whole) {
        fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", stdout);
        print_junit_totals(session);
        fputs("  <testsuite name=\"hedgerow check\"", stdout);
        print_junit_totals(session);
        printf("%s  </testsuite>\n</testsuites>\n", session->held_text);
    }
    free(session->held_text);
    return whole;
}

/* Every hr_fault.kind. */
static const char *const sarif_rules[][2] = {
    {"unexpected-element", "An element is not allowed in its parent"},
    {"unexpected-attribute", "An attribute is not allowed on its element"},
    {"unexpected-text", "Text is not allowed here"},
    {"unexpected-markup", "A comment, processing instruction or CDATA section is not allowed here"},
    {"missing-element", "A required element is missing"},
    {"missing-attribute", "A required attribute is missing"},
    {"order", "An element is out of order"},
    {"too-many", "An element appears too often"},
    {"conflict", "An element or attribute is ruled out by another"},
    {"namespace", "A name is in the wrong namespace"},
    {"bad-value", "A value is not allowed"},
    {"duplicate", "A value that must be unique is repeated"},
    {"reference", "A reference names no declared value"},
    {"key", "A field of a key is missing, given twice or not a simple value"},
    {"malformed", "The file is not well-formed XML"},
    {"limit", "The file is past a limit"},
    {"unreadable", "The file, or an entity in it, cannot be read"}};

static bool sarif_begin(check_session *session)
{
    (void)session;
    printf(
        "{\"$schema\":\"https://json.schemastore.org/sarif-2.1.0.json\",\"version\":\"2.1.0\","
        "\"runs\":[{\n\"tool\":{\"driver\":{\"name\":\"Hedgerow\",\"version\":\"%s\",\"rules\":[",
        hr_version());
    for (size_t i = 0; i < sizeof sarif_rules / sizeof *sarif_rules; i++)
        printf("%s\n{\"id\":\"%s\",\"shortDescription\":{\"text\":\"%s.\"}}", i ? "," : "",
               sarif_rules[i][0], sarif_rules[i][1]);
    fputs("]}},\n\"columnKind\":\"unicodeCodePoints\",\"results\":[", stdout);
    return true;
}

static void print_uri(const char *path)
{
    fputs(*path == '/' ? "file://" : "", stdout);
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        bool letter = (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z';
        printf(letter || strchr("0123456789-._~/", *at) ? "%c" : "%%%02X", *at);
    }
}

static void sarif_report(check_session *session, const hr_report *report)
{
    for (size_t i = 0; i < report->count; i++) {
        const hr_fault *fault = report->faults[i];
        print_member(session->results++ ? ",\n{" : "\n{", "ruleId", fault->kind);
        fputs(",\"level\":\"error\",\"message\":{\"text\":\"", stdout);
        print_quoted(stdout, fault->message, IN_SARIF_MESSAGE);
        fputs("\"},\"locations\":[{\"physicalLocation\":{\"artifactLocation\":{\"uri\":\"", stdout);
        print_uri(fault->path);
        fputs("\"}", stdout);
        if (fault->line)
            printf(",\"region\":{\"startLine\":%lu,\"startColumn\":%lu}", fault->line,
                   fault->column ? fault->column : 1);
        fputs("}}]}", stdout);
    }
}

static bool sarif_end(check_session *session)
{
    bool complete = session->done == session->total && !session->found[HR_UNCHECKED];
    printf("],\n\"invocations\":[{\"executionSuccessful\":%s}]}]}\n", complete ? "true" : "false");
    return true;
}

const check_format *check_find_format(const char *name)
{
    static const check_format formats[] = {{"text", "", NULL, text_report, NULL},
                                           {"tap", "# ", tap_begin, tap_report, NULL},
                                           {"junit", NULL, junit_begin, junit_report, junit_end},
                                           {"json", NULL, NULL, json_report, NULL},
                                           {"sarif", NULL, sarif_begin, sarif_report, sarif_end}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (strcmp(name, formats[i].name) == 0)
            return &formats[i];
    return NULL;
}
