/* SPDX-License-Identifier: MIT */
/* A key that the validator lets a document break. */
#include "infer/reference/conformance.h"
#include "testgen/identity.h"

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
    hr_note_doubt(self, finding, "the validator lets a document break one of the schema's keys");
    const char *what = given ? loosen(self, finding->document) : NULL;
    if (what)
        hr_note_departure(self, finding, what, NULL);
    self->untrusted |= given && !what;
    return what != NULL;
}
