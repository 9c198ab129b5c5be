/* SPDX-License-Identifier: MIT */
#include "infer/value/trial.h"

#include "infer/value/forms.h"
#include "value/regex/char_set.h"
#include "value/regex/regex_sample.h"
#include "value/value_sample.h"

#include <string.h>

/* How many texts of each kind a test has. */
struct dose {
    size_t edges, more_edges, samples, edits, common, near, hinted;
    size_t words, words_for_keywords;
};

static const struct dose lavish_doses[] = {
    [HR_HINTED] = {30, 16, 3, 0, 10, 20, 1000, 0, 0},
    [HR_LIKELY] = {36, 30, 6, 6, 24, 200, 1000, 20, 150},
    [HR_KNOWN] = {36, 60, 12, 20, SIZE_MAX, 500, 1000, 100, 2000},
    [HR_NOVEL] = {100, 600, 200, 1000, SIZE_MAX, 2000, 1000, 2000, 5000},
};
static const struct dose frugal_doses[] = {
    [HR_HINTED] = {10, 2, 0, 0, 3, 3, 8, 0, 0},
    [HR_LIKELY] = {10, 2, 0, 0, 4, 4, 8, 0, 4},
    [HR_KNOWN] = {11, 3, 1, 0, 5, 6, 8, 0, 12},
    [HR_NOVEL] = {16, 8, 3, 4, 14, 20, 30, 6, 100},
};

/* An intricate pattern does not pass by chance, and it makes each verdict slow. */
static const struct dose intricate_dose = {12, 8, 4, 2, 4, 12, 1000, 0, 0};

enum {
    INTRICATE_BYTES = 150,
    KIN_MEMBERS = 4
};

/* The most telling first. */
static const char *const common_texts[] = {
    "word",     "0",       "-1",      "two words", "true",       "2.5",       "yes",
    "1",        "false",   "no",      "on",        "off",        "65536",     "2021-03-04",
    "Word",     "0x1f",    "255",     "65535",     "4294967295", " 1 ",       "none",
    "auto",     "default", "all",     "2",         "a-b_c.d",    "/a/b",      ".",
    "..",       "*",       "-",       "any",       "null",       "unlimited", "unbounded",
    "inherit",  "y",       "n",       "enabled",   "disabled",   "3",         "4",
    "8",        "10",      "16",      "100",       "1024",       "a",         "A",
    "unknown",  "never",   "always",  "tcp",       "udp",        "http",      "https",
    "left",     "right",   "top",     "bottom",    "center",     "in",        "out",
    "up",       "down",    "read",    "write",     "allow",      "deny",      "required",
    "optional", "public",  "private", "min",       "max",        "low",       "high",
    "error",    "warning", "info"};

struct trial {
    hr_probe *probe;
    const hr_value *value;
    struct dose dose;
    hr_strings texts;
};

static void add(struct trial *trial, const char *text)
{
    if (text)
        HR_PUSH(trial->probe->pool, &trial->texts, text);
}

static void add_some(struct trial *trial, const char *const *texts, size_t count, size_t most)
{
    for (size_t i = 0; i < count && i < most; i++)
        add(trial, texts[i]);
}

/* The first texts, and an even selection of the others. */
static void add_spread(struct trial *trial, const hr_strings *texts, size_t first, size_t more)
{
    add_some(trial, texts->at, texts->count, first);
    size_t rest = texts->count > first ? texts->count - first : 0;
    more = more < rest ? more : rest;
    for (size_t i = 0; i < more; i++)
        add(trial, texts->at[first + i * rest / more]);
}

