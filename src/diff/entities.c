/* SPDX-License-Identifier: MIT */
/* Entities, which a model does not see. A document that uses a general entity is not even
 * well-formed once its DTD has lost that, and a value of the type ENTITY must name an unparsed one.
 */
#include "base/hash.h"
#include "diff/study.h"
#include "xml/parse/doctype.h"
#include "xml/parse/libxml.h"

#include <string.h>

struct entities {
    HR_VEC(const xmlEntity *) all;
    hr_map by_name;
};

static struct entities entities_of(hr_pool *pool, const hr_operand *operand)
{
    struct entities found = {0};
    if (!hr_operand_is_dtd(operand))
        return found;
    hr_xml_parser *parser = hr_xml_parser_new(
        pool, &(hr_read_options){.entities_dtd = operand->file}, &(hr_xml_handler){0}, NULL);
    const xmlDoc *document = hr_xml_load_dtd(parser, operand->file, "")->entities;
    for (const xmlNode *node = document->extSubset->children; node; node = node->next) {
        const xmlEntity *entity = (const xmlEntity *)node;
        if (node->type != XML_ENTITY_DECL ||
            (entity->etype != XML_INTERNAL_GENERAL_ENTITY &&
             entity->etype != XML_EXTERNAL_GENERAL_PARSED_ENTITY) ||
            xmlGetPredefinedEntity(entity->name))
            continue;
        HR_PUSH(pool, &found.all, entity);
        hr_map_slot(pool, &found.by_name, hr_hash_string((const char *)entity->name))->constant =
            entity;
    }
    return found;
}

static const char *meaning_of(const xmlEntity *entity)
{
    const xmlChar *text = entity->SystemID ? entity->SystemID : entity->content;
    return text ? (const char *)text : "";
}

static void add_one_sided(hr_study *study, hr_diff_side side, const char *reference)
{
    bool removed = side == HR_DIFF_A;
    hr_clause clause = {.impact = removed ? HR_IMPACT_BREAKING : HR_IMPACT_COMPATIBLE,
                        .side = side,
                        .heading = {.name = "entities"},
                        .phrase = removed
                                      ? (hr_phrase){"entity", "", " was removed", " were removed"}
                                      : (hr_phrase){"entity", "", " was added", " were added"}};
    HR_PUSH(study->pool, &clause.items, reference);
    hr_clause *added = hr_add_clause(study, clause);
    if (removed)
        hr_map_slot(study->pool, &study->lost_entities, hr_hash_string(reference))->pointer = added;
}

void hr_add_entity_changes(hr_study *study)
{
    const hr_operand *operands = study->operands;
    if (!hr_operand_is_dtd(&operands[0]) || hr_operands_are_identical(&operands[0], &operands[1]))
        return;
    hr_pool *pool = hr_pool_new(study->pool);
    struct entities versions[] = {entities_of(pool, &operands[0]), entities_of(pool, &operands[1])};
    if (!hr_operand_is_dtd(&operands[1]) && versions[0].all.count)
        hr_study_note(study, "the entities that %s declares were left aside", operands[0].name);
    for (size_t side = 0;
         hr_operand_is_dtd(&operands[1]) && side < 2U - study->changelog->options.gate; side++) {
        HR_EACH (i, &versions[side].all) {
            const xmlEntity *own = versions[side].all.at[i];
            const char *name = (const char *)own->name;
            const xmlEntity *other = hr_map_get(&versions[!side].by_name, hr_hash_string(name));
            const char *reference = hr_format(study->pool, "&%s;", name);
            hr_clause clause = {.impact = HR_IMPACT_MEANING,
                                .heading = {.name = "entities"},
                                .phrase = {"entity", "", " stands for something else",
                                           " stand for something else"}};
            HR_PUSH(study->pool, &clause.items, reference);
            if (!other)
                add_one_sided(study, (hr_diff_side)side, reference);
            else if (side == HR_DIFF_A && strcmp(meaning_of(own), meaning_of(other)) != 0)
                hr_add_clause(study, clause);
        }
    }
    hr_pool_free(pool);
}

static bool names_entities(const hr_value *value)
{
    HR_EACH (i, value)
        if (hr_form_has_type(&value->forms[i], "ENTITY"))
            return true;
    return false;
}

/* Adds the content's attributes and text that lack the type ENTITY to `places`, under `holder`.
 * With `typed`, it looks those that have it up instead. */
static void add_places(hr_study *study, hr_diff_side side, const hr_pattern *content,
                       uint64_t holder, bool typed, hr_map *places, bool *found)
{
    const hr_model *model = study->models[side];
    const hr_pattern_list *leaves = hr_study_leaves(study, side, content);
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        const hr_name_class *names = hr_names_of_leaf(model, leaf);
        size_t value =
            leaf->kind == HR_ATTRIBUTE ? model->attributes.at[leaf->index].value : leaf->index;
        uint64_t key = hr_hash_mix(holder, names ? hr_name_class_hash(names) : 0);
        if (leaf->kind == HR_SYMBOL ||
            typed != (leaf->kind != HR_TEXT && names_entities(model->values.at[value])))
            continue;
        if (typed)
            *found |= hr_map_find(places, key) != NULL;
        else
            hr_map_add(study->pool, places, key);
    }
}

bool hr_newly_names_entities(hr_study *study, hr_diff_side side)
{
    hr_map untyped = {0};
    bool newly = false;
    for (int typed = 0; typed <= 1; typed++) {
        hr_diff_side own = typed ? side : !side;
        const hr_model *model = study->models[own];
        HR_EACH (i, &model->rules)
            add_places(study, own, hr_holder_of(model, i, NULL).content,
                       hr_name_class_hash(&model->rules.at[i].names), typed, &untyped, &newly);
        HR_EACH (i, &model->types)
            if (model->types.at[i]->name)
                add_places(study, own, model->types.at[i]->content, ~model->types.at[i]->name->hash,
                           typed, &untyped, &newly);
    }
    return newly;
}
