/* SPDX-License-Identifier: MIT */
/* A changelog for people: as text, and as Markdown. */
#include "diff/changelog.h"
#include "xml/print.h"

#include <string.h>

enum {
    MOST_USES_SHOWN = 4,
    MOST_FILES_SHOWN = 2,
    LONGEST_WITNESS_SHOWN = 2000
};

const char *hr_on_one_line(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    for (text = hr_xml_printable(pool, text); *text; text++) {
        if (*text == '\n' || *text == '\r' || *text == '\t')
            hr_text_add(&out, *text == '\n' ? "\\n" : *text == '\r' ? "\\r" : "\\t");
        else
            hr_text_char(&out, *text);
    }
    return hr_text_string(&out);
}

const char *hr_list_words(hr_pool *pool, const char *const *words, size_t count, size_t most)
{
    hr_text out = {.pool = pool};
    size_t shown = count <= most || (most > 1 && count == most + 1) ? count : most;
    for (size_t i = 0; i < shown; i++)
        hr_text_printf(&out, "%s%s", i == 0 ? "" : i + 1 == count ? " and " : ", ", words[i]);
    if (shown < count)
        hr_text_printf(&out, " and %zu more", count - shown);
    return hr_text_string(&out);
}

bool hr_changes_go_together(const hr_change *a, const hr_change *b)
{
    return a->accepted ? b->accepted : !b->accepted && a->impact == b->impact && a->side == b->side;
}

static void add_detail(hr_text *out, const char *lead, const char *text)
{
    hr_text_printf(out, "%s%s%s", out->length ? "; " : "", lead, text);
}

const char *hr_change_details(const hr_changelog *changelog, hr_pool *pool, const hr_change *change)
{
    hr_text out = {.pool = pool};
    const hr_change_list *uses = &change->uses, *hits = &change->hits;
    if (change->line)
        hr_text_printf(&out, "%s:%lu", hr_on_one_line(pool, change->file), change->line);
    if (changelog->plain && change->subjects.count > 1)
        add_detail(&out, "also at ",
                   hr_list_words(pool, change->subjects.at + 1, change->subjects.count - 1,
                                 MOST_USES_SHOWN));
    if (!changelog->plain && change->place && strcmp(change->place, "/") != 0 &&
        strcmp(change->place, change->subject) != 0)
        add_detail(&out, "at ", change->place);
    if (!changelog->plain &&
        (uses->count > 1 || (uses->count && !change->place && *change->subject != '<')))
        add_detail(&out, "used by ", hr_list_words(pool, uses->at, uses->count, MOST_USES_SHOWN));
    if (change->described)
        add_detail(&out, "too large to write: ", change->described);
    if (changelog->options.corpus_count && change->impact == HR_IMPACT_BREAKING)
        add_detail(&out,
                   hr_format(pool, "hits %zu of %zu file%s%s", hits->count, changelog->valid_files,
                             changelog->valid_files == 1 ? "" : "s", hits->count ? ": " : ""),
                   hr_list_words(pool, hits->at, hits->count, MOST_FILES_SHOWN));
    return hr_text_string(&out);
}

static const char *gate_conclusion(const hr_changelog *changelog, hr_pool *pool)
{
    bool accepted = false;
    HR_EACH (i, &changelog->entries)
        accepted |= changelog->entries.at[i].accepted;
    hr_diff_verdict verdict = changelog->verdict;
    return hr_format(pool, "%s is %sbackward-compatible with %s%s", changelog->names[1],
                     verdict == HR_DIFF_WITHIN   ? ""
                     : verdict == HR_DIFF_BEYOND ? "not "
                                                 : "not proved ",
                     changelog->names[0],
                     accepted && verdict == HR_DIFF_WITHIN ? ", but for the accepted changes" : "");
}

const char *hr_changelog_conclusion(const hr_changelog *changelog, hr_pool *pool)
{
    const char *const *names = changelog->names;
    hr_diff_verdict a = changelog->verdicts[HR_DIFF_A], b = changelog->verdicts[HR_DIFF_B];
    bool turned = b == HR_DIFF_WITHIN || (a == HR_DIFF_UNDECIDED && b == HR_DIFF_BEYOND);
    const char *first = names[turned], *second = names[!turned];
    if (changelog->options.gate)
        return gate_conclusion(changelog, pool);
    if (a == HR_DIFF_WITHIN && b == HR_DIFF_WITHIN)
        return hr_format(pool, "equal: %s and %s accept the same documents", names[0], names[1]);
    if (a == b)
        return a == HR_DIFF_BEYOND ? "neither: each accepts documents that the other rejects"
                                   : "undecided: no difference was found, but none was ruled out";
    if (a == HR_DIFF_WITHIN || b == HR_DIFF_WITHIN)
        return hr_format(
            pool, "within: %s accepts all that %s does, and %s", second, first,
            changelog->verdict == HR_DIFF_BEYOND ? "more" : "whether it accepts more is undecided");
    return hr_format(pool,
                     "different: %s accepts documents that %s rejects; the reverse is undecided",
                     first, second);
}

