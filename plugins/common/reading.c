/* SPDX-License-Identifier: MIT */
#include "reading.h"
#include "listener.h"

#include <libxml/uri.h>
#include <string.h>

#define BLANKS " \t\r\n"

enum {
    MAX_ROOTS_LISTED = 12
};

static term *constant(arena *memory, term_kind kind)
{
    term *made = NEW(memory, term);
    made->kind = kind;
    return made;
}

reading *reading_new(arena *memory, const char *uri)
{
    reading *self = NEW(memory, reading);
    self->memory = memory;
    self->uri = uri;
    self->start = self->nothing = constant(memory, TERM_NOTHING);
    self->empty = constant(memory, TERM_EMPTY);
    self->text = constant(memory, TERM_TEXT);
    self->any_string = value_of(memory, form_of("string"));
    self->seen = own_table(memory);
    return self;
}

bool reading_enter(reading *self)
{
    self->too_deep |= self->nesting == MAX_NESTING;
    self->nesting += !self->too_deep;
    return !self->too_deep;
}

void reading_leave(reading *self)
{
    self->nesting--;
}

static const char *plain_path(arena *memory, const char *uri)
{
    char *path = arena_own(memory, libxml_path_of(uri), xmlFree);
    path += strncmp(path, "file://", 7) == 0 ? 7 : 0;
    xmlNormalizeURIPath(path);
    return path;
}

/* The way from the main file's folder, or the file's bare name where that would tell of folders
 * that are no part of the schema, as a catalog's are. */
static const char *relative_path(arena *memory, const char *main, const char *path)
{
    const char *bare = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    if ((*main == '/') != (*path == '/'))
        return bare;
    for (size_t length; main[length = strcspn(main, "/")] && !strncmp(main, path, length + 1);) {
        main += length + 1;
        path += length + 1;
    }
    if (strncmp(main, "../", 3) == 0)
        return bare;
    buffer out = {.memory = memory};
    for (; (main = strchr(main, '/')); main++)
        buffer_add(&out, "../");
    buffer_add(&out, path);
    return buffer_text(&out);
}

annotation reading_place(reading *self, const char *uri, long line)
{
    arena *memory = self->memory;
    const char *file = uri ? table_get(self->seen, uri, "file", NULL) : NULL;
    if (uri && !file) {
        file = relative_path(memory, plain_path(memory, self->uri), plain_path(memory, uri));
        /* A file's name need not be UTF-8, but model text must. */
        if (!xmlCheckUTF8(BAD_CAST file) || strpbrk(file, "\1\2\3\4\5\6\a\b\v\f\33"))
            file = arena_own(memory, xmlURIEscapeStr(BAD_CAST file, BAD_CAST "/"), xmlFree);
        table_put(memory, self->seen, uri, "file", NULL, (void *)file);
    }
    return (annotation){.file = file, .line = line > 0 ? line : 0};
}

void reading_add_prefix(reading *self, const char *prefix, const char *uri)
{
    if (!prefix || !uri || !*uri || table_get(self->seen, prefix, "prefix", NULL) ||
        !table_add(self->memory, self->seen, uri, "namespace", NULL))
        return;
    table_add(self->memory, self->seen, prefix, "prefix", NULL);
    APPEND(self->memory, &self->prefixes, (hr_setting){prefix, uri});
}

void reading_approximate(reading *self, heading *part, annotation at, const char *what)
{
    approximation *made = NEW(self->memory, approximation);
    *made = (approximation){.at = at, .what = what};
    APPEND(self->memory, &part->approximations, made);
}

const char *documentation_join(arena *memory, const char *first, const char *second)
{
    buffer out = {.memory = memory};
    const char *gap = first ? "\n\n" : "";
    if (!second || !second[strspn(second, BLANKS)])
        return first;
    buffer_add(&out, first ? first : "");
    for (const char *at = second + strspn(second, BLANKS); *at;) {
        size_t word = strcspn(at, BLANKS), breaks = 0;
        buffer_add(&out, gap);
        buffer_put(&out, at, word);
        for (at += word; *at && strchr(BLANKS, *at); at++)
            breaks += *at == '\n';
        gap = breaks > 1 ? "\n\n" : " ";
    }
    return buffer_text(&out);
}

