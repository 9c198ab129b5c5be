/* SPDX-License-Identifier: MIT */
/* Learning one content anew, over the leaves that the schema gives it.
 *
 * The schema's pattern is right nearly everywhere, and may have counts that no learner would find.
 * So only the parts that the misjudged element touches are learned, and the rest stay as they are.
 * Children that stand only in the same choices, and that get the same verdict in that element,
 * share a letter. The result replaces the old content only if it makes fewer errors on random words
 * of both. */
#include "infer/content/content.h"
#include "infer/reference/conformance.h"
#include "model/rewrite.h"
#include "testgen/mutate.h"

enum {
    MOST_LETTERS = 40,
    NEIGHBOURS = 2, /* parts on each side */
    MOST_QUERIES = 10000,
    MOST_STATES = 40,
    LONGEST_WORD = 400,
    VARIATIONS = 4, /* of the misjudged word */
    SEED_TRIES = 12,
    TRIAL_WORDS = 150 /* of each pattern */
};

struct relearning {
    hr_conformance *self;
    hr_subject_content subject;
    hr_pool *pool, *scratch;
    hr_pattern_list parts; /* of the content */
    size_t first, end;     /* those that are learned */
    hr_patterns *store;    /* for patterns over letters */
    hr_content_alphabet alphabet;
    hr_pattern_list leaves;   /* all that the learned parts have */
    hr_pattern_list meanings; /* by letter: a leaf, or a choice of them */
    hr_map kinds;             /* by the leaf's id: equal for those that share a letter */
    hr_map letters;           /* 1 plus the letter, by that kind */
    hr_map answers;           /* 1 plus the verdict, by the word's hash */
};

static bool fits(const struct relearning *work, const hr_node *element, const hr_node *item,
                 const hr_pattern *leaf)
{
    const hr_model *model = work->self->model;
    if (leaf->kind == HR_SYMBOL)
        return item->kind == HR_NODE_ELEMENT &&
               hr_matcher_fits(work->self->generator->matcher, item, leaf->index);
    if (leaf->kind == HR_ATTRIBUTE
            ? item->kind != HR_NODE_ATTRIBUTE ||
                  !hr_name_class_has(&model->attributes.at[leaf->index].names, item->name->uri,
                                     item->name->local)
            : item->kind != HR_NODE_TEXT)
        return false;
    return leaf->kind == HR_TEXT ||
           hr_value_accepts_leaf(model->values.at[hr_leaf_value(model, leaf)], item, element->name);
}

static const hr_pattern *leaf_for(const struct relearning *work, const hr_node *element,
                                  const hr_node *item, const hr_pattern_list *leaves)
{
    HR_EACH (i, leaves)
        if (fits(work, element, item, leaves->at[i]))
            return leaves->at[i];
    return NULL;
}

static bool touches(const struct relearning *work, const hr_node *element, const hr_pattern *part)
{
    hr_pattern_list leaves = {0};
    hr_pattern_leaves(work->pool, part, &leaves);
    HR_EACH (i, element)
        if (leaf_for(work, element, element->items[i], &leaves))
            return true;
    return !part->nullable;
}

static bool is_neighbour(const hr_pattern *part)
{
    bool plain = part->kind == HR_REPEAT && (part->max == 1 || part->max == HR_UNBOUNDED);
    const hr_pattern *body = plain ? part->parts[0] : part;
    return !part->has_attributes && plain && !hr_pattern_has(body, HR_REPEAT) &&
           !hr_pattern_has(body, HR_SEQUENCE) && !hr_pattern_has(body, HR_INTERLEAVE);
}

/* Moves the parts that are left alone to the two ends, as far as their order allows. With
 * `anywhere`, the element has a child whose place in that order is unknown. */
