/* SPDX-License-Identifier: MIT */
/* Long shots, for a teacher without full hints: content that needs two things at once which no
 * sample shows together, such as a known name with other attributes, or a keyword with its child.
 */
#include "infer/grammar/exam.h"

enum {
    GUESSES = 2000000, /* in one round, shared among the rules */
    MOST_PER_RULE = 30000,
    COMMON_ATTRIBUTES = 12,
    FINDINGS = 6
};

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"

/* What the rules so far have to offer; each list has the likeliest first. */
struct stock {
    hr_names elements;
    hr_nodes attributes; /* one of each name */
    hr_nodes required;   /* attributes that elements cannot do without */
    hr_nodes switches;   /* attributes that have had an enumeration, one of each name */
    hr_strings keywords;
    size_t share; /* of the guesses, for each rule */
};

struct ranked {
    const hr_node *item;
    size_t times, first;
};

typedef struct ranking {
    HR_VEC(struct ranked) list;
    hr_map index;
} ranking;

static void vote(hr_pool *pool, ranking *votes, uint64_t key, const hr_node *item)
{
    hr_slot *slot = hr_map_slot(pool, &votes->index, key);
    if (!slot->number) {
        HR_PUSH(pool, &votes->list, (struct ranked){item, 0, votes->list.count});
        slot->number = votes->list.count;
    }
    votes->list.at[slot->number - 1].times++;
}

static int compare_ranked(const void *first, const void *second)
{
    const struct ranked *a = first, *b = second;
    if (a->times != b->times)
        return a->times < b->times ? 1 : -1;
    return (a->first > b->first) - (a->first < b->first);
}

static hr_nodes winners(hr_pool *pool, ranking *votes)
{
    hr_nodes items = {0};
    hr_sort(votes->list.at, votes->list.count, sizeof *votes->list.at, compare_ranked);
    HR_EACH (i, &votes->list)
        HR_PUSH(pool, &items, votes->list.at[i].item);
    return items;
}

static struct stock take_stock(const hr_learner *learner, hr_pool *pool)
{
    ranking elements = {0}, attributes = {0}, required = {0}, switches = {0}, keywords = {0};
    HR_EACH (i, &learner->live) {
        const hr_draft *draft = learner->live.at[i];
        HR_EACH (j, &draft->sites) {
            const hr_site *site = &draft->sites.at[j];
            const hr_node *item = hr_site_item(draft, site);
            bool listed = site->binding && site->binding->value &&
                          hr_value_is_enumeration(site->binding->value);
            for (size_t k = 0; listed && k < site->letters.count; k++) {
                const hr_node *keyword = draft->alphabet.at[site->letters.at[k]].node;
                vote(pool, &keywords, hr_hash_string(keyword->text), keyword);
            }
            if (!site->names.name)
                continue;
            vote(pool, site->kind == HR_SYMBOL ? &elements : &attributes, item->name->hash, item);
            if (listed)
                vote(pool, &switches, item->name->hash, item);
            for (size_t k = 0; k < item->attributes; k++)
                vote(pool, &required, item->items[k]->name->hash, item->items[k]);
        }
    }
    struct stock stock = {.attributes = winners(pool, &attributes),
                          .required = winners(pool, &required),
                          .switches = winners(pool, &switches)};
    hr_nodes names = winners(pool, &elements), words = winners(pool, &keywords);
    HR_EACH (i, &names)
        HR_PUSH(pool, &stock.elements, names.at[i]->name);
    HR_EACH (i, &words)
        HR_PUSH(pool, &stock.keywords, words.at[i]->text);
    stock.share = GUESSES / learner->live.count < MOST_PER_RULE ? GUESSES / learner->live.count
                                                                : MOST_PER_RULE;
    return stock;
}

struct guesser {
    hr_exam *exam;
    hr_draft *draft;
    const struct stock *stock;
    hr_pool *pool;
    const hr_node *base;
    size_t left, findings;
};

static bool goes_on(const struct guesser *guesser)
{
    return guesser->left > 0 && guesser->findings < FINDINGS;
}

/* Returns whether the element was news. Frees it. */
static bool guess(struct guesser *guesser, const hr_node *element)
{
    guesser->left -= guesser->left > 0;
    bool news = hr_hole_accepts(guesser->exam->learner, guesser->draft->place, element) &&
                !hr_exam_check(guesser->exam, guesser->draft, element, HR_ACCEPT);
    guesser->findings += news;
    hr_pool_clear(guesser->pool);
    return news;
}

static bool guess_child(struct guesser *guesser, const hr_name *name, const hr_node *const *items,
                        size_t count)
{
    const hr_node *base = guesser->base, *child = hr_element(guesser->pool, name, items, count);
    return guess(guesser, hr_node_splice(guesser->pool, base, base->count, 0, child));
}

static bool has_child(const hr_draft *draft, const hr_name *name)
{
    return hr_draft_slot(draft, &(hr_node){.kind = HR_NODE_ELEMENT, .name = name}) ||
           hr_draft_has_wildcard(draft, HR_NODE_ELEMENT, name->uri);
}

