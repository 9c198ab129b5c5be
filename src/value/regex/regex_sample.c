/* SPDX-License-Identifier: MIT */
#include "value/regex/regex_sample.h"

#include "value/regex/regex_code.h"

const char hr_ascii_chars[99] = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "_-.:/+,@#=*!$%&'()\";<>?[\\]^`{|}~ \t\n\r";

enum {
    ALPHANUMERICS = 62,
    LONG_REPEAT = 40,
    LONG_SAMPLE = 2000, /* bytes after which repeats are kept as short as they may be */
    MOST_EDGES = 2000
};

static const uint32_t foreign_chars[] = {0xE9, 0x4E2D, 0xC9, 0x663, 0xD7, 0xAB, 0xA0};

/* A walk through the tree, which may be led to one node to do something special there. */
struct regex_walk {
    hr_text text;
    hr_random *random;
    HR_VEC(const hr_regex_node *) path; /* from the root to that node */
    bool arrived, twice;
    uint32_t special; /* the character for a class, or the count for a repeat */
};

static uint32_t foreign_member(const hr_char_set *set, size_t first)
{
    for (size_t i = 0; i < HR_COUNT(foreign_chars); i++) {
        uint32_t c = foreign_chars[(first + i) % HR_COUNT(foreign_chars)];
        if (hr_char_set_has(set, c))
            return c;
    }
    HR_EACH (i, set) {
        uint32_t end = i + 1 < set->count ? set->spans[i + 1].first : 0x10000;
        for (uint32_t c = set->spans[i].first; set->spans[i].categories && c <= end; c++)
            if (c > 0x9F && hr_char_is_xml(c) && hr_char_set_has(set, c))
                return c;
    }
    return 0;
}

/* The ASCII members among the first `limit` of hr_ascii_chars. */
static size_t ascii_members(const hr_char_set *set, size_t limit, char *out)
{
    size_t count = 0;
    for (size_t i = 0; i < limit; i++)
        if (set->ascii[hr_ascii_chars[i] >> 6] >> (hr_ascii_chars[i] & 63) & 1)
            out[count++] = hr_ascii_chars[i];
    return count;
}

static uint32_t pick_member(const hr_char_set *set, hr_random *random)
{
    char members[sizeof hr_ascii_chars];
    size_t roll = random ? hr_random_below(random, 100) : 0;
    size_t count = roll < 75 ? ascii_members(set, ALPHANUMERICS, members) : 0;
    if (!count)
        count = ascii_members(set, sizeof hr_ascii_chars - 1, members);
    uint32_t foreign = !count || roll >= 97 ? foreign_member(set, roll) : 0;
    if (foreign || !count)
        return foreign ? foreign : '?';
    return (uint32_t)members[random ? hr_random_below(random, count) : 0];
}

static uint32_t pick_count(const struct regex_walk *walk, const hr_regex_node *node)
{
    uint32_t spare = node->max - node->min;
    if (!walk->random || !spare || walk->text.length > LONG_SAMPLE)
        return node->min;
    uint32_t most = hr_random_percent(walk->random, 85) ? 3 : 12;
    return node->min + (uint32_t)hr_random_below(walk->random, (spare < most ? spare : most) + 1);
}

static void walk_regex(struct regex_walk *walk, const hr_regex_node *node, size_t depth)
{
    bool led = !walk->arrived && depth < walk->path.count && walk->path.at[depth] == node;
    bool here = led && depth + 1 == walk->path.count;
    walk->arrived |= here;
    if (node->kind == HR_REGEX_SET) {
        hr_char_append(&walk->text, here ? walk->special : pick_member(node->set, walk->random));
        if (here && walk->twice)
            hr_char_append(&walk->text, walk->special);
    } else if (node->kind == HR_REGEX_SEQUENCE) {
        HR_EACH (i, &node->parts)
            walk_regex(walk, node->parts.at[i], depth + 1);
    } else if (node->kind == HR_REGEX_CHOICE) {
        size_t branch = walk->random ? hr_random_below(walk->random, node->parts.count) : 0;
        const hr_regex_node *wanted = led ? walk->path.at[depth + 1] : NULL;
        walk_regex(walk, wanted ? wanted : node->parts.at[branch], depth + 1);
    } else {
        uint32_t count = here ? walk->special : pick_count(walk, node);
        count += led && !here && !count;
        for (uint32_t i = 0; i < count; i++)
            walk_regex(walk, node->parts.at[0], depth + 1);
    }
}

const char *hr_regex_sample(hr_pool *pool, const hr_regex *regex, hr_random *random)
{
    struct regex_walk walk = {.text.pool = pool, .random = random};
    walk_regex(&walk, regex->tree, 0);
    if (!random && !walk.text.length && regex->sets.count) {
        for (const hr_regex_node *node = regex->tree; node;
             node = node->parts.count ? node->parts.at[0] : NULL) {
            HR_PUSH(pool, &walk.path, node);
            walk.special = node->set ? pick_member(node->set, NULL) : 0;
        }
        walk_regex(&walk, regex->tree, 0);
    }
    return hr_text_string(&walk.text);
}

static void add_special(struct regex_walk *walk, uint32_t special, hr_strings *out)
{
    walk->text = (hr_text){.pool = walk->text.pool};
    walk->arrived = false;
    walk->special = special;
    walk_regex(walk, walk->path.at[0], 0);
    HR_PUSH(walk->text.pool, out, hr_text_string(&walk->text));
}

