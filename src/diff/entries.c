/* SPDX-License-Identifier: MIT */
/* Joining clauses into entries: first those that say the same of several parts of the schema, then
 * those that say the same of several items in the same parts. */
#include "base/hash.h"
#include "diff/study.h"
#include "xml/numbered_files.h"
#include "xml/write.h"

#include <string.h>

enum {
    FEWEST_SUBJECTS_JOINED = 4,

    MOST_SUBJECTS_SHOWN = 3,
    MOST_ITEMS_SHOWN = 24,
    MOST_TYPES_SHOWN = 4
};

struct bundle {
    HR_VEC(const hr_clause *) clauses;
    uint64_t subjects; /* a hash of the set */
    size_t rank, index;
};

typedef HR_VEC(struct bundle *) bundles;

static const hr_clause *first_of(const struct bundle *bundle)
{
    return bundle->clauses.at[0];
}

/* Its place in a report: breaking, undecided, accepted, changed meaning, compatible. */
static unsigned section_of(const hr_clause *clause)
{
    return clause->side == HR_DIFF_B             ? 4U + (clause->impact == HR_IMPACT_UNDECIDED)
           : clause->impact == HR_IMPACT_MEANING ? 3
           : clause->accepted                    ? 2
                                                 : clause->impact == HR_IMPACT_UNDECIDED;
}

static bool is_about_types(const hr_clause *clause)
{
    return strcmp(clause->phrase.kind, "type") == 0;
}

static uint64_t phrase_key(const hr_clause *clause)
{
    uint64_t key =
        hr_hash_mix(8U * clause->impact + section_of(clause), hr_hash_string(clause->phrase.kind));
    return hr_hash_mix(hr_hash_mix(key, hr_hash_or_zero(clause->phrase.lead)),
                       hr_hash_or_zero(clause->phrase.one));
}

static uint64_t statement_key(const struct bundle *bundle)
{
    const hr_clause *clause = first_of(bundle);
    uint64_t key = phrase_key(clause);
    HR_EACH (i, &clause->items)
        key = hr_hash_mix(key, hr_hash_string(clause->items.at[i]));
    return key;
}

/* Two parts that are written alike are compared once, and so have one witness. */
static uint64_t witness_key(const struct bundle *bundle)
{
    const hr_clause *clause = first_of(bundle);
    return clause->occurrences.count
               ? hr_hash_mix(statement_key(bundle), (uintptr_t)clause->occurrences.at[0].evidence)
               : clause->id;
}

static uint64_t line_key(const struct bundle *bundle)
{
    return hr_hash_mix(statement_key(bundle), bundle->subjects);
}

static uint64_t subjects_key(const struct bundle *bundle)
{
    const hr_clause *clause = first_of(bundle);
    bool apart = !clause->phrase.many;
    /* A break that hits some of the user's files keeps a count of its own. */
    HR_EACH (i, &bundle->clauses)
        apart |= bundle->clauses.at[i]->hits.count > 0;
    return apart ? clause->id : hr_hash_mix(phrase_key(clause), bundle->subjects);
}

static uint64_t heading_hash(const hr_clause *clause)
{
    return hr_hash_mix(hr_hash_string(clause->heading.name),
                       hr_hash_or_zero(clause->heading.former));
}

static bundles join(hr_pool *pool, const bundles *all, uint64_t key(const struct bundle *),
                    size_t fewest)
{
    hr_map counts = {0}, firsts = {0};
    bundles joined = {0};
    uint64_t *keys = HR_ARRAY(pool, uint64_t, all->count);
    HR_EACH (i, all)
        hr_map_slot(pool, &counts, keys[i] = key(all->at[i]))->number++;
    HR_EACH (i, all) {
        struct bundle *own = all->at[i], *first = hr_map_get(&firsts, keys[i]);
        for (size_t j = 0; first && j < own->clauses.count; j++)
            HR_PUSH(pool, &first->clauses, own->clauses.at[j]);
        if (first)
            continue;
        HR_PUSH(pool, &joined, own);
        if (hr_map_find(&counts, keys[i])->number >= fewest)
            hr_map_slot(pool, &firsts, keys[i])->pointer = own;
    }
    HR_EACH (i, &joined) {
        hr_map seen = {0};
        joined.at[i]->subjects = 0;
        HR_EACH (j, &joined.at[i]->clauses) {
            uint64_t hash = heading_hash(joined.at[i]->clauses.at[j]);
            joined.at[i]->subjects += hr_map_add(pool, &seen, hash) ? hash : 0;
        }
    }
    return joined;
}

