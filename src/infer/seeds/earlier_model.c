/* SPDX-License-Identifier: MIT */
#include "infer/seeds/earlier_model.h"

#include "testgen/generate.h"
#include "xml/write.h"

void hr_hint_from_model(hr_pool *pool, hr_hints *hints, const hr_model *model, size_t most)
{
    hr_pool *scratch = hr_pool_new(NULL);
    hr_nodes documents = {0};
    hr_generate_covering(hr_generator_new(scratch, model), scratch, HR_COVER_PLACES, most,
                         &documents);
    HR_EACH (i, &documents)
        HR_PUSH(pool, &hints->documents, hr_xml_string(pool, documents.at[i]));
    hr_pool_free(scratch);
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        if (!rule->names.name)
            continue;
        hr_pattern_list leaves = {0};
        hr_pattern_leaves(pool, rule->content, &leaves);
        HR_PUSH(pool, &hints->elements, rule->names.name);
        HR_EACH (j, &leaves) {
            const hr_pattern *leaf = leaves.at[j];
            const hr_attribute *attribute =
                leaf->kind == HR_ATTRIBUTE ? &model->attributes.at[leaf->index] : NULL;
            if (attribute && attribute->names.name)
                HR_PUSH(pool, &hints->types,
                        (hr_hinted_type){rule->names.name, attribute->names.name,
                                         model->values.at[attribute->value]});
            else if (leaf->kind == HR_VALUE)
                HR_PUSH(pool, &hints->types,
                        (hr_hinted_type){rule->names.name, NULL, model->values.at[leaf->index]});
        }
    }
}
