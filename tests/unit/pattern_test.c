/* SPDX-License-Identifier: MIT */
/* Patterns and their derivatives, against a matcher that tries every way to share out the items of
 * an expression that no constructor has simplified. */
#include "base/random.h"
#include "pattern/derive.h"
#include "pool_test.h"

enum {
    LETTERS = 2,
    MAX_ITEMS = 5
};

struct expression {
    hr_pattern_kind kind;
    uint32_t index, min, max;
    const struct expression *left, *right;
};

/* The attributes come first. */
struct content {
    size_t count, attributes;
    uint32_t items[MAX_ITEMS];
};

/* As in RELAX NG, a repeat may hold an attribute as one of its choices, but not inside a group. */
enum position {
    FREE,
    REPEATED,
    GROUPED_IN_REPEAT
};

static const struct expression *invent(hr_pool *pool, hr_random *random, int depth,
                                       enum position position)
{
    static const hr_pattern_kind kinds[] = {HR_SYMBOL, HR_SYMBOL, HR_SYMBOL,   HR_ATTRIBUTE,
                                            HR_EMPTY,  HR_CHOICE, HR_SEQUENCE, HR_INTERLEAVE,
                                            HR_REPEAT, HR_REPEAT, HR_CHOICE,   HR_NOTHING};
    struct expression *e = HR_NEW(pool, struct expression);
    e->kind = kinds[depth > 0 ? 2 + hr_random_below(random, HR_COUNT(kinds) - 2)
                              : hr_random_below(random, 5)];
    e->index = (uint32_t)hr_random_below(random, LETTERS);
    e->min = (uint32_t)hr_random_below(random, 3);
    e->max = hr_random_percent(random, 30) ? HR_UNBOUNDED
                                           : e->min + (uint32_t)hr_random_below(random, 3);
    if (e->kind == HR_ATTRIBUTE && position == GROUPED_IN_REPEAT)
        e->kind = HR_SYMBOL;
    if (position != FREE && e->kind != HR_CHOICE)
        position = GROUPED_IN_REPEAT;
    else if (e->kind == HR_REPEAT && e->max > 1)
        position = REPEATED;
    if (depth > 0) {
        e->left = invent(pool, random, depth - 1, position);
        e->right = invent(pool, random, depth - 1, position);
    }
    return e;
}

static const hr_pattern *build(hr_patterns *store, const struct expression *e)
{
    switch (e->kind) {
    case HR_NOTHING:
        return hr_nothing(store);
    case HR_EMPTY:
        return hr_empty(store);
    case HR_SYMBOL:
    case HR_ATTRIBUTE:
        return hr_pattern_leaf(store, e->kind, e->index);
    case HR_REPEAT:
        return hr_repeat(store, build(store, e->left), e->min, e->max);
    default:
        return hr_pattern_pair(store, e->kind, build(store, e->left), build(store, e->right));
    }
}

/* Sets of items are bit masks. Whether no child of `rest` comes before a child of `first`. */
static bool in_order(const struct content *content, unsigned first, unsigned rest)
{
    first >>= content->attributes;
    rest >>= content->attributes;
    return rest == 0 || first < (rest & -rest);
}

static bool matches(const struct expression *e, const struct content *content, unsigned items)
{
    if (e->kind == HR_NOTHING || e->kind == HR_EMPTY)
        return e->kind == HR_EMPTY && items == 0;
    if (e->kind == HR_CHOICE)
        return matches(e->left, content, items) || matches(e->right, content, items);
    if (e->kind == HR_SYMBOL || e->kind == HR_ATTRIBUTE) {
        HR_EACH (i, content)
            if (items == 1U << i)
                return content->items[i] == e->index &&
                       (i < content->attributes) == (e->kind == HR_ATTRIBUTE);
        return false;
    }
    struct expression fewer = *e;
    if (e->kind == HR_REPEAT) {
        if (items == 0)
            return e->min == 0 || matches(e->left, content, 0);
        if (e->max == 0)
            return false;
        fewer.min -= e->min > 0;
        fewer.max--;
    }
    for (unsigned first = items;; first = (first - 1) & items) {
        if ((first || e->kind != HR_REPEAT) &&
            (e->kind == HR_INTERLEAVE || in_order(content, first, items & ~first)) &&
            matches(e->left, content, first) &&
            matches(e->kind == HR_REPEAT ? &fewer : e->right, content, items & ~first))
            return true;
        if (first == 0)
            return false;
    }
}

static bool has_index(void *index, const hr_pattern *leaf)
{
    return leaf->index == *(uint32_t *)index;
}

static bool derives(hr_patterns *store, const hr_pattern *pattern, struct content *content)
{
    for (size_t i = 0; i < content->attributes; i++)
        pattern = hr_derive_attribute(store, pattern, has_index, &content->items[i]);
    pattern = hr_derive_close(store, pattern);
    for (size_t i = content->attributes; i < content->count; i++)
        pattern = hr_derive_child(store, pattern, has_index, &content->items[i]);
    return pattern->nullable;
}

static void derivatives_agree_with_the_naive_matcher(hr_pool *pool)
{
    hr_patterns *store = hr_patterns_new(pool);
    size_t accepted = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        hr_random random = {seed, 0};
        const struct expression *e = invent(pool, &random, 3, FREE);
        const hr_pattern *pattern = build(store, e);
        assert_ptr_equal(build(store, e), pattern);
        for (size_t round = 0; round < 40; round++) {
            struct content content = {.count = hr_random_below(&random, MAX_ITEMS + 1)};
            content.attributes = content.count > 0 && hr_random_percent(&random, 30);
            HR_EACH (i, &content)
                content.items[i] = (uint32_t)hr_random_below(&random, LETTERS);
            bool expected = matches(e, &content, (1U << content.count) - 1);
            if (derives(store, pattern, &content) != expected)
                fail_msg("seed %u, round %zu", (unsigned)seed, round);
            accepted += expected;
        }
    }
    assert_in_range(accepted, 3000, 57000);
}

static void constructors_simplify(hr_pool *pool)
{
    hr_patterns *store = hr_patterns_new(pool);
    const hr_pattern *a = hr_pattern_leaf(store, HR_SYMBOL, 0),
                     *b = hr_pattern_leaf(store, HR_SYMBOL, 1);
    const hr_pattern *optional = hr_repeat(store, a, 0, 1);
    assert_ptr_equal(hr_pattern_pair(store, HR_CHOICE, a, hr_empty(store)), optional);
    assert_ptr_equal(hr_pattern_pair(store, HR_CHOICE, a, a), a);
    assert_ptr_equal(hr_pattern_pair(store, HR_SEQUENCE, a, hr_nothing(store)), hr_nothing(store));
    const hr_pattern *nested =
        hr_pattern_pair(store, HR_SEQUENCE, optional, hr_pattern_pair(store, HR_SEQUENCE, b, a));
    assert_int_equal(nested->count, 3);
    assert_ptr_equal(hr_pattern_map(store, nested, NULL, NULL), nested);
    hr_pattern_list first = {0};
    hr_pattern_first(pool, nested, &first);
    assert_true(first.count == 2 && first.at[0] == a && first.at[1] == b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(derivatives_agree_with_the_naive_matcher),
        POOL_TEST(constructors_simplify),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
