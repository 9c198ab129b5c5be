/* SPDX-License-Identifier: MIT */
/* The boundary tests of a content. Each node of its pattern is tried with the cheapest word around
 * it: a part left out, doubled or swapped, each branch, and each end of a count. */
#include "testgen/suite.h"

enum {
    /* libxml2's RELAX NG takes time exponential in the optional attributes that are present. */
    ATTRIBUTES_AT_ONCE = 4,
    BRANCHES_AT_ONCE = 12,
    LONG_RUN = 12,    /* stands for "any number" */
    SMALL_WORD = 400, /* nodes that a test may have without drawing on the budget */
    LARGEST_WORD = 250000
};

/* Where a pattern stands in a word. */
struct frame {
    hr_pattern_list before, after;
    bool repeated; /* directly inside a repeat, whose tests count it */
    bool endless;  /* and that has no upper limit */
};

static uint64_t cost_of(hr_suite *suite, const hr_pattern *pattern)
{
    return hr_cost(&suite->generator->costing, pattern);
}

/* The cost of the cheapest word that is not empty. `part` gets the part that provides it. */
static uint64_t filled_cost(hr_suite *suite, const hr_pattern *pattern, const hr_pattern **part)
{
    *part = NULL;
    if (!pattern->nullable || pattern->kind == HR_TEXT)
        return pattern->nullable ? 1 : cost_of(suite, pattern);
    uint64_t least = HR_INFINITE_COST;
    HR_EACH (i, pattern) {
        const hr_pattern *inner;
        uint64_t cost = filled_cost(suite, pattern->parts[i], &inner);
        *part = cost < least ? pattern->parts[i] : *part;
        least = cost < least ? cost : least;
    }
    return least;
}

static bool can_fill(hr_suite *suite, const hr_pattern *pattern)
{
    const hr_pattern *part;
    return filled_cost(suite, pattern, &part) <= LARGEST_WORD;
}

static void add_least(hr_suite *suite, const hr_pattern *pattern, hr_pattern_list *word)
{
    if (!pattern->nullable)
        hr_cheapest(&suite->generator->costing, suite->pool, pattern, NULL, word);
}

static void add_filled(hr_suite *suite, const hr_pattern *pattern, hr_pattern_list *word)
{
    const hr_pattern *part;
    if (filled_cost(suite, pattern, &part) > LARGEST_WORD)
        return;
    if (part)
        add_filled(suite, part, word);
    else if (pattern->kind == HR_TEXT)
        HR_PUSH(suite->pool, word, pattern);
    else
        add_least(suite, pattern, word);
}

static void add_all(hr_suite *suite, const hr_pattern_list *leaves, hr_pattern_list *word)
{
    HR_EACH (i, leaves)
        HR_PUSH(suite->pool, word, leaves->at[i]);
}

static hr_pattern_list framed(hr_suite *suite, const struct frame *frame,
                              const hr_pattern_list *middle)
{
    hr_pattern_list word = {0};
    add_all(suite, &frame->before, &word);
    add_all(suite, middle, &word);
    add_all(suite, &frame->after, &word);
    return word;
}

static bool try_word(hr_suite *suite, const struct frame *frame, const hr_pattern_list *middle,
                     hr_aim aim)
{
    hr_pattern_list word = framed(suite, frame, middle);
    return hr_suite_add_element(suite, hr_suite_element(suite, &word, 0, NULL), NULL, aim);
}

static const hr_pattern *first_leaf(hr_suite *suite, const hr_pattern *pattern)
{
    hr_pattern_list word = {0};
    add_filled(suite, pattern, &word);
    return word.count ? word.at[0] : NULL;
}

/* The pattern in words, by its first item. */
static const char *noun(hr_suite *suite, const hr_pattern *pattern)
{
    const hr_pattern *leaf = suite->options.described ? first_leaf(suite, pattern) : NULL;
    if (leaf && leaf->kind == HR_SYMBOL)
        return hr_suite_words(suite, "<%s>", suite->generator->rules[leaf->index].name->local);
    if (leaf && leaf->kind == HR_ATTRIBUTE)
        return hr_suite_words(suite, "attribute %s",
                              suite->generator->attribute_names[leaf->index]->local);
    return "text";
}