/* Both sides of the class's edges among letters and digits, and one of each other kind. */
static void add_class_edges(struct regex_walk *walk, const hr_char_set *set, hr_strings *out)
{
    char members[sizeof hr_ascii_chars];
    size_t count = ascii_members(set, sizeof hr_ascii_chars - 1, members);
    if (count == 1 && !set->count) {
        add_special(walk, (uint32_t)members[0], out);
        add_special(walk, members[0] == 'x' ? 'X' : 'x', out);
        return;
    }
    for (const char *ends = "az09AZ"; *ends; ends += 2) {
        add_special(walk, (uint32_t)ends[1], out);
        for (uint32_t c = (uint32_t)ends[0]; c < (uint32_t)ends[1]; c++) {
            if (hr_char_set_has(set, c) != hr_char_set_has(set, c + 1)) {
                add_special(walk, c, out);
                add_special(walk, c + 1, out);
            }
        }
    }
    size_t marks = count - ascii_members(set, ALPHANUMERICS, members);
    for (const char *c = hr_ascii_chars + ALPHANUMERICS; *c; c++)
        if (hr_char_set_has(set, (uint32_t)*c) == (marks < 18))
            add_special(walk, (uint32_t)*c, out);
    /* Marks are often allowed only one at a time. */
    walk->twice = true;
    for (const char *c = "_-.:/,"; *c; c++)
        if (hr_char_set_has(set, (uint32_t)*c))
            add_special(walk, (uint32_t)*c, out);
    walk->twice = false;
    uint32_t foreign = foreign_member(set, 0);
    add_special(walk, foreign ? foreign : foreign_chars[0], out);
}

static void add_node_edges(struct regex_walk *walk, const hr_regex_node *node, hr_strings *out)
{
    if (out->count > MOST_EDGES)
        return;
    HR_PUSH(walk->text.pool, &walk->path, node);
    if (node->kind == HR_REGEX_SET)
        add_class_edges(walk, node->set, out);
    if (node->kind == HR_REGEX_REPEAT) {
        bool endless = node->max == HR_REGEX_ENDLESS;
        add_special(walk, node->min, out);
        if (node->min)
            add_special(walk, node->min - 1, out);
        if (node->max > node->min)
            add_special(walk, endless ? node->min + LONG_REPEAT : node->max, out);
        if (!endless)
            add_special(walk, node->max + 1, out);
    }
    HR_EACH (i, &node->parts)
        add_node_edges(walk, node->parts.at[i], out);
    walk->path.count--;
}

void hr_regex_edges(hr_pool *pool, const hr_regex *regex, hr_strings *out)
{
    hr_random random = {regex->steps.count, 0};
    struct regex_walk walk = {.text.pool = pool, .random = &random};
    hr_strings edges = {0};
    add_node_edges(&walk, regex->tree, &edges);
    HR_EACH (i, &edges)
        HR_PUSH(pool, out, edges.at[i]);
}

/* A path that ends in NULL leads through its last node, and does nothing special there. */
static void add_branches(struct regex_walk *walk, const hr_regex_node *node, bool is_branch,
                         hr_strings *out)
{
    HR_PUSH(walk->text.pool, &walk->path, node);
    if (is_branch) {
        HR_PUSH(walk->text.pool, &walk->path, NULL);
        add_special(walk, 0, out);
        walk->path.count--;
    }
    HR_EACH (i, &node->parts)
        add_branches(walk, node->parts.at[i], node->kind == HR_REGEX_CHOICE, out);
    walk->path.count--;
}

void hr_regex_branches(hr_pool *pool, const hr_regex *regex, hr_strings *out)
{
    add_branches(&(struct regex_walk){.text.pool = pool}, regex->tree, false, out);
}

/* Appends each of `heads` followed by each match of the node. */
static bool spell_node(hr_pool *pool, const hr_regex_node *node, hr_strings heads, size_t most,
                       hr_strings *out)
{
    if (node->kind == HR_REGEX_SET) {
        char members[sizeof hr_ascii_chars];
        size_t count = ascii_members(node->set, sizeof hr_ascii_chars - 1, members);
        if (node->set->count || out->count + count * heads.count > most)
            return false;
        for (size_t i = 0; i < heads.count * count; i++)
            HR_PUSH(pool, out, hr_format(pool, "%s%c", heads.at[i / count], members[i % count]));
        return true;
    }
    if (node->kind == HR_REGEX_CHOICE) {
        HR_EACH (i, &node->parts)
            if (!spell_node(pool, node->parts.at[i], heads, most, out))
                return false;
        return true;
    }
    bool repeat = node->kind == HR_REGEX_REPEAT;
    size_t least = repeat ? node->min : node->parts.count, steps = repeat ? node->max : least;
    if (repeat && steps > most)
        return false;
    for (size_t step = 0;; step++) {
        for (size_t i = 0; step >= least && i < heads.count; i++)
            HR_PUSH(pool, out, heads.at[i]);
        hr_strings longer = {0};
        if (step == steps || out->count > most)
            return out->count <= most;
        if (!spell_node(pool, node->parts.at[repeat ? 0 : step], heads, most, &longer))
            return false;
        heads = longer;
    }
}

bool hr_regex_spell_out(hr_pool *pool, const hr_regex *regex, size_t most, hr_strings *out)
{
    hr_strings all = {0};
    if (!spell_node(pool, regex->tree, (hr_strings){(const char *[]){""}, 1, 1}, most, &all))
        return false;
    HR_EACH (i, &all)
        if (!hr_strings_contain(out, all.at[i]))
            HR_PUSH(pool, out, all.at[i]);
    return true;
}
