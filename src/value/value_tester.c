/* SPDX-License-Identifier: MIT */
/* The table is the product of the automata of all the forms, built as far as values reach. It takes
 * only strings that no rule on white space would change, so one automaton serves under each rule,
 * and only ASCII, so bytes count as characters. */
#include "value/value_tester.h"

#include "base/hash.h"
#include "base/map.h"
#include "value/value_stream.h"

#include <float.h>
#include <string.h>

#define TESTER_REACH 64
#define MOST_TESTER_STATES 1024

/* A form, as a run of the product's automata. */
struct tester_form {
    size_t first, end;
    uint64_t lengths;
    size_t exclusions; /* so many of the next forms are its exclusion's */
};

struct hr_tester_product {
    hr_watched_patterns patterns; /* the first is for white space */
    HR_VEC(struct tester_form) forms;
    HR_VEC(const uint32_t *) states; /* each has one state for each pattern */
    size_t capacity;                 /* of the table */
    hr_map numbers;
    uint32_t *next;
};

static bool passes_tester_form(const struct hr_tester_product *product,
                               const struct tester_form *form, const uint32_t *state)
{
    for (size_t i = form->first; i < form->end; i++)
        if (hr_regex_state_matches(product->patterns.at[i].stream, state[i]) !=
            product->patterns.at[i].wanted)
            return false;
    return true;
}

/* A string that fails an excluded form's automata is outside it, however inexact they are. */
static uint64_t accepted_lengths(const struct hr_tester_product *product, const uint32_t *state)
{
    uint64_t lengths = 0;
    for (size_t i = 0; i < product->forms.count; i += 1 + product->forms.at[i].exclusions) {
        const struct tester_form *form = &product->forms.at[i];
        bool passes = passes_tester_form(product, form, state);
        for (size_t j = 1; j <= form->exclusions; j++)
            passes &= !passes_tester_form(product, form + j, state);
        lengths |= passes ? form->lengths : 0;
    }
    return hr_regex_state_matches(product->patterns.at[0].stream, state[0]) ? lengths : 0;
}

static void add_tester_row(hr_value_tester *tester, const uint32_t *state)
{
    struct hr_tester_product *product = tester->product;
    size_t count = product->states.count;
    if (count == product->capacity) {
        product->capacity = count ? 4 * count : 16;
        uint16_t *moves = HR_ARRAY(tester->pool, uint16_t, 256 * product->capacity);
        uint64_t *lengths = HR_ARRAY(tester->pool, uint64_t, product->capacity);
        if (count) {
            memcpy(moves, tester->moves, 256 * count * sizeof *moves);
            memcpy(lengths, tester->lengths, count * sizeof *lengths);
        }
        tester->moves = moves;
        tester->lengths = lengths;
    }
    for (size_t byte = 0; count != HR_TESTER_UNKNOWN && byte < 256; byte++)
        tester->moves[256 * count + byte] =
            state && byte >= ' ' && byte <= '~' ? HR_TESTER_UNKNOWN : HR_TESTER_BEYOND;
    tester->lengths[count] = state ? accepted_lengths(product, state) : 0;
    HR_PUSH(tester->pool, &product->states, state);
}

/* The number of the state in `next`, or HR_TESTER_BEYOND if there is no room for it. */
static uint16_t number_tester_state(hr_value_tester *tester)
{
    struct hr_tester_product *product = tester->product;
    size_t size = product->patterns.count * sizeof *product->next;
    for (uint64_t key = hr_hash_bytes(product->next, size);; key++) {
        const hr_slot *known = hr_map_find(&product->numbers, key);
        if (known && memcmp(product->states.at[known->number], product->next, size) == 0)
            return (uint16_t)known->number;
        if (known)
            continue;
        size_t number = product->states.count;
        if (number == MOST_TESTER_STATES || !tester->budget->states)
            return HR_TESTER_BEYOND;
        tester->budget->states--;
        add_tester_row(tester, hr_copy(tester->pool, product->next, size, 1));
        hr_map_slot(tester->pool, &product->numbers, key)->number = number;
        return (uint16_t)number;
    }
}

