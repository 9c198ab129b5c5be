/* SPDX-License-Identifier: MIT */
/* From values to letters: classes are learned where a value is met, and the letters are the ways in
 * which they overlap. */
#include "infer/table/table_vocabulary.h"

#include "infer/table/documents.h"
#include "infer/value/learn.h"
#include "xml/shrink.h"

#include <string.h>

enum {
    MAX_CLASSES = 64 /* of one field: the bits of hr_table_letter.classes */
};

/* A small accepted document, and the leaf in it whose text is varied. */
typedef struct value_site {
    hr_vocabulary *vocabulary;
    hr_pool *pool;
    const hr_node *leaf;
    hr_preorder preorder;
    size_t position;
} value_site;

static uint64_t classes_of(const hr_table_field *field, const char *text)
{
    uint64_t classes = 0;
    size_t length = strlen(text);
    HR_EACH (i, &field->classes)
        classes |= (uint64_t)hr_value_accepts(field->classes.at[i], text, length) << i;
    return classes;
}

static uint32_t letter_with(const hr_table_field *field, uint64_t classes)
{
    HR_EACH (i, &field->letters)
        if (field->letters.at[i].classes == classes)
            return (uint32_t)i;
    return HR_NO_ID;
}

uint32_t hr_table_letter_of(const hr_table_field *field, const char *text)
{
    return letter_with(field, classes_of(field, text));
}

bool hr_vocabulary_note_value(hr_vocabulary *vocabulary, hr_table_field *field, const char *text)
{
    uint64_t classes = classes_of(field, text);
    if (classes && letter_with(field, classes) == HR_NO_ID) {
        const char *example = hr_strdup(vocabulary->pool, text);
        HR_PUSH(vocabulary->pool, &field->letters, (hr_table_letter){classes, example});
        vocabulary->version++;
    }
    return classes != 0;
}

/* Blank text is no text, so it cannot stand for a letter. */
static void offer_value(hr_vocabulary *vocabulary, hr_table_field *field, const char *text)
{
    if (text && (field->attribute || !hr_is_blank(text)))
        hr_vocabulary_note_value(vocabulary, field, text);
}

static void offer_difference(hr_vocabulary *vocabulary, hr_pool *pool, hr_table_field *field,
                             const hr_value *a, const hr_value *b)
{
    const char *witness = NULL;
    if (hr_value_within(pool, a, b, &witness) == HR_NOT_INCLUDED)
        offer_value(vocabulary, field, witness);
}

static void add_class(value_site *site, hr_table_field *field, const hr_value *class)
{
    hr_vocabulary *vocabulary = site->vocabulary;
    HR_EACH (i, &field->classes)
        if (field->classes.at[i]->hash == class->hash)
            return;
    if (field->classes.count == MAX_CLASSES)
        hr_raise(HR_ERR_LIMIT, "the table would outgrow its limit of %d classes for one value",
                 MAX_CLASSES);
    const hr_value *kept = hr_value_copy(vocabulary->pool, class);
    HR_PUSH(vocabulary->pool, &field->classes, kept);
    vocabulary->version++;
    HR_EACH (i, &field->letters)
        field->letters.at[i].classes = classes_of(field, field->letters.at[i].example);
    offer_value(vocabulary, field, site->leaf->text);
    for (size_t i = 0; i + 1 < field->classes.count; i++) {
        offer_difference(vocabulary, site->pool, field, kept, field->classes.at[i]);
        offer_difference(vocabulary, site->pool, field, field->classes.at[i], kept);
    }
}

/* 0 if the leaf is gone. */
static size_t position_of_leaf(const hr_preorder *preorder, const hr_node *leaf)
{
    HR_EACH (i, preorder)
        if (preorder->at[i].node == leaf)
            return i;
    return 0;
}

static bool keeps_leaf(void *user, const hr_node *document)
{
    value_site *site = user;
    hr_pool *pool = hr_pool_new(site->pool);
    hr_preorder preorder = hr_preorder_of(pool, document);
    bool kept = position_of_leaf(&preorder, site->leaf) > 0;
    hr_pool_free(pool);
    return kept && hr_vocabulary_accepts(site->vocabulary, document);
}

static value_site open_site(hr_vocabulary *vocabulary, const hr_node *document,
                            const hr_table_value *value, bool shrink)
{
    value_site site = {.vocabulary = vocabulary, .pool = hr_pool_new(vocabulary->pool)};
    /* A leaf may stand in several fields, so a copy of its own marks this one. */
    site.leaf = hr_copy(site.pool, value->leaf, 1, sizeof *value->leaf);
    site.preorder = hr_preorder_of(site.pool, document);
    document = hr_preorder_replace(site.pool, &site.preorder, value->position, site.leaf);
    if (shrink)
        document = hr_shrink(site.pool, document, keeps_leaf, &site);
    site.preorder = hr_preorder_of(site.pool, document);
    site.position = position_of_leaf(&site.preorder, site.leaf);
    return site;
}

