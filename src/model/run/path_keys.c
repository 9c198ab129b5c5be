/* SPDX-License-Identifier: MIT */
/* XML Schema 1.0 part 1, 3.11.4 and 3.11.5, in one pass. A path only leads down, so whether it
 * reaches an element shows in the names of the open ones. Each scope of a key has a table of the
 * values found in it. A keyref also sees the tables of the scopes inside its own, less the values
 * that two of them have, so a table is handed up when its scope ends. */
#include "model/run/path_keys.h"

#include "base/hash.h"

#include <string.h>

struct table_entry {
    const char *value;
    uint64_t place;
    bool own;      /* and not handed up from a scope inside */
    bool disputed; /* handed up twice */
    struct table_entry *same_hash;
};

struct table_reference {
    const char *value;
    hr_key_use use;
};

/* One element's scope of one key. */
struct key_table {
    hr_pool *pool; /* stays with the slot, for the next table that takes it */
    size_t key, depth;
    bool selects; /* otherwise it only gathers the tables inside, for a keyref */
    hr_map by_value;
    HR_VEC(struct table_entry *) entries;
    HR_VEC(struct table_reference) references;
};

struct field_value {
    const char *value, *shown; /* NULL while the field has no value */
    size_t nodes;
    size_t awaited; /* the depth of the element whose text it will be, or 0 */
};

/* An open element that a selector has reached. */
struct selection {
    hr_pool *pool; /* as a table's */
    size_t table, depth;
    struct field_value *fields;
    bool faulty; /* something in it has been reported */
};

struct path_frame {
    const hr_name *name;
    uint64_t place;
    const hr_declarations *declarations;
    bool awaited;
};

struct hr_path_keys {
    hr_pool *pool;
    const hr_symbols *symbols;
    hr_key_report *report;
    void *user;
    HR_VEC(struct path_frame) frames; /* the first is the document's */
    HR_VEC(struct key_table) tables;  /* the first `open_tables` are in use, the innermost last */
    HR_VEC(struct selection) selections; /* likewise */
    size_t open_tables, open_selections;
    hr_text scratch;
};

hr_path_keys *hr_path_keys_new(hr_pool *pool, const hr_symbols *symbols, hr_key_report *report,
                               void *user)
{
    hr_path_keys *keys = HR_NEW(pool, hr_path_keys);
    *keys = (hr_path_keys){.pool = pool,
                           .symbols = symbols,
                           .report = report,
                           .user = user,
                           .scratch = {.pool = pool}};
    return keys;
}

void hr_path_keys_begin(hr_path_keys *keys)
{
    keys->frames.count = keys->open_tables = keys->open_selections = 0;
    HR_PUSH(keys->pool, &keys->frames, (struct path_frame){0});
}

static const hr_path_key *key_of_table(const hr_path_keys *keys, size_t table)
{
    return &keys->symbols->model->path_keys.at[keys->tables.at[table].key];
}

/* The key's table at the current element, which is made if need be. */
static struct key_table *open_table(hr_path_keys *keys, size_t key)
{
    size_t depth = keys->frames.count - 1;
    for (size_t i = keys->open_tables; i-- > 0 && keys->tables.at[i].depth == depth;)
        if (keys->tables.at[i].key == key)
            return &keys->tables.at[i];
    if (keys->open_tables == keys->tables.count)
        HR_PUSH(keys->pool, &keys->tables, (struct key_table){.pool = hr_pool_new(keys->pool)});
    struct key_table *table = &keys->tables.at[keys->open_tables++];
    hr_pool_clear(table->pool);
    *table = (struct key_table){.pool = table->pool, .key = key, .depth = depth};
    return table;
}

static void open_tables(hr_path_keys *keys, const hr_run_state *first)
{
    const hr_model *model = keys->symbols->model;
    HR_EACH (i, first) {
        const hr_rule *rule = &model->rules.at[first->at[i].rule];
        HR_EACH (j, &rule->path_keys) {
            const hr_path_key *key = &model->path_keys.at[rule->path_keys.at[j]];
            open_table(keys, rule->path_keys.at[j])->selects = true;
            if (key->kind == HR_PATH_KEYREF)
                open_table(keys, key->refers);
        }
    }
}