static hr_aim lacking(hr_suite *suite, const hr_pattern *pattern)
{
    const hr_pattern *leaf = first_leaf(suite, pattern);
    const char *kind = !leaf || leaf->kind == HR_SYMBOL ? "missing-element"
                       : leaf->kind == HR_ATTRIBUTE     ? "missing-attribute"
                                                        : "bad-text";
    const char *name = noun(suite, pattern);
    return (hr_aim){kind, hr_suite_words(suite, "%s is required", name),
                    hr_suite_words(suite, "lacks %s", name)};
}

static void visit(hr_suite *suite, const hr_pattern *pattern, const struct frame *frame);

static void visit_leaf(hr_suite *suite, const hr_pattern *leaf, const struct frame *frame)
{
    hr_pattern_list word = framed(suite, frame, &(hr_pattern_list){&leaf, 1, 1});
    hr_suite_leaf(suite, &word, frame->before.count);
    if (leaf->kind != HR_SYMBOL || frame->repeated)
        return;
    const char *name = noun(suite, leaf);
    try_word(suite, frame, &(hr_pattern_list){(const hr_pattern *[]){leaf, leaf}, 2, 2},
             (hr_aim){"repeated-element", hr_suite_words(suite, "at most 1 %s", name),
                      hr_suite_words(suite, "holds 2 %s", name)});
}

/* Returns false if that many are too large to try. */
static bool try_count(hr_suite *suite, const hr_pattern *repeat, const struct frame *frame,
                      uint64_t count)
{
    const hr_pattern *body = repeat->parts[0], *part;
    uint64_t nodes = count * filled_cost(suite, body, &part);
    if (nodes > SMALL_WORD && count > 2) {
        if (nodes > LARGEST_WORD || nodes > suite->options.large_budget)
            return false;
        suite->options.large_budget -= nodes;
    }
    hr_pattern_list once = {0}, word = {0};
    add_filled(suite, body, &once);
    for (uint64_t i = 0; i < count; i++)
        add_all(suite, &once, &word);
    const char *name = noun(suite, body);
    bool upper = count >= repeat->max || count > repeat->min;
    hr_aim aim = {count > repeat->max   ? "repeated-element"
                  : count < repeat->min ? "missing-element"
                                        : NULL,
                  !upper ? hr_suite_words(suite, "at least %u %s", repeat->min, name)
                  : repeat->max == HR_UNBOUNDED
                      ? hr_suite_words(suite, "any number of %s", name)
                      : hr_suite_words(suite, "at most %u %s", repeat->max, name),
                  hr_suite_words(suite, "holds %zu %s", (size_t)count, name)};
    return try_word(suite, frame, &word, aim) || aim.kind;
}

static void visit_repeat(hr_suite *suite, const hr_pattern *repeat, const struct frame *frame)
{
    const hr_pattern *body = repeat->parts[0];
    uint64_t min = repeat->min, max = repeat->max;
    if (!can_fill(suite, body))
        return;
    if (min > 1)
        suite->whole &= try_count(suite, repeat, frame, min - 1);
    if (body->has_attributes) {
        if (max > 1)
            try_count(suite, repeat, frame, 2);
    } else if (max == HR_UNBOUNDED) {
        try_count(suite, repeat, frame, min ? min : 1);
        if (!try_count(suite, repeat, frame, min + LONG_RUN))
            try_count(suite, repeat, frame, min + 2);
    } else if (!try_count(suite, repeat, frame, max) || !try_count(suite, repeat, frame, max + 1)) {
        suite->whole = false;
        try_count(suite, repeat, frame, min + 1 < max ? min + 2 : min + 1);
    }
    struct frame inner = {frame->before, {0}, true, max == HR_UNBOUNDED};
    for (uint64_t i = 1; i < min; i++)
        add_least(suite, body, &inner.after);
    add_all(suite, &frame->after, &inner.after);
    visit(suite, body, &inner);
}