static void divide(struct relearning *work, const hr_node *element, const hr_pattern *content,
                   bool anywhere)
{
    hr_pattern_kind kind = content->kind == HR_INTERLEAVE ? HR_INTERLEAVE : HR_SEQUENCE;
    hr_pattern_list all = {0}, rest = {0};
    hr_pattern_parts(work->pool, content, kind, &all);
    HR_EACH (i, &all) {
        bool free = kind == HR_INTERLEAVE || hr_pattern_only_attributes(all.at[i]);
        hr_pattern_list *list = free && !touches(work, element, all.at[i]) ? &work->parts : &rest;
        HR_PUSH(work->pool, list, all.at[i]);
    }
    work->first = work->parts.count;
    HR_EACH (i, &rest)
        HR_PUSH(work->pool, &work->parts, rest.at[i]);
    work->end = work->parts.count;
    if (anywhere)
        return;
    while (work->first < work->end && !touches(work, element, work->parts.at[work->first]))
        work->first++;
    while (work->first < work->end && !touches(work, element, work->parts.at[work->end - 1]))
        work->end--;
    /* A fault in an order seldom ends where one element shows it. */
    for (size_t i = 0; kind == HR_SEQUENCE && i < NEIGHBOURS; i++) {
        work->first -= work->first > 0 && is_neighbour(work->parts.at[work->first - 1]);
        work->end += work->end < work->parts.count && is_neighbour(work->parts.at[work->end]);
    }
}

static void sort_by_choices(struct relearning *work, const hr_pattern *pattern,
                            const hr_pattern *parent)
{
    HR_EACH (i, pattern)
        sort_by_choices(work, pattern->parts[i], pattern);
    if (!hr_pattern_is_leaf(pattern))
        return;
    bool alike = pattern->kind == HR_SYMBOL && parent && parent->kind == HR_CHOICE;
    hr_slot *kind = hr_map_slot(work->pool, &work->kinds, pattern->id);
    if (!kind->number)
        HR_PUSH(work->pool, &work->leaves, pattern);
    kind->number = hr_hash_mix(kind->number, alike ? parent->id : pattern->id) | 1;
}

static bool accepts(struct relearning *work, const hr_node *element)
{
    return hr_oracle_accepts(
        work->self->job->oracle,
        hr_test_document(work->self->generator, work->scratch, work->subject.rule, element, NULL));
}

/* A leaf from elsewhere in the model that the item fits, or NULL. */
static const hr_pattern *foreign_leaf(const struct relearning *work, const hr_node *element,
                                      const hr_node *item)
{
    hr_model *model = work->self->model;
    bool child = item->kind == HR_NODE_ELEMENT;
    size_t count = child ? model->rules.count : item->name ? model->attributes.count : 0;
    for (size_t i = 0; i < count; i++) {
        const hr_name_class *names =
            child ? &model->rules.at[i].names : &model->attributes.at[i].names;
        const hr_pattern *leaf =
            hr_name_equal(names->name, item->name)
                ? hr_pattern_leaf(model->patterns, child ? HR_SYMBOL : HR_ATTRIBUTE, i)
                : NULL;
        if (leaf && fits(work, element, item, leaf) && !hr_leaf_is_xsi(model, leaf))
            return leaf;
    }
    return NULL;
}

/* Those for the items of which the content knows nothing. */
static hr_pattern_list foreign_leaves(struct relearning *work, const hr_node *element,
                                      const hr_pattern *content)
{
    hr_pattern_list own = {0}, foreign = {0};
    hr_pattern_leaves(work->pool, content, &own);
    HR_EACH (i, element) {
        const hr_pattern *leaf = leaf_for(work, element, element->items[i], &own)
                                     ? NULL
                                     : foreign_leaf(work, element, element->items[i]);
        if (leaf)
            HR_PUSH(work->pool, &foreign, leaf);
    }
    return foreign;
}

/* Puts each child that is like one of the element's in its place. */
static void sort_by_verdicts(struct relearning *work, const hr_node *element)
{
    hr_map tried = {0};
    for (size_t at = element->attributes; at < element->count; at++) {
        const hr_pattern *own = leaf_for(work, element, element->items[at], &work->leaves);
        if (!own || own->kind != HR_SYMBOL || !hr_map_add(work->pool, &tried, own->id))
            continue;
        uint64_t shared = hr_map_find(&work->kinds, own->id)->number;
        HR_EACH (i, &work->leaves) {
            hr_slot *kind = hr_map_find(&work->kinds, work->leaves.at[i]->id);
            const hr_node *child =
                kind->number == shared
                    ? hr_smallest_element(work->self->generator, work->leaves.at[i]->index)
                    : NULL;
            hr_pool_clear(work->scratch);
            if (child && accepts(work, hr_node_splice(work->scratch, element, at, 1, child)))
                kind->number = hr_hash_mix(shared, at) | 1;
        }
    }
}

