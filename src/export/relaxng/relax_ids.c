/* SPDX-License-Identifier: MIT */
/* The types ID, IDREF and IDREFS, within the rules of RELAX NG DTD Compatibility, section 4: only a
 * named attribute of a named element can have one, and then every attribute that could match the
 * same two names must have it too. XML Schema has neither rule. Where they are broken the values
 * become plain names, so a definition may be needed twice: with its IDs, and without. */
#include "export/relaxng/relax.h"

#include "base/hash.h"

#include <string.h>

enum place {
    IN_CONTENT, /* of an element that keeps its attributes' types */
    IN_VALUE,   /* all that such an attribute holds */
    ELSEWHERE
};

struct use {
    const hr_name_class *element, *attribute;
    const char *type;
};

struct variant {
    hr_rng_define define;
    enum place place;
    bool casts;
    HR_VEC(hr_rng *) references;
};

struct pass {
    hr_pool *pool;
    hr_map defines;  /* by name */
    hr_map has_ids;  /* by name: 1 for no, 2 for yes */
    hr_map types;    /* by the names of an element and an attribute */
    hr_map clashing; /* the names of elements */
    HR_VEC(struct use) typed, wildcards;
    hr_map variant_index; /* by name and place */
    HR_VEC(struct variant *) variants;
    bool drops_references;
    bool lost_id, lost_odd_id, lost_reference, kept_reference;
};

static const char *id_type(const hr_rng *node)
{
    bool typed = node->kind == HR_RNG_DATA || node->kind == HR_RNG_VALUE;
    return typed && strncmp(node->type, "ID", 2) == 0 ? node->type : NULL;
}

static const hr_rng_define *target(const struct pass *pass, const hr_rng *reference)
{
    return hr_map_get(&pass->defines, hr_hash_string(reference->text));
}

/* Here and below, the elements in a pattern do not count as part of it. */
static bool has_ids(struct pass *pass, const hr_rng *node)
{
    if (node->kind == HR_RNG_REF) {
        uint64_t key = hr_hash_string(node->text);
        if (!hr_map_find(&pass->has_ids, key)) {
            bool has = has_ids(pass, target(pass, node)->body);
            hr_map_slot(pass->pool, &pass->has_ids, key)->number = 1U + has;
        }
        return hr_map_find(&pass->has_ids, key)->number == 2;
    }
    for (size_t i = 0; node->kind != HR_RNG_ELEMENT && i < node->parts.count; i++)
        if (has_ids(pass, node->parts.at[i]))
            return true;
    return id_type(node) != NULL;
}

static void add_use(struct pass *pass, struct use use)
{
    if (!use.element->name || !use.attribute->name) {
        HR_PUSH(pass->pool, &pass->wildcards, use);
        return;
    }
    uint64_t key = hr_hash_mix(use.element->name->hash, use.attribute->name->hash);
    hr_slot *slot = hr_map_slot(pass->pool, &pass->types, key);
    if (!slot->constant && use.type)
        HR_PUSH(pass->pool, &pass->typed, use);
    if (!slot->constant)
        slot->constant = use.type ? use.type : "";
    else if (strcmp(slot->constant, use.type ? use.type : "") != 0)
        hr_map_add(pass->pool, &pass->clashing, use.element->name->hash);
}

static void add_uses(struct pass *pass, const hr_name_class *element, const hr_rng *node,
                     hr_map *seen)
{
    if (node->kind == HR_RNG_ATTRIBUTE) {
        const hr_rng *value = node->parts.at[0];
        while (value->kind == HR_RNG_REF)
            value = target(pass, value)->body;
        add_use(pass, (struct use){element, node->names, id_type(value)});
    } else if (node->kind == HR_RNG_REF) {
        if (hr_map_add(pass->pool, seen, hr_hash_string(node->text)))
            add_uses(pass, element, target(pass, node)->body, seen);
    } else if (node->kind != HR_RNG_ELEMENT) {
        HR_EACH (i, &node->parts)
            add_uses(pass, element, node->parts.at[i], seen);
    }
}

static void survey(struct pass *pass, const hr_rng *node)
{
    if (node->kind == HR_RNG_ELEMENT)
        add_uses(pass, node->names, node->parts.at[0], &(hr_map){0});
    HR_EACH (i, &node->parts)
        survey(pass, node->parts.at[i]);
}

static bool covers(const hr_name_class *names, const hr_name_class *one)
{
    return hr_name_class_has(names, one->name->uri, one->name->local);
}

static void find_clashes(struct pass *pass, const hr_grammar *grammar)
{
    HR_EACH (i, &grammar->defines)
        hr_map_slot(pass->pool, &pass->defines, hr_hash_string(grammar->defines.at[i]->name))
            ->constant = grammar->defines.at[i];
    survey(pass, grammar->start);
    HR_EACH (i, &grammar->defines)
        survey(pass, grammar->defines.at[i]->body);
    HR_EACH (i, &pass->typed) {
        const struct use *use = &pass->typed.at[i];
        HR_EACH (j, &pass->wildcards)
            if (covers(pass->wildcards.at[j].attribute, use->attribute) &&
                covers(pass->wildcards.at[j].element, use->element))
                hr_map_add(pass->pool, &pass->clashing, use->element->name->hash);
    }
}

