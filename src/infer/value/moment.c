/* SPDX-License-Identifier: MIT */
/* From one accepted date or time to its type with bounds, found one field at a time. */
#include "infer/value/forms.h"
#include "value/datatype.h"

#include <string.h>

static const struct field {
    char letter;
    int width;
    size_t least, most;
} fields[] = {{'Y', 4, 1, 9999}, {'M', 2, 1, 12}, {'D', 2, 1, 31},
              {'h', 2, 0, 23},   {'m', 2, 0, 59}, {'s', 2, 0, 59}};

struct moment {
    hr_probe *probe;
    const hr_datatype *type;
    const char *zone;
    size_t values[HR_COUNT(fields)];
    size_t searched; /* the field that a bisection varies */
};

static size_t field_of(char letter)
{
    size_t index = 0;
    while (index < HR_COUNT(fields) && fields[index].letter != letter)
        index++;
    return index;
}

/* A day past the end of its month stands for the last one. */
static const char *moment_text(const struct moment *m)
{
    hr_datum datum;
    for (size_t included = 0;; included++) {
        hr_text text = {.pool = m->probe->pool};
        for (const char *c = m->type->detail; *c; c++) {
            size_t index = field_of(*c);
            if (index == HR_COUNT(fields))
                hr_text_char(&text, *c);
            else
                hr_text_printf(&text, "%0*zu", fields[index].width,
                               m->values[index] - (*c == 'D' ? included : 0));
        }
        hr_text_add(&text, m->zone);
        if (included == 3 || hr_datatype_read(m->type, text.bytes, text.length, &datum))
            return text.bytes;
    }
}

/* False if the year is not of four digits. */
static bool read_fields(struct moment *m, const char *seed)
{
    for (const char *c = m->type->detail; *c; c++) {
        size_t index = field_of(*c);
        if (index == HR_COUNT(fields)) {
            if (*seed++ != *c)
                return false;
            continue;
        }
        if (strspn(seed, "0123456789") != (size_t)fields[index].width)
            return false;
        for (int i = 0; i < fields[index].width; i++)
            m->values[index] = m->values[index] * 10 + (size_t)(*seed++ - '0');
    }
    m->zone = seed + (*seed == '.' ? 1 + strspn(seed + 1, "0123456789") : 0);
    return true;
}

static const char *with_field(void *user, size_t value)
{
    struct moment m = *(struct moment *)user;
    m.values[m.searched] = value;
    return moment_text(&m);
}

/* NULL if the most distant moment is accepted. */
static const char *find_limit(struct moment m, bool upper)
{
    struct moment far = m;
    for (size_t i = 0; i < HR_COUNT(fields); i++)
        far.values[i] = upper ? fields[i].most : fields[i].least;
    if (hr_probe_ask(m.probe, moment_text(&far)))
        return NULL;
    for (m.searched = 0; m.searched < HR_COUNT(fields); m.searched++) {
        const struct field *field = &fields[m.searched];
        if (!strchr(m.type->detail, field->letter))
            continue;
        /* A value is in range if it is with the later fields at their innermost. */
        struct moment inner = m;
        for (size_t i = m.searched + 1; i < HR_COUNT(fields); i++)
            inner.values[i] = upper ? fields[i].least : fields[i].most;
        size_t from = m.values[m.searched];
        size_t found = hr_probe_bisect(m.probe, with_field, &inner, from,
                                       upper ? field->most + 1 : field->least - (field->least > 0));
        if (!upper && found == 1 && !field->least && hr_probe_ask(m.probe, with_field(&inner, 0)))
            found = 0;
        if (found != from)
            m = inner;
        m.values[m.searched] = found;
    }
    return moment_text(&m);
}

void hr_propose_moment(hr_probe *probe, const char *seed, hr_forms *out)
{
    static const char *const types[] = {"dateTime", "date", "time", "gYearMonth", "gYear"};
    for (size_t i = 0; i < HR_COUNT(types); i++) {
        struct moment m = {.probe = probe, .type = hr_datatype_find(types[i])};
        hr_datum datum;
        if (!hr_datatype_read(m.type, seed, strlen(seed), &datum) || !read_fields(&m, seed) ||
            !hr_probe_askf(probe, "%s%s", moment_text(&m), *m.zone ? "" : "Z"))
            continue;
        hr_form form = {.type = types[i], .space = hr_probe_space(probe, seed)};
        form.min = find_limit(m, false);
        form.max = find_limit(m, true);
        HR_PUSH(probe->pool, out, form);
        /* The bounds may have a zone although the seed has none. */
        if (!*m.zone && (form.min || form.max)) {
            m.zone = "Z";
            form.min = find_limit(m, false);
            form.max = find_limit(m, true);
            HR_PUSH(probe->pool, out, form);
        }
        return;
    }
}