static void extend_tester(hr_value_tester *tester, const char *text, size_t length)
{
    struct hr_tester_product *product = tester->product;
    for (size_t i = 0, state = HR_TESTER_START; i < length; i++) {
        size_t move = 256 * state + (unsigned char)text[i];
        if (tester->moves[move] == HR_TESTER_UNKNOWN) {
            HR_EACH (j, &product->patterns)
                product->next[j] =
                    hr_regex_state_after(product->patterns.at[j].stream,
                                         product->states.at[state][j], (unsigned char)text[i]);
            uint16_t target = number_tester_state(tester);
            tester->moves[move] = target;
        }
        state = tester->moves[move];
    }
}

static bool add_tester_form(hr_pool *pool, struct hr_tester_product *product,
                            const hr_value_code *code)
{
    struct tester_form form = {.first = product->patterns.count,
                               .exclusions = code->excluded ? code->excluded->count : 0};
    bool exact = hr_form_watch(pool, code, &product->patterns);
    form.end = product->patterns.count;
    for (size_t length = code->min_length; length < TESTER_REACH && length <= code->max_length;
         length++)
        form.lengths |= (uint64_t)1 << length;
    HR_PUSH(pool, &product->forms, form);
    return exact;
}

/* With so few digits, different decimals round to different floats. */
static bool read_bound_as_decimal(hr_literal *bound, size_t digits)
{
    hr_decimal *number = &bound->datum.decimal;
    return !bound->text || (hr_decimal_read(bound->text, bound->length, false, number) &&
                            number->whole_length + number->fraction_length <= digits);
}

/* A float's bounds are not regular, but those of its short decimals are, as rounding keeps their
 * order. */
static hr_value_code regular_part(const hr_value_code *code)
{
    hr_family family = code->type->family;
    if ((family != HR_TYPE_FLOAT && family != HR_TYPE_DOUBLE) ||
        (!code->min.text && !code->max.text) || code->literals.count || code->except.count)
        return *code;
    hr_value_code part = *code;
    part.type = hr_datatype_find("decimal");
    size_t digits = family == HR_TYPE_FLOAT ? FLT_DIG : DBL_DIG;
    part.total_digits = code->min_open || code->max_open ? digits : SIZE_MAX;
    return read_bound_as_decimal(&part.min, digits) && read_bound_as_decimal(&part.max, digits)
               ? part
               : *code;
}

/* Leaves out a form that the table cannot vouch for. */
static void try_tester_form(hr_pool *pool, struct hr_tester_product *product,
                            const hr_value_code *code)
{
    size_t forms = product->forms.count, patterns = product->patterns.count;
    bool counts_bytes =
        (code->type->family == HR_TYPE_HEX || code->type->family == HR_TYPE_BASE64) &&
        (code->min_length || code->max_length != SIZE_MAX);
    if (code->item || code->has_qnames || counts_bytes || !add_tester_form(pool, product, code)) {
        product->forms.count = forms;
        product->patterns.count = patterns;
        return;
    }
    for (size_t i = 0; code->excluded && i < code->excluded->count; i++)
        add_tester_form(pool, product, &code->excluded->code[i]);
}

static void make_tester_table(hr_value_tester *tester)
{
    hr_pool *pool = tester->pool;
    struct hr_tester_product *product = tester->product = HR_NEW(pool, struct hr_tester_product);
    HR_PUSH(pool, &product->patterns,
            (hr_watched_pattern){hr_regex_stream_new(pool, hr_regex_new(pool, "(\\S+( \\S+)*)?")),
                                 true});
    HR_EACH (i, tester->value) {
        hr_value_code part = regular_part(&tester->value->code[i]);
        try_tester_form(pool, product, &part);
    }
    /* Mere lengths are quicker without a table. */
    if (product->patterns.count == 1)
        return;
    product->next = HR_ARRAY(pool, uint32_t, product->patterns.count);
    add_tester_row(tester, NULL);
    add_tester_row(tester, NULL);
    tester->reach = number_tester_state(tester) == HR_TESTER_START ? TESTER_REACH : 0;
}

bool hr_tester_judge(hr_value_tester *tester, size_t state, const char *text, size_t length,
                     const hr_prefix_scope *scope)
{
    if (state == HR_TESTER_UNKNOWN)
        extend_tester(tester, text, length);
    else if (tester->tests++ == tester->budget->patience && tester->budget->states)
        make_tester_table(tester);
    return hr_value_accepts_in(tester->value, text, length, scope);
}
