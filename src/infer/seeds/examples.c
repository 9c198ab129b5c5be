/* SPDX-License-Identifier: MIT */
/* Keeping a few of the samples' values in the model, so that generated documents look real. */
#include "base/hash.h"
#include "infer/seeds/samples.h"

#include <string.h>

enum {
    PER_PLACE = 3,
    LONGEST = 60 /* bytes */
};

struct gathering {
    hr_pool *pool;
    hr_model *model;
    hr_map keywords, counts, taken;
};

static void offer(struct gathering *self, const hr_name *element, const hr_name *attribute,
                  const char *text)
{
    size_t length = strlen(text);
    uint64_t place = hr_hash_mix(element->hash, attribute ? attribute->hash : 0);
    if (!length || length > LONGEST || hr_trim_blanks(text, &length) != text || text[length] ||
        strpbrk(text, "\t\n\r") || hr_map_find(&self->keywords, hr_hash_string(text)) ||
        !hr_map_add(self->pool, &self->taken, hr_hash_mix(place, hr_hash_string(text))) ||
        hr_map_slot(self->pool, &self->counts, place)->number++ >= PER_PLACE)
        return;
    hr_pool *pool = self->model->pool;
    HR_PUSH(pool, &self->model->examples,
            (hr_example){hr_name_copy(pool, element), hr_name_copy(pool, attribute),
                         hr_strdup(pool, text)});
}

static void gather(struct gathering *self, const hr_node *element)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ELEMENT)
            gather(self, item);
        else if (item->name
                     ? item->kind == HR_NODE_ATTRIBUTE &&
                           strcmp(item->name->uri, HR_XSI_URI) != 0 &&
                           strncmp(item->name->local, "xmlns", 5) != 0
                     : item->kind == HR_NODE_TEXT && element->count == element->attributes + 1)
            offer(self, element->name, item->name, item->text);
    }
}

void hr_keep_examples(hr_job *job)
{
    hr_model *model = job->model;
    struct gathering self = {.pool = hr_pool_new(NULL), .model = model};
    HR_EACH (i, &model->values)
        HR_EACH (j, model->values.at[i])
            HR_EACH (k, &model->values.at[i]->forms[j].literals)
                hr_map_add(self.pool, &self.keywords,
                           hr_hash_string(model->values.at[i]->forms[j].literals.at[k]));
    const hr_example *own = model->examples.at;
    size_t count = model->examples.count;
    model->examples.at = NULL;
    model->examples.count = model->examples.capacity = 0;
    for (size_t i = 0; i < count; i++)
        offer(&self, own[i].element, own[i].attribute, own[i].text);
    for (size_t i = 0; job->earlier && i < job->earlier->examples.count; i++) {
        const hr_example *example = &job->earlier->examples.at[i];
        offer(&self, example->element, example->attribute, example->text);
    }
    HR_EACH (i, &job->accepted)
        gather(&self, job->accepted.at[i]);
    hr_pool_free(self.pool);
}
