/* SPDX-License-Identifier: MIT */
/* The boundary tests of identity constraints. */
#include "testgen/identity.h"
#include "testgen/mutate.h"
#include "testgen/suite.h"
#include "value/value_code.h"

#include <string.h>

enum {
    MOST_FIELDS = 24,  /* of one key */
    MOST_SPELLINGS = 8 /* of one field and class */
};

/* The search for a document in which a value at one field is at fault. */
struct breaking {
    hr_generator *generator;
    hr_pool *pool;
    const hr_key *key;
    hr_key only; /* the key with just that field */
    const hr_node *sound, *broken;
};

static hr_keyed all_uses(struct breaking *breaking, const hr_node *root)
{
    hr_preorder preorder = hr_preorder_of(breaking->pool, root);
    return hr_constraint_uses(breaking->generator, breaking->pool, &preorder,
                              (size_t)(breaking->key - breaking->generator->model->keys.at));
}

static bool keep_if_broken(struct breaking *breaking, const hr_node *root)
{
    breaking->broken =
        root && !hr_matcher_accepts(breaking->generator->matcher, root) ? root : NULL;
    return breaking->broken != NULL;
}

static bool repeat_a_value(void *user, const hr_node *root)
{
    struct breaking *breaking = user;
    if (!(root = breaking->sound = hr_finish_document(breaking->generator, breaking->pool, root)))
        return false;
    hr_keyed all = all_uses(breaking, root),
             own = hr_find_uses(breaking->pool, root, &breaking->only);
    for (size_t i = 0; own.values.count && i < all.values.count; i++) {
        const hr_use *from = &all.values.at[i], *to = &own.values.at[own.values.count - 1];
        if (from->position != to->position && from->scope == to->scope &&
            keep_if_broken(breaking,
                           hr_copy_use(breaking->generator, breaking->pool, &all, from, to, 1)))
            return true;
    }
    return false;
}

static bool loosen_reference(struct breaking *breaking, const hr_node *root)
{
    if (!(root = breaking->sound = hr_finish_document(breaking->generator, breaking->pool, root)))
        return false;
    hr_keyed all = all_uses(breaking, root),
             own = hr_find_uses(breaking->pool, root, &breaking->only);
    return own.values.count &&
           keep_if_broken(breaking, hr_refresh_use(breaking->generator, breaking->pool, &all,
                                                   &own.values.at[own.values.count - 1]));
}

const hr_node *hr_break_field(hr_generator *generator, hr_pool *pool, const hr_key *key,
                              const hr_field *field, bool reference, const hr_node **sound)
{
    struct breaking breaking = {generator, pool, key, {.scope = key->scope, .within = key->within},
                                NULL,      NULL};
    HR_PUSH(pool, &breaking.only.fields, *field);
    const hr_nodes *examples = hr_field_examples(generator, field);
    bool done = false;
    for (size_t i = 0; i < examples->count && !done; i++) {
        const hr_node *root = examples->at[i];
        done = reference
                   ? loosen_reference(&breaking, root)
                   : repeat_a_value(&breaking, root) ||
                         hr_add_field(generator, pool, root, field, repeat_a_value, &breaking);
        for (size_t j = 0; !reference && !done && j < key->fields.count && j < MOST_FIELDS; j++)
            done = hr_add_field(generator, pool, root, &key->fields.at[j], repeat_a_value,
                                &breaking) != NULL;
    }
    *sound = breaking.sound;
    return done ? breaking.broken : NULL;
}

/* A key belongs to no one rule, so the place of its tests is the root. */
static bool add_test(hr_suite *suite, const hr_node *root, hr_aim aim)
{
    size_t before = suite->tests->count;
    bool met = root && hr_suite_add_document(suite, root, aim);
    if (suite->options.described && suite->tests->count > before)
        suite->tests->at[before].place = hr_format(suite->pool, "/%s", root->name->local);
    return met;
}

