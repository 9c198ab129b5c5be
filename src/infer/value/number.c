/* SPDX-License-Identifier: MIT */
/* From one accepted number to a numeric type with its bounds, digits and spellings. */
#include "infer/value/forms.h"
#include "value/decimal.h"

#include <string.h>

enum {
    FAR_DIGITS = 30,
    FINEST_PLACES = 9,
    FEW_NUMBERS = 16
};

struct number {
    hr_probe *probe;
    hr_pool *pool;
    const char *seed;
    bool point, exponent; /* whether they may be written */
    size_t places;        /* how many can be told apart, near the seed */
    hr_form form;
    hr_strings steps; /* what a bisection goes through */
    int direction;
};

static bool is_beyond(const char *a, int direction, const char *b)
{
    return hr_decimal_order(a, b) == direction;
}

static const char *moved(struct number *n, const char *from, int direction, int exponent)
{
    return hr_decimal_add(n->pool, from, direction, hr_decimal_power(n->pool, exponent));
}

static const char *nth_step(void *user, size_t index)
{
    return ((struct number *)user)->steps.at[index];
}

static int compare_decimals(const void *a, const void *b)
{
    return hr_decimal_order(*(const char *const *)a, *(const char *const *)b);
}

static void add_step(struct number *n, const char *magnitude, const char *from, const char *to)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        const char *step = hr_decimal_add(n->pool, "0", sign, magnitude);
        if (is_beyond(step, n->direction, from) && is_beyond(to, n->direction, step) &&
            !hr_strings_contain(&n->steps, step))
            HR_PUSH(n->pool, &n->steps, step);
    }
}

/* Narrows the gap to two neighbours among the numbers that people choose as bounds. */
static void bisect_round_numbers(struct number *n, const char **accepted, const char **rejected)
{
    static const int bits[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 16, 20, 24, 31, 32, 63, 64};
    static const int tens[] = {1, 2, 3, 4, 5, 6, 9, 18, 24};
    n->steps.count = 0;
    HR_PUSH(n->pool, &n->steps, *accepted);
    HR_PUSH(n->pool, &n->steps, *rejected);
    const char *power = "1";
    for (size_t i = 0, bit = 0; i < HR_COUNT(bits) + HR_COUNT(tens); i++) {
        for (; i < HR_COUNT(bits) && bit < (size_t)bits[i]; bit++)
            power = hr_decimal_add(n->pool, power, 1, power);
        if (i >= HR_COUNT(bits))
            power = hr_decimal_power(n->pool, tens[i - HR_COUNT(bits)]);
        add_step(n, power, *accepted, *rejected);
        add_step(n, moved(n, power, -1, 0), *accepted, *rejected);
    }
    hr_sort(n->steps.at, n->steps.count, sizeof *n->steps.at, compare_decimals);
    size_t last = n->steps.count - 1, from = n->direction > 0 ? 0 : last;
    size_t found = hr_probe_bisect(n->probe, nth_step, n, from, last - from);
    *accepted = n->steps.at[found];
    *rejected = n->steps.at[n->direction > 0 ? found + 1 : found - 1];
}

static void bisect_places(struct number *n, size_t places, const char **accepted,
                          const char **rejected)
{
    for (;;) {
        const char *middle = hr_decimal_middle(n->pool, *accepted, *rejected, places);
        if (!is_beyond(middle, n->direction, *accepted))
            middle = hr_decimal_add(n->pool, middle, n->direction,
                                    hr_decimal_power(n->pool, -(int)places));
        if (!is_beyond(middle, n->direction, *accepted) ||
            !is_beyond(*rejected, n->direction, middle))
            return;
        *(hr_probe_ask(n->probe, middle) ? accepted : rejected) = middle;
    }
}

/* The closest number in that direction that is known to be rejected, or NULL. */
static const char *nearest_rejected(struct number *n)
{
    const char *nearest = NULL;
    HR_EACH (i, &n->probe->answers) {
        const hr_answer *answer = &n->probe->answers.at[i];
        hr_decimal number;
        if (!answer->accepted && hr_decimal_read(answer->text, answer->length, true, &number) &&
            is_beyond(answer->text, n->direction, n->seed) &&
            (!nearest || is_beyond(nearest, n->direction, answer->text)) &&
            strcmp(hr_decimal_text(n->pool, number), answer->text) == 0)
            nearest = answer->text;
    }
    return nearest;
}

