/* SPDX-License-Identifier: MIT */
/* Inclusion of contents, part by part. If the second pattern falls into parts with letters of their
 * own, each is compared with the first pattern's projection on those letters. If it is a choice,
 * the first is split by a letter that tells the branches apart. Large counts are compared as
 * numbers. What is left is searched. */
#include "compare/contents.h"

enum {
    MAX_DEPTH = 1500,
    MOST_WORDS = 200,
    MOST_WORDS_OF_A_CHOICE = 40
};

struct task {
    hr_contents *contents;
    const hr_pattern *a, *b;
    bool all;
    hr_counterword result;
};

static const hr_letters *letters_of(const struct task *task, const hr_pattern *pattern)
{
    return hr_facts_of(task->contents, pattern)->letters;
}

static bool is_done(const struct task *task)
{
    return task->result.words.count >= (task->all ? MOST_WORDS : 1);
}

static void take(struct task *task, hr_counterword part)
{
    HR_EACH (i, &part.words)
        HR_PUSH(task->contents->pool, &task->result.words, part.words.at[i]);
    task->result.undecided |= part.undecided;
    if (!task->result.unwritten)
        task->result.unwritten = part.unwritten;
}

/* `a` holds some of the task's words, perhaps with more of their letters silent. */
static void compare(struct task *task, const hr_pattern *a, const hr_pattern *b)
{
    if (!is_done(task))
        take(task, hr_find_counterword(task->contents, a, b, task->all));
}

static bool is_within(hr_contents *contents, const hr_pattern *a, const hr_pattern *b)
{
    hr_counterword counterword = hr_find_counterword(contents, a, b, false);
    return !counterword.words.count && !counterword.undecided && !counterword.unwritten;
}

static void take_cheapest(struct task *task, const hr_pattern *a, const hr_route *route)
{
    hr_contents *contents = task->contents;
    hr_pattern_list word = {0};
    if (hr_cost(&contents->costing, a) % HR_COST_WITHOUT_NODE > contents->work_limit / 8) {
        task->result.undecided = true;
        return;
    }
    hr_cheapest(&contents->costing, contents->pool, a, route, &word);
    HR_PUSH(contents->pool, &task->result.words, hr_voice(contents, &word));
}

/* A word for each letter that only `a` has. */
static bool by_strange_letters(struct task *task)
{
    hr_contents *contents = task->contents;
    const hr_letters *known = letters_of(task, task->b);
    if (hr_letters_within(contents, letters_of(task, task->a), known))
        return false;
    const hr_letters *strange = hr_letters_without(contents, letters_of(task, task->a), known);
    for (size_t letter = 0; letter < contents->letters.count && !is_done(task); letter++) {
        hr_route route = {0};
        if (hr_letters_have(strange, letter) &&
            hr_route_to(&contents->costing, contents->pool, task->a,
                        hr_leaf_for_letter(contents, letter), &route))
            take_cheapest(task, task->a, &route);
    }
    task->result.undecided |= !task->result.words.count;
    compare(task, hr_keep_letters(contents, task->a, known), task->b);
    return true;
}

/* (x | y | ...)+ takes every word of those letters but the empty one. */
static bool by_free_repeat(struct task *task)
{
    hr_contents *contents = task->contents;
    const hr_pattern *b = task->b;
    if (b->kind != HR_REPEAT || b->min > 1 || b->max != HR_UNBOUNDED)
        return false;
    const hr_pattern *body = b->parts[0];
    hr_letters *single = hr_letters_new(contents);
    for (size_t i = 0; i < (body->kind == HR_CHOICE ? body->count : 1); i++) {
        const hr_pattern *branch = body->kind == HR_CHOICE ? body->parts[i] : body;
        if (hr_pattern_is_leaf(branch))
            hr_letters_add(single, branch->index);
    }
    if (!hr_letters_within(contents, letters_of(task, task->a), single))
        return false;
    if (!b->nullable)
        compare(task, hr_drop_letters(contents, task->a, single), hr_nothing(contents->store));
    return true;
}

struct section {
    hr_pattern_list parts;
    hr_letters *letters;
};
typedef HR_VEC(struct section) section_list;

/* The finest grouping of the parts in which no two groups share a letter. A sequence's groups are
 * stretches of it. */