/* Tries the branches from `first` on, several in one word where any number may follow each other.
 * Returns where it has stopped. */
static size_t try_branches(hr_suite *suite, const hr_pattern *choice, const struct frame *frame,
                           size_t first)
{
    size_t most = frame->endless && !choice->has_attributes ? BRANCHES_AT_ONCE : 1;
    size_t end = choice->count - first < most ? choice->count : first + most;
    hr_pattern_list word = {0};
    for (size_t i = first; i < end; i++)
        add_filled(suite, choice->parts[i], &word);
    hr_aim aim = {NULL, "its alternatives",
                  hr_suite_words(suite, "holds %s%s", noun(suite, choice->parts[first]),
                                 most > 1 ? " and others" : "")};
    if (try_word(suite, frame, &word, aim) || most == 1)
        return end;
    struct frame single = {frame->before, frame->after, true, false};
    for (size_t i = first; i < end; i++)
        try_branches(suite, choice, &single, i);
    return end;
}

static void try_all_branches(hr_suite *suite, const hr_pattern *choice, const struct frame *frame)
{
    for (size_t i = 0; i < choice->count;)
        i = try_branches(suite, choice, frame, i);
}

static void visit_choice(hr_suite *suite, const hr_pattern *choice, const struct frame *frame)
{
    try_all_branches(suite, choice, frame);
    for (size_t i = 1; !frame->endless && i < choice->count; i++) {
        hr_pattern_list word = {0};
        add_filled(suite, choice->parts[i - 1], &word);
        add_filled(suite, choice->parts[i], &word);
        if (word.count > 1 && word.at[0]->kind != HR_VALUE)
            try_word(suite, frame, &word,
                     (hr_aim){"misplaced-element", "its alternatives",
                              hr_suite_words(suite, "holds both %s and %s",
                                             noun(suite, choice->parts[i - 1]),
                                             noun(suite, choice->parts[i]))});
    }
    HR_EACH (i, choice)
        if (can_fill(suite, choice->parts[i]))
            visit(suite, choice->parts[i],
                  &(struct frame){frame->before, frame->after, frame->endless, frame->endless});
}

/* The least word of the parts from `from` up to `to`, appended. */
static void add_range(hr_suite *suite, const hr_pattern *group, size_t from, size_t to,
                      hr_pattern_list *word)
{
    for (size_t i = from; i < to; i++)
        add_least(suite, group->parts[i], word);
}

/* Words in which all the children are present, and all the attributes, a few at a time. */
static void try_all_parts(hr_suite *suite, const hr_pattern *group, const struct frame *frame)
{
    size_t optional = 0;
    HR_EACH (i, group)
        optional += group->parts[i]->has_attributes && group->parts[i]->nullable;
    for (size_t first = 0; first == 0 || first < optional; first += ATTRIBUTES_AT_ONCE) {
        hr_pattern_list word = {0};
        size_t rank = 0;
        HR_EACH (i, group) {
            const hr_pattern *part = group->parts[i];
            bool wanted = !part->has_attributes
                              ? first == 0
                              : part->nullable && rank++ - first < ATTRIBUTES_AT_ONCE;
            (wanted ? add_filled : add_least)(suite, part, &word);
        }
        if (try_word(suite, frame, &word,
                     (hr_aim){NULL, "what is optional", "holds optional parts"}))
            continue;
        /* Keys can stand in the way of so much at once. */
        for (size_t i = 0; first == 0 && i < group->count; i++) {
            word.count = 0;
            add_range(suite, group, 0, i, &word);
            add_filled(suite, group->parts[i], &word);
            add_range(suite, group, i + 1, group->count, &word);
            try_word(suite, frame, &word,
                     (hr_aim){NULL, "what is optional", "holds an optional part"});
        }
    }
}

