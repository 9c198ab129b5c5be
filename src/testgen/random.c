/* SPDX-License-Identifier: MIT */
#include "testgen/generator.h"

enum {
    MOST_OPTIONAL_NODES = 40,
    /* libxml2's RELAX NG validator takes exponential time in these. */
    MOST_OPTIONAL_ATTRIBUTES = 6,
    USUAL_OPTIONAL_PARTS = 3,
    MOST_LEVELS = 6,
    ATTEMPTS = 20
};

struct draw {
    hr_generator *generator;
    hr_pool *pool;
    hr_random *random;
    int64_t budget; /* nodes that may still be added beyond those that are needed */
    size_t level, optional_attributes;
};

/* An item with the leaf that it fits. */
struct drawn {
    const hr_pattern *leaf;
    const hr_node *node;
};
typedef HR_VEC(struct drawn) drawn_list;

static const hr_node *draw_element(struct draw *draw, size_t rule);
static void draw_items(struct draw *draw, const hr_pattern *pattern, unsigned eagerness,
                       drawn_list *items);

static uint64_t cost_of(struct draw *draw, const hr_pattern *pattern)
{
    return hr_cost(&draw->generator->costing, pattern);
}

static const char *draw_text(struct draw *draw, const hr_pattern *leaf)
{
    static const char *const texts[] = {"text", "two words", "1", "x < y & z", " caf\xc3\xa9 "};
    if (leaf->kind == HR_TEXT)
        return texts[hr_random_below(draw->random, HR_COUNT(texts))];
    size_t value = hr_leaf_value(draw->generator->model, leaf);
    const hr_strings *members = hr_generator_members(draw->generator, value);
    if (members->count && hr_random_percent(draw->random, 25))
        return members->at[hr_random_below(draw->random, members->count)];
    return hr_value_sample(draw->pool, draw->generator->model->values.at[value], draw->random);
}

static void draw_leaf(struct draw *draw, const hr_pattern *leaf, drawn_list *items)
{
    if (leaf->kind == HR_TEXT && hr_random_percent(draw->random, 30))
        return;
    const hr_node *node = leaf->kind == HR_SYMBOL ? draw_element(draw, leaf->index)
                                                  : hr_leaf_node(draw->generator, draw->pool, leaf,
                                                                 draw_text(draw, leaf));
    HR_PUSH(draw->pool, items, (struct drawn){leaf, node});
}

/* Whether an addition of this cost can be afforded, and if so pays for it. */
static bool afford(struct draw *draw, uint64_t cost)
{
    if (draw->budget <= 0 || cost > (uint64_t)draw->budget + MOST_OPTIONAL_NODES)
        return false;
    draw->budget -= cost ? (int64_t)cost : 1;
    return true;
}

static void draw_choice(struct draw *draw, const hr_pattern *choice, drawn_list *items)
{
    uint64_t least = cost_of(draw, choice);
    for (size_t at = hr_random_below(draw->random, choice->count);; at = (at + 1) % choice->count) {
        uint64_t cost = cost_of(draw, choice->parts[at]);
        if (cost == least || afford(draw, cost - least)) {
            draw_items(draw, choice->parts[at], 60, items);
            return;
        }
    }
}

static void draw_repeat(struct draw *draw, const hr_pattern *repeat, unsigned eagerness,
                        drawn_list *items)
{
    const hr_pattern *body = repeat->parts[0];
    for (uint32_t round = 0; round < repeat->max; round++) {
        if (round >= repeat->min) {
            if (!hr_random_percent(draw->random, round ? 50 : eagerness) ||
                (body->has_attributes && draw->optional_attributes >= MOST_OPTIONAL_ATTRIBUTES) ||
                !afford(draw, cost_of(draw, body)))
                return;
            draw->optional_attributes += body->has_attributes;
        }
        draw_items(draw, body, 60, items);
    }
}

