/* SPDX-License-Identifier: MIT */
#include "infer/identity/pass.h"

#include <string.h>

enum {
    MAX_CHALLENGE_ROUNDS = 4
};

hr_identity *hr_identity_new(hr_pool *pool, hr_oracle *oracle)
{
    pool = hr_pool_new(pool);
    hr_identity *identity = HR_NEW(pool, hr_identity);
    identity->pool = pool;
    identity->oracle = oracle;
    identity->effort = hr_effort_for(oracle);
    identity->keys = hr_keyset_new(pool);
    return identity;
}

bool hr_identity_learn(hr_identity *identity, const hr_nodes *documents)
{
    hr_id_pass pass = {.identity = identity, .pool = hr_pool_new(NULL), .documents = documents};
    hr_id_survey(&pass);
    hr_id_examine(&pass);
    hr_id_join(&pass);
    hr_keyset *keys = hr_id_derive_keys(&pass);
    for (size_t round = 0; round < MAX_CHALLENGE_ROUNDS && hr_id_challenge(&pass, keys); round++)
        keys = hr_id_derive_keys(&pass);
    hr_id_supply(&pass, keys);
    hr_pool_free(pass.pool);

    bool changed = keys->hash != identity->keys->hash;
    identity->keys = keys;
    return changed;
}

bool hr_identity_is_reference(const hr_identity *identity, const hr_name *parent,
                              const hr_name *element, const hr_name *attribute)
{
    return hr_keyset_refers(identity->keys, parent, element, attribute);
}

static void add_caveat(hr_model *model, const hr_caveat *caveat)
{
    HR_EACH (i, &model->caveats)
        if (strcmp(model->caveats.at[i].place, caveat->place) == 0)
            return;
    hr_model_add_caveat(model, &model->caveats, caveat);
}

void hr_identity_export(const hr_identity *identity, hr_model *model)
{
    HR_EACH (i, &identity->keys->keys)
        if (identity->keys->keys.at[i].exported)
            hr_model_add_key(model, &identity->keys->keys.at[i].key);
    HR_EACH (i, &identity->paths)
        if (identity->paths.at[i]->joint)
            add_caveat(model, identity->paths.at[i]->joint);
}
