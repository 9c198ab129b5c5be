/* SPDX-License-Identifier: MIT */
/* Which of the user's files each breaking change hits. The validators say which files break. Each
 * of those is then walked with both models, and an element counts for a clause if it has the
 * clause's pair of rules, shows its cause, and does not match the new rule. */
#include "base/file.h"
#include "base/hash.h"
#include "diff/study.h"
#include "model/copy.h"
#include "xml/read.h"
#include "xml/reread.h"

#include <string.h>

#define LARGEST_FILE ((size_t)1 << 30)

struct suspect {
    hr_clause *clause;
    const hr_evidence *evidence;
    hr_matcher *matcher; /* for a key: of the new model with no other */
};

typedef HR_VEC(struct suspect) suspects;

struct census {
    hr_study *study;
    hr_matcher *matchers[2];
    hr_map by_locus;
    suspects elsewhere; /* those without a locus */
    hr_clause *unexplained;
    size_t invalid, unreadable, broken;

    hr_pool *pool; /* for the current file */
    const char *path;
    bool explained;
};

static uint64_t locus_key(size_t old, size_t new, const char *cast)
{
    return hr_hash_mix((uint64_t)old << 32 | new, hr_hash_or_zero(cast));
}

static hr_matcher *matcher_for_key(hr_study *study, const hr_difference *difference)
{
    const hr_model *whole = study->models[HR_DIFF_B];
    hr_model *model = hr_model_copy(study->pool, whole, &(hr_copy_options){0});
    const hr_path_key *key = difference->path_key;
    model->keys.count = 0;
    if (difference->key)
        hr_model_add_key(model, difference->key);
    HR_EACH (i, &model->path_keys)
        if (&whole->path_keys.at[i] != key &&
            !(key && key->kind == HR_PATH_KEYREF && key->refers == i))
            model->path_keys.at[i].selector.count = 0;
    return hr_matcher_new(study->pool, model);
}

static void add_suspect(struct census *census, hr_clause *clause, hr_occurrence occurrence)
{
    hr_pool *pool = census->study->pool;
    const hr_locus *locus = occurrence.locus;
    struct suspect suspect = {clause, occurrence.evidence, NULL};
    suspects *list = &census->elsewhere;
    if (locus) {
        hr_slot *slot =
            hr_map_slot(pool, &census->by_locus,
                        locus_key(locus->holders[0].rule, locus->holders[1].rule, locus->cast));
        list = slot->pointer = slot->pointer ? slot->pointer : HR_NEW(pool, suspects);
    } else if (occurrence.evidence->difference.cause == HR_CAUSE_KEY) {
        suspect.matcher = matcher_for_key(census->study, &occurrence.evidence->difference);
    }
    HR_PUSH(pool, list, suspect);
}

static bool was_hit(const struct census *census, const hr_clause *clause)
{
    return clause->hits.count && clause->hits.at[clause->hits.count - 1] == census->path;
}

static void hit(struct census *census, hr_clause *clause)
{
    if (!was_hit(census, clause))
        HR_PUSH(census->study->pool, &clause->hits, census->path);
    census->explained = true;
}

/* An item without a name is text, or else what only a wildcard admits: anything that `named`, which
 * may be NULL, does not list. */
static bool is_item(const hr_node *node, const hr_item *item, const hr_items *named)
{
    if (node->kind != item->kind)
        return false;
    if (node->kind == HR_NODE_TEXT)
        return !hr_is_blank(node->text);
    for (size_t i = 0; !item->name && named && i < named->count; i++)
        if (named->at[i].kind == node->kind && hr_name_equal(named->at[i].name, node->name))
            return false;
    return !item->name || hr_name_equal(node->name, item->name);
}

static uint64_t count_items(const hr_node *element, const hr_items *items, const hr_items *named)
{
    uint64_t count = 0;
    HR_EACH (i, element) {
        bool found = false;
        for (size_t j = 0; j < items->count && !found; j++)
            found = is_item(element->items[i], &items->at[j], named);
        count += found;
    }
    return count;
}

static bool has_bad_value(const struct census *census, const hr_node *element,
                          const hr_difference *difference)
{
    const hr_item *item = difference->items.at;
    const hr_namespace *namespaces = NULL;
    HR_EACH (i, element) {
        const hr_node *node = element->items[i];
        namespaces = node->kind == HR_NODE_TEXT && node->namespaces ? node->namespaces : namespaces;
        if (item->kind == HR_NODE_ATTRIBUTE && is_item(node, item, NULL) &&
            !hr_value_accepts_leaf(difference->values[1], node, element->name))
            return true;
    }
    return item->kind == HR_NODE_TEXT &&
           !hr_value_accepts_leaf(difference->values[1],
                                  hr_leaf_in(census->pool, HR_NODE_TEXT, NULL,
                                             hr_node_text(census->pool, element), namespaces),
                                  element->name);
}

