/* SPDX-License-Identifier: MIT */
/* Keys that the validator lets a document break. */
#include "infer/reference/conformance.h"
#include "testgen/identity.h"
#include "testgen/limits.h"
#include "testgen/mutate.h"

#include <string.h>

enum {
    MOST_FIELDS = 40 /* of one key, that are tried */
};

/* For a format in which the reference has nothing to name: a document with it that the validator
 * accepts, or NULL. */
static const hr_node *accepted_dangling(hr_conformance *self, hr_pool *pool, const hr_key *key,
                                        const hr_field *field)
{
    const hr_nodes *examples = hr_field_examples(self->generator, field);
    HR_EACH (i, examples) {
        bool mended;
        const hr_node *root = hr_repair_keys(self->generator, pool, examples->at[i], &mended);
        hr_keyed keyed = hr_find_uses(pool, root, key);
        if (hr_first_dangling(pool, &keyed) && hr_conformance_misjudges(self, root))
            return root;
    }
    return NULL;
}

/* Takes the fields that the validator does not enforce out of the list, and returns them. If it
 * enforces none that could be tried, that is all of them. */
static hr_fields take_unenforced(hr_conformance *self, const hr_key *key, hr_fields *fields,
                                 const char *what)
{
    hr_pool *pool = hr_pool_new(NULL), *lasting = self->model->pool;
    hr_fields kept = {0}, taken = {0};
    size_t stride = fields->count / MOST_FIELDS + 1, enforced = 0;
    HR_EACH (i, fields) {
        hr_pool_clear(pool);
        const hr_node *sound = NULL;
        const hr_node *broken = i % stride
                                    ? NULL
                                    : hr_break_field(self->generator, pool, key, &fields->at[i],
                                                     fields == &key->references, &sound);
        bool tried = broken && !hr_conformance_misjudges(self, sound);
        if (!broken && i % stride == 0 && fields == &key->references) {
            broken = accepted_dangling(self, pool, key, &fields->at[i]);
            tried = broken != NULL;
        }
        /* An attribute may be unique on some elements only, and then it is better kept. */
        bool lax = tried && (fields == &key->references || !fields->at[i].attribute) &&
                   hr_conformance_misjudges(self, broken);
        if (lax)
            hr_note_departure(self, &(hr_finding){{HR_NO_RULE, NULL}, NULL, broken, true}, what,
                              NULL);
        enforced += tried && !lax;
        hr_fields *list = lax ? &taken : &kept;
        HR_PUSH(lasting, list, fields->at[i]);
    }
    hr_pool_free(pool);
    if (taken.count && !enforced) {
        taken = *fields;
        kept = (hr_fields){0};
    }
    *fields = kept;
    return taken;
}

/* The generator must see the key as it was until both kinds of field are tried. */
static size_t test_key(hr_conformance *self, hr_key *key)
{
    hr_key before = *key, after = *key;
    hr_fields dangling =
        take_unenforced(self, key, &key->references, "lets a reference name nothing");
    after.references = key->references;
    HR_EACH (i, &dangling)
        HR_PUSH(self->model->pool, &after.unchecked, dangling.at[i]);
    *key = before;
    /* A field that is not unique may still be needed, for references to name. */
    hr_fields repeating = {0};
    if (key->unique && !after.references.count)
        repeating = take_unenforced(self, key, &key->fields, "lets a unique value stand twice");
    after.fields = key->fields.count ? key->fields : before.fields;
    after.unique &= key->fields.count > 0;
    *key = after;
    return dangling.count + repeating.count;
}

hr_refutation hr_test_keys(void *hypothesis, size_t budget)
{
    (void)budget;
    hr_conformance *self = hypothesis;
    size_t changes = 0;
    HR_EACH (i, &self->model->keys) {
        size_t found = test_key(self, &self->model->keys.at[i]);
        if (found)
            hr_conformance_refresh(self);
        changes += found;
    }
    return (hr_refutation){.counterexamples = changes};
}

static const hr_node *with_collapsed_values(hr_pool *pool, const hr_node *node)
{
    if (node->kind != HR_NODE_ELEMENT) {
        const char *text = node->text ? hr_collapsed(pool, node->text) : "";
        return *text ? hr_revalued(pool, node, text) : node;
    }
    hr_nodes items = {0};
    HR_EACH (i, node)
        HR_PUSH(pool, &items, with_collapsed_values(pool, node->items[i]));
    return hr_element(pool, node->name, items.at, items.count);
}

