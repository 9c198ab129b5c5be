/* SPDX-License-Identifier: MIT */
#include "model/key.h"

#include <string.h>

static hr_fields copy_fields(hr_pool *pool, const hr_fields *fields)
{
    hr_fields copy = {0};
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        HR_PUSH(pool, &copy,
                (hr_field){hr_name_copy(pool, field->parent), hr_name_copy(pool, field->element),
                           hr_name_copy(pool, field->attribute), field->list,
                           hr_strdup_or_null(pool, field->type)});
    }
    return copy;
}

hr_key hr_key_copy(hr_pool *pool, const hr_key *key)
{
    hr_key copy = *key;
    copy.within = hr_name_copy(pool, key->within);
    copy.fields = copy_fields(pool, &key->fields);
    copy.references = copy_fields(pool, &key->references);
    copy.unchecked = copy_fields(pool, &key->unchecked);
    return copy;
}

static hr_paths copy_paths(hr_pool *pool, const hr_paths *paths)
{
    hr_paths copy = {0};
    HR_EACH (i, paths) {
        hr_path path = {.deep = paths->at[i].deep, .to_attribute = paths->at[i].to_attribute};
        HR_EACH (j, &paths->at[i].steps) {
            const hr_step *step = &paths->at[i].steps.at[j];
            HR_PUSH(pool, &path.steps,
                    (hr_step){hr_strdup_or_null(pool, step->uri),
                              hr_strdup_or_null(pool, step->local)});
        }
        HR_PUSH(pool, &copy, path);
    }
    return copy;
}

hr_path_key hr_path_key_copy(hr_pool *pool, const hr_path_key *key)
{
    hr_path_key copy = {.kind = key->kind,
                        .about = hr_annotation_copy(pool, &key->about),
                        .selector = copy_paths(pool, &key->selector),
                        .refers = key->refers};
    HR_EACH (i, &key->fields)
        HR_PUSH(pool, &copy.fields, copy_paths(pool, &key->fields.at[i]));
    return copy;
}

bool hr_step_passes(const hr_step *step, const hr_name *name)
{
    return (!step->local || strcmp(step->local, name->local) == 0) &&
           (!step->uri || strcmp(step->uri, name->uri) == 0);
}

static void add_path(hr_text *out, const hr_path *path, const char *usual_uri)
{
    hr_text_add(out, path->deep ? ".//" : "");
    hr_text_add(out, path->steps.count ? "" : ".");
    HR_EACH (i, &path->steps) {
        const hr_step *step = &path->steps.at[i];
        bool attribute = path->to_attribute && i + 1 == path->steps.count;
        hr_text_printf(out, "%s%s", i ? "/" : "", attribute ? "@" : "");
        if (usual_uri && step->uri &&
            (!step->local || strcmp(step->uri, attribute ? "" : usual_uri) != 0))
            hr_text_printf(out, "{%s}", step->uri);
        hr_text_add(out, step->local ? step->local : "*");
    }
}

const char *hr_paths_string(hr_pool *pool, const hr_paths *paths, const char *usual_uri)
{
    hr_text text = {.pool = pool};
    HR_EACH (i, paths) {
        hr_text_add(&text, i ? " | " : "");
        add_path(&text, &paths->at[i], usual_uri);
    }
    return hr_text_string(&text);
}