static bool comes_before(const hr_node *element, const hr_item *items)
{
    bool first = false;
    HR_EACH (i, element) {
        if (first && is_item(element->items[i], &items[1], NULL))
            return true;
        first |= is_item(element->items[i], &items[0], NULL);
    }
    return false;
}

static bool shows_cause(const struct census *census, const hr_node *element,
                        const hr_difference *difference)
{
    const hr_items *items = &difference->items, *named = &difference->contrast->items[1];
    uint64_t count = count_items(element, items, named);
    switch (difference->cause) {
    case HR_CAUSE_PRESENCE:
        return difference->value && hr_is_blank(difference->value)
                   ? !count && !hr_node_has_elements(element)
                   : count > 0;
    case HR_CAUSE_ABSENCE:
        return !count;
    case HR_CAUSE_MORE:
        return count > difference->bounds[1];
    case HR_CAUSE_FEWER:
        return count >= difference->bounds[0] && count < difference->bounds[1];
    case HR_CAUSE_VALUE:
        return has_bad_value(census, element, difference);
    case HR_CAUSE_ORDER:
        return comes_before(element, items->at);
    default:
        HR_EACH (i, items)
            if (!count_items(element, &(hr_items){&items->at[i], 1, 1}, NULL))
                return false;
        return !count_items(element, &difference->lacking, NULL);
    }
}

static hr_pattern_list rules_for(struct census *census, hr_diff_side side,
                                 const hr_pattern *content, const hr_name *name)
{
    const hr_model *model = census->study->models[side];
    const hr_pattern_list *leaves = hr_study_leaves(census->study, side, content);
    hr_pattern_list rules = {0};
    HR_EACH (i, leaves)
        if (leaves->at[i]->kind == HR_SYMBOL &&
            hr_name_class_has(&model->rules.at[leaves->at[i]->index].names, name->uri, name->local))
            HR_PUSH(census->pool, &rules, leaves->at[i]);
    return rules;
}

static const char *cast_of(const hr_node *element)
{
    for (size_t i = 0; i < element->attributes; i++)
        if (hr_name_is_xsi(element->items[i]->name, "type"))
            return element->items[i]->text;
    return NULL;
}

static void examine(struct census *census, const hr_node *element, size_t old, size_t new)
{
    const suspects *list = hr_map_get(&census->by_locus, locus_key(old, new, cast_of(element)));
    for (size_t i = 0; list && i < list->count; i++)
        if (!was_hit(census, list->at[i].clause) &&
            shows_cause(census, element, &list->at[i].evidence->difference) &&
            !hr_matcher_fits(census->matchers[HR_DIFF_B], element, new))
            hit(census, list->at[i].clause);
}

/* `contents` are those of the element's parent. Of several old rules, the first that it matches is
 * followed down, with the first of the new ones. */
static void visit(struct census *census, const hr_node *element, const hr_pattern *const *contents)
{
    const hr_model *const *models = census->study->models;
    hr_pattern_list old = rules_for(census, HR_DIFF_A, contents[0], element->name);
    hr_pattern_list new = rules_for(census, HR_DIFF_B, contents[1], element->name);
    size_t at = 0;
    while (at + 1 < old.count && !hr_matcher_fits(census->matchers[0], element, old.at[at]->index))
        at++;
    if (!old.count || !new.count)
        return;
    for (size_t i = 0; new.count > 1 && i < new.count; i++)
        if (hr_matcher_fits(census->matchers[1], element, new.at[i]->index))
            return;
    HR_EACH (i, &new)
        examine(census, element, old.at[at]->index, new.at[i]->index);
    const hr_pattern *inside[] = {
        hr_holder_of(models[0], old.at[at]->index, cast_of(element)).content,
        hr_holder_of(models[1], new.at[0]->index, cast_of(element)).content};
    HR_EACH (i, element)
        if (element->items[i]->kind == HR_NODE_ELEMENT)
            visit(census, element->items[i], inside);
}