bool hr_has_padded_key(hr_conformance *self, hr_pool *pool, const hr_node *document)
{
    /* A key with paths can change how any value in its scope is read. */
    if (self->model->path_keys.count &&
        !hr_conformance_misjudges(self, with_collapsed_values(pool, document)))
        return true;
    HR_EACH (i, &self->model->keys) {
        hr_keyed keyed = hr_find_uses(pool, document, &self->model->keys.at[i]);
        size_t values = keyed.values.count, count = values + keyed.references.count;
        for (size_t j = 0; count > 1 && j < count; j++) {
            const hr_use *use = j < values ? &keyed.values.at[j] : &keyed.references.at[j - values];
            const char *text = hr_text_at(pool, &keyed.preorder, use->position);
            if (strcmp(text, hr_collapsed(pool, text)) != 0)
                return true;
        }
    }
    return false;
}

static bool accepts_now(hr_conformance *self, const hr_node *document)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool accepted = hr_matcher_accepts(hr_matcher_new(pool, self->model), document);
    hr_pool_free(pool);
    return accepted;
}

/* The first way to drop a part of the key after which the model accepts the document, in words. */
static const char *loosen_key(hr_conformance *self, hr_key *key, const hr_node *document)
{
    hr_key before = *key;
    key->references = (hr_fields){0};
    if (before.references.count && accepts_now(self, document)) {
        HR_EACH (i, &before.references)
            HR_PUSH(self->model->pool, &key->unchecked, before.references.at[i]);
        return "lets a reference name nothing";
    }
    *key = before;
    key->unique = false;
    if (before.unique && accepts_now(self, document))
        return "lets a unique value stand twice";
    *key = before;
    return NULL;
}

/* A key holds only where a rule lists it, and a keyref needs its key. */
static bool drop_path_key(hr_conformance *self, size_t key, const hr_node *document)
{
    hr_model *model = self->model;
    const hr_rule *before =
        hr_copy(self->round, model->rules.at, model->rules.count, sizeof *before);
    HR_EACH (i, &model->rules) {
        hr_rule *rule = &model->rules.at[i];
        rule->path_keys.at = NULL;
        rule->path_keys.count = rule->path_keys.capacity = 0;
        HR_EACH (j, &before[i].path_keys) {
            size_t listed = before[i].path_keys.at[j];
            const hr_path_key *other = &model->path_keys.at[listed];
            if (listed != key && (other->kind != HR_PATH_KEYREF || other->refers != key))
                HR_PUSH(model->pool, &rule->path_keys, listed);
        }
    }
    if (accepts_now(self, document))
        return true;
    HR_EACH (i, &model->rules)
        model->rules.at[i] = before[i];
    return false;
}

static const char *loosen(hr_conformance *self, const hr_node *document)
{
    hr_model *model = self->model;
    const char *what = NULL;
    for (size_t i = 0; i < model->keys.count && !what; i++)
        what = loosen_key(self, &model->keys.at[i], document);
    for (int keyrefs = 1; keyrefs >= 0; keyrefs--) {
        for (size_t i = 0; i < model->path_keys.count && !what; i++) {
            const hr_path_key *key = &model->path_keys.at[i];
            if ((key->kind == HR_PATH_KEYREF) == keyrefs && drop_path_key(self, i, document))
                what = hr_format(self->round, "does not always enforce the key %s",
                                 key->about.label ? key->about.label : "without a name");
        }
    }
    return what;
}

/* One breach seldom means that a key is not enforced at all, so only a sample may take one away. */
bool hr_revise_keys(hr_conformance *self, const hr_finding *finding, bool given)
{
    hr_note_doubt(self,
                  &(hr_finding){{HR_NO_RULE, NULL}, NULL, finding->document, finding->accepted},
                  "the validator does not enforce the keys quite as the schema states them");
    given &= finding->accepted;
    const char *what = given ? loosen(self, finding->document) : NULL;
    if (what)
        hr_note_departure(self, finding, what, NULL);
    self->untrusted |= given && !what;
    return what != NULL;
}