static bool accepts(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

const char *hr_trial_recase(hr_pool *pool, const char *text, unsigned way)
{
    char *copy = hr_strdup(pool, text);
    for (char *c = copy; *c; c++) {
        if ((*c | 32) < 'a' || (*c | 32) > 'z')
            continue;
        *c = (char)(way == 0 ? *c & ~32 : way == 1 ? *c | 32 : *c ^ 32);
        if (way == 2)
            break;
    }
    return copy;
}

static size_t start_of_char(const char *text, size_t offset)
{
    while (offset && (text[offset] & 0xC0) == 0x80)
        offset--;
    return offset;
}

const char *hr_trial_edit(hr_probe *probe, const char *text)
{
    hr_random *random = &probe->random;
    size_t length = strlen(text), at = start_of_char(text, hr_random_below(random, length + 1));
    const char *after = text + at;
    if (*after)
        hr_char_next(&after, text + length);
    char other[] = {
        hr_ascii_chars[hr_random_below(random, hr_random_percent(random, 50) ? 70 : 95)], 0};
    switch (hr_random_below(random, 6)) {
    case 0:
        return hr_format(probe->pool, "%.*s%s", (int)at, text, after);
    case 1:
        return hr_format(probe->pool, "%.*s%s", (int)(after - text), text, text + at);
    case 2:
        return hr_format(probe->pool, "%.*s%s%s", (int)at, text, other, text + at);
    case 3:
        return hr_format(probe->pool, "%s%s", text, text + at);
    default:
        return hr_format(probe->pool, "%.*s%s%s", (int)at, text, other, after);
    }
}

static void add_any_texts(struct trial *trial)
{
    static const char *const texts[] = {
        "Az 09!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\xC3\xA9\xE4\xB8\xAD",
        "",
        "word",
        " two\nlines ",
        "-1",
        "0",
        " ",
        ".",
        "..",
        "\r\tQ",
        "/",
        "true"};
    add_some(trial, texts, HR_COUNT(texts), hr_probe_effort(trial->probe, SIZE_MAX, 5));
    size_t length = hr_probe_effort(trial->probe, 5000, 300);
    char *text = hr_alloc(trial->probe->pool, length + 1, 1);
    for (size_t i = 0; i < length; i++)
        text[i] = hr_ascii_chars[i % 62];
    add(trial, text);
}

/* A frugal test leaves out what only shows the far limits of a program's buffers and numbers. */
static hr_strings edges_of(struct trial *trial, bool members_only)
{
    hr_strings all = {0}, kept = {0};
    hr_value_edges(trial->probe->pool, trial->value, &all);
    HR_EACH (i, &all)
        if ((!members_only || accepts(trial->value, all.at[i])) &&
            (trial->probe->lavish || strlen(all.at[i]) <= 300))
            HR_PUSH(trial->probe->pool, &kept, all.at[i]);
    return kept;
}

static void add_literals(struct trial *trial, const hr_value *value, size_t most)
{
    HR_EACH (i, value)
        add_some(trial, value->forms[i].literals.at, value->forms[i].literals.count, most);
}

static void add_samples(struct trial *trial, size_t count, bool edited)
{
    hr_probe *probe = trial->probe;
    for (size_t i = 0; i < count; i++) {
        const char *text = hr_value_sample(probe->pool, trial->value, &probe->random);
        add(trial, text && edited ? hr_trial_edit(probe, text) : text);
    }
}

/* The place may accept what several hints allow. */
static void add_hinted(struct trial *trial)
{
    const hr_values *hinted = &trial->probe->task->hinted;
    size_t end = trial->texts.count + trial->dose.hinted;
    for (size_t i = 0; i < hinted->count && trial->texts.count < end; i++) {
        const hr_value *hint = hinted->at[i];
        hr_random random = {hint->hash, 0};
        add_literals(trial, hint, end - trial->texts.count);
        for (size_t k = 0; hint->hash != trial->value->hash && k < hint->count; k++) {
            for (size_t n = 0; n < 3 && !hint->forms[k].literals.count; n++) {
                const char *text = hr_form_sample(trial->probe->pool, hint, k, n ? &random : NULL);
                if (text && !accepts(trial->value, text))
                    add(trial, text);
            }
        }
    }
}

static void add_keyword_variants(struct trial *trial, const char *keyword)
{
    hr_pool *pool = trial->probe->pool;
    for (unsigned way = 0; way < 3; way++)
        add(trial, hr_trial_recase(pool, keyword, way));
    for (size_t length = 1; length < strlen(keyword) && length < 24; length++)
        add(trial, hr_strndup(pool, keyword, start_of_char(keyword, length)));
    for (const char *c = "sx012"; *c; c++)
        add(trial, hr_format(pool, "%s%c", keyword, *c));
    for (const char *c = " ,|"; *c; c++)
        add(trial, hr_format(pool, "%s%c%s", keyword, *c, keyword));
}

/* Each mark inside a member, and for a new class each character at its ends too. */
static void add_insertions(struct trial *trial, const char *member, bool everywhere)
{
    hr_pool *pool = trial->probe->pool;
    int middle = (int)start_of_char(member, (strlen(member) + 1) / 2);
    for (const char *c = hr_ascii_chars + (everywhere ? 0 : 62); *c; c++) {
        const char *text = hr_format(pool, "%.*s%c%s", middle, member, *c, member + middle);
        if (everywhere || !accepts(trial->value, text))
            add(trial, text);
        if (everywhere) {
            add(trial, hr_format(pool, "%c%s", *c, member));
            add(trial, hr_format(pool, "%s%c", member, *c));
            add(trial, hr_format(pool, "%s%c%s", member, *c, member));
        }
    }
}

/* Each place of a member with a zero put in, doubled and dropped, and with the usual prefix. */
static void add_small_slips(struct trial *trial, const char *member, size_t places)
{
    hr_pool *pool = trial->probe->pool;
    add(trial, hr_format(pool, "0x%s", member));
    add(trial, strncmp(member, "0x", 2) == 0 ? member + 2 : NULL);
    for (int i = 0; (size_t)i < places && member[i] && !(member[i] & 0x80); i++) {
        add(trial, hr_format(pool, "%.*s0%s", i, member, member + i));
        add(trial, hr_format(pool, "%.*s%s", i + 1, member, member + i));
        add(trial, hr_format(pool, "%.*s%s", i, member, member + i + 1));
    }
}

static void add_explorations(struct trial *trial, hr_standing standing)
{
    const hr_value *value = trial->value;
    hr_probe *probe = trial->probe;
    size_t inserted = 0;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        for (size_t k = 0; standing == HR_NOVEL && k < form->literals.count && k < 300; k++)
            add_keyword_variants(trial, form->literals.at[k]);
        const char *member = hr_form_sample(probe->pool, value, i, &probe->random);
        if (!member)
            continue;
        add_small_slips(trial, member, standing == HR_NOVEL ? 60 : 0);
        if (standing == HR_NOVEL || (form->pattern && !inserted++))
            add_insertions(trial, member, standing == HR_NOVEL);
    }
    if (standing == HR_NOVEL)
        hr_catalogue_examples(probe->pool, true, &trial->texts);
}