static const char *find_bound(struct number *n, int direction, bool *open)
{
    n->direction = direction;
    const char *accepted = n->seed, *rejected = nearest_rejected(n);
    if (!rejected && hr_probe_ask(n->probe, rejected = moved(n, "0", direction, FAR_DIGITS)))
        return NULL;
    bisect_round_numbers(n, &accepted, &rejected);
    const char *next = moved(n, accepted, direction, 0);
    if (is_beyond(rejected, direction, next))
        *(hr_probe_ask(n->probe, next) ? &accepted : &rejected) = next;
    int finest = -(int)(n->places < FINEST_PLACES ? n->places : FINEST_PLACES);
    for (size_t places = 0;; places++) {
        bisect_places(n, places, &accepted, &rejected);
        if ((int)places >= -finest ||
            !hr_probe_ask(n->probe, moved(n, accepted, direction, finest)))
            return accepted;
        if ((*open = hr_probe_ask(n->probe, moved(n, rejected, -direction, finest))))
            return rejected;
    }
}

struct fraction {
    struct number *number;
    const char *base;
};

/* A number next to the base with that many places, on an accepted side of it if there is one. */
static const char *with_places(void *user, size_t places)
{
    struct fraction *f = user;
    const char *above = moved(f->number, f->base, 1, -(int)places);
    return hr_probe_ask(f->number->probe, above) ? above
                                                 : moved(f->number, f->base, -1, -(int)places);
}

static size_t find_places(struct number *n, const char *base)
{
    return hr_probe_largest(n->probe, with_places, &(struct fraction){n, base},
                            hr_decimal_of(base).fraction_length, FAR_DIGITS);
}

static const char *count_text(struct number *n, size_t count)
{
    return hr_format(n->pool, "%zu", count);
}

static size_t nines_of(const char *bound)
{
    bound = bound ? bound + (*bound == '-') : "";
    return bound[strspn(bound, "9")] ? 0 : strlen(bound);
}

/* An accepted integer at or near the target, or else the seed. */
static const char *base_towards(struct number *n, const char *target)
{
    const hr_form *form = &n->form;
    if (target && form->min && is_beyond(target, -1, form->min))
        target = form->min;
    if (target && form->max && is_beyond(target, 1, form->max))
        target = form->max;
    for (int step = 0; target && step < 3; step++) {
        const char *base = hr_decimal_middle(n->pool, target, target, 0);
        base = step ? moved(n, base, step == 1 ? 1 : -1, 0) : base;
        if (hr_probe_ask(n->probe, base))
            return base;
    }
    return n->seed;
}

/* A limit on all digits shows as bounds made of nines, and as fewer places in larger numbers. */
static void find_digits(struct number *n)
{
    hr_form *form = &n->form;
    size_t nines =
        nines_of(form->max) > nines_of(form->min) ? nines_of(form->max) : nines_of(form->min);
    size_t whole = 0, total = SIZE_MAX;
    if (!n->point || !n->places) {
        total = nines > 18 || (nines > 2 && nines_of(form->min) == nines_of(form->max)) ? nines
                                                                                        : SIZE_MAX;
    } else if (n->places != SIZE_MAX) {
        const char *smallest = base_towards(n, "0"), *largest = base_towards(n, form->max);
        whole = hr_decimal_of(smallest).whole_length;
        n->places = find_places(n, smallest);
        size_t fewest = find_places(n, largest);
        if (fewest < n->places)
            total = hr_decimal_of(largest).whole_length + fewest;
        else if (n->places != SIZE_MAX && whole + n->places > 18)
            total = whole + n->places;
    }
    if (n->point && n->places != SIZE_MAX && whole + n->places < total)
        form->fraction_digits = count_text(n, n->places);
    if (total == SIZE_MAX)
        return;
    form->total_digits = count_text(n, total);
    form->min = nines_of(form->min) == total && *form->min == '-' ? NULL : form->min;
    form->max = nines_of(form->max) == total && *form->max != '-' ? NULL : form->max;
}

/* The built-in type that leaves the fewest bounds to state. */
static void name_integer_type(hr_form *form)
{
    static const char *const names[] = {
        "integer",           "int",  "unsignedInt",  "nonNegativeInteger",
        "positiveInteger",   "long", "unsignedLong", "short",
        "unsignedShort",     "byte", "unsignedByte", "negativeInteger",
        "nonPositiveInteger"};
    const hr_datatype *best = NULL;
    int most = -1;
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        const hr_datatype *type = hr_datatype_find(names[i]);
        if ((type->min && (!form->min || is_beyond(form->min, -1, type->min))) ||
            (type->max && (!form->max || is_beyond(form->max, 1, type->max))))
            continue;
        int saved = (type->min && strcmp(type->min, form->min) == 0) +
                    (type->max && strcmp(type->max, form->max) == 0);
        if (saved > most) {
            most = saved;
            best = type;
        }
    }
    form->type = best->name;
    form->min = best->min && strcmp(best->min, form->min) == 0 ? NULL : form->min;
    form->max = best->max && strcmp(best->max, form->max) == 0 ? NULL : form->max;
}

