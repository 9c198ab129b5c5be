/* SPDX-License-Identifier: MIT */
#include "infer/earlier.h"

void hr_hint_from_model(hr_pool *pool, hr_hints *hints, const hr_model *model)
{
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