/* Shuffles the items from `middle` on into those from `start`, keeping the order of each. */
static void shuffle_in(struct draw *draw, drawn_list *items, size_t start, size_t middle)
{
    size_t left = middle - start, right = items->count - middle;
    if (!left || !right)
        return;
    const struct drawn *a = hr_copy(draw->pool, items->at + start, left + right, sizeof *a);
    const struct drawn *b = a + left;
    for (struct drawn *out = items->at + start; left + right > 0; out++) {
        bool first = hr_random_below(draw->random, left + right) < left;
        *out = first ? *a++ : *b++;
        --*(first ? &left : &right);
    }
}

/* `eagerness` is the chance, in percent, that the pattern is present if it is optional. */
static void draw_items(struct draw *draw, const hr_pattern *pattern, unsigned eagerness,
                       drawn_list *items)
{
    if (hr_pattern_is_leaf(pattern)) {
        draw_leaf(draw, pattern, items);
    } else if (pattern->kind == HR_CHOICE) {
        draw_choice(draw, pattern, items);
    } else if (pattern->kind == HR_REPEAT) {
        draw_repeat(draw, pattern, eagerness, items);
    } else {
        /* Attributes and children are counted apart, so that neither crowds the other out. */
        unsigned optional[2] = {0, 0};
        HR_EACH (i, pattern)
            optional[pattern->parts[i]->has_attributes] += pattern->parts[i]->nullable;
        size_t start = items->count;
        HR_EACH (i, pattern) {
            unsigned rivals = optional[pattern->parts[i]->has_attributes];
            size_t middle = items->count;
            draw_items(draw, pattern->parts[i],
                       rivals > 2 * USUAL_OPTIONAL_PARTS ? 1 + 100 * USUAL_OPTIONAL_PARTS / rivals
                                                         : 55,
                       items);
            if (pattern->kind == HR_INTERLEAVE)
                shuffle_in(draw, items, start, middle);
        }
    }
}

static const hr_node *draw_element(struct draw *draw, size_t rule)
{
    hr_generator *generator = draw->generator;
    const hr_node *smallest = generator->rules[rule].smallest;
    if (draw->level == MOST_LEVELS || smallest->size > 10 * MOST_OPTIONAL_NODES)
        return smallest;
    /* A child gets only some of the budget, or the first would leave none for its siblings. */
    struct draw inner = *draw;
    inner.budget = draw->level ? draw->budget / 2 : draw->budget;
    inner.level++;
    inner.optional_attributes = 0;
    draw->budget -= inner.budget;
    drawn_list drawn = {0};
    draw_items(&inner, generator->model->rules.at[rule].content, 85, &drawn);
    draw->budget += inner.budget;
    hr_nodes items = {0};
    HR_EACH (i, &drawn)
        hr_add_item(generator, draw->pool, &items, drawn.at[i].leaf, drawn.at[i].node);
    return hr_element(draw->pool, generator->rules[rule].name, items.at, items.count);
}

const hr_node *hr_generate_random(hr_generator *generator, hr_pool *pool, hr_random *random)
{
    size_t rules = generator->reached.count;
    for (size_t attempt = 0; rules && attempt < ATTEMPTS; attempt++) {
        size_t rule = generator->reached.at[hr_random_below(random, rules)];
        /* Most rules are leaves, and are more telling among their siblings. */
        while (generator->rules[rule].parent != HR_NO_RULE && hr_random_percent(random, 40))
            rule = generator->rules[rule].parent;
        struct draw draw = {generator, pool,
                            random,    4 + (int64_t)hr_random_below(random, MOST_OPTIONAL_NODES),
                            0,         0};
        const hr_node *root = hr_finish_document(
            generator, pool, hr_surround(generator, pool, rule, draw_element(&draw, rule)));
        if (root)
            return root;
    }
    const hr_node *root = NULL;
    for (size_t i = 0; i < rules && !root; i++)
        root = hr_smallest_document(generator, pool, generator->reached.at[i]);
    return root;
}
