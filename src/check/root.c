/* SPDX-License-Identifier: MIT */
/* The start of a model for fragments of its documents. */
#include "check/validator.h"

#include <string.h>

/* `given` is "local", which may be in any namespace, "prefix:local" or "{uri}local". */
static bool is_given_name(hr_pool *pool, const hr_model *model, const hr_name *name,
                          const char *given)
{
    if (*given == '{')
        return strcmp(given, hr_format(pool, "{%s}%s", name->uri, name->local)) == 0;
    HR_EACH (i, &model->prefixes) {
        const hr_prefix *prefix = &model->prefixes.at[i];
        size_t length = strlen(prefix->prefix);
        if (strncmp(given, prefix->prefix, length) == 0 && given[length] == ':' &&
            strcmp(given + length + 1, name->local) == 0 && strcmp(prefix->uri, name->uri) == 0)
            return true;
    }
    return strcmp(given, name->local) == 0;
}

const hr_pattern *hr_fragment_start(hr_pool *pool, const hr_model *model, const char *names)
{
    hr_patterns *store = hr_patterns_new(pool);
    size_t base = hr_patterns_height(store);
    names += strspn(names, " ");
    do {
        const char *given = hr_strndup(pool, names, strcspn(names, " "));
        size_t before = hr_patterns_height(store);
        HR_EACH (i, &model->rules) {
            const hr_name *name = model->rules.at[i].names.name;
            if (name && is_given_name(pool, model, name, given))
                hr_patterns_push(store, hr_pattern_leaf(store, HR_SYMBOL, i));
        }
        if (hr_patterns_height(store) == before)
            hr_raise(HR_ERR_USAGE, "the model has no element \"%s\" to take as the root", given);
        names += strlen(given);
        names += strspn(names, " ");
    } while (*names);
    return hr_patterns_join_above(store, HR_CHOICE, base, true);
}