/* Whether the path's steps to elements lead from the one at `from` to the current one. */
static bool path_reaches(const hr_path_keys *keys, const hr_path *path, size_t from)
{
    size_t depth = keys->frames.count - 1, steps = path->steps.count - path->to_attribute;
    if (path->deep ? depth - from < steps : depth - from != steps)
        return false;
    for (size_t i = steps; i-- > 0; depth--)
        if (!hr_step_passes(&path->steps.at[i], keys->frames.at[depth].name))
            return false;
    return true;
}

/* Whether any path reaches that attribute of the current element or, for NULL, the element. */
static bool paths_reach(const hr_path_keys *keys, const hr_paths *paths, size_t from,
                        const hr_name *attribute)
{
    HR_EACH (i, paths) {
        const hr_path *path = &paths->at[i];
        if (path->to_attribute == (attribute != NULL) && path_reaches(keys, path, from) &&
            (!attribute || hr_step_passes(&path->steps.at[path->steps.count - 1], attribute)))
            return true;
    }
    return false;
}

static void select_element(hr_path_keys *keys, size_t table)
{
    if (keys->open_selections == keys->selections.count)
        HR_PUSH(keys->pool, &keys->selections, (struct selection){.pool = hr_pool_new(keys->pool)});
    struct selection *selection = &keys->selections.at[keys->open_selections++];
    hr_pool *pool = selection->pool;
    hr_pool_clear(pool);
    *selection = (struct selection){
        pool, table, keys->frames.count - 1,
        HR_ARRAY(pool, struct field_value, key_of_table(keys, table)->fields.count), false};
}

static void report_field(hr_path_keys *keys, struct selection *selection, size_t field,
                         hr_key_breach breach)
{
    const hr_path_key *key = key_of_table(keys, selection->table);
    const struct path_frame *frame = &keys->frames.at[selection->depth];
    hr_key_use use = {.value = hr_paths_string(selection->pool, &key->fields.at[field], NULL),
                      .element = frame->name,
                      .place = frame->place,
                      .path_key = key};
    if (!selection->faulty)
        keys->report(keys->user, breach, NULL, &use, 0);
    selection->faulty = true;
}

static void count_node(hr_path_keys *keys, struct selection *selection, size_t field)
{
    if (++selection->fields[field].nodes > 1)
        report_field(keys, selection, field, HR_KEY_AMBIGUOUS);
}

/* A default is written as outside a document, and so has no scope. */
static void set_field(hr_path_keys *keys, struct selection *selection, size_t field,
                      const hr_value *value, const char *text, size_t length, bool is_default)
{
    hr_text_cut(&keys->scratch, 0);
    hr_value_canonical(&keys->scratch, value, text, length,
                       is_default ? NULL : keys->symbols->scope);
    selection->fields[field].value = hr_strdup(selection->pool, keys->scratch.bytes);
    selection->fields[field].shown = hr_strndup(selection->pool, text, length);
}

static bool has_keyed_attribute(const hr_keyed_tag *tag, const hr_name *name)
{
    HR_EACH (i, &tag->attributes)
        if (hr_name_equal(tag->attributes.at[i].name, name))
            return true;
    return false;
}

static void take_attributes(hr_path_keys *keys, struct selection *selection, size_t field,
                            const hr_keyed_tag *tag)
{
    const hr_model *model = keys->symbols->model;
    const hr_paths *paths = &key_of_table(keys, selection->table)->fields.at[field];
    HR_EACH (i, &tag->attributes) {
        const hr_keyed_attribute *own = &tag->attributes.at[i];
        if (!paths_reach(keys, paths, selection->depth, own->name))
            continue;
        const hr_value *value = tag->declarations
                                    ? hr_declared_class(keys->symbols, tag->declarations, own->name,
                                                        own->value, own->length)
                                    : NULL;
        selection->faulty |= !own->sound;
        count_node(keys, selection, field);
        set_field(keys, selection, field, value, own->value, own->length, false);
    }
    /* The branches for xsi:nil declare each attribute again. */
    const hr_name *last = NULL;
    for (size_t i = 0; tag->declarations && i < tag->declarations->attributes.count; i++) {
        const hr_attribute *declared =
            &model->attributes.at[tag->declarations->attributes.at[i]->index];
        const hr_name *name = declared->default_value ? declared->names.name : NULL;
        if (!name || hr_name_equal(name, last) ||
            !paths_reach(keys, paths, selection->depth, name) || has_keyed_attribute(tag, name))
            continue;
        last = name;
        count_node(keys, selection, field);
        set_field(keys, selection, field, model->values.at[declared->value],
                  declared->default_value, strlen(declared->default_value), true);
    }
}