const char *name_string(arena *memory, hr_name name)
{
    return name.uri[0] ? arena_format(memory, "{%s}%s", name.uri, name.local) : name.local;
}

bool strings_have(const string_list *strings, const char *text)
{
    for (size_t i = 0; i < strings->count; i++)
        if (strcmp(strings->at[i], text) == 0)
            return true;
    return false;
}

static bool is_same_name(hr_name a, hr_name b)
{
    return strcmp(a.local, b.local) == 0 && strcmp(a.uri, b.uri) == 0;
}

bool name_set_has(const name_set *names, hr_name name)
{
    if (names->name.local)
        return is_same_name(names->name, name);
    if (strings_have(&names->uris, name.uri) == names->others)
        return false;
    for (size_t i = 0; i < names->except.count; i++)
        if (is_same_name(names->except.at[i], name))
            return false;
    return true;
}

static void list_starts(reading *self, term *at, term_list *starts)
{
    if (!table_add(self->memory, self->seen, arena_format(self->memory, "%p", (void *)at), "start",
                   NULL))
        return;
    heading_inherit(self->memory, &self->head, &at->head);
    if (at->kind == TERM_ELEMENT)
        APPEND(self->memory, starts, at);
    for (size_t i = 0; i < at->parts.count; i++)
        list_starts(self, at->parts.at[i], starts);
}

/* The element as the root named "local" or "{uri}local", or NULL if it cannot be that. */
static term *as_root(reading *self, term *element, const char *root)
{
    const name_set *names = &element->rule->names;
    const char *close = root[0] == '{' ? strrchr(root, '}') : NULL;
    hr_name wanted = {.local = close ? close + 1 : root, .uri = names->name.uri};
    if (close)
        wanted.uri = arena_text(self->memory, root + 1, (size_t)(close - root) - 1);
    if (names->name.local) {
        const char *colon = strchr(names->name.local, ':');
        bool same = strcmp(names->name.local, wanted.local) == 0 ||
                    (colon && strcmp(colon + 1, wanted.local) == 0);
        return same && (self->literal || strcmp(names->name.uri, wanted.uri) == 0) ? element : NULL;
    }
    if (!close)
        wanted.uri = !names->others && names->uris.count ? names->uris.at[0] : "";
    if (!name_set_has(names, wanted))
        return NULL;
    rule *named = NEW(self->memory, rule);
    *named = *element->rule;
    named->names = (name_set){.name = wanted};
    return term_element(self, named);
}

static const char *no_such_root(arena *memory, const term_list *starts, const char *root)
{
    buffer out = {.memory = memory};
    buffer_add(&out, arena_format(memory, "no document can have the root \"%s\"", root));
    size_t listed = 0;
    for (size_t i = 0; i < starts->count; i++) {
        hr_name name = starts->at[i]->rule->names.name;
        if (!name.local || listed++ >= MAX_ROOTS_LISTED)
            continue;
        buffer_add(&out, listed == 1 ? "; give --root one of " : ", ");
        buffer_add(&out, name_string(memory, name));
    }
    buffer_add(&out, listed > MAX_ROOTS_LISTED ? ", ..." : "");
    return buffer_text(&out);
}

const char *reading_set_roots(reading *self, const string_list *roots)
{
    term_list starts = {0}, kept = {0};
    list_starts(self, self->start, &starts);
    if (!starts.count)
        return "it allows no document: it has no root element";
    for (size_t r = 0; r < roots->count; r++) {
        size_t before = kept.count;
        for (size_t i = 0; i < starts.count; i++) {
            term *root = as_root(self, starts.at[i], roots->at[r]);
            if (root)
                APPEND(self->memory, &kept, root);
        }
        if (kept.count == before)
            return no_such_root(self->memory, &starts, roots->at[r]);
    }
    self->start = term_join(self, TERM_CHOICE, roots->count ? &kept : &starts);
    return NULL;
}
