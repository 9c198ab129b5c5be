/* SPDX-License-Identifier: MIT */
/* Values that look real. Each takes the place of a class's example, and is in that class. */
#include "testgen/generator.h"
#include "value/value_code.h"

#include <string.h>

struct dressing {
    hr_generator *generator;
    hr_pool *pool;
    uint64_t turn; /* so that a document's values vary */
};

static uint64_t place_hash(const hr_name *element, const hr_name *attribute)
{
    return hr_hash_mix(element->hash, attribute ? attribute->hash : 0);
}

/* What the samples have at the place, or NULL. */
static const hr_strings *sampled(hr_generator *generator, const hr_name *element,
                                 const hr_name *attribute)
{
    const hr_model *model = generator->model;
    for (size_t i = generator->samples.count ? model->examples.count : 0; i < model->examples.count;
         i++) {
        const hr_example *example = &model->examples.at[i];
        hr_slot *slot = hr_map_slot(generator->pool, &generator->samples,
                                    place_hash(example->element, example->attribute));
        if (!slot->pointer)
            slot->pointer = HR_NEW(generator->pool, hr_strings);
        HR_PUSH(generator->pool, (hr_strings *)slot->pointer, example->text);
    }
    return hr_map_get(&generator->samples, place_hash(element, attribute));
}

static const char *usual_value(const hr_datatype *type)
{
    static const hr_setting usual[] = {{"anyURI", "http://example.org/"},
                                       {"base64Binary", "ZXhhbXBsZQ=="},
                                       {"hexBinary", "C0FFEE"},
                                       {"decimal", "12.5"},
                                       {"float", "12.5"},
                                       {"double", "12.5"}};
    for (size_t i = 0; i < HR_COUNT(usual); i++)
        if (strcmp(usual[i].name, type->name) == 0)
            return usual[i].value;
    return NULL;
}

static bool suits(const hr_value *value, const char *text)
{
    return text && (!value || (hr_value_accepts(value, text, strlen(text)) &&
                               hr_value_accepts(hr_value_declared(value), text, strlen(text))));
}

/* `value` is NULL for any text. Returns NULL to keep the example. */
static const char *choose_text(struct dressing *dressing, const hr_value *value,
                               const hr_name *element, const hr_name *attribute)
{
    const hr_strings *samples = sampled(dressing->generator, element, attribute);
    dressing->turn++;
    for (size_t i = 0; samples && i < samples->count; i++)
        if (suits(value, samples->at[(dressing->turn + i) % samples->count]))
            return samples->at[(dressing->turn + i) % samples->count];
    const char *name = (attribute ? attribute : element)->local;
    name = strchr(name, ':') ? strchr(name, ':') + 1 : name;
    if (!value)
        return name;
    const hr_value *declared = hr_value_declared(value);
    const hr_value_code *code =
        declared->code[0].item ? hr_value_declared(declared->code[0].item)->code : declared->code;
    if (declared->forms[0].pattern)
        return NULL;
    if (usual_value(code->type))
        return suits(value, usual_value(code->type)) ? usual_value(code->type) : NULL;
    bool wordy = code->type->family < HR_TYPE_BOOLEAN && strcmp(code->type->name, "language") != 0;
    return wordy && suits(value, name) ? name : NULL;
}

/* References that all have one text name the first value of their key, and need no mending. */
static bool is_in_key(const hr_model *model, const hr_name *element, const hr_name *attribute)
{
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        const hr_fields *lists[] = {&key->fields, &key->references, &key->unchecked};
        for (size_t j = key->references.count + key->unchecked.count ? 0 : HR_COUNT(lists);
             j < HR_COUNT(lists); j++)
            HR_EACH (k, lists[j])
                if (hr_name_equal(lists[j]->at[k].attribute, attribute) &&
                    (attribute || lists[j]->at[k].element) &&
                    (!lists[j]->at[k].element || hr_name_equal(lists[j]->at[k].element, element)))
                    return true;
    }
    return false;
}

static const hr_node *dress_leaf(struct dressing *dressing, const hr_node *element,
                                 const hr_node *leaf)
{
    hr_generator *generator = dressing->generator;
    const hr_slot *class = hr_map_find(&generator->example_classes, (uintptr_t)leaf->text);
    const hr_value *value = class ? generator->model->values.at[class->number] : NULL;
    /* A keyword may decide what else the element has. */
    if (class ? hr_value_is_enumeration(hr_value_declared(value)) || hr_value_has_qnames(value)
              : leaf->text != hr_any_text)
        return leaf;
    const char *text = is_in_key(generator->model, element->name, leaf->name)
                           ? suits(value, "id") ? "id" : NULL
                           : choose_text(dressing, value, element->name, leaf->name);
    return text ? hr_leaf(dressing->pool, leaf->kind, leaf->name, text) : leaf;
}

static const hr_node *dress(struct dressing *dressing, const hr_node *element)
{
    const hr_node **items = HR_ARRAY(dressing->pool, const hr_node *, element->count);
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        items[i] = item->kind == HR_NODE_ELEMENT ? dress(dressing, item)
                                                 : dress_leaf(dressing, element, item);
    }
    return hr_element(dressing->pool, element->name, items, element->count);
}

const hr_node *hr_make_plausible(hr_generator *generator, hr_pool *pool, const hr_node *root)
{
    return dress(&(struct dressing){generator, pool, root->hash}, root);
}