static void test_fields(hr_suite *suite, const hr_key *key, const hr_fields *fields,
                        bool references)
{
    for (size_t i = 0; i < fields->count && i < MOST_FIELDS; i++) {
        const hr_field *field =
            &fields->at[i * (fields->count > MOST_FIELDS ? fields->count / MOST_FIELDS : 1)];
        const hr_node *sound,
            *broken = hr_break_field(suite->generator, suite->pool, key, field, references, &sound);
        const hr_name *name = field->attribute ? field->attribute : field->element;
        const char *noun = name ? name->local : "text";
        const char *limit =
            hr_suite_words(suite, references ? "%s refers to a value" : "%s is unique", noun);
        if (!broken)
            continue;
        add_test(suite, sound,
                 (hr_aim){NULL, limit, hr_suite_words(suite, "has a sound %s", noun)});
        add_test(suite, broken,
                 (hr_aim){references ? "dangling-reference" : "duplicate-value", limit,
                          hr_suite_words(suite,
                                         references ? "has a value of %s that refers to nothing"
                                                    : "has a value of %s twice",
                                         noun)});
    }
}

static hr_keyed path_uses(hr_suite *suite, const hr_path_key *key, const hr_node *root)
{
    hr_preorder preorder = hr_preorder_of(suite->pool, root);
    return hr_path_key_uses(suite->generator, suite->pool, &preorder, key);
}

/* A valid document in which the key selects so many elements, each with all its fields; or NULL. */
static const hr_node *populate(hr_suite *suite, const hr_path_key *key, size_t count)
{
    hr_generator *generator = suite->generator;
    const hr_node *root = hr_path_key_example(generator, key);
    for (size_t round = 0; root && round <= (key->fields.count + 1) * (count + 2); round++) {
        hr_keyed keyed = path_uses(suite, key, root);
        if (keyed.selected.count < count)
            root = hr_add_selected(generator, suite->pool, &keyed);
        else if (keyed.lacks.count)
            root = hr_supply_field(generator, suite->pool, &keyed, &keyed.lacks.at[0]);
        else
            break;
    }
    return hr_finish_document(generator, suite->pool, root);
}

static void test_lacking_fields(hr_suite *suite, const hr_keyed *keyed, const hr_use *use,
                                const char *limit)
{
    HR_EACH (i, &keyed->path_key->fields) {
        const hr_node *root =
            use->parts[i] ? hr_preorder_replace(suite->pool, &keyed->preorder, use->parts[i], NULL)
                          : NULL;
        if (root && hr_matcher_accepts_shape(suite->generator->matcher, root))
            add_test(suite, root,
                     (hr_aim){keyed->path_key->kind == HR_PATH_KEY ? "missing-field" : NULL, limit,
                              "lacks a field"});
    }
}

static void test_spelling(hr_suite *suite, const hr_preorder *preorder, size_t position,
                          const hr_value *value, const char *text)
{
    const hr_node *node = preorder->at[position].node;
    bool attribute = node->kind == HR_NODE_ATTRIBUTE;
    const hr_node *item = hr_value_leaf(suite->pool, value, attribute ? node->name : NULL, text);
    const hr_node *root = hr_preorder_replace(
        suite->pool, preorder, position,
        attribute ? item : hr_with_item(suite->pool, node, node->attributes, item));
    add_test(suite, root, (hr_aim){NULL, "white space", "has a field in another spelling"});
}

/* A validator may read a value in another way where a key selects it. So each field gets its own
 * text padded, and the spellings on which its class departs from the schema. */