static const hr_rng *as_name(struct pass *pass, const hr_rng *node, enum place place, bool casts)
{
    bool id = strcmp(node->type, "ID") == 0;
    if (place == IN_VALUE && (id || !pass->drops_references)) {
        pass->kept_reference |= !id;
        return node;
    }
    *(!id ? &pass->lost_reference : casts ? &pass->lost_odd_id : &pass->lost_id) = true;
    hr_rng *name = hr_copy(pass->pool, node, 1, sizeof *node);
    name->type = "NCName";
    if (strcmp(node->type, "IDREFS") != 0)
        return name;
    name->params = (hr_facets){0};
    return hr_rng_new(pass->pool, HR_RNG_LIST, hr_rng_new(pass->pool, HR_RNG_ONE_OR_MORE, name));
}

static const hr_rng *fitted(struct pass *pass, const hr_rng *node, enum place place, bool casts);

/* Whether a definition's loss of an ID matters depends on who refers to it, so a later reference
 * may have to look at it again. */
static void refer(struct pass *pass, hr_rng *reference, enum place place, bool casts)
{
    const hr_rng_define *define = target(pass, reference);
    bool matters = has_ids(pass, reference);
    place = matters ? place : IN_CONTENT;
    casts = matters && (casts || define->casts);
    hr_slot *slot = hr_map_slot(pass->pool, &pass->variant_index,
                                hr_hash_mix(hr_hash_string(define->name), place));
    struct variant *variant = slot->pointer;
    if (!variant) {
        slot->pointer = variant = HR_NEW(pass->pool, struct variant);
        *variant = (struct variant){*define, place, casts, {0}};
        HR_PUSH(pass->pool, &pass->variants, variant);
    } else if (variant->casts && !casts) {
        variant->casts = false;
        fitted(pass, define->body, place, false);
    }
    HR_PUSH(pass->pool, &variant->references, reference);
}

static const hr_rng *fitted(struct pass *pass, const hr_rng *node, enum place place, bool casts)
{
    if (id_type(node))
        return as_name(pass, node, place, casts);
    hr_rng *copy = hr_copy(pass->pool, node, 1, sizeof *node);
    if (node->kind == HR_RNG_REF) {
        refer(pass, copy, place, casts);
    } else if (node->kind == HR_RNG_ELEMENT) {
        const hr_name *name = node->names->name;
        place = name && !hr_map_find(&pass->clashing, name->hash) ? IN_CONTENT : ELSEWHERE;
        casts = false;
    } else if (node->kind == HR_RNG_ATTRIBUTE) {
        place = place == IN_CONTENT && node->names->name ? IN_VALUE : ELSEWHERE;
    } else if (place == IN_VALUE) {
        place = ELSEWHERE;
    }
    copy->parts.at = HR_ARRAY(pass->pool, const hr_rng *, node->parts.count);
    copy->parts.capacity = node->parts.count;
    HR_EACH (i, &node->parts)
        copy->parts.at[i] = fitted(pass, node->parts.at[i], place, casts);
    return copy;
}

static const hr_rng *fit_all(struct pass *pass, const hr_grammar *grammar)
{
    pass->variant_index = (hr_map){0};
    pass->variants.count = 0;
    const hr_rng *start = fitted(pass, grammar->start, IN_CONTENT, false);
    HR_EACH (i, &pass->variants) {
        struct variant *variant = pass->variants.at[i];
        variant->define.body = fitted(pass, variant->define.body, variant->place, variant->casts);
    }
    return start;
}

/* The variant that keeps most has the definition's name. */
static void name_variant(const struct pass *pass, hr_grammar *grammar, struct variant *variant)
{
    static const enum place best_first[] = {IN_VALUE, IN_CONTENT, ELSEWHERE};
    const char *name = variant->define.name;
    for (size_t i = 0; i < HR_COUNT(best_first) && best_first[i] != variant->place; i++) {
        if (hr_map_find(&pass->variant_index, hr_hash_mix(hr_hash_string(name), best_first[i]))) {
            variant->define.name =
                hr_label_take(&grammar->labels, hr_format(pass->pool, "%s.no-ids", name));
            break;
        }
    }
    HR_EACH (i, &variant->references)
        variant->references.at[i]->text = variant->define.name;
}

void hr_grammar_fit_ids(hr_grammar *grammar)
{
    struct pass pass = {.pool = grammar->pool};
    find_clashes(&pass, grammar);
    const hr_rng *start = fit_all(&pass, grammar);
    /* A reference to an ID that has lost its type would dangle. */
    if (pass.lost_id && pass.kept_reference) {
        pass.drops_references = true;
        pass.kept_reference = false;
        start = fit_all(&pass, grammar);
    }
    grammar->start = start;
    grammar->defines.count = 0;
    HR_EACH (i, &pass.variants) {
        name_variant(&pass, grammar, pass.variants.at[i]);
        HR_PUSH(pass.pool, &grammar->defines, &pass.variants.at[i]->define);
    }
    if (pass.lost_id || pass.lost_reference)
        hr_export_tree_note_at(
            grammar->tree, "ID",
            pass.drops_references
                ? "references are not checked, since RELAX NG cannot have every ID"
                : "IDs and references are not checked in text, or where another rule for the "
                  "element's name differs");
    if (pass.lost_odd_id)
        hr_export_tree_note_at(
            grammar->tree, "ID",
            pass.kept_reference
                ? "narrower than the model: a reference cannot name the ID of an undeclared "
                  "element, or one that xsi:type puts in place of a built-in type"
                : "the ID of an undeclared element, or one that xsi:type puts in place of a "
                  "built-in type, is not checked");
}
