/* SPDX-License-Identifier: MIT */
/* Random teachers that behave as programs do, and valid documents for them.
 *
 * Each reads <list> with any number of <item>. It keeps some values in attributes and others in
 * children, may pass over what it does not know, and has one rule of `trait`. */
#ifndef HR_TESTS_RANDOM_PROGRAM_H
#define HR_TESTS_RANDOM_PROGRAM_H

#include "base/random.h"
#include "base/text.h"
#include "xml/tree.h"

#include <stdlib.h>
#include <string.h>

typedef enum trait {
    PLAIN,
    SWITCH, /* an item whose `name` is "gift" needs a `note` */
    /* No tree automaton can say the rest. */
    ORDERED,   /* a <= b in each item */
    STRICT,    /* a < b */
    CAPPED,    /* a <= the list's `total` */
    BUDGET,    /* a + b <= 500 */
    SUM,       /* `total` is the sum of each a */
    COUNT,     /* `total` is the number of items */
    PRODUCT,   /* b = 3 a + 1 */
    LENGTH,    /* b is the length of `name` */
    CHECKSUM,  /* b is a hash of `name` */
    NUMBERED,  /* a counts the items from 1 */
    ASCENDING, /* a never falls from one item to the next */
    JOINT_KEY, /* no two items have the same `name` and `note` */
    TRAITS
} trait;

enum field {
    KIND,
    NAME,
    A,
    B,
    NOTE,
    TOTAL,
    FIELDS
};

static const char *const field_names[FIELDS] = {"kind", "name", "a", "b", "note", "total"};
static const char *const kinds[] = {"small", "large", "odd"};

typedef struct program {
    trait trait;
    bool in_child[FIELDS];
    bool lenient_attributes, lenient_children;
} program;

static inline program program_draw(uint64_t seed)
{
    hr_random random = {seed, 0};
    program self = {.trait = (trait)(seed % TRAITS)};
    for (size_t i = 0; i < FIELDS; i++)
        self.in_child[i] = hr_random_percent(&random, 40);
    self.lenient_attributes = hr_random_percent(&random, 40);
    self.lenient_children = hr_random_percent(&random, 30);
    return self;
}

static inline long checksum_of(const char *text)
{
    return (long)(hr_hash_string(text) % 90000) + 10000;
}

/* Reads the fields from `first` to `last`, and passes over children named `inner`. */
static inline bool read_fields(const program *self, hr_pool *pool, const hr_node *element,
                               size_t first, size_t last, const char *inner, const char **values)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        bool child = item->kind == HR_NODE_ELEMENT;
        if (!child && item->kind != HR_NODE_ATTRIBUTE) {
            if (item->kind < HR_NODE_COMMENT && !hr_is_blank(item->text))
                return false;
            continue;
        }
        const char *name = *item->name->uri ? "" : item->name->local;
        if (strncmp(name, "xmlns:", 6) == 0)
            continue;
        size_t field = first;
        while (field <= last &&
               (self->in_child[field] != child || strcmp(name, field_names[field]) != 0))
            field++;
        if (field <= last &&
            (values[field] || (child && (item->attributes || hr_node_has_elements(item)))))
            return false;
        if (field <= last)
            values[field] = child ? hr_node_text(pool, item) : item->text;
        else if (child ? strcmp(name, inner) != 0 && !self->lenient_children
                       : !self->lenient_attributes)
            return false;
    }
    return true;
}

static inline bool read_number(const char *text, long *number)
{
    *number = text ? strtol(text, NULL, 10) : 0;
    return text && *text && strlen(text) < 10 && !text[strspn(text, "0123456789")];
}

static inline bool item_holds(const program *self, const char *const *values, long a, long b,
                              long total, long index, long previous)
{
    switch (self->trait) {
    case SWITCH:
        return strcmp(values[NAME], "gift") != 0 || values[NOTE];
    case ORDERED:
    case STRICT:
        return a + (self->trait == STRICT) <= b;
    case CAPPED:
        return a <= total;
    case BUDGET:
        return a + b <= 500;
    case PRODUCT:
        return b == 3 * a + 1;
    case LENGTH:
        return b == (long)strlen(values[NAME]);
    case CHECKSUM:
        return b == checksum_of(values[NAME]);
    case NUMBERED:
        return a == index;
    default:
        return self->trait != ASCENDING || a >= previous;
    }
}