static void explain(struct census *census, const hr_node *document)
{
    const hr_study *study = census->study;
    const hr_node *root = hr_swap_document(census->pool, &study->swaps, document);
    if (study->operands[0].model->literal_names != study->operands[1].model->literal_names)
        root = hr_xml_reread(census->pool, root, false);
    for (size_t i = 0; root && i < census->elsewhere.count; i++) {
        const struct suspect *suspect = &census->elsewhere.at[i];
        const hr_evidence *evidence = suspect->evidence;
        if (evidence->swap     ? hr_swap_changes(census->pool, evidence->swap, document)
            : suspect->matcher ? hr_matcher_accepts_shape(suspect->matcher, root) &&
                                     !hr_matcher_accepts(suspect->matcher, root)
                               : evidence->difference.cause == HR_CAUSE_ROOT &&
                                     is_item(root, evidence->difference.items.at, NULL))
            hit(census, suspect->clause);
    }
    if (root)
        visit(census, root,
              (const hr_pattern *[]){study->models[0]->start, study->models[1]->start});
}

static const hr_node *read_document(struct census *census)
{
    const hr_operand *operands = census->study->operands;
    hr_read_options options = {
        .literal_names = operands[0].model->literal_names || operands[1].model->literal_names,
        .entities_dtd = hr_operand_is_dtd(&operands[0]) ? operands[0].file : NULL,
        .keep_markup = census->study->changelog->options.markup};
    const hr_node *volatile root = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        root = hr_xml_read(census->pool, census->path, &options);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    if (guard.status != HR_OK)
        hr_log(census->study->context, HR_LOG_WARNING, "%s", error.message);
    return guard.status == HR_OK ? root : NULL;
}

/* The tree has lost its references, so they are sought in the file's bytes. */
static void find_lost_entities(struct census *census)
{
    hr_text file = hr_file_read(census->pool, census->path, LARGEST_FILE);
    for (const char *at = hr_text_string(&file); (at = strchr(at, '&')); at++) {
        size_t length = 1 + strcspn(at + 1, ";&< \n");
        hr_clause *clause =
            at[length] == ';' ? hr_map_get(&census->study->lost_entities,
                                           hr_hash_string(hr_strndup(census->pool, at, length + 1)))
                              : NULL;
        if (clause)
            hit(census, clause);
    }
}

static void count_file(struct census *census)
{
    hr_study *study = census->study;
    const hr_node *root = read_document(census);
    if (!root || hr_study_judge(study, census->pool, HR_DIFF_A, root) != HR_ACCEPT) {
        ++*(root ? &census->invalid : &census->unreadable);
        return;
    }
    study->changelog->valid_files++;
    census->explained = false;
    if (study->lost_entities.count)
        find_lost_entities(census);
    bool rejected = hr_study_judge(study, census->pool, HR_DIFF_B, root) == HR_REJECT;
    census->broken += rejected || census->explained;
    if (!rejected)
        return;
    census->explained = false;
    explain(census, root);
    if (census->explained)
        return;
    if (!census->unexplained)
        census->unexplained = hr_add_unexplained(study, HR_DIFF_A, root);
    hit(census, census->unexplained);
}

void hr_count_hits(hr_study *study, const hr_strings *files)
{
    if (!files->count)
        return;
    struct census census = {.study = study,
                            .matchers = {hr_matcher_new(study->pool, study->models[0]),
                                         hr_matcher_new(study->pool, study->models[1])},
                            .pool = hr_pool_new(study->pool)};
    HR_EACH (i, &study->clauses) {
        hr_clause *clause = study->clauses.at[i];
        for (size_t j = 0; clause->impact == HR_IMPACT_BREAKING && j < clause->occurrences.count;
             j++)
            add_suspect(&census, clause, clause->occurrences.at[j]);
    }
    HR_EACH (i, files) {
        hr_study_check(study);
        census.path = files->at[i];
        count_file(&census);
        hr_pool_clear(census.pool);
    }
    hr_text rest = {.pool = study->pool};
    if (census.invalid)
        hr_text_printf(&rest, "; %zu more %s invalid already", census.invalid,
                       census.invalid == 1 ? "was" : "were");
    if (census.unreadable)
        hr_text_printf(&rest, "; %zu could not be read", census.unreadable);
    size_t valid = study->changelog->valid_files;
    hr_study_note(study, "%s rejects %zu of the %zu valid file%s in the corpus%s",
                  study->operands[HR_DIFF_B].name, census.broken, valid, valid == 1 ? "" : "s",
                  hr_text_string(&rest));
}