static void try_swap(hr_suite *suite, const hr_pattern *group, const struct frame *frame,
                     size_t first, size_t second)
{
    hr_pattern_list word = {0};
    add_range(suite, group, 0, first, &word);
    add_filled(suite, group->parts[second], &word);
    add_range(suite, group, first + 1, second, &word);
    add_filled(suite, group->parts[first], &word);
    add_range(suite, group, second + 1, group->count, &word);
    const char *early = noun(suite, group->parts[first]), *late = noun(suite, group->parts[second]);
    bool ordered = group->kind == HR_SEQUENCE;
    try_word(
        suite, frame, &word,
        (hr_aim){ordered ? "wrong-order" : NULL,
                 ordered ? hr_suite_words(suite, "%s comes before %s", early, late) : "any order",
                 hr_suite_words(suite, "holds %s before %s", late, early)});
}

/* The children of a group, taken together, stand just once. */
static void try_whole_group(hr_suite *suite, const hr_pattern *group, const struct frame *frame)
{
    hr_pattern_list word = {0}, children = {0};
    size_t parts = 0, required = 0;
    HR_EACH (i, group) {
        const hr_pattern *part = group->parts[i], *leaf = first_leaf(suite, part);
        bool child = leaf && leaf->kind == HR_SYMBOL && !part->has_attributes;
        (child ? add_filled : add_least)(suite, part, child ? &children : &word);
        parts += child;
        required += child && !part->nullable;
    }
    const char *limit = "its children stand once";
    if (required > 1)
        try_word(suite, frame, &word, (hr_aim){"missing-element", limit, "lacks all its children"});
    add_all(suite, &children, &word);
    add_all(suite, &children, &word);
    if (parts > 1 && !frame->repeated)
        try_word(suite, frame, &word,
                 (hr_aim){"repeated-element", limit, "holds its children twice"});
}

static void visit_group(hr_suite *suite, const hr_pattern *group, const struct frame *frame)
{
    size_t previous = group->count;
    try_whole_group(suite, group, frame);
    HR_EACH (i, group) {
        const hr_pattern *part = group->parts[i], *leaf = first_leaf(suite, part);
        if (!leaf)
            continue;
        struct frame inner = {0};
        add_all(suite, &frame->before, &inner.before);
        add_range(suite, group, 0, i, &inner.before);
        add_range(suite, group, i + 1, group->count, &inner.after);
        add_all(suite, &frame->after, &inner.after);
        if (!part->nullable)
            try_word(suite, &inner, &(hr_pattern_list){0}, lacking(suite, part));
        if (leaf->kind == HR_SYMBOL && previous < group->count)
            try_swap(suite, group, frame, previous, i);
        previous = leaf->kind == HR_SYMBOL ? i : previous;
        visit(suite, part, &inner);
    }
}

static void visit(hr_suite *suite, const hr_pattern *pattern, const struct frame *frame)
{
    if (hr_pattern_is_leaf(pattern)) {
        visit_leaf(suite, pattern, frame);
    } else if (pattern->kind == HR_REPEAT) {
        visit_repeat(suite, pattern, frame);
    } else if (pattern->kind == HR_CHOICE) {
        if (hr_suite_is_new(suite, HR_SUBJECT_PATTERN, pattern->id))
            visit_choice(suite, pattern, frame);
        else if (suite->options.thorough && frame->endless)
            try_all_branches(suite, pattern, frame);
        else
            try_branches(suite, pattern, frame, suite->rule % pattern->count);
    } else if (pattern->count) {
        try_all_parts(suite, pattern, frame);
        if (hr_suite_is_new(suite, HR_SUBJECT_PATTERN, pattern->id))
            visit_group(suite, pattern, frame);
    }
}

void hr_suite_content(hr_suite *suite, const hr_pattern *content)
{
    struct frame frame = {0};
    hr_pattern_list word = {0};
    add_filled(suite, content, &word);
    if (content->nullable)
        try_word(suite, &frame, &word,
                 (hr_aim){NULL, "what is optional", "holds an optional part"});
    else if (content->kind != HR_SEQUENCE && content->kind != HR_INTERLEAVE)
        try_word(suite, &frame, &(hr_pattern_list){0}, lacking(suite, content));
    visit(suite, content, &frame);
}