static section_list sections_of(struct task *task, const hr_pattern *whole)
{
    hr_contents *contents = task->contents;
    section_list sections = {0};
    HR_EACH (i, whole) {
        const hr_letters *own = letters_of(task, whole->parts[i]);
        struct section joined = {.letters = hr_letters_new(contents)};
        size_t kept = 0;
        contents->work += sections.count / 8;
        HR_EACH (j, &sections) {
            const struct section *section = &sections.at[j];
            if (!hr_letters_meet(contents, section->letters, own) &&
                !(whole->kind == HR_SEQUENCE && joined.parts.count)) {
                sections.at[kept++] = *section;
                continue;
            }
            HR_EACH (k, &section->parts)
                HR_PUSH(contents->pool, &joined.parts, section->parts.at[k]);
            hr_letters_include(contents, joined.letters, section->letters);
        }
        HR_PUSH(contents->pool, &joined.parts, whole->parts[i]);
        hr_letters_include(contents, joined.letters, own);
        sections.count = kept;
        HR_PUSH(contents->pool, &sections, joined);
    }
    return sections;
}

/* The children of a pattern that belong to the earliest and the latest section. */
struct span {
    const hr_pattern *earliest, *latest;
};

/* If a word has a child of a later section before one of an earlier, `wrong` gets the two. */
static struct span span_of(hr_contents *contents, const size_t *section, const hr_pattern *pattern,
                           struct span *wrong)
{
    struct span span = {NULL, NULL};
    if (pattern->kind == HR_SYMBOL && pattern->index < contents->letters.count)
        span = (struct span){pattern, pattern};
    bool any_order = pattern->kind == HR_INTERLEAVE;
    for (size_t i = 0; i < pattern->count && !wrong->latest; i++) {
        struct span part = span_of(contents, section, pattern->parts[i], wrong);
        if (!part.latest || wrong->latest)
            continue;
        if (!span.latest) {
            span = part;
            continue;
        }
        if (pattern->kind != HR_CHOICE &&
            section[span.latest->index] > section[part.earliest->index])
            *wrong = (struct span){part.earliest, span.latest};
        else if (any_order && section[part.latest->index] > section[span.earliest->index])
            *wrong = (struct span){span.earliest, part.latest};
        if (section[part.earliest->index] < section[span.earliest->index])
            span.earliest = part.earliest;
        if (section[part.latest->index] > section[span.latest->index])
            span.latest = part.latest;
    }
    if (pattern->kind == HR_REPEAT && pattern->max > 1 && span.latest && !wrong->latest &&
        section[span.latest->index] > section[span.earliest->index])
        *wrong = span;
    return span;
}

static void compare_order(struct task *task, const section_list *sections)
{
    hr_contents *contents = task->contents;
    size_t *section = HR_ARRAY(contents->pool, size_t, contents->letters.count);
    HR_EACH (i, sections)
        HR_EACH (letter, &contents->letters)
            if (hr_letters_have(sections->at[i].letters, letter))
                section[letter] = i;
    struct span wrong = {NULL, NULL};
    span_of(contents, section, task->a, &wrong);
    if (!wrong.latest || is_done(task))
        return;
    hr_letters *pair = hr_letters_new(contents);
    hr_letters_add(pair, wrong.earliest->index);
    hr_letters_add(pair, wrong.latest->index);
    const hr_pattern *in_order = hr_pattern_pair(
        contents->store, HR_SEQUENCE, hr_repeat(contents->store, wrong.earliest, 0, HR_UNBOUNDED),
        hr_repeat(contents->store, wrong.latest, 0, HR_UNBOUNDED));
    hr_counterword found =
        hr_search_counterword(contents, hr_project(contents, task->a, pair), in_order, HR_ANY_WORD);
    found.undecided |= !found.words.count;
    take(task, found);
}

static bool by_sections(struct task *task)
{
    hr_contents *contents = task->contents;
    hr_pattern_kind kind = task->b->kind;
    if (kind != HR_SEQUENCE && kind != HR_INTERLEAVE)
        return false;
    section_list sections = sections_of(task, task->b);
    if (sections.count == 1)
        return false;
    for (size_t i = 0; i < sections.count && !is_done(task); i++)
        compare(
            task, hr_project(contents, task->a, sections.at[i].letters),
            hr_contents_join(contents, kind, sections.at[i].parts.at, sections.at[i].parts.count));
    if (kind == HR_SEQUENCE)
        compare_order(task, &sections);
    return true;
}