/* How many entries stand under the heading that begins at this one; 0 if none begins there. */
static size_t section_size(const hr_changelog *changelog, size_t at)
{
    const hr_change *entries = changelog->entries.at;
    size_t end = at;
    if (at && hr_changes_go_together(&entries[at - 1], &entries[at]))
        return 0;
    while (end < changelog->entries.count && hr_changes_go_together(&entries[at], &entries[end]))
        end++;
    return end - at;
}

static void add_heading(hr_text *out, const hr_changelog *changelog, const hr_change *change,
                        size_t count)
{
    const char *name = changelog->names[change->side], *plural = count == 1 ? "" : "s";
    if (change->accepted)
        hr_text_printf(out, "accepted: %zu change%s\n", count, plural);
    else if (change->impact == HR_IMPACT_UNDECIDED)
        hr_text_printf(out, "undecided, whether only %s accepts:\n", name);
    else if (change->impact == HR_IMPACT_MEANING)
        hr_text_printf(out, "same documents, other meaning: %zu change%s\n", count, plural);
    else if (changelog->plain)
        hr_text_printf(out, "only %s accepts:\n", name);
    else
        hr_text_printf(out, "only %s accepts: %zu %s change%s\n", name, count,
                       change->impact == HR_IMPACT_BREAKING ? "breaking" : "compatible", plural);
}

void hr_write_changelog_text(hr_text *out, const hr_changelog *changelog)
{
    HR_EACH (i, &changelog->entries) {
        const hr_change *change = &changelog->entries.at[i];
        const char *details = hr_change_details(changelog, out->pool, change);
        if (section_size(changelog, i))
            add_heading(out, changelog, change, section_size(changelog, i));
        hr_text_printf(out, "  %s: %s", change->subject, change->summary);
        if (change->witness_path)
            hr_text_printf(out, " [%s]", hr_on_one_line(out->pool, change->witness_path));
        hr_text_printf(out, *details ? "\n      %s\n" : "%s\n", details);
    }
    HR_EACH (i, &changelog->notes)
        hr_text_printf(out, "note: %s\n", changelog->notes.at[i]);
    hr_text_printf(out, "%s\n", hr_changelog_conclusion(changelog, out->pool));
}

/* CommonMark lets a backslash stand before any ASCII punctuation. */
static void add_markdown(hr_text *out, const char *before, const char *text, const char *after)
{
    hr_text_add(out, before);
    for (; *text; text++) {
        if (strchr("\\`*_[]<>&|~$#@!", *text))
            hr_text_char(out, '\\');
        hr_text_char(out, *text);
    }
    hr_text_add(out, after);
}

/* The fence is longer than any run of backticks inside it. */
static void add_fenced(hr_text *out, const char *xml)
{
    hr_text fence = {.pool = out->pool};
    hr_text_add(&fence, "```");
    while (strstr(xml, fence.bytes))
        hr_text_char(&fence, '`');
    hr_text_printf(out, "\n  <details><summary>Witness</summary>\n\n  %sxml\n  ", fence.bytes);
    for (; *xml; xml++)
        hr_text_append(out, *xml == '\n' ? "\n  " : xml, *xml == '\n' ? 3 : 1);
    hr_text_printf(out, "\n  %s\n\n  </details>\n\n", fence.bytes);
}

void hr_write_changelog_markdown(hr_text *out, const hr_changelog *changelog)
{
    static const char *const titles[] = {"Breaking changes", "Undecided", "Changed meaning",
                                         "Compatible changes"};
    add_markdown(out, "## Changes from ", changelog->names[0], " to ");
    add_markdown(out, "", changelog->names[1], "\n\n");
    add_markdown(out, "**", hr_changelog_conclusion(changelog, out->pool), "**\n");
    HR_EACH (i, &changelog->entries) {
        const hr_change *change = &changelog->entries.at[i];
        const char *details = hr_change_details(changelog, out->pool, change);
        if (section_size(changelog, i))
            hr_text_printf(out, "\n### %s (%zu)\n\n",
                           change->accepted ? "Accepted changes" : titles[change->impact],
                           section_size(changelog, i));
        add_markdown(out, "- **", change->subject, "**: ");
        add_markdown(out, "", change->summary, *details ? "\\\n  " : "");
        add_markdown(out, "", details, "\n");
        if (change->impact == HR_IMPACT_BREAKING && change->witness &&
            strlen(change->witness) <= LONGEST_WITNESS_SHOWN)
            add_fenced(out, change->witness);
    }
    HR_EACH (i, &changelog->notes)
        add_markdown(out, "\nNote: ", changelog->notes.at[i], ".\n");
}