static void test_spellings(hr_suite *suite, const hr_path_key *key)
{
    const hr_node *root = populate(suite, key, 1);
    hr_keyed keyed = root ? path_uses(suite, key, root) : (hr_keyed){0};
    const hr_uses *uses = key->kind == HR_PATH_KEYREF ? &keyed.references : &keyed.values;
    for (size_t i = 0; uses->count && i < key->fields.count; i++) {
        size_t position = uses->at[0].parts[i];
        const hr_values *classes = hr_classes_of(suite->generator, &keyed.preorder, position);
        const char *padded =
            hr_format(suite->pool, " %s ", hr_text_at(suite->pool, &keyed.preorder, position));
        HR_EACH (j, classes) {
            const hr_value *value = classes->at[j], *declared = value->notes.declared;
            hr_strings texts = {0};
            test_spelling(suite, &keyed.preorder, position, value, padded);
            if (declared)
                hr_value_respellings(suite->pool, declared, &texts);
            for (size_t k = 0, room = MOST_SPELLINGS; room && k < texts.count; k++) {
                const char *text = texts.at[k];
                if (hr_value_accepts(value, text, strlen(text)) ==
                    hr_value_accepts(declared, text, strlen(text)))
                    continue;
                test_spelling(suite, &keyed.preorder, position, value, text);
                room--;
            }
        }
    }
}

static bool test_keyref(hr_suite *suite, const hr_path_key *key, const char *limit)
{
    const hr_node *root = populate(suite, key, 1);
    hr_keyed keyed = root ? path_uses(suite, key, root) : (hr_keyed){0};
    if (!keyed.references.count)
        return false;
    add_test(suite, root, (hr_aim){NULL, limit, "has a sound reference"});
    test_lacking_fields(suite, &keyed, &keyed.references.at[0], limit);
    return add_test(suite,
                    hr_refresh_use(suite->generator, suite->pool, &keyed, &keyed.references.at[0]),
                    (hr_aim){"dangling-reference", limit, "has a reference to nothing"});
}

static bool test_unique(hr_suite *suite, const hr_path_key *key, const char *limit)
{
    hr_generator *generator = suite->generator;
    const hr_node *root = populate(suite, key, 2);
    hr_keyed keyed = root ? path_uses(suite, key, root) : (hr_keyed){0};
    if (keyed.values.count < 2)
        return false;
    const hr_use *first = &keyed.values.at[0], *second = &keyed.values.at[1];
    add_test(suite, root, (hr_aim){NULL, limit, "has two different values"});
    test_lacking_fields(suite, &keyed, second, limit);
    const hr_node *equal = hr_copy_use(generator, suite->pool, &keyed, first, second, SIZE_MAX);
    if (!add_test(suite, equal, (hr_aim){"duplicate-value", limit, "has a value twice"}))
        return false;
    keyed = path_uses(suite, key, equal);
    for (size_t i = 0; keyed.values.count > 1 && i < key->fields.count; i++) {
        hr_use part = {.position = keyed.values.at[1].parts[i]};
        part.value = hr_text_at(suite->pool, &keyed.preorder, part.position);
        hr_keyed single = {.key = keyed.key, .preorder = keyed.preorder};
        add_test(suite, hr_refresh_use(generator, suite->pool, &single, &part),
                 (hr_aim){NULL, limit, "has values that differ in one field"});
        add_test(suite,
                 hr_set_use(generator, suite->pool, &keyed, &part,
                            hr_format(suite->pool, "0%s", part.value)),
                 (hr_aim){"duplicate-value", limit, "has a value twice, written in two ways"});
    }
    return true;
}

bool hr_suite_keys(hr_suite *suite, hr_pool *pool, hr_limit_tests *tests)
{
    const hr_model *model = suite->generator->model;
    suite->pool = pool;
    suite->tests = tests;
    suite->rule = HR_NO_RULE;
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        if (key->unique)
            test_fields(suite, key, &key->fields, false);
        test_fields(suite, key, &key->references, true);
    }
    bool whole = true;
    HR_EACH (i, &model->path_keys) {
        const hr_path_key *key = &model->path_keys.at[i];
        const char *limit = hr_suite_words(
            suite, "the key %s",
            key->about.label ? key->about.label : hr_paths_string(pool, &key->selector, NULL));
        whole &= (key->kind == HR_PATH_KEYREF ? test_keyref : test_unique)(suite, key, limit);
        if (suite->options.thorough)
            test_spellings(suite, key);
    }
    return whole;
}
