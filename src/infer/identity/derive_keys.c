/* SPDX-License-Identifier: MIT */
/* From groups and links to keys: each as general as the accepted documents allow. */
#include "infer/identity/pass.h"
#include "testgen/identity.h"

enum generality {
    AS_SEEN,
    ANY_PARENT,
    ANY_ELEMENT
};

/* An attribute counts for any element once it does for this many. */
enum {
    ENOUGH_ELEMENTS = 3
};

/* Whether the findings at a path outside a key speak against the key covering it. */
typedef bool objection(const hr_id_path *path, const hr_id_group *group);

static bool objects_to_value(const hr_id_path *path, const hr_id_group *group)
{
    if (!group->unique)
        return path->link != NULL;
    if (!path->examined || !path->field.parent)
        return path->repeats;
    return path->repeats || path->link || path->joint || !path->witness ||
           !hr_name_equal(path->reach.wide, group->reach.wide) ||
           (path->group && (path->group->unique || path->group->parted));
}

static bool objects_to_reference(const hr_id_path *path, const hr_id_group *group)
{
    (void)group;
    return path->lone || (path->examined && (!path->tied || path->link));
}

/* The names, with NULL for any, that the members of a key may be widened to. */
struct census {
    hr_map members;  /* by address */
    hr_map opposed;  /* by hr_id_field_hash */
    hr_map elements; /* by attribute: how many elements have it as a member */
};

static struct census take_census(hr_id_pass *pass, const hr_id_paths *members,
                                 const hr_id_group *group, objection *objects)
{
    struct census census = {0};
    hr_map tails = {0};
    HR_EACH (i, members) {
        const hr_id_path *path = members->at[i];
        hr_map_add(pass->pool, &census.members, (uintptr_t)path);
        uint64_t name = hr_id_field_hash(NULL, NULL, path->field.attribute);
        hr_map_slot(pass->pool, &census.elements, name)->number +=
            hr_map_add(pass->pool, &tails, (uintptr_t)path->tail);
    }
    HR_EACH (i, &pass->identity->paths) {
        const hr_id_path *path = pass->identity->paths.at[i];
        uint64_t name = hr_id_field_hash(NULL, NULL, path->field.attribute);
        if (!hr_map_find(&census.elements, name) || hr_map_find(&census.members, (uintptr_t)path))
            continue;
        if (objects(path, group)) {
            hr_map_add(pass->pool, &census.opposed, name);
            hr_map_add(pass->pool, &census.opposed,
                       hr_id_field_hash(NULL, path->field.element, path->field.attribute));
        }
    }
    return census;
}

static bool is_list(const hr_id_path *path, objection *objects)
{
    return objects == objects_to_reference && path->link->list;
}

/* One field cannot stand for both lists and single values. */
static void oppose_mixed_lists(hr_pool *pool, struct census *census, const hr_id_paths *members,
                               objection *objects)
{
    hr_map kinds = {0};
    HR_EACH (i, members) {
        const hr_field *field = &members->at[i]->field;
        const hr_name *elements[] = {NULL, field->element};
        for (size_t k = 0; k < HR_COUNT(elements); k++) {
            uint64_t hash = hr_id_field_hash(NULL, elements[k], field->attribute);
            hr_slot *slot = hr_map_slot(pool, &kinds, hash);
            slot->number |= is_list(members->at[i], objects) ? 1 : 2;
            if (slot->number == 3)
                hr_map_add(pool, &census->opposed, hash);
        }
    }
}

static hr_fields make_fields(hr_id_pass *pass, const hr_id_paths *members, const hr_id_group *group,
                             objection *objects, enum generality generality)
{
    struct census census = take_census(pass, members, group, objects);
    oppose_mixed_lists(pass->pool, &census, members, objects);
    hr_fields fields = {0};
    hr_map made = {0};
    HR_EACH (i, members) {
        hr_field field = members->at[i]->field;
        field.list = is_list(members->at[i], objects);
        uint64_t name = hr_id_field_hash(NULL, NULL, field.attribute);
        bool opposed =
            hr_map_find(&census.opposed, hr_id_field_hash(NULL, field.element, field.attribute));
        if (generality == ANY_ELEMENT && field.attribute && !hr_map_find(&census.opposed, name) &&
            hr_map_find(&census.elements, name)->number >= ENOUGH_ELEMENTS)
            field.parent = field.element = NULL;
        else if (generality >= ANY_PARENT && !opposed)
            field.parent = NULL;
        else if (!field.parent && (opposed || members->at[i]->tail->paths.count > 1))
            continue; /* a field cannot say "only at the root" */
        if (hr_map_add(pass->pool, &made,
                       hr_id_field_hash(field.parent, field.element, field.attribute)))
            HR_PUSH(pass->identity->pool, &fields, field);
    }
    return fields;
}