static int in_report_order(const void *a, const void *b)
{
    const struct bundle *x = *(struct bundle *const *)a, *y = *(struct bundle *const *)b;
    size_t keys[][2] = {{section_of(first_of(x)), section_of(first_of(y))},
                        {is_about_types(first_of(x)), is_about_types(first_of(y))},
                        {x->rank, y->rank},
                        {x->index, y->index}};
    for (size_t i = 0; i < HR_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

/* Distinct strings, for one of an entry's lists. */
struct gathering {
    hr_strings words;
    hr_map seen;
};

struct writer {
    hr_study *study;
    hr_pool *pool; /* the changelog's */
    hr_numbered_files saved;
    size_t numbers[2];
};

/* The text on one line, with a prefix of the schemas' in place of each "{uri}" that has one. */
static const char *for_people(const struct writer *writer, const char *text)
{
    hr_text out = {.pool = writer->study->pool};
    while (*text) {
        const char *prefix = NULL;
        size_t length = *text == '{' ? strcspn(text + 1, "{}") : 0;
        for (size_t side = 0; length && text[length + 1] == '}' && side < 2; side++) {
            const hr_prefixes *known = &writer->study->operands[side].model->prefixes;
            HR_EACH (i, known)
                if (*known->at[i].prefix && strlen(known->at[i].uri) == length &&
                    strncmp(known->at[i].uri, text + 1, length) == 0)
                    prefix = known->at[i].prefix;
        }
        if (prefix)
            hr_text_printf(&out, "%s:", prefix);
        else
            hr_text_char(&out, *text);
        text += prefix ? length + 2 : 1;
    }
    return hr_on_one_line(writer->pool, hr_text_string(&out));
}

static void gather(const struct writer *writer, struct gathering *into, const char *word)
{
    if (hr_map_add(writer->study->pool, &into->seen, hr_hash_string(word)))
        HR_PUSH(writer->pool, &into->words, for_people(writer, word));
}

static void gather_all(const struct writer *writer, struct gathering *into, const hr_strings *words)
{
    HR_EACH (i, words)
        gather(writer, into, words->at[i]);
}

static hr_change_list list_of(const struct gathering *gathering)
{
    return (hr_change_list){gathering->words.at, gathering->words.count};
}

/* Few documents have xsi:type, so a witness without it is the more telling. */
static int merit_of(const hr_evidence *evidence)
{
    const char *place = evidence->difference.place;
    return 2 * (evidence->document != NULL) + !(place && strchr(place, '['));
}

static int by_position(const void *a, const void *b)
{
    const hr_clause *x = *(const hr_clause *const *)a, *y = *(const hr_clause *const *)b;
    if (x->position != y->position)
        return x->position < y->position ? -1 : 1;
    return x->items.count && y->items.count ? strcmp(x->items.at[0], y->items.at[0]) : 0;
}

static const hr_evidence *best_evidence(const struct bundle *bundle)
{
    const hr_evidence *best = NULL;
    HR_EACH (i, &bundle->clauses) {
        HR_EACH (j, &bundle->clauses.at[i]->occurrences) {
            const hr_evidence *one = bundle->clauses.at[i]->occurrences.at[j].evidence;
            if (!best || merit_of(one) > merit_of(best))
                best = one;
        }
    }
    return best;
}

static void add_witness(struct writer *writer, hr_change *change, const hr_evidence *evidence)
{
    hr_pool *pool = writer->pool;
    const hr_difference *difference = &evidence->difference;
    change->place = difference->place ? hr_on_one_line(pool, difference->place) : NULL;
    if (difference->described && evidence->proved)
        change->described = hr_on_one_line(pool, difference->described);
    if (!evidence->document)
        return;
    const char *name =
        hr_format(pool, "only-%c-%03zu", "ab"[change->side], ++writer->numbers[change->side]);
    change->witness = hr_xml_string(pool, evidence->document);
    change->witness_path = hr_numbered_files_save(&writer->saved, pool, name, change->witness);
}

static hr_change make_entry(struct writer *writer, const struct bundle *bundle)
{
    hr_pool *pool = writer->pool, *scratch = writer->study->pool;
    const hr_clause *first = first_of(bundle);
    struct gathering subjects = {0}, items = {0}, uses = {0}, ids = {0}, hits = {0}, versions = {0};
    HR_EACH (i, &bundle->clauses) {
        const hr_clause *clause = bundle->clauses.at[i];
        const hr_heading *heading = &clause->heading;
        gather(writer, &subjects,
               heading->former ? hr_format(scratch, "%s (was %s)", heading->name, heading->former)
                               : heading->name);
        gather(writer, &ids, hr_clause_id(scratch, clause));

        gather_all(writer, &uses, &clause->uses);
        gather_all(writer, &hits, &clause->hits);
        gather_all(writer, &versions, &clause->versions);
    }
    const hr_clause **ordered =
        hr_copy(scratch, bundle->clauses.at, bundle->clauses.count, sizeof *ordered);
    hr_sort(ordered, bundle->clauses.count, sizeof *ordered, by_position);
    HR_EACH (i, &bundle->clauses)
        gather_all(writer, &items, &ordered[i]->items);
    hr_sort(hits.words.at, hits.words.count, sizeof *hits.words.at, hr_compare_strings);
    const char *summary = hr_statement(scratch, &first->phrase, &items.words,
                                       is_about_types(first) ? MOST_TYPES_SHOWN : MOST_ITEMS_SHOWN);
    if (versions.words.count)
        summary = hr_format(scratch, "%s (in %s)", summary,
                            hr_list_words(scratch, versions.words.at, versions.words.count, 2));
    const hr_operand *new = &writer->study->operands[HR_DIFF_B];
    hr_change change = {
        .impact = first->impact,
        .side = first->side,
        .accepted = first->accepted,
        .kind = first->phrase.kind,
        .subject = hr_list_words(pool, subjects.words.at, subjects.words.count,
                                 writer->study->changelog->plain ? 1 : MOST_SUBJECTS_SHOWN),
        .summary = for_people(writer, summary),
        .file = hr_strdup(pool, hr_operand_file(new, scratch, first->heading.about.file)),
        .line =
            first->heading.about.file || new->plugin ? (unsigned long)first->heading.about.line : 0,
        .subjects = list_of(&subjects),
        .items = list_of(&items),
        .uses = list_of(&uses),
        .ids = list_of(&ids),
        .hits = list_of(&hits)};
    const hr_evidence *evidence = best_evidence(bundle);
    if (evidence)
        add_witness(writer, &change, evidence);
    return change;
}

void hr_make_entries(hr_study *study, const hr_strings *inputs)
{
    hr_pool *pool = study->pool;
    hr_changelog *changelog = study->changelog;
    bundles all = {0};
    hr_map ranks = {0};
    HR_EACH (i, &study->clauses) {
        const hr_clause *clause = study->clauses.at[i];
        struct bundle *bundle = HR_NEW(pool, struct bundle);
        hr_slot *rank =
            hr_map_slot(pool, &ranks, hr_hash_mix(heading_hash(clause), section_of(clause)));
        rank->number = rank->number && !changelog->plain ? rank->number : i + 1;
        *bundle = (struct bundle){.rank = (size_t)rank->number, .index = i};
        HR_PUSH(pool, &bundle->clauses, clause);
        HR_PUSH(pool, &all, bundle);
    }
    all = join(pool, &all, statement_key, FEWEST_SUBJECTS_JOINED);
    all = join(pool, &all, witness_key, 2);
    all = join(pool, &all, line_key, 2);
    all = join(pool, &all, subjects_key, 2);
    hr_sort(all.at, all.count, sizeof *all.at, in_report_order);

    struct writer writer = {
        study, changelog->pool, hr_numbered_files_open(pool, changelog->options.folder), {0, 0}};
    HR_EACH (i, inputs)
        hr_numbered_files_spare(&writer.saved, inputs->at[i]);
    HR_EACH (i, &all) {
        hr_change change = make_entry(&writer, all.at[i]);
        HR_PUSH(changelog->pool, &changelog->entries, change);
    }
    hr_numbered_files_close(&writer.saved, study->context);
}