static hr_slot *letter_of(struct relearning *work, const hr_pattern *leaf)
{
    return hr_map_slot(work->pool, &work->letters, hr_map_find(&work->kinds, leaf->id)->number);
}

static const hr_pattern *to_letter(void *user, const hr_pattern *leaf)
{
    struct relearning *work = user;
    const hr_node *node = hr_leaf_node(work->self->generator, work->pool, leaf, NULL);
    if (!node)
        return hr_nothing(work->store);
    hr_slot *letter = letter_of(work, leaf);
    if (!letter->number) {
        uint32_t slot = (uint32_t)work->alphabet.count;
        HR_EACH (i, &work->alphabet)
            if (work->alphabet.at[i].node->kind == node->kind &&
                hr_name_equal(work->alphabet.at[i].node->name, node->name))
                slot = work->alphabet.at[i].slot;
        HR_PUSH(work->pool, &work->alphabet,
                (hr_content_letter){node, slot, leaf->kind != HR_ATTRIBUTE});
        HR_PUSH(work->pool, &work->meanings, leaf);
        letter->number = work->meanings.count;
    }
    const hr_pattern **meaning = &work->meanings.at[letter->number - 1];
    *meaning = hr_pattern_pair(work->self->model->patterns, HR_CHOICE, *meaning, leaf);
    const hr_pattern *one =
        hr_letter_leaf(work->store, &work->alphabet, (uint32_t)letter->number - 1);
    return leaf->kind == HR_TEXT ? hr_repeat(work->store, one, 0, HR_UNBOUNDED) : one;
}

static const hr_pattern *to_leaf(void *user, const hr_pattern *letter)
{
    const struct relearning *work = user;
    const hr_model *model = work->self->model;
    const hr_pattern *leaf = work->meanings.at[letter->index];
    bool wild = leaf->kind == HR_ATTRIBUTE && !model->attributes.at[leaf->index].names.name;
    return hr_repeat(model->patterns, leaf, 1, wild ? HR_UNBOUNDED : 1);
}

static bool ask_word(void *user, const hr_word *word)
{
    struct relearning *work = user;
    if (work->answers.count >= MOST_QUERIES || word->count > LONGEST_WORD)
        hr_raise(HR_ERR_LIMIT, "the content is too intricate to learn");
    hr_slot *answer = hr_map_slot(work->pool, &work->answers, hr_word_hash(word));
    if (!answer->number) {
        hr_pool_clear(work->scratch);
        hr_nodes items = {0};
        HR_EACH (i, word)
            if (work->alphabet.at[word->at[i]].node->name ||
                *work->alphabet.at[word->at[i]].node->text)
                HR_PUSH(work->scratch, &items, work->alphabet.at[word->at[i]].node);
        answer->number = 1U + accepts(work, hr_subject_element(work->self, work->scratch,
                                                               work->subject, &items));
    }
    return answer->number == 2;
}

static bool spell(struct relearning *work, const hr_node *element, hr_word *word)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const hr_pattern *leaf = leaf_for(work, element, item, &work->leaves);
        uint64_t letter = leaf ? letter_of(work, leaf)->number : 0;
        if (letter)
            HR_PUSH(work->pool, word, (uint32_t)letter - 1);
        else if (!work->subject.type || item->kind != HR_NODE_ATTRIBUTE ||
                 !hr_name_is_xsi(item->name, "type"))
            return false;
    }
    return hr_word_normalise(&work->alphabet, word);
}

static void add_word(struct relearning *work, hr_word word, hr_words *words)
{
    if (hr_word_normalise(&work->alphabet, &word))
        HR_PUSH(work->pool, words, word);
}

static void add_random_words(struct relearning *work, const hr_pattern *pattern, hr_words *words)
{
    const hr_unfolded *unfolded = hr_unfold(work->pool, pattern);
    hr_random random = {unfolded->hash, 0};
    for (size_t i = 0; pattern->kind != HR_NOTHING && i < TRIAL_WORDS; i++)
        add_word(work,
                 hr_spell_random(work->pool, unfolded, HR_ANY_LEAF, NULL, &random,
                                 20 + (unsigned)i % 70, true),
                 words);
}

