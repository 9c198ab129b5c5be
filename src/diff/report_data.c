/* SPDX-License-Identifier: MIT */
/* A changelog for programs: as JSON, as SARIF 2.1.0, and as JUnit's XML. */
#include "diff/changelog.h"
#include "xml/print.h"

#include <string.h>

static const char *const impacts[] = {"breaking", "undecided", "meaning", "compatible"};
static const char *const verdicts[] = {"within", "beyond", "undecided"};

static void add_string(hr_text *out, const char *before, const char *text)
{
    hr_text_add(out, before);
    if (!text) {
        hr_text_add(out, "null");
        return;
    }
    hr_text_char(out, '"');
    for (text = hr_xml_printable(out->pool, text); *text; text++) {
        if ((unsigned char)*text < 0x20)
            hr_text_printf(out, "\\u%04x", (unsigned)*text);
        else if (*text == '"' || *text == '\\')
            hr_text_printf(out, "\\%c", *text);
        else
            hr_text_char(out, *text);
    }
    hr_text_char(out, '"');
}

static void add_list(hr_text *out, const char *before, hr_change_list list)
{
    hr_text_printf(out, "%s[", before);
    HR_EACH (i, &list)
        add_string(out, i ? ", " : "", list.at[i]);
    hr_text_char(out, ']');
}

static void add_json_change(hr_text *out, const hr_changelog *changelog, const hr_change *change)
{
    add_string(out, "{\"impact\": ", impacts[change->impact]);
    add_string(out, ", \"side\": ", change->side == HR_DIFF_A ? "old" : "new");
    hr_text_printf(out, ", \"accepted\": %s", change->accepted ? "true" : "false");
    add_string(out, ", \"kind\": ", change->kind);
    add_string(out, ", \"subject\": ", change->subject);
    add_string(out, ", \"summary\": ", change->summary);
    add_string(out, ", \"place\": ", change->place);
    add_string(out, ", \"file\": ", change->file);
    hr_text_printf(out, change->line ? ", \"line\": %lu" : ", \"line\": null", change->line);
    add_list(out, ", \"subjects\": ", change->subjects);
    add_list(out, ", \"items\": ", change->items);
    add_list(out, ", \"uses\": ", change->uses);
    add_list(out, ", \"ids\": ", change->ids);
    if (changelog->options.corpus_count)
        add_list(out, ", \"hits\": ", change->hits);
    add_string(out, ", \"witness\": ", change->witness);
    add_string(out, ", \"witness_path\": ", change->witness_path);
    add_string(out, ", \"described\": ", change->described);
    hr_text_char(out, '}');
}

void hr_write_changelog_json(hr_text *out, const hr_changelog *changelog)
{
    hr_diff_verdict old = changelog->verdicts[HR_DIFF_A];
    add_string(out, "{\n  \"old\": ", changelog->names[0]);
    add_string(out, ",\n  \"new\": ", changelog->names[1]);
    hr_text_printf(out, ",\n  \"compatible\": %s",
                   old == HR_DIFF_WITHIN   ? "true"
                   : old == HR_DIFF_BEYOND ? "false"
                                           : "null");
    add_string(out, ",\n  \"verdicts\": {\"old\": ", verdicts[old]);
    add_string(out, ", \"new\": ",
               changelog->options.gate ? NULL : verdicts[changelog->verdicts[HR_DIFF_B]]);
    add_string(out, "},\n  \"conclusion\": ", hr_changelog_conclusion(changelog, out->pool));
    if (changelog->options.corpus_count)
        hr_text_printf(out, ",\n  \"valid_files\": %zu", changelog->valid_files);
    hr_text_add(out, ",\n  \"changes\": [");
    HR_EACH (i, &changelog->entries) {
        hr_text_add(out, i ? ",\n    " : "\n    ");
        add_json_change(out, changelog, &changelog->entries.at[i]);
    }
    hr_text_add(out, changelog->entries.count ? "\n  ]" : "]");
    add_list(out,
             ",\n  \"notes\": ", (hr_change_list){changelog->notes.at, changelog->notes.count});
    hr_text_add(out, "\n}\n");
}

static const char *full_message(hr_pool *pool, const hr_changelog *changelog,
                                const hr_change *change)
{
    const char *details = hr_change_details(changelog, pool, change);
    return hr_format(pool, *details ? "%s: %s (%s)" : "%s: %s%s", change->subject, change->summary,
                     details);
}

static const char *uri_of(hr_pool *pool, const char *path)
{
    hr_text out = {.pool = pool};
    hr_text_add(&out, *path == '/' ? "file://" : "");
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        bool letter = (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z';
        hr_text_printf(&out, letter || strchr("0123456789-._~/", *at) ? "%c" : "%%%02X", *at);
    }
    return hr_text_string(&out);
}

/* In a SARIF message, brackets make links and braces placeholders. */
static const char *sarif_text(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    for (; *text; text++) {
        if (strchr("[]{}", *text))
            hr_text_append(&out, strchr("[]", *text) ? "\\" : text, 1);
        hr_text_char(&out, *text);
    }
    return hr_text_string(&out);
}

