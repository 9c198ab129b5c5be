/* SPDX-License-Identifier: MIT */
#include "model/run/keys.h"

#include "base/hash.h"
#include "model/run/path_keys.h"

#include <string.h>

struct key_value {
    const char *text;
    uint64_t place;
    uint64_t order; /* of its element in the document */
    struct key_value *same_hash;
};

struct key_reference {
    hr_key_use use;
    uint64_t order;
};

struct key_scope {
    hr_pool *pool; /* stays with the slot, for the next scope that takes it */
    size_t depth;  /* of the element that it belongs to; 0 is the document */
    hr_map values;
    HR_VEC(struct key_reference) unresolved;
};

struct key_state {
    const hr_name_symbol *within;
    HR_VEC(size_t) bounds;           /* the depths of the open elements named `within` */
    HR_VEC(struct key_scope) scopes; /* the first `live` are open, the innermost last */
    size_t live;
};

/* What one key makes of one place. */
struct key_role {
    size_t key;
    bool refers, list;
    const char *type;
};

typedef HR_VEC(struct key_role) key_roles;

struct key_frame {
    const hr_name_symbol *symbol;
    const hr_name *name;
    uint64_t place, order;
    size_t text_start;
    const hr_declarations *declarations; /* NULL unless the keys are typed */
    bool wants_text, has_scope;
};

struct hr_keys {
    hr_pool *pool;
    const hr_model *model;
    hr_key_report *report;
    void *user;
    struct key_state *states;
    hr_map roles;  /* by parent, element and attribute */
    bool any_text; /* some field is the text of any element */
    HR_VEC(struct key_frame) frames;
    uint64_t elements;
    hr_text text, word;
    const hr_symbols *symbols;
    hr_declaration_index declarations;
    hr_path_keys *by_path; /* NULL if the model has none */
    hr_keyed_tag tag;
};

static bool has_any_text(const hr_fields *fields)
{
    HR_EACH (i, fields)
        if (!fields->at[i].element && !fields->at[i].attribute)
            return true;
    return false;
}

hr_keys *hr_keys_new(hr_pool *pool, const hr_symbols *symbols, hr_key_report *report, void *user)
{
    const hr_model *model = symbols->model;
    if (model->keys.count == 0 && model->path_keys.count == 0)
        return NULL;
    hr_keys *keys = HR_NEW(pool, hr_keys);
    *keys = (hr_keys){.pool = pool,
                      .model = model,
                      .report = report,
                      .user = user,
                      .symbols = symbols,
                      .declarations = {.pool = pool, .model = model}};
    keys->by_path = model->path_keys.count ? hr_path_keys_new(pool, symbols, report, user) : NULL;
    keys->text.pool = keys->word.pool = pool;
    keys->states = HR_ARRAY(pool, struct key_state, model->keys.count);
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        if (key->scope == HR_SCOPE_ELEMENT && key->within)
            keys->states[i].within = hr_symbol_of(symbols, key->within);
        keys->any_text |= has_any_text(&key->fields) || has_any_text(&key->references);
    }
    return keys;
}

void hr_keys_begin(hr_keys *keys)
{
    HR_EACH (i, &keys->model->keys)
        keys->states[i].live = keys->states[i].bounds.count = 0;
    keys->frames.count = 0;
    hr_text_cut(&keys->text, 0);
    HR_PUSH(keys->pool, &keys->frames, (struct key_frame){0});
    if (keys->by_path)
        hr_path_keys_begin(keys->by_path);
}

static void add_role(hr_keys *keys, key_roles *roles, struct key_role role, const hr_fields *fields,
                     const hr_name_symbol *attribute)
{
    const struct key_frame *frame = &keys->frames.at[keys->frames.count - 1];
    const hr_name_symbol *parent = frame[-1].symbol;
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        if ((!field->element || hr_name_equal(field->element, &frame->symbol->name)) &&
            (!field->parent || (parent && hr_name_equal(field->parent, &parent->name))) &&
            hr_name_equal(field->attribute, attribute ? &attribute->name : NULL)) {
            role.list = field->list;
            role.type = field->type;
            HR_PUSH(keys->pool, roles, role);
            if (!field->type)
                return;
        }
    }
}

/* The roles of the current element's attribute, or of its text. */
static const key_roles *find_roles(hr_keys *keys, const hr_name_symbol *attribute)
{
    const struct key_frame *frame = &keys->frames.at[keys->frames.count - 1];
    uint64_t parent = frame[-1].symbol ? frame[-1].symbol->id + 1U : 0;
    uint64_t place = hr_hash_mix(hr_hash_mix(0, parent << 32 | frame->symbol->id),
                                 attribute ? attribute->id + 1U : 0);
    key_roles *roles = hr_map_get(&keys->roles, place);
    if (roles)
        return roles;
    roles = HR_NEW(keys->pool, key_roles);
    HR_EACH (i, &keys->model->keys) {
        const hr_key *key = &keys->model->keys.at[i];
        add_role(keys, roles, (struct key_role){.key = i}, &key->fields, attribute);
        add_role(keys, roles, (struct key_role){.key = i, .refers = true}, &key->references,
                 attribute);
    }
    return hr_map_slot(keys->pool, &keys->roles, place)->pointer = roles;
}