static bool is_wrong(struct relearning *work, const hr_pattern *pattern, const hr_word *word)
{
    return hr_word_matches(work->store, &work->alphabet, pattern, word) != ask_word(work, word);
}

/* A letter is one item that stands for many, and the validator may refuse just that one. So it may
 * be dropped only if it is known to be sound, and no key can be the cause. */
static bool may_drop(struct relearning *work, size_t letter)
{
    hr_conformance *self = work->self;
    const hr_pattern *meaning = work->meanings.at[letter];
    const hr_pattern *leaf = meaning->count ? meaning->parts[0] : meaning;
    if (self->model->path_keys.count)
        return false;
    if (leaf->kind != HR_SYMBOL)
        return leaf->kind == HR_TEXT ||
               hr_value_is_any(self->model->values.at[hr_leaf_value(self->model, leaf)]);
    const hr_node *document = self->generator->rules[leaf->index].reached
                                  ? hr_smallest_document(self->generator, work->pool, leaf->index)
                                  : NULL;
    return document && hr_oracle_accepts(self->job->oracle, document);
}

static bool drops_too_much(struct relearning *work, const hr_pattern *learned,
                           const hr_pattern *stated)
{
    hr_pattern_list kept = {0}, had = {0};
    hr_pattern_leaves(work->pool, learned, &kept);
    hr_pattern_leaves(work->pool, stated, &had);
    HR_EACH (i, &had) {
        bool found = false;
        HR_EACH (j, &kept)
            found |= kept.at[j] == had.at[i];
        if (!found && !may_drop(work, had.at[i]->index))
            return true;
    }
    return false;
}

/* The same word with other values and other content in its children. */
static bool is_accepted_varied(struct relearning *work, const hr_word *word, hr_random *random)
{
    hr_generator *generator = work->self->generator;
    hr_pool *pool = work->scratch;
    hr_pool_clear(pool);
    hr_nodes items = {0};
    HR_EACH (i, word) {
        const hr_pattern *leaf = work->meanings.at[word->at[i]];
        leaf = leaf->count ? leaf->parts[hr_random_below(random, leaf->count)] : leaf;
        const char *text = hr_leaf_is_testable(generator, leaf)
                               ? hr_generator_sample(generator, pool,
                                                     hr_leaf_value(generator->model, leaf), random)
                               : NULL;
        hr_add_item(generator, pool, &items, leaf,
                    leaf->kind == HR_SYMBOL
                        ? hr_random_element(generator, pool, leaf->index, random)
                        : hr_leaf_node(generator, pool, leaf, text));
    }
    return accepts(work, hr_subject_element(work->self, pool, work->subject, &items));
}

/* No word that both the schema and the teacher allow may be lost. */
static bool is_better(struct relearning *work, const hr_pattern *learned, const hr_pattern *stated,
                      const hr_word *misjudged)
{
    hr_words words = {0};
    hr_random random = {work->self->job->seed, 0};
    for (size_t i = 0; i < VARIATIONS; i++)
        HR_PUSH(work->pool, &words, *misjudged);
    add_random_words(work, learned, &words);
    add_random_words(work, stated, &words);
    size_t gained = 0, lost = 0;
    HR_EACH (i, &words) {
        bool wrong = is_wrong(work, learned, &words.at[i]);
        if (wrong == is_wrong(work, stated, &words.at[i]))
            continue;
        if (wrong && ask_word(work, &words.at[i]))
            return false;
        /* The teacher may have refused just these letters, as a key would that the model lacks. */
        if (!wrong && !ask_word(work, &words.at[i]) &&
            is_accepted_varied(work, &words.at[i], &random))
            return false;
        ++*(wrong ? &lost : &gained);
    }
    return lost <= gained;
}

/* Adds a word through each leaf, an accepted one if that can be found. False if none is accepted.
 */