static bool has_keywords(const hr_value *value)
{
    HR_EACH (i, value)
        if (value->forms[i].literals.count)
            return true;
    return false;
}

static size_t pattern_bytes(const hr_value *value)
{
    size_t bytes = 0;
    HR_EACH (i, value)
        bytes += value->forms[i].pattern ? strlen(value->forms[i].pattern) : 0;
    return bytes;
}

/* A known pattern that shares a member with this place may show what else the place allows. */
static void add_kin(struct trial *trial)
{
    hr_probe *probe = trial->probe;
    const hr_values *known = &probe->task->known;
    size_t end = trial->texts.count + 25 * (size_t)KIN_MEMBERS;
    for (size_t i = 0; i < known->count && trial->texts.count < end; i++) {
        const hr_value *kin = known->at[i];
        if (kin->hash == trial->value->hash || !pattern_bytes(kin) ||
            !accepts(kin, probe->task->accepted.at[0]))
            continue;
        for (size_t tries = 0, found = 0; tries < 24 && found < KIN_MEMBERS; tries++) {
            const char *text = hr_value_sample(probe->pool, kin, &probe->random);
            if (text && !accepts(trial->value, text)) {
                add(trial, text);
                found++;
            }
        }
    }
}

/* What a slow teacher can be asked besides: other codes, and other bracketed or quoted texts. */
static void add_guesses(struct trial *trial)
{
    hr_pool *pool = trial->probe->pool;
    const hr_strings *given = &trial->probe->task->accepted;
    add_small_slips(trial, given->at[0], 1);
    bool code = false, marked = false;
    HR_EACH (i, given) {
        code |= given->at[i][0] >= 'a' && given->at[i][0] <= 'z' && !given->at[i][1];
        marked |= given->at[i][0] && strchr("['\"", given->at[i][0]);
    }
    for (size_t i = 0; code && has_keywords(trial->value) && i < 26; i++)
        add(trial, hr_strndup(pool, hr_ascii_chars + i, 1));
    hr_strings examples = {0};
    hr_catalogue_examples(pool, false, &examples);
    HR_EACH (i, &examples)
        if (strchr("['\"", examples.at[i][0])
                ? marked
                : pattern_bytes(trial->value) > INTRICATE_BYTES / 2 && !marked)
            add(trial, examples.at[i]);
}