/* Whether each part of `a` lies within a part of its own in `b`, and the others may be left out. */
static bool parts_are_within(struct task *task, const hr_pattern *a, const hr_pattern *b)
{
    hr_contents *contents = task->contents;
    if (b->kind == HR_REPEAT)
        return a->kind == HR_REPEAT && a->min >= b->min && a->max <= b->max &&
               is_within(contents, a->parts[0], b->parts[0]);
    if (b->kind != HR_SEQUENCE && b->kind != HR_INTERLEAVE)
        return false;
    bool *used = HR_ARRAY(contents->pool, bool, b->count), whole = a->kind != b->kind;
    for (size_t i = 0, from = 0; i < (whole ? 1 : a->count); i++) {
        const hr_pattern *part = whole ? a : a->parts[i];
        size_t j = from;
        for (; j < b->count; j++)
            if (!used[j] &&
                hr_letters_within(contents, letters_of(task, part),
                                  letters_of(task, b->parts[j])) &&
                is_within(contents, part, b->parts[j]))
                break;
        if (j == b->count)
            return false;
        used[j] = true;
        from = b->kind == HR_SEQUENCE ? j : 0;
    }
    HR_EACH (j, b)
        if (!used[j] && !b->parts[j]->nullable)
            return false;
    return true;
}

/* Of the letters that `a` may lack, the one that says most about which branch applies. */
static bool split_by_letter(struct task *task, const hr_pattern_list *branches)
{
    hr_contents *contents = task->contents;
    const hr_facts *facts = hr_facts_of(contents, task->a);
    hr_offers offers = {0};
    HR_EACH (letter, &contents->letters) {
        if (!hr_letters_have(facts->letters, letter) || hr_letters_have(facts->required, letter))
            continue;
        uint64_t lacking = 0, requiring = 0;
        contents->work += branches->count;
        HR_EACH (i, branches) {
            const hr_facts *branch = hr_facts_of(contents, branches->at[i]);
            lacking += !hr_letters_have(branch->letters, letter);
            requiring += hr_letters_have(branch->required, letter);
        }
        if (lacking || requiring)
            hr_offers_add(contents->pool, &offers,
                          UINT64_MAX - lacking - requiring - (requiring ? branches->count : 0),
                          letter);
    }
    while (offers.count) {
        hr_letters *chosen = hr_letters_new(contents);
        hr_letters_add(chosen, hr_offers_take(&offers).thing);
        const hr_pattern *with = hr_require_letters(contents, task->a, chosen);
        if (!with || !hr_letters_within(contents, chosen, hr_facts_of(contents, with)->required))
            continue;
        compare(task, with, task->b);
        if (task->result.words.count < MOST_WORDS_OF_A_CHOICE)
            compare(task, hr_drop_letters(contents, task->a, chosen), task->b);
        return true;
    }
    return false;
}

static bool by_branches(struct task *task)
{
    hr_contents *contents = task->contents;
    const hr_pattern *b = task->b;
    if (b->kind != HR_CHOICE && !(b->kind == HR_REPEAT && b->max == 1))
        return false;
    hr_pattern_list all = {0}, branches = {0};
    hr_branches_of(contents, b, &all);
    const hr_facts *facts = hr_facts_of(contents, task->a);
    bool may_be_empty = hr_erase_silent(contents, task->a)->nullable;
    HR_EACH (i, &all)
        if (hr_letters_within(contents, facts->required, letters_of(task, all.at[i])) &&
            (may_be_empty || all.at[i]->kind != HR_EMPTY))
            HR_PUSH(contents->pool, &branches, all.at[i]);
    const hr_pattern *simpler = hr_factor_branches(contents, &branches);
    if (simpler != b) {
        compare(task, task->a, simpler);
        return true;
    }
    HR_EACH (i, &branches)
        if (hr_letters_within(contents, facts->letters, letters_of(task, branches.at[i])) &&
            is_within(contents, task->a, branches.at[i]))
            return true;
    return (facts->has_interleave || hr_facts_of(contents, b)->has_interleave) &&
           split_by_letter(task, &branches);
}