static bool add_seeds(struct relearning *work, const hr_pattern *stated, hr_words *evidence)
{
    const hr_unfolded *unfolded = hr_unfold(work->pool, stated);
    hr_random random = {unfolded->hash, 0};
    for (size_t i = 0; i <= unfolded->leaves; i++) {
        size_t through = i ? i - 1 : HR_ANY_LEAF;
        hr_word word = hr_spell_shortest(work->pool, unfolded, through, NULL);
        for (size_t tries = 0; tries < SEED_TRIES && hr_word_normalise(&work->alphabet, &word) &&
                               !ask_word(work, &word);
             tries++)
            word = hr_spell_random(work->pool, unfolded, through, NULL, &random, 70, false);
        add_word(work, word, evidence);
    }
    bool seeded = false;
    HR_EACH (i, evidence)
        seeded |= ask_word(work, &evidence->at[i]);
    return seeded;
}

static const hr_pattern *relearn(struct relearning *work, const hr_node *element)
{
    hr_model *model = work->self->model;
    const hr_pattern *content = hr_subject_pattern(work->self, work->subject);
    hr_pattern_kind kind = content->kind == HR_INTERLEAVE ? HR_INTERLEAVE : HR_SEQUENCE;
    hr_pattern_list foreign = foreign_leaves(work, element, content);
    bool anywhere = false;
    HR_EACH (i, &foreign)
        anywhere |= foreign.at[i]->kind == HR_SYMBOL;
    divide(work, element, content, anywhere);
    const hr_pattern *part = hr_pattern_join(model->patterns, kind, work->parts.at + work->first,
                                             work->end - work->first);
    sort_by_choices(work, part, NULL);
    HR_EACH (i, &foreign)
        sort_by_choices(work, foreign.at[i], NULL);
    sort_by_verdicts(work, element);
    HR_EACH (i, &foreign)
        to_letter(work, foreign.at[i]);
    const hr_pattern *stated = hr_pattern_map(work->store, part, to_letter, work);
    hr_word misjudged = {0};
    if (work->alphabet.count > MOST_LETTERS || stated->kind == HR_NOTHING ||
        !spell(work, element, &misjudged) || !is_wrong(work, stated, &misjudged))
        return NULL;
    hr_words evidence = {0};
    HR_PUSH(work->pool, &evidence, misjudged);
    if (!add_seeds(work, stated, &evidence))
        return NULL;
    bool erratic = false;
    hr_effort effort = *work->self->job->effort;
    effort.content_states =
        effort.content_states < MOST_STATES ? effort.content_states : MOST_STATES;
    const hr_word *doubt;
    const hr_pattern *learned = hr_learn_content(work->store,
                                                 &(hr_content_task){.alphabet = &work->alphabet,
                                                                    .ask = ask_word,
                                                                    .user = work,
                                                                    .pool = work->pool,
                                                                    .evidence = &evidence,
                                                                    .tested = &(hr_map){0},
                                                                    .erratic = &erratic,
                                                                    .effort = &effort,
                                                                    .seed = work->self->job->seed},
                                                 &doubt);
    if (is_wrong(work, learned, &misjudged) || drops_too_much(work, learned, stated) ||
        !is_better(work, learned, stated, &misjudged))
        return NULL;
    hr_pattern_list parts = {0};
    for (size_t i = 0; i <= work->parts.count; i++) {
        if (i == work->first)
            HR_PUSH(work->pool, &parts, hr_pattern_map(model->patterns, learned, to_leaf, work));
        if (i < work->parts.count && (i < work->first || i >= work->end))
            HR_PUSH(work->pool, &parts, work->parts.at[i]);
    }
    return hr_pattern_join(model->patterns, kind, parts.at, parts.count);
}

const hr_pattern *hr_relearn_content(hr_conformance *self, hr_subject_content subject,
                                     const hr_node *element)
{
    const hr_pattern *volatile content = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error)) {
        hr_pool *pool = hr_pool_new(NULL);
        content = relearn(&(struct relearning){.self = self,
                                               .subject = subject,
                                               .pool = pool,
                                               .scratch = hr_pool_new(pool),
                                               .store = hr_patterns_new(pool)},
                          element);
    }
    if (hr_guard_end(&guard) != HR_OK && error.status != HR_ERR_LIMIT)
        hr_raise_again(&error);
    return content;
}