static void take_element(hr_path_keys *keys, struct selection *selection, size_t field,
                         const hr_keyed_tag *tag)
{
    size_t depth = keys->frames.count - 1;
    count_node(keys, selection, field);
    if (tag->declarations && !tag->declarations->simple)
        report_field(keys, selection, field, HR_KEY_COMPLEX);
    else if (!tag->nil)
        selection->fields[field].awaited = depth;
    keys->frames.at[depth].awaited |= selection->fields[field].awaited == depth;
}

bool hr_path_keys_open(hr_path_keys *keys, const hr_keyed_tag *tag)
{
    HR_PUSH(keys->pool, &keys->frames,
            (struct path_frame){tag->name, tag->place, tag->declarations, false});
    if (tag->first)
        open_tables(keys, tag->first);
    if (tag->declarations && !tag->declarations->rule->names.name)
        return false;
    for (size_t i = 0; i < keys->open_tables; i++)
        if (keys->tables.at[i].selects &&
            paths_reach(keys, &key_of_table(keys, i)->selector, keys->tables.at[i].depth, NULL))
            select_element(keys, i);
    for (size_t i = 0; i < keys->open_selections; i++) {
        struct selection *selection = &keys->selections.at[i];
        const hr_path_key *key = key_of_table(keys, selection->table);
        selection->faulty |= !tag->first;
        HR_EACH (field, &key->fields) {
            take_attributes(keys, selection, field, tag);
            if (paths_reach(keys, &key->fields.at[field], selection->depth, NULL))
                take_element(keys, selection, field, tag);
        }
    }
    return keys->frames.at[keys->frames.count - 1].awaited;
}

static void take_text(hr_path_keys *keys, const char *text, size_t length)
{
    size_t depth = keys->frames.count - 1;
    const hr_declarations *declarations = keys->frames.at[depth].declarations;
    const char *default_value =
        declarations && !length ? declarations->rule->typing.default_value : NULL;
    if (default_value)
        length = strlen(text = default_value);
    const hr_value *value = NULL;
    if (declarations && default_value && declarations->values.count)
        value = hr_leaf_class(keys->symbols->model, declarations->values.at[0]);
    else if (declarations)
        value = hr_declared_class(keys->symbols, declarations, NULL, text, length);
    for (size_t i = 0; i < keys->open_selections; i++) {
        struct selection *selection = &keys->selections.at[i];
        HR_EACH (field, &key_of_table(keys, selection->table)->fields) {
            if (selection->fields[field].awaited == depth) {
                selection->fields[field].awaited = 0;
                set_field(keys, selection, field, value, text, length, default_value != NULL);
            }
        }
    }
}

static struct table_entry *find_entry(const struct key_table *table, const char *value)
{
    struct table_entry *entry = hr_map_get(&table->by_value, hr_hash_string(value));
    while (entry && strcmp(entry->value, value) != 0)
        entry = entry->same_hash;
    return entry;
}

static struct table_entry *add_entry(struct key_table *table, const char *value)
{
    hr_slot *slot = hr_map_slot(table->pool, &table->by_value, hr_hash_string(value));
    struct table_entry *entry = HR_NEW(table->pool, struct table_entry);
    *entry =
        (struct table_entry){.value = hr_strdup(table->pool, value), .same_hash = slot->pointer};
    HR_PUSH(table->pool, &table->entries, entry);
    return slot->pointer = entry;
}