static bool holds_everywhere(hr_id_pass *pass, const hr_key *key)
{
    hr_pool *pool = hr_pool_new(pass->pool), *scratch = hr_pool_new(pool);
    hr_keyset *set = hr_keyset_new(pool);
    hr_keyset_add(set, &(hr_id_key){.key = *key});
    hr_model *model = hr_model_new(pool);
    hr_model_add_key(model, key);
    /* Only a document with some value twice can break uniqueness. */
    const hr_nodes *lists[] = {&pass->identity->echoing, pass->documents};
    bool holds = true;
    for (size_t list = 0; list < (key->references.count ? 2 : 1); list++) {
        for (size_t i = 0; holds && i < lists[list]->count; i++) {
            hr_pool_clear(scratch);
            holds = !hr_keyset_concerns(set, lists[list]->at[i]) ||
                    hr_keys_hold(scratch, model, lists[list]->at[i]);
        }
    }
    hr_pool_free(pool);
    return holds;
}

static bool collapses(const hr_id_group *group)
{
    HR_EACH (i, &group->members)
        if (group->members.at[i]->unique && !group->members.at[i]->collapse)
            return false;
    return true;
}

/* The scopes that the group may have, likeliest first. */
static size_t list_scopes(const hr_id_reach *reach, hr_key keys[3])
{
    size_t count = 0;
    const hr_name *within = reach->mixed ? reach->wide : reach->narrow;
    if (!reach->wide)
        keys[count++].scope = HR_SCOPE_DOCUMENT;
    if (reach->spread && within)
        keys[count++] = (hr_key){.scope = HR_SCOPE_ELEMENT, .within = within};
    keys[count++].scope = HR_SCOPE_SIBLINGS;
    return count;
}

/* The group's own key. Where no form of it holds, it still serves to keep queries valid. */
static hr_id_key group_key(hr_id_pass *pass, hr_id_group *group)
{
    hr_key scopes[3] = {0};
    size_t count =
        group->unique || group->members.at[0]->joint ? list_scopes(&group->reach, scopes) : 1;
    for (size_t i = 0; i < count; i++) {
        hr_key *key = &scopes[i];
        key->unique = group->unique || group->members.at[0]->joint;
        key->collapse = collapses(group);
        for (int generality = ANY_ELEMENT; generality >= AS_SEEN; generality--) {
            key->fields = make_fields(pass, &group->members, group, objects_to_value,
                                      (enum generality)generality);
            if (!group->unique || holds_everywhere(pass, key))
                return (hr_id_key){*key, group, group->unique && key->fields.count > 0};
        }
    }
    return (hr_id_key){scopes[count - 1], group, false};
}

/* The key, without references yet, that this reference belongs to. */
static hr_key reference_key(const hr_id_path *path, const hr_key *unique)
{
    hr_key key = {.fields = unique->fields,
                  .collapse = unique->collapse,
                  .declared_first = path->link->declared_first};
    if (unique->scope == HR_SCOPE_DOCUMENT)
        return key;
    const hr_flat *flat = path->witness;
    size_t declarer = flat->values.at[path->link->mate].element;
    size_t above = hr_flat_above(flat, declarer, hr_id_element(path));
    size_t scope = unique->scope == HR_SCOPE_ELEMENT
                       ? hr_flat_ancestor(flat, declarer, unique->within)
                       : HR_ID_NONE;
    if (scope < above)
        above = scope;
    if (above != 0) {
        key.scope = HR_SCOPE_ELEMENT;
        key.within = hr_flat_name(flat, above);
    }
    return key;
}

static bool same_scope(const hr_key *a, const hr_key *b)
{
    return a->scope == b->scope && hr_name_equal(a->within, b->within);
}

static bool try_references(hr_id_pass *pass, hr_key *key, const hr_id_paths *paths)
{
    for (int generality = ANY_ELEMENT; generality >= AS_SEEN; generality--) {
        key->references =
            make_fields(pass, paths, NULL, objects_to_reference, (enum generality)generality);
        if (key->references.count && holds_everywhere(pass, key))
            return true;
    }
    return false;
}

typedef HR_VEC(hr_id_key) key_list;

/* Puts the references into the group's own key, keys->at[own], if they fit there. */
static void add_key(hr_id_pass *pass, key_list *keys, size_t own, const hr_key *key)
{
    hr_id_key *unique = &keys->at[own];
    if (unique->exported && !unique->key.references.count && same_scope(&unique->key, key)) {
        unique->key.references = key->references;
        unique->key.declared_first = key->declared_first;
    } else {
        hr_id_key separate = {*key, unique->group, true};
        HR_PUSH(pass->pool, keys, separate);
    }
}