static void ask_values(void *user, const char *const *texts, size_t count, bool *accepted)
{
    const value_site *site = user;
    hr_pool *pool = hr_pool_new(site->pool);
    const hr_node **documents = HR_ARRAY(pool, const hr_node *, count);
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, count);
    for (size_t i = 0; i < count; i++)
        documents[i] = hr_table_plain(
            pool, hr_table_retext(pool, &site->preorder, site->position, texts[i]), true);
    hr_vocabulary_ask(site->vocabulary, documents, count, verdicts);
    for (size_t i = 0; i < count; i++)
        accepted[i] = verdicts[i] == HR_ACCEPT;
    hr_pool_free(pool);
}

static void gather_candidates(const value_site *site, const hr_table_value *value,
                              hr_value_task *task)
{
    const hr_vocabulary *vocabulary = site->vocabulary;
    const hr_hints *hints = &vocabulary->job->hints;
    const hr_name *attribute = value->field->attribute;
    HR_EACH (i, &hints->types)
        if (hr_name_equal(hints->types.at[i].element, value->element->name) &&
            hr_name_equal(hints->types.at[i].attribute, attribute))
            HR_PUSH(site->pool, &task->hinted, hints->types.at[i].value);
    HR_EACH (i, &vocabulary->elements) {
        HR_EACH (j, &vocabulary->elements.at[i]->fields) {
            const hr_table_field *field = vocabulary->elements.at[i]->fields.at[j];
            bool alike =
                attribute ? hr_name_equal(field->attribute, attribute) : field == value->field;
            HR_EACH (k, &field->classes) {
                HR_PUSH(site->pool, &task->known, field->classes.at[k]);
                if (alike)
                    HR_PUSH(site->pool, &task->likely, field->classes.at[k]);
            }
            for (size_t k = 0; alike && k < field->letters.count; k++)
                HR_PUSH(site->pool, &task->near, field->letters.at[k].example);
        }
    }
}

void hr_vocabulary_learn_class(hr_vocabulary *vocabulary, const hr_node *document,
                               const hr_table_value *value, const char *refused)
{
    const hr_job *job = vocabulary->job;
    /* In a smaller document, `refused` might not be. */
    value_site site = open_site(vocabulary, document, value, !refused);
    hr_value_task task = {.ask = ask_values,
                          .user = &site,
                          .words = job->hints.words,
                          .user_words = job->hints.user_words,
                          .catalogue = job->catalogue,
                          .effort = job->effort,
                          .seed = job->seed};
    HR_PUSH(site.pool, &task.accepted, value->leaf->text);
    if (refused)
        HR_PUSH(site.pool, &task.rejected, refused);
    gather_candidates(&site, value, &task);
    add_class(&site, value->field, hr_value_learn(site.pool, &task));
    hr_vocabulary_note_value(vocabulary, value->field, value->leaf->text);
    if (refused)
        offer_value(vocabulary, value->field, refused);
    hr_pool_free(site.pool);
}

typedef struct letter_test {
    const hr_table_field *field;
    uint64_t classes;
} letter_test;

static void ask_letter(void *user, const char *const *texts, size_t count, bool *accepted)
{
    const letter_test *test = user;
    for (size_t i = 0; i < count; i++)
        accepted[i] = classes_of(test->field, texts[i]) == test->classes;
}

void hr_vocabulary_learn_letter(hr_vocabulary *vocabulary, const hr_table_value *value)
{
    hr_table_field *field = value->field;
    letter_test test = {field, classes_of(field, value->leaf->text)};
    uint64_t own = test.classes;
    HR_EACH (i, &field->letters)
        if (field->letters.at[i].classes != test.classes)
            own &= ~field->letters.at[i].classes;
    if (own)
        return;
    value_site site = {
        .vocabulary = vocabulary, .pool = hr_pool_new(vocabulary->pool), .leaf = value->leaf};
    hr_value_task task = {.ask = ask_letter,
                          .user = &test,
                          .words = vocabulary->job->hints.words,
                          .effort = &hr_efforts[HR_FAST_TEACHER],
                          .seed = vocabulary->job->seed};
    HR_PUSH(site.pool, &task.accepted, field->letters.at[letter_with(field, test.classes)].example);
    HR_PUSH(site.pool, &task.accepted, value->leaf->text);
    gather_candidates(&site, value, &task);
    add_class(&site, field, hr_value_learn(site.pool, &task));
    hr_pool_free(site.pool);
}