static void end_selection(hr_path_keys *keys, struct selection *selection)
{
    const hr_path_key *key = key_of_table(keys, selection->table);
    struct key_table *table = &keys->tables.at[selection->table];
    hr_text value = {.pool = selection->pool}, shown = {.pool = selection->pool};
    HR_EACH (i, &key->fields) {
        if (!selection->fields[i].value) {
            if (key->kind == HR_PATH_KEY)
                report_field(keys, selection, i, HR_KEY_MISSING);
            return;
        }
        hr_text_printf(&value, "%s\1", selection->fields[i].value);
        hr_text_printf(&shown, "%s%s", i ? ", " : "", selection->fields[i].shown);
    }
    const struct path_frame *frame = &keys->frames.at[selection->depth];
    hr_key_use use = {.value = hr_text_string(&shown),
                      .element = frame->name,
                      .place = frame->place,
                      .path_key = key};
    if (key->kind == HR_PATH_KEYREF) {
        use.value = hr_strdup(table->pool, use.value);
        if (!selection->faulty)
            HR_PUSH(table->pool, &table->references,
                    (struct table_reference){hr_strdup(table->pool, hr_text_string(&value)), use});
        return;
    }
    struct table_entry *entry = find_entry(table, hr_text_string(&value));
    if (entry && entry->own) {
        if (!selection->faulty)
            keys->report(keys->user, HR_KEY_DUPLICATE, NULL, &use, entry->place);
        return;
    }
    entry = entry ? entry : add_entry(table, hr_text_string(&value));
    entry->own = true;
    entry->disputed = false;
    entry->place = use.place;
}

/* The innermost of the first `count` tables that is that key's, or NULL. */
static struct key_table *table_for(const hr_path_keys *keys, size_t key, size_t count)
{
    while (count-- > 0)
        if (keys->tables.at[count].key == key)
            return &keys->tables.at[count];
    return NULL;
}

static void resolve_references(hr_path_keys *keys, size_t index)
{
    const struct key_table *table = &keys->tables.at[index];
    HR_EACH (i, &table->references) {
        const struct key_table *target =
            table_for(keys, key_of_table(keys, index)->refers, keys->open_tables);
        const struct table_entry *entry = find_entry(target, table->references.at[i].value);
        if (!entry || entry->disputed)
            keys->report(keys->user, HR_KEY_DANGLING, NULL, &table->references.at[i].use, 0);
    }
}

static bool is_referred_to(const hr_path_keys *keys, size_t key)
{
    for (size_t i = 0; i < keys->open_tables; i++)
        if (key_of_table(keys, i)->kind == HR_PATH_KEYREF && key_of_table(keys, i)->refers == key)
            return true;
    return false;
}

static void hand_up(const hr_path_keys *keys, const struct key_table *table)
{
    struct key_table *outer = table->entries.count && is_referred_to(keys, table->key)
                                  ? table_for(keys, table->key, keys->open_tables)
                                  : NULL;
    for (size_t i = 0; outer && i < table->entries.count; i++) {
        const struct table_entry *entry = table->entries.at[i];
        if (entry->disputed)
            continue;
        struct table_entry *known = find_entry(outer, entry->value);
        if (known)
            known->disputed = !known->own;
        else
            add_entry(outer, entry->value);
    }
}

void hr_path_keys_close(hr_path_keys *keys, const char *text, size_t length, bool sound)
{
    size_t depth = keys->frames.count - 1, end = keys->open_tables, first = end;
    for (size_t i = 0; !sound && i < keys->open_selections; i++)
        keys->selections.at[i].faulty = true;
    if (keys->frames.at[depth].awaited)
        take_text(keys, text, length);
    while (keys->open_selections && keys->selections.at[keys->open_selections - 1].depth == depth)
        end_selection(keys, &keys->selections.at[--keys->open_selections]);
    while (first && keys->tables.at[first - 1].depth == depth)
        resolve_references(keys, --first);
    keys->open_tables = first;
    for (; first < end; first++)
        hand_up(keys, &keys->tables.at[first]);
    keys->frames.count--;
}