/* Paths that some document contradicts get a laxer key, or none. */
static void add_references(hr_id_pass *pass, key_list *keys, size_t own, hr_key key,
                           const hr_id_paths *paths)
{
    if (try_references(pass, &key, paths)) {
        add_key(pass, keys, own, &key);
        return;
    }
    hr_key forms[] = {key, {.fields = key.fields, .collapse = key.collapse}};
    hr_id_paths sound[HR_COUNT(forms)] = {0};
    HR_EACH (i, paths) {
        size_t form = 0;
        while (form < HR_COUNT(forms) &&
               !try_references(pass, &forms[form], &(hr_id_paths){&paths->at[i], 1, 1}))
            form++;
        if (form < HR_COUNT(forms))
            HR_PUSH(pass->pool, &sound[form], paths->at[i]);
    }
    for (size_t form = 0; form < HR_COUNT(forms); form++)
        if (try_references(pass, &forms[form], &sound[form]))
            add_key(pass, keys, own, &forms[form]);
}

static void add_links(hr_id_pass *pass, key_list *keys, size_t own)
{
    hr_id_paths waiting = {0};
    HR_EACH (i, &pass->identity->paths) {
        hr_id_path *path = pass->identity->paths.at[i];
        if (path->link && !path->lone && path->link->target->group == keys->at[own].group)
            HR_PUSH(pass->pool, &waiting, path);
    }
    while (waiting.count > 0) {
        hr_key key = reference_key(waiting.at[0], &keys->at[own].key);
        hr_id_paths alike = {0}, rest = {0};
        HR_EACH (i, &waiting) {
            hr_key other = reference_key(waiting.at[i], &keys->at[own].key);
            hr_id_paths *list =
                same_scope(&key, &other) && key.declared_first == other.declared_first ? &alike
                                                                                       : &rest;
            HR_PUSH(pass->pool, list, waiting.at[i]);
        }
        add_references(pass, keys, own, key, &alike);
        waiting = rest;
    }
}

/* An attribute in a namespace is declared once, and wildcards can bring it to elements where no
 * document has shown it. Queries had better keep it unique there too. */
static void add_global_attributes(hr_id_pass *pass, key_list *keys, hr_id_key key)
{
    hr_fields own = key.key.fields;
    hr_map made = {0};
    bool wider = false;
    key.key.fields = (hr_fields){0};
    key.exported = false;
    HR_EACH (i, &own) {
        hr_field field = own.at[i];
        if (field.element && field.attribute && *field.attribute->uri) {
            field.parent = field.element = NULL;
            wider = true;
        }
        if (hr_map_add(pass->pool, &made,
                       hr_id_field_hash(field.parent, field.element, field.attribute)))
            HR_PUSH(pass->identity->pool, &key.key.fields, field);
    }
    if (wider && key.key.unique)
        HR_PUSH(pass->pool, keys, key);
}

/* Queries had better keep values apart wherever they may clash, and not only where they must. */
static void add_sprawl(hr_id_pass *pass, key_list *keys, hr_id_key key)
{
    bool sprawls = false, named = false;
    HR_EACH (i, &key.group->members) {
        sprawls |= key.group->members.at[i]->sprawls;
        named |= key.group->members.at[i]->named;
    }
    key.key.scope = HR_SCOPE_DOCUMENT;
    key.key.within = NULL;
    key.exported = false;
    if (sprawls && !named && key.key.unique)
        HR_PUSH(pass->pool, keys, key);
}

hr_keyset *hr_id_derive_keys(hr_id_pass *pass)
{
    hr_identity *identity = pass->identity;
    key_list keys = {0};
    HR_EACH (i, &identity->groups) {
        hr_id_group *group = identity->groups.at[i];
        if (!group->members.count ||
            !(group->unique || group->members.at[0]->named || group->members.at[0]->joint))
            continue;
        hr_id_key key = group_key(pass, group);
        HR_PUSH(pass->pool, &keys, key);
        add_links(pass, &keys, keys.count - 1);
        add_global_attributes(pass, &keys, key);
        add_sprawl(pass, &keys, key);
    }
    hr_keyset *set = hr_keyset_new(identity->pool);
    HR_EACH (i, &keys)
        if (keys.at[i].key.fields.count &&
            (keys.at[i].key.unique || keys.at[i].key.references.count))
            hr_keyset_add(set, &keys.at[i]);
    return set;
}