static const hr_node *with_keyword(hr_pool *pool, const hr_node *element, const hr_node *attribute,
                                   const char *keyword)
{
    size_t at = 0;
    while (at < element->attributes && !hr_name_equal(element->items[at]->name, attribute->name))
        at++;
    return hr_node_splice(pool, element, at, at < element->attributes,
                          hr_revalued(pool, attribute, keyword));
}

/* A child of another known name may need what one of the draft's own children needs. */
static void guess_renamed_siblings(struct guesser *guesser)
{
    const hr_draft *draft = guesser->draft;
    HR_EACH (i, &draft->sites) {
        const hr_site *site = &draft->sites.at[i];
        const hr_node *sibling = hr_site_item(draft, site);
        const hr_hole *place = sibling->count ? &site->binding->place : NULL;
        for (size_t j = 0; place && j < guesser->stock->elements.count && goes_on(guesser); j++) {
            const hr_name *name = guesser->stock->elements.at[j];
            if (!has_child(draft, name))
                guess(guesser, hr_node_splice(guesser->pool, place->element, place->at, 1,
                                              hr_renamed(guesser->pool, sibling, name)));
        }
    }
}

/* Another keyword of one of the draft's switches may want another kind of child, or none. */
static void guess_branches(struct guesser *guesser, const hr_node *attribute)
{
    const hr_learner *learner = guesser->exam->learner;
    const hr_node *base = guesser->base;
    hr_strings seen = hr_archive_strings(learner->corpus, hr_value_key(NULL, attribute->name));
    for (size_t at = 0; at < base->count; at++) {
        const hr_node *old = base->items[at];
        const hr_kin *kin =
            old->kind == HR_NODE_ELEMENT ? hr_map_get(&learner->kin, old->name->hash) : NULL;
        hr_nodes others = {0};
        HR_PUSH(guesser->exam->scratch, &others, NULL);
        for (size_t i = 0; kin && i < kin->drafts.count; i++) {
            const hr_draft *other = kin->drafts.at[i];
            for (size_t j = 0; other->content && j < other->sites.count; j++)
                if (other->sites.at[j].binding)
                    HR_PUSH(guesser->exam->scratch, &others,
                            other->sites.at[j].binding->place.element);
        }
        for (size_t i = 0; i < seen.count * others.count && goes_on(guesser); i++) {
            const hr_node *changed =
                hr_node_splice(guesser->pool, base, at, 1, others.at[i / seen.count]);
            guess(guesser,
                  with_keyword(guesser->pool, changed, attribute, seen.at[i % seen.count]));
        }
    }
}

/* A list is often named after its members, whose attributes may be any one or two. */
static void guess_members(struct guesser *guesser, const hr_name *name)
{
    const hr_nodes *attributes = &guesser->stock->attributes;
    size_t length = strlen(name->local), whole = strlen(guesser->draft->name->local);
    if (whole <= length || whole > length + 4 ||
        strncmp(guesser->draft->name->local, name->local, length) != 0)
        return;
    for (size_t a = 0; a < attributes->count; a++)
        for (size_t b = 0; b <= a; b++)
            if (!goes_on(guesser) ||
                guess_child(guesser, name,
                            (const hr_node *[]){attributes->at[a], attributes->at[b]},
                            a == b ? 1 : 2))
                return;
}

/* Walks the pairs of two ranked lists, the best of both first. Returns false after the last. */
static bool next_pair(size_t *a, size_t *b, size_t as, size_t bs)
{
    if (*a + 1 < as && *b > 0) {
        ++*a;
        --*b;
        return true;
    }
    size_t sum = *a + *b + 1;
    *b = sum < bs ? sum : bs - 1;
    *a = sum - *b;
    return *a < as;
}

static void guess_switches(struct guesser *guesser)
{
    const struct stock *stock = guesser->stock;
    size_t a = 0, b = 0;
    for (bool more = stock->switches.count > 0; more && goes_on(guesser);
         more = next_pair(&a, &b, stock->switches.count, stock->keywords.count))
        if (!hr_draft_slot(guesser->draft, stock->switches.at[a]))
            guess(guesser, with_keyword(guesser->pool, guesser->base, stock->switches.at[a],
                                        stock->keywords.at[b]));
}

static void guess_common_needs(struct guesser *guesser)
{
    const struct stock *stock = guesser->stock;
    for (size_t a = 0; a < stock->required.count && a < COMMON_ATTRIBUTES; a++)
        for (size_t i = 0; i < stock->elements.count && goes_on(guesser); i++)
            if (!has_child(guesser->draft, stock->elements.at[i]))
                guess_child(guesser, stock->elements.at[i], &stock->required.at[a], 1);
}