static struct trial start_trial(hr_probe *probe, const hr_value *value, hr_standing standing)
{
    return (struct trial){
        probe, value, (probe->lavish ? lavish_doses : frugal_doses)[standing], {0}};
}

/* Runs what has been added, so that a class that fails early does not pay for making the rest. */
static bool passes(struct trial *trial)
{
    bool passed = hr_probe_test(trial->probe, trial->value, &trial->texts);
    trial->texts.count = 0;
    return passed;
}

bool hr_trial_class(hr_probe *probe, const hr_value *value, hr_standing standing)
{
    const hr_value_task *task = probe->task;
    struct trial trial = start_trial(probe, value, standing);
    const struct dose *dose = &trial.dose;
    bool intricate =
        probe->lavish && standing != HR_NOVEL && pattern_bytes(value) > INTRICATE_BYTES;
    if (intricate)
        trial.dose = intricate_dose;
    if (!hr_probe_agrees(probe, value))
        return false;
    if (hr_value_is_any(value)) {
        add_any_texts(&trial);
        return passes(&trial);
    }
    hr_strings edges = edges_of(&trial, false);
    add_spread(&trial, &edges, dose->edges, dose->more_edges);
    add_literals(&trial, value, SIZE_MAX);
    if (!passes(&trial))
        return false;
    add_hinted(&trial);
    add_some(&trial, task->near.at, task->near.count, dose->near);
    add_some(&trial, common_texts, HR_COUNT(common_texts), dose->common);
    add_samples(&trial, hr_value_is_enumeration(value) ? 0 : dose->samples, false);
    add_some(&trial, task->words.at, task->words.count,
             has_keywords(value) ? dose->words_for_keywords : dose->words);
    if (!passes(&trial))
        return false;
    if (intricate && standing != HR_HINTED)
        hr_catalogue_examples(probe->pool, false, &trial.texts);
    else if (probe->lavish && standing != HR_HINTED)
        add_explorations(&trial, standing);
    else if (standing == HR_NOVEL)
        add_guesses(&trial);
    if (probe->lavish && standing != HR_HINTED && pattern_bytes(value))
        add_kin(&trial);
    add_samples(&trial, dose->edits / (hr_value_is_enumeration(value) ? 4 : 1), true);
    return passes(&trial);
}

bool hr_trial_members(hr_probe *probe, const hr_value *value, hr_standing standing)
{
    struct trial trial = start_trial(probe, value, standing);
    hr_strings edges = edges_of(&trial, true);
    add_spread(&trial, &edges, trial.dose.edges / 3, trial.dose.more_edges / 3);
    add_samples(&trial, trial.dose.samples / 3, false);
    return passes(&trial);
}

void hr_trial_glance(hr_probe *probe)
{
    hr_probe_ask(probe, "");
    hr_probe_ask_all(probe, common_texts, hr_probe_effort(probe, 8, 3));
}