static bool by_excess(struct task *task)
{
    hr_contents *contents = task->contents;
    hr_excesses excesses = hr_find_excesses(contents, task->a, task->b);
    hr_pattern_list word = {0};
    HR_EACH (i, &excesses) {
        if (hr_word_with_excess(contents, task->a, &excesses.at[i], &word)) {
            HR_PUSH(contents->pool, &task->result.words, word);
            return true;
        }
    }
    task->result.unwritten = excesses.at;
    return excesses.count > 0;
}

/* If each round of q has exactly one of some letters, then q{m,n} is the words of q* that have from
 * m to n of them. So where `a` keeps to those bounds, the count says nothing more. */
static bool by_tally(struct task *task)
{
    hr_contents *contents = task->contents;
    const hr_pattern *b = task->b;
    const hr_letters *tally = b->kind == HR_REPEAT ? hr_tally_of(contents, b->parts[0]) : NULL;
    if (!tally)
        return false;
    hr_range range = hr_range_of(contents, task->a, tally);
    if (range.least < b->min || (b->max != HR_UNBOUNDED && range.most > b->max))
        return false;
    const hr_pattern *simpler =
        hr_contents_repeat(contents, b->parts[0], 0, range.most <= 1 ? 1 : HR_UNBOUNDED);
    if (simpler != b)
        compare(task, task->a, simpler);
    return simpler != b;
}

/* p{m,n} lies within q* if p does, and with m at most 1 only then. */
static bool by_one_round(struct task *task)
{
    const hr_pattern *a = task->a, *b = task->b;
    if (a->kind != HR_REPEAT || b->kind != HR_REPEAT || b->min > 0 || b->max != HR_UNBOUNDED)
        return false;
    if (a->min > 1)
        return is_within(task->contents, a->parts[0], b);
    compare(task, a->parts[0], b);
    return true;
}

static bool by_large_counts(struct task *task)
{
    hr_contents *contents = task->contents;
    bool large = hr_facts_of(contents, task->a)->has_large_count;
    if (!large && !hr_facts_of(contents, task->b)->has_large_count)
        return false;
    return by_tally(task) || by_one_round(task) || by_excess(task) ||
           (large && is_within(contents, hr_without_large_counts(contents, task->a), task->b));
}

static void decide(struct task *task)
{
    hr_contents *contents = task->contents;
    const hr_pattern *a = task->a, *voiced = hr_erase_silent(contents, a);
    if (voiced == task->b || (voiced->kind == HR_EMPTY && task->b->nullable))
        return;
    if (task->b->kind == HR_NOTHING || voiced->kind == HR_EMPTY) {
        take_cheapest(task, a, NULL);
        return;
    }
    if (by_strange_letters(task) || by_free_repeat(task) || by_sections(task))
        return;
    if (a->kind == HR_CHOICE || (a->kind == HR_REPEAT && a->max == 1)) {
        hr_pattern_list branches = {0};
        hr_branches_of(contents, a, &branches);
        HR_EACH (i, &branches)
            compare(task, branches.at[i], task->b);
    } else if (!by_branches(task) && !parts_are_within(task, voiced, task->b) &&
               !by_large_counts(task)) {
        take(task, hr_search_counterword(contents, a, task->b, HR_ANY_WORD));
    }
}

hr_counterword hr_find_counterword(hr_contents *contents, const hr_pattern *a, const hr_pattern *b,
                                   bool all)
{
    if (a == b || a->kind == HR_NOTHING)
        return (hr_counterword){0};
    if (hr_contents_exhausted(contents) || contents->depth == MAX_DEPTH)
        return (hr_counterword){.undecided = true};
    b = hr_keep_letters(contents, b, hr_facts_of(contents, a)->letters);
    uint64_t key = (uint64_t)a->id << 32 | (uint64_t)b->id << 1 | all;
    hr_counterword *known = hr_map_get(&contents->verdicts, key);
    if (known)
        return *known;
    known = HR_NEW(contents->pool, hr_counterword);
    known->undecided = true;
    hr_map_slot(contents->pool, &contents->verdicts, key)->pointer = known;
    struct task task = {contents, a, b, all, {.undecided = false}};
    contents->work++;
    contents->depth++;
    decide(&task);
    contents->depth--;
    return *known = task.result;
}