/* Tries the keyword, with its last character changed to each letter, in place of the site's. */
static void guess_codes(struct guesser *guesser, const hr_node *element, const hr_node *keyword)
{
    hr_pool *pool = guesser->exam->scratch;
    char *code = hr_strdup(pool, keyword->text), *last = code + strlen(code) - 1;
    char first = *last >= 'a' && *last <= 'z' ? 'a' : 'A';
    for (*last = first; *last < first + 26 && goes_on(guesser); ++*last)
        if (guess(guesser, with_keyword(guesser->pool, element, keyword, code)))
            return;
}

/* No single edit leads to a pair of brackets, so try the code's end between them, once and twice.
 */
static void guess_brackets(struct guesser *guesser, const hr_node *element, const hr_node *keyword)
{
    static const char *const pairs[] = {"()", "[]", "{}", "<>"};
    const char *text = keyword->text, *last = text + strlen(text) - 1;
    for (size_t i = 0; i < 2 * HR_COUNT(pairs) && goes_on(guesser); i++) {
        const char *code =
            hr_format(guesser->exam->scratch, "%.*s%c%s%s%c", (int)(last - text), text,
                      pairs[i / 2][0], last, i % 2 ? last : "", pairs[i / 2][1]);
        guess(guesser, with_keyword(guesser->pool, element, keyword, code));
    }
}

/* A keyword of one or two letters that decides the type of a text is a code, and other codes will
 * stand for other types. */
static void guess_types(struct guesser *guesser, const hr_site *site)
{

    const hr_draft *draft = guesser->draft;
    const hr_hole *place = &site->binding->place;
    const hr_node *keyword = place->element->items[place->at];
    size_t length = strlen(keyword->text);
    if (length == 0 || length > 2 || strspn(keyword->text, LETTERS) != length ||
        hr_draft_slot(draft, keyword)->letters.count == site->letters.count)
        return;
    hr_pool *pool = guesser->exam->scratch;
    guess_brackets(guesser, place->element, keyword);
    for (size_t at = place->element->attributes; at < place->element->count; at++) {
        const hr_node *item = place->element->items[at];
        bool holds =
            item->count > item->attributes && item->items[item->count - 1]->kind == HR_NODE_TEXT;
        if (!holds && item->kind != HR_NODE_TEXT)
            continue;
        /* The shortest text that the corpus has there is likely to suit several types. */
        hr_strings seen = hr_archive_strings(guesser->exam->learner->corpus,
                                             hr_value_key(holds ? item->name : draft->name, NULL));
        const char *texts[] = {"1", "-1", "0.5", "true"};
        HR_EACH (i, &seen)
            texts[3] = strlen(seen.at[i]) < strlen(texts[3]) ? seen.at[i] : texts[3];
        for (size_t i = 0; i < HR_COUNT(texts); i++) {
            const hr_node *text = hr_leaf(pool, HR_NODE_TEXT, NULL, texts[i]);
            const hr_node *changed =
                holds ? hr_node_splice(pool, item, item->count - 1, 1, text) : text;
            guess_codes(guesser, hr_node_splice(pool, place->element, at, 1, changed), keyword);
        }
    }
}

static void guess_widely(struct guesser *guesser)
{
    const struct stock *stock = guesser->stock;
    const hr_draft *draft = guesser->draft;
    guess_renamed_siblings(guesser);
    HR_EACH (i, &stock->switches)
        if (hr_draft_slot(draft, stock->switches.at[i]))
            guess_branches(guesser, stock->switches.at[i]);
    guesser->left = stock->share;
    HR_EACH (i, &stock->elements)
        if (!has_child(draft, stock->elements.at[i]))
            guess_members(guesser, stock->elements.at[i]);
    guesser->left = stock->share / 2;
    guess_switches(guesser);
    guesser->left = stock->share / 2;
    if (!hr_draft_slot(draft, &(hr_node){.kind = HR_NODE_TEXT}))
        guess_common_needs(guesser);
}

static void guess_for_draft(hr_exam *exam, size_t index, void *user)
{
    const struct stock *stock = user;
    hr_draft *draft = exam->learner->live.at[index];
    if (draft->guessed || !draft->place)
        return;
    hr_word base = hr_spell_shortest(exam->scratch, draft->shape, HR_ANY_LEAF, NULL);
    struct guesser guesser = {exam,
                              draft,
                              stock,
                              hr_pool_new(exam->scratch),
                              hr_draft_element(draft, exam->scratch, &base, NULL),
                              stock->share,
                              0};
    HR_EACH (i, &draft->sites)
        if (draft->sites.at[i].kind == HR_ATTRIBUTE)
            guess_types(&guesser, &draft->sites.at[i]);
    if (exam->learner->effort.lavish)
        guess_widely(&guesser);
    draft->guessed = guesser.findings == 0;
}

bool hr_guess(hr_learner *learner)
{
    if (learner->job->hints.full)
        return false;
    hr_pool *pool = hr_pool_new(NULL);
    struct stock stock = take_stock(learner, pool);
    bool changed = hr_examine(learner, learner->live.count, guess_for_draft, &stock, true).changed;
    hr_pool_free(pool);
    return changed;
}