static void add_sarif_result(hr_text *out, const hr_changelog *changelog, const hr_change *change)
{
    static const char *const levels[] = {"error", "warning", "warning", "note"};
    add_string(out, "{\"ruleId\": ", impacts[change->impact]);
    add_string(out, ", \"level\": ", levels[change->impact]);
    add_string(out, ", \"message\": {\"text\": ",
               sarif_text(out->pool, full_message(out->pool, changelog, change)));
    add_string(out, "}, \"locations\": [{\"physicalLocation\": {\"artifactLocation\": {\"uri\": ",
               uri_of(out->pool, change->file));
    hr_text_printf(out, "}, \"region\": {\"startLine\": %lu}}}]", change->line ? change->line : 1);
    add_string(out, ", \"partialFingerprints\": {\"change/v1\": ", change->ids.at[0]);
    hr_text_add(out, change->accepted ? "}, \"suppressions\": [{\"kind\": \"external\"}]"
                                      : "}, \"suppressions\": []");
    add_string(out, ", \"properties\": {\"kind\": ", change->kind);
    add_string(out, ", \"witness\": ", change->witness);
    hr_text_add(out, "}}");
}

void hr_write_changelog_sarif(hr_text *out, const hr_changelog *changelog)
{
    static const char *const rules[] = {"The new version rejects documents that were valid.",
                                        "A difference can be neither shown nor ruled out.",
                                        "Valid documents now mean something else.",
                                        "The new version accepts more documents."};
    add_string(out,
               "{\"$schema\": \"https://json.schemastore.org/sarif-2.1.0.json\", \"version\": "
               "\"2.1.0\", \"runs\": [{\n\"tool\": {\"driver\": {\"name\": \"Hedgerow\", "
               "\"version\": ",
               hr_version());
    for (size_t i = 0; i < HR_COUNT(rules); i++) {
        add_string(out, i ? ",\n{\"id\": " : ", \"rules\": [\n{\"id\": ", impacts[i]);
        add_string(out, ", \"shortDescription\": {\"text\": ", rules[i]);
        hr_text_add(out, "}}");
    }
    hr_text_add(out, "]}},\n\"results\": [");
    HR_EACH (i, &changelog->entries) {
        hr_text_add(out, i ? ",\n" : "\n");
        add_sarif_result(out, changelog, &changelog->entries.at[i]);
    }
    hr_text_add(out, "],\n\"invocations\": [{\"executionSuccessful\": true, "
                     "\"toolExecutionNotifications\": [");
    HR_EACH (i, &changelog->notes) {
        hr_text_add(out, i ? "," : "");
        add_string(out, "\n{\"level\": \"note\", \"message\": {\"text\": ",
                   sarif_text(out->pool, changelog->notes.at[i]));
        hr_text_add(out, "}}");
    }
    hr_text_add(out, "]}]}]}\n");
}

/* The element that says how the change's test ended; NULL if it passed. */
static const char *outcome_of(const hr_change *change)
{
    return change->accepted                        ? "skipped"
           : change->impact == HR_IMPACT_BREAKING  ? "failure"
           : change->impact == HR_IMPACT_UNDECIDED ? "error"
                                                   : NULL;
}

static void add_totals(hr_printer *printer, const hr_changelog *changelog)
{
    static const hr_setting totals[] = {
        {"failures", "failure"}, {"errors", "error"}, {"skipped", "skipped"}};
    hr_pool *pool = printer->out->pool;
    size_t tests = changelog->entries.count;
    hr_print_attribute(printer, "tests", hr_format(pool, "%zu", tests ? tests : 1));
    for (size_t i = 0; i < HR_COUNT(totals); i++) {
        size_t count = 0;
        HR_EACH (j, &changelog->entries) {
            const char *outcome = outcome_of(&changelog->entries.at[j]);
            count += outcome && strcmp(outcome, totals[i].value) == 0;
        }
        hr_print_attribute(printer, totals[i].name, hr_format(pool, "%zu", count));
    }
}

static void open_test(hr_printer *printer, const hr_changelog *changelog, const char *name)
{
    hr_print_open(printer, "testcase");
    hr_print_attribute(printer, "classname", changelog->names[1]);
    hr_print_attribute(printer, "name", name);
}

void hr_write_changelog_junit(hr_text *out, const hr_changelog *changelog)
{
    hr_printer printer = {.out = out};
    hr_text remarks = {.pool = out->pool};
    const char *conclusion = hr_changelog_conclusion(changelog, out->pool);
    hr_print_declaration(&printer);
    hr_print_open(&printer, "testsuites");
    add_totals(&printer, changelog);
    hr_print_open(&printer, "testsuite");
    hr_print_attribute(&printer, "name", "hedgerow diff");
    add_totals(&printer, changelog);
    HR_EACH (i, &changelog->entries) {
        const hr_change *change = &changelog->entries.at[i];
        open_test(&printer, changelog,
                  hr_format(out->pool, "%s: %s", change->subject, change->summary));
        if (outcome_of(change)) {
            hr_print_open(&printer, outcome_of(change));
            hr_print_attribute(&printer, "type", change->accepted ? NULL : change->kind);
            hr_print_attribute(&printer, "message", full_message(out->pool, changelog, change));
            if (change->witness && !change->accepted)
                hr_print_text(&printer, change->witness);
            hr_print_close(&printer);
        }
        hr_print_close(&printer);
    }
    /* Tools take a report without a test for a broken one. */
    if (!changelog->entries.count) {
        open_test(&printer, changelog, conclusion);
        hr_print_close(&printer);
    }
    HR_EACH (i, &changelog->notes)
        hr_text_printf(&remarks, "note: %s\n", changelog->notes.at[i]);
    hr_text_add(&remarks, conclusion);
    hr_print_leaf(&printer, "system-out", remarks.bytes);
    hr_print_close(&printer);
    hr_print_close(&printer);
}
