/* SPDX-License-Identifier: MIT */
#include "model/name_class.h"

#include "base/hash.h"

#include <string.h>

static bool is_named(const hr_name *name, const char *uri, const char *local)
{
    return strcmp(name->local, local) == 0 && strcmp(name->uri, uri) == 0;
}

bool hr_name_class_has(const hr_name_class *names, const char *uri, const char *local)
{
    if (names->name)
        return is_named(names->name, uri, local);
    HR_EACH (i, &names->except)
        if (is_named(names->except.at[i], uri, local))
            return false;
    return hr_strings_contain(&names->uris, uri) != names->others;
}

uint64_t hr_name_class_hash(const hr_name_class *names)
{
    if (names->name)
        return names->name->hash;
    uint64_t hash = names->others;
    HR_EACH (i, &names->uris)
        hash += hr_hash_string(names->uris.at[i]);
    HR_EACH (i, &names->except)
        hash += names->except.at[i]->hash;
    return hr_hash_mix(hash, 0);
}

static int compare_names(const void *a, const void *b)
{
    return hr_name_compare(*(const hr_name *const *)a, *(const hr_name *const *)b);
}

hr_name_class hr_name_class_copy(hr_pool *pool, const hr_name_class *names)
{
    if (names->name)
        return (hr_name_class){.name = hr_name_new(pool, names->name->uri, names->name->local)};
    hr_name_class copy = {.others = names->others};
    HR_EACH (i, &names->uris)
        HR_PUSH(pool, &copy.uris, hr_strdup(pool, names->uris.at[i]));
    HR_EACH (i, &names->except) {
        const hr_name *name = names->except.at[i];
        HR_PUSH(pool, &copy.except, hr_name_new(pool, name->uri, name->local));
    }
    hr_sort(copy.uris.at, copy.uris.count, sizeof *copy.uris.at, hr_compare_strings);
    hr_sort(copy.except.at, copy.except.count, sizeof *copy.except.at, compare_names);
    return copy;
}