/* The scope of the current element's values, or NULL if they are free. */
static struct key_scope *find_scope(hr_keys *keys, size_t key)
{
    struct key_state *state = &keys->states[key];
    size_t own = keys->frames.count - 1, depth = 0;
    if (keys->model->keys.at[key].scope == HR_SCOPE_SIBLINGS) {
        depth = own - 1;
    } else if (keys->model->keys.at[key].scope == HR_SCOPE_ELEMENT) {
        size_t above = state->bounds.count;
        above -= above && state->bounds.at[above - 1] == own;
        if (!above)
            return NULL;
        depth = state->bounds.at[above - 1];
    }
    if (state->live && state->scopes.at[state->live - 1].depth == depth)
        return &state->scopes.at[state->live - 1];
    if (state->live == state->scopes.count)
        HR_PUSH(keys->pool, &state->scopes, (struct key_scope){.pool = hr_pool_new(keys->pool)});
    struct key_scope *scope = &state->scopes.at[state->live++];
    hr_pool_clear(scope->pool);
    *scope = (struct key_scope){.pool = scope->pool, .depth = depth};
    keys->frames.at[depth].has_scope = true;
    return scope;
}

static const struct key_value *find_key_value(const struct key_scope *scope, const char *text)
{
    const struct key_value *value = hr_map_get(&scope->values, hr_hash_string(text));
    while (value && strcmp(value->text, text) != 0)
        value = value->same_hash;
    return value;
}

static void use_word(hr_keys *keys, const struct key_role *role, const hr_name_symbol *attribute)
{
    struct key_scope *scope = find_scope(keys, role->key);
    if (!scope)
        return;
    const hr_key *key = &keys->model->keys.at[role->key];
    const struct key_frame *frame = &keys->frames.at[keys->frames.count - 1];
    hr_key_use use = {hr_text_string(&keys->word), frame->name, attribute ? &attribute->name : NULL,
                      frame->place, NULL};
    const struct key_value *known = find_key_value(scope, use.value);
    if (known) {
        if (!role->refers && key->unique)
            keys->report(keys->user, HR_KEY_DUPLICATE, key, &use, known->place);
        return;
    }
    use.value = hr_strdup(scope->pool, use.value);
    if (role->refers) {
        HR_PUSH(scope->pool, &scope->unresolved, (struct key_reference){use, frame->order});
        return;
    }
    hr_slot *slot = hr_map_slot(scope->pool, &scope->values, hr_hash_string(use.value));
    struct key_value value = {use.value, frame->place, frame->order, slot->pointer};
    slot->pointer = hr_copy(scope->pool, &value, 1, sizeof value);
}

static void use_value(hr_keys *keys, const struct key_role *role, const hr_name_symbol *attribute,
                      const char *text, size_t length)
{
    hr_text_cut(&keys->word, 0);
    if (!role->list && !keys->model->keys.at[role->key].collapse) {
        hr_text_append(&keys->word, text, length);
        length = 0;
    }
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && !hr_is_blank_byte(text[end]))
            end++;
        if (end == start)
            continue;
        if (keys->word.length)
            hr_text_char(&keys->word, ' ');
        hr_text_append(&keys->word, text + start, end - start);
        if (role->list) {
            use_word(keys, role, attribute);
            hr_text_cut(&keys->word, 0);
        }
    }
    if (!role->list)
        use_word(keys, role, attribute);
}

/* The values of an element that is not being checked count, or references to them would dangle. */
static bool passes_as(const hr_keys *keys, const char *type, const hr_name_symbol *attribute,
                      const char *text, size_t length)
{
    const hr_declarations *declarations = keys->frames.at[keys->frames.count - 1].declarations;
    if (!declarations)
        return true;
    const hr_value *value = hr_declared_class(keys->symbols, declarations,
                                              attribute ? &attribute->name : NULL, text, length);
    const hr_form *form =
        value ? hr_value_form_of(value, text, length, keys->symbols->scope) : NULL;
    return form && hr_form_has_type(form, type);
}

static void use_place(hr_keys *keys, const hr_name_symbol *attribute, const char *text,
                      size_t length, bool sound)
{
    const key_roles *roles = find_roles(keys, attribute);
    const struct key_role *used = NULL;
    HR_EACH (i, roles) {
        const struct key_role *role = &roles->at[i];
        bool again = used && used->key == role->key && used->refers == role->refers;
        if (again || (role->refers && !sound) ||
            (role->type && !passes_as(keys, role->type, attribute, text, length)))
            continue;
        use_value(keys, used = role, attribute, text, length);
    }
}

void hr_keys_open(hr_keys *keys, const hr_name_symbol *symbol, const hr_name *name, uint64_t place,
                  const hr_run_state *first)
{
    size_t depth = keys->frames.count;
    HR_PUSH(keys->pool, &keys->frames,
            (struct key_frame){symbol, name, place, ++keys->elements, keys->text.length, NULL,
                               false, symbol->bounds_key});
    for (size_t i = 0; symbol->bounds_key && i < keys->model->keys.count; i++)
        if (keys->states[i].within == symbol)
            HR_PUSH(keys->pool, &keys->states[i].bounds, depth);
    keys->tag.first = first;
    keys->tag.attributes.count = 0;
}