static inline bool program_accepts(const program *self, hr_pool *pool, const hr_node *root)
{
    const char *own[FIELDS] = {0};
    long total, sum = 0, count = 0, a = 0, b;
    hr_strings pairs = {0};
    if (*root->name->uri || strcmp(root->name->local, "list") != 0 ||
        !read_fields(self, pool, root, TOTAL, TOTAL, "item", own) ||
        !read_number(own[TOTAL], &total))
        return false;
    for (size_t i = root->attributes; i < root->count; i++) {
        const hr_node *item = root->items[i];
        const char *values[FIELDS] = {0};
        long previous = a;
        if (item->kind != HR_NODE_ELEMENT || *item->name->uri ||
            strcmp(item->name->local, "item") != 0)
            continue;
        if (!read_fields(self, pool, item, KIND, NOTE, "#", values) || !values[KIND] ||
            !hr_strings_contain(&(hr_strings){(const char **)kinds, 3, 3}, values[KIND]) ||
            !values[NAME] || !read_number(values[A], &a) || !read_number(values[B], &b) ||
            !item_holds(self, values, a, b, total, ++count, previous))
            return false;
        const char *pair =
            hr_format(pool, "%s\n%s", values[NAME], values[NOTE] ? values[NOTE] : "");
        if (self->trait == JOINT_KEY && hr_strings_contain(&pairs, pair))
            return false;
        HR_PUSH(pool, &pairs, pair);
        sum += a;
    }
    return self->trait == SUM ? total == sum : self->trait != COUNT || total == count;
}

static inline void write_element(const program *self, hr_text *out, const char *name,
                                 const char *const *values, const char *inner)
{
    hr_text_printf(out, "<%s", name);
    for (size_t i = 0; i < FIELDS; i++)
        if (values[i] && !self->in_child[i])
            hr_text_printf(out, " %s='%s'", field_names[i], values[i]);
    hr_text_printf(out, ">%s", inner);
    for (size_t i = 0; i < FIELDS; i++)
        if (values[i] && self->in_child[i])
            hr_text_printf(out, "<%s>%s</%s>", field_names[i], values[i], field_names[i]);
    hr_text_printf(out, "</%s>", name);
}

/* A valid document with that many items. Unless `spoiled` is FIELDS, that field of the last item is
 * wrong in a way that a rule can say. */
static inline const char *program_document(const program *self, hr_pool *pool, hr_random *random,
                                           long items, enum field spoiled)
{
    static const char *const words[] = {"bolt", "washer", "gift", "hinge", "nut", "bracket"};
    hr_text inner = {.pool = pool}, out = {.pool = pool};
    long sum = 0, a = 0;
    for (long i = 1; i <= items; i++) {
        const char *name = words[hr_random_below(random, HR_COUNT(words))];
        bool needs_note = self->trait == JOINT_KEY || strcmp(name, "gift") == 0;
        if (self->trait == CHECKSUM)
            name = hr_format(pool, "%s%zu", name, hr_random_below(random, 100));
        long step = (long)hr_random_below(random, 240), b = (long)hr_random_below(random, 240) + 1;
        a = self->trait == NUMBERED ? i : self->trait == ASCENDING ? a + step : step;
        b = self->trait == ORDERED || self->trait == STRICT ? a + b
            : self->trait == PRODUCT                        ? 3 * a + 1
            : self->trait == LENGTH                         ? (long)strlen(name)
            : self->trait == CHECKSUM                       ? checksum_of(name)
                                                            : b;
        const char *values[FIELDS] = {kinds[(size_t)i % 3], name, hr_format(pool, "%ld", a),
                                      hr_format(pool, "%ld", b),
                                      needs_note || i == 2 ? hr_format(pool, "note %ld", i) : NULL};
        if (i == items && spoiled == NOTE)
            values[NAME] = "gift";
        if (i == items && spoiled < TOTAL)
            values[spoiled] = spoiled == NAME || spoiled == NOTE ? NULL : "wrong";
        write_element(self, &inner, "item", values, "");
        sum += a;
    }
    long total = self->trait == SUM ? sum : self->trait == COUNT ? items : 240 + sum;
    write_element(self, &out, "list",
                  (const char *[FIELDS]){[TOTAL] = hr_format(pool, "%ld", total)},
                  hr_text_string(&inner));
    return out.bytes;
}

#endif
