/* SPDX-License-Identifier: MIT */
/* The names that parameter entities give to content models, types, and runs of names. */
#include "reader.h"

#include <libxml/entities.h>
#include <string.h>

#define BLANKS " \t\r\n"

/* An entity that lists alternatives or attributes. */
typedef struct entity_run {
    annotation about;
    string_list names;
    term_list parts; /* those of the first place where it was found */
    term *group;
} entity_run;

typedef LIST(entity_run *) run_list;

static const char *bare_text(arena *memory, const char *text)
{
    char *bare = arena_take(memory, strlen(text) + 1), *end = bare;
    for (; *text; text++)
        if (!strchr(BLANKS "()", *text))
            *end++ = *text;
    return bare;
}

/* The names of "a | b | c". */
static string_list alternatives_of(arena *memory, const char *bare)
{
    string_list names = {0};
    while (!strpbrk(bare, ",?*+\"'<") && *(bare += strspn(bare, "|"))) {
        size_t length = strcspn(bare, "|");
        APPEND(memory, &names, arena_text(memory, bare, length));
        bare += length;
    }
    return names;
}

/* The names of a list of attribute definitions: the first word, and each after a default. */
static string_list attributes_of(arena *memory, const char *text)
{
    string_list names = {0};
    const char *name = NULL;
    while (*(text += strspn(text, BLANKS))) {
        bool quoted = *text == '"' || *text == '\'';
        const char *close = quoted ? strchr(text + 1, *text) : NULL;
        size_t length = close ? (size_t)(close - text) + 1 : strcspn(text, BLANKS);
        if (!name) {
            name = arena_text(memory, text, length);
        } else if (quoted || (*text == '#' && text[1] != 'F' && text[1] != 'P')) {
            APPEND(memory, &names, name);
            name = NULL;
        }
        text += length;
    }
    return names;
}

static const char *kind_name(term_kind kind)
{
    return kind == TERM_CHOICE ? "alternatives" : "attributes";
}

static void add_run(const entity_index *index, term_kind kind, annotation about, string_list names)
{
    arena *memory = index->out->memory;
    if (names.count < 2)
        return;
    run_list *runs = table_get(index->table, names.at[0], kind_name(kind), NULL);
    if (!runs) {
        runs = NEW(memory, run_list);
        table_put(memory, index->table, names.at[0], kind_name(kind), NULL, runs);
    }
    entity_run *run = NEW(memory, entity_run);
    *run = (entity_run){.about = about, .names = names};
    APPEND(memory, runs, run);
}

entity_index dtd_index_entities(reading *out, const xmlDtd *dtd)
{
    arena *memory = out->memory;
    entity_index index = {out, own_table(memory)};
    for (const xmlNode *at = dtd->children; at; at = at->next) {
        if (at->type != XML_ENTITY_DECL || !at->content ||
            ((const xmlEntity *)at)->etype != XML_INTERNAL_PARAMETER_ENTITY)
            continue;
        const char *text = (const char *)at->content, *bare = bare_text(memory, text);
        annotation *about = NEW(memory, annotation);
        *about = dtd_about(out, at);
        about->label = (const char *)at->name;
        if (!table_get(index.table, bare, "whole", NULL))
            table_put(memory, index.table, bare, "whole", NULL, about);
        add_run(&index, TERM_CHOICE, *about, alternatives_of(memory, bare));
        add_run(&index, TERM_SEQUENCE, *about, attributes_of(memory, text));
    }
    return index;
}

const annotation *dtd_entity_for(const entity_index *index, const char *text)
{
    return table_get(index->table, text, "whole", NULL);
}

static bool begins(const entity_run *run, term *const *parts, const char *const *names)
{
    for (size_t i = 0; i < run->names.count; i++)
        if (strcmp(run->names.at[i], names[i]) != 0 || (run->group && run->parts.at[i] != parts[i]))
            return false;
    return true;
}

static entity_run *longest_run(const entity_index *index, term_kind kind, term *const *parts,
                               const char *const *names, size_t most)
{
    const run_list *runs = table_get(index->table, names[0], kind_name(kind), NULL);
    entity_run *best = NULL;
    for (size_t i = 0; runs && i < runs->count; i++) {
        entity_run *run = runs->at[i];
        if (run->names.count <= most && (!best || run->names.count > best->names.count) &&
            begins(run, parts, names))
            best = run;
    }
    return best;
}

/* Runs are at most `most` long, which falls with each level of entities within entities. */
static term *join_runs(const entity_index *index, term_kind kind, term_list parts,
                       const char **names, size_t most)
{
    reading *out = index->out;
    term_list joined = {0};
    if (!reading_enter(out))
        return out->nothing;
    for (size_t at = 0; at < parts.count;) {
        size_t left = parts.count - at;
        entity_run *run =
            longest_run(index, kind, parts.at + at, names + at, left < most ? left : most);
        if (run && !run->group) {
            run->parts = (term_list){parts.at + at, run->names.count};
            term *body = join_runs(index, kind, run->parts, names + at, run->parts.count - 1);
            run->group = term_group(out, body, run->about);
        }
        APPEND(out->memory, &joined, run ? run->group : parts.at[at]);
        at += run ? run->names.count : 1;
    }
    reading_leave(out);
    return term_join(out, kind, &joined);
}

term *dtd_join(const entity_index *index, term_kind kind, term_list parts, const char **names)
{
    return join_runs(index, kind, parts, names, parts.count);
}