void hr_keys_attribute(hr_keys *keys, const hr_name_symbol *symbol, const hr_name *name,
                       const char *value, size_t length, bool sound)
{
    HR_PUSH(keys->pool, &keys->tag.attributes,
            (hr_keyed_attribute){symbol, name, value, length, sound});
}

static bool declares_attributes(const hr_keys *keys, const hr_declarations *declarations)
{
    HR_EACH (i, &keys->tag.attributes) {
        const hr_keyed_attribute *own = &keys->tag.attributes.at[i];
        if (!hr_declared_class(keys->symbols, declarations, own->name, own->value, own->length))
            return false;
    }
    return true;
}

/* xsi:type may come after the attributes whose types it decides, so they wait for the tag's end. */
static void type_tag(hr_keys *keys, struct key_frame *frame)
{
    hr_keyed_tag *tag = &keys->tag;
    const hr_keyed_attribute *type = NULL;
    tag->nil = false;
    HR_EACH (i, &tag->attributes) {
        const hr_keyed_attribute *attribute = &tag->attributes.at[i];
        size_t length = attribute->length;
        const char *value = hr_trim_blanks(attribute->value, &length);
        type = hr_name_is_xsi(attribute->name, "type") ? attribute : type;
        tag->nil |=
            hr_name_is_xsi(attribute->name, "nil") && length && (*value == 't' || *value == '1');
    }
    /* Of rules that share a name, the first that declares the attributes counts. */
    for (size_t i = 0; tag->first && i < tag->first->count; i++) {
        const hr_declarations *own =
            hr_declarations_of(&keys->declarations, tag->first->at[i].rule,
                               type ? type->value : NULL, type ? type->length : 0);
        bool suits = tag->first->count == 1 || declares_attributes(keys, own);
        frame->declarations = suits || i == 0 ? own : frame->declarations;
        if (suits)
            break;
    }
    tag->name = frame->name;
    tag->place = frame->place;
    tag->declarations = frame->declarations;
}

bool hr_keys_end_tag(hr_keys *keys)
{
    struct key_frame *frame = &keys->frames.at[keys->frames.count - 1];
    frame->wants_text =
        (frame->symbol->text_in_key || keys->any_text) && find_roles(keys, NULL)->count;
    if (keys->symbols->typed_keys &&
        (keys->by_path || frame->wants_text || keys->tag.attributes.count))
        type_tag(keys, frame);
    HR_EACH (i, &keys->tag.attributes) {
        const hr_keyed_attribute *attribute = &keys->tag.attributes.at[i];
        use_place(keys, attribute->symbol, attribute->value, attribute->length, attribute->sound);
    }
    if (keys->by_path)
        frame->wants_text |= hr_path_keys_open(keys->by_path, &keys->tag);
    return frame->wants_text;
}

void hr_keys_text(hr_keys *keys, const char *text, size_t length)
{
    if (keys->frames.at[keys->frames.count - 1].wants_text)
        hr_text_append(&keys->text, text, length);
}

/* A reference to a value of its own element is not early, whatever the order of the attributes. */
static void resolve_scope(hr_keys *keys, const hr_key *key, const struct key_scope *scope)
{
    HR_EACH (i, &scope->unresolved) {
        const struct key_reference *reference = &scope->unresolved.at[i];
        const struct key_value *value = find_key_value(scope, reference->use.value);
        if (!value)
            keys->report(keys->user, HR_KEY_DANGLING, key, &reference->use, 0);
        else if (key->declared_first && value->order > reference->order)
            keys->report(keys->user, HR_KEY_EARLY, key, &reference->use, value->place);
    }
}

static void end_scopes(hr_keys *keys, size_t depth)
{
    for (size_t i = 0; keys->frames.at[depth].has_scope && i < keys->model->keys.count; i++) {
        struct key_state *state = &keys->states[i];
        if (state->bounds.count && state->bounds.at[state->bounds.count - 1] == depth)
            state->bounds.count--;
        if (state->live && state->scopes.at[state->live - 1].depth == depth)
            resolve_scope(keys, &keys->model->keys.at[i], &state->scopes.at[--state->live]);
    }
}

void hr_keys_close(hr_keys *keys, bool sound)
{
    size_t depth = keys->frames.count - 1;
    const struct key_frame *frame = &keys->frames.at[depth];
    end_scopes(keys, depth);
    const char *text = frame->wants_text ? hr_text_string(&keys->text) + frame->text_start : "";
    size_t length = frame->wants_text ? keys->text.length - frame->text_start : 0;
    if (frame->wants_text)
        use_place(keys, NULL, text, length, sound);
    if (keys->by_path)
        hr_path_keys_close(keys->by_path, text, length, sound);
    if (frame->wants_text)
        hr_text_cut(&keys->text, frame->text_start);
    keys->frames.count--;
    if (depth == 1)
        end_scopes(keys, 0);
}