/* A pattern for the spellings that are accepted, or NULL if all are. */
static const char *find_spellings(struct number *n, bool *plain_only)
{
    hr_probe *probe = n->probe;
    bool negative = n->form.min == NULL || *n->form.min == '-';
    const char *sign = *n->seed == '-' ? "-" : "", *digits = n->seed + strlen(sign);
    const char *positive = *sign ? (n->form.max && !n->form.max_open ? n->form.max : "0") : n->seed;
    bool plus = *positive == '-' || hr_probe_askf(probe, "+%s", positive);
    bool zeros = hr_probe_askf(probe, "%s000000000%s", sign, digits);
    *plain_only = !zeros && (!plus || *positive == '-');
    if (plus && zeros)
        return NULL;
    const char *signs = plus ? "[+\\-]?" : negative ? "-?" : "";
    if (!n->point && !zeros && negative && !plus)
        return "0|-?[1-9][0-9]*";
    return hr_format(n->pool, "%s%s%s%s", signs, zeros ? "[0-9]+" : "(0|[1-9][0-9]*)",
                     n->point ? "(\\.[0-9]+)?" : "", n->exponent ? "([eE][+\\-]?[0-9]+)?" : "");
}

/* The integers within the bounds, unless there are more than `most`. */
static hr_strings few_numbers(struct number *n, size_t most)
{
    hr_form *form = &n->form;
    hr_strings literals = {0};
    if (n->point || !form->min || !form->max)
        return literals;
    for (const char *at = form->min; !is_beyond(at, 1, form->max); at = moved(n, at, 1, 0)) {
        if (literals.count == most)
            return (hr_strings){0};
        HR_PUSH(n->pool, &literals, at);
    }
    return literals;
}

static void find_notation(struct number *n)
{
    const char *pointed = strchr(n->seed, '.') ? n->seed : hr_format(n->pool, "%s.0", n->seed);
    n->point = hr_probe_ask(n->probe, pointed);
    n->exponent = n->point && hr_probe_askf(n->probe, "%sE0", pointed) &&
                  hr_probe_askf(n->probe, "%se+0", pointed);
    n->places = n->exponent ? 4 : n->point ? find_places(n, n->seed) : 0;
}

/* A float cannot tell a bound from a number just beyond it. */
static void name_real_type(struct number *n)
{
    hr_form *form = &n->form;
    form->type = "double";
    for (int direction = -1; direction <= 1; direction += 2) {
        const char *bound = direction < 0 ? form->min : form->max;
        bool open = direction < 0 ? form->min_open : form->max_open;
        if (bound && strcmp(bound, "0") != 0 &&
            hr_probe_ask(n->probe, moved(n, bound, open ? -direction : direction, -10)) != open)
            form->type = "float";
    }
}

void hr_propose_number(hr_probe *probe, const char *seed, hr_forms *out)
{
    hr_decimal value;
    size_t length = strcspn(seed, "eE");
    double real;
    if (!hr_real_read(seed, strlen(seed), false, &real) ||
        !hr_decimal_read(seed, length, false, &value) ||
        value.whole_length + value.fraction_length >= FAR_DIGITS)
        return;
    struct number n = {.probe = probe, .pool = probe->pool};
    n.seed = hr_decimal_text(n.pool, value);
    if (!hr_probe_ask(probe, n.seed))
        return;
    hr_form *form = &n.form;
    form->space = hr_probe_askf(probe, " %s ", n.seed) ? HR_SPACE_COLLAPSE : HR_SPACE_KEEP;
    find_notation(&n);
    form->min = find_bound(&n, -1, &form->min_open);
    form->max = find_bound(&n, 1, &form->max_open);
    bool plain_only, single = form->min && form->max && strcmp(form->min, form->max) == 0;
    form->pattern = find_spellings(&n, &plain_only);
    /* Digits that may start with a zero, but not be padded with them, are better seen as text. */
    bool digits = plain_only && strlen(n.seed) > 1 && *n.seed > '0' &&
                  hr_probe_askf(probe, "0%s", n.seed + 1);
    if (digits || (plain_only && single))
        return;
    /* Numbers that may each be written in only one way are keywords. */
    form->literals = few_numbers(&n, plain_only      ? FEW_NUMBERS
                                     : form->pattern ? 1
                                                     : probe->effort->listed_numbers);
    if (single && !form->literals.count)
        HR_PUSH(n.pool, &form->literals, n.seed);
    if (form->literals.count) {
        form->type = plain_only   ? "string"
                     : n.exponent ? "double"
                     : n.point    ? "decimal"
                                  : "integer";
        form->pattern = plain_only ? NULL : form->pattern;
        form->min = form->max = NULL;
    } else if (n.exponent) {
        name_real_type(&n);
    } else {
        find_digits(&n);
        form->type = "decimal";
        if (!n.point)
            name_integer_type(form);
    }
    HR_PUSH(n.pool, out, *form);
}
