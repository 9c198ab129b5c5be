/* SPDX-License-Identifier: MIT */
/* Counts as numbers. The least and the most letters of a set in the words of a pattern follow from
 * those of its parts, and some word attains each. So where one pattern's bounds pass the other's,
 * it has a word that the other lacks, however long that word is. */
#include "compare/contents.h"

static uint64_t plus(uint64_t a, uint64_t b)
{
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static uint64_t times(uint64_t a, uint32_t count)
{
    if (!a || !count)
        return 0;
    return count == HR_UNBOUNDED || a > UINT64_MAX / count ? UINT64_MAX : a * count;
}

static uint64_t lesser(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

hr_range hr_range_of(hr_contents *contents, const hr_pattern *pattern, const hr_letters *set)
{
    hr_range range = {0, 0, UINT64_MAX};
    contents->work++;
    if (!hr_letters_meet(contents, hr_facts_of(contents, pattern)->letters, set))
        return range;
    if (pattern->count == 0)
        return (hr_range){1, 1, 1};
    HR_EACH (i, pattern) {
        hr_range part = hr_range_of(contents, pattern->parts[i], set);
        range.least_present = lesser(range.least_present, part.least_present);
        if (pattern->kind == HR_CHOICE) {
            range.least = i ? lesser(range.least, part.least) : part.least;
            range.most = part.most > range.most ? part.most : range.most;
        } else {
            range.least = plus(range.least, part.least);
            range.most = plus(range.most, part.most);
        }
    }
    if (pattern->kind == HR_REPEAT) {
        range.least = times(range.least, pattern->min);
        range.most = times(range.most, pattern->max);
    }
    range.least_present = range.least ? range.least : range.least_present;
    return range;
}

static bool are_children(const hr_contents *contents, const hr_letters *set)
{
    bool any = false;
    HR_EACH (letter, &contents->letters) {
        if (hr_letters_have(set, letter) && contents->letters.at[letter].kind != HR_ITEM_ELEMENT)
            return false;
        any |= hr_letters_have(set, letter);
    }
    return any;
}

struct census {
    hr_contents *contents;
    const hr_pattern *a, *b;
    hr_map seen;
    hr_excesses excesses;
};

static void compare_ranges(struct census *census, const hr_letters *set)
{
    hr_contents *contents = census->contents;
    uint64_t hash = hr_hash_bytes(set, hr_letters_size(contents) * sizeof *set);
    if (hr_contents_exhausted(contents) || !hr_map_add(contents->pool, &census->seen, hash) ||
        !are_children(contents, set))
        return;
    hr_range own = hr_range_of(contents, census->a, set);
    hr_range other = hr_range_of(contents, census->b, set);
    if (!own.most || !other.most)
        return;
    if (own.most > other.most)
        HR_PUSH(contents->pool, &census->excesses, (hr_excess){set, false, {own.most, other.most}});
    if (own.least < other.least && other.least > 1)
        HR_PUSH(contents->pool, &census->excesses,
                (hr_excess){set, true, {own.least, other.least}});
    else if (own.least_present < other.least_present)
        HR_PUSH(contents->pool, &census->excesses,
                (hr_excess){set, true, {own.least_present, other.least_present}});
}

/* A repeat of a choice bounds its children together; that of a sequence bounds each. */
static void compare_repeats(struct census *census, const hr_pattern *pattern)
{
    if (pattern->kind == HR_REPEAT && pattern->max > 1 && pattern->parts[0]->kind == HR_CHOICE)
        compare_ranges(census, hr_facts_of(census->contents, pattern)->letters);
    for (size_t i = 0; i < pattern->count && !hr_contents_exhausted(census->contents); i++)
        compare_repeats(census, pattern->parts[i]);
}

hr_excesses hr_find_excesses(hr_contents *contents, const hr_pattern *a, const hr_pattern *b)
{
    struct census census = {.contents = contents, .a = a, .b = b};
    compare_repeats(&census, b);
    HR_EACH (letter, &contents->letters)
        if (contents->letters.at[letter].group == letter)
            compare_ranges(&census, hr_letters_in_group(contents, letter));
    compare_repeats(&census, a);
    return census.excesses;
}

struct writer {
    hr_contents *contents;
    const hr_letters *set;
    hr_pattern_list *word;
    uint64_t counted; /* letters of the set so far */
};

static bool is_too_long(const struct writer *writer)
{
    return writer->counted > HR_MOST_COUNTED || writer->word->count > (size_t)8 * HR_MOST_COUNTED;
}

/* The cheapest branch of those that come nearest to the number. */
static const hr_pattern *best_branch(const struct writer *writer, const hr_pattern *choice,
                                     uint64_t wanted)
{
    const hr_pattern *best = NULL;
    uint64_t best_miss = 0;
    HR_EACH (i, choice) {
        const hr_pattern *part = choice->parts[i];
        hr_range range = hr_range_of(writer->contents, part, writer->set);
        uint64_t least = wanted ? range.least_present : range.least;
        uint64_t miss = range.most < wanted ? UINT64_MAX - range.most
                        : least > wanted    ? least - wanted
                                            : 0;
        if (!best || miss < best_miss ||
            (miss == best_miss && hr_cost(&writer->contents->costing, part) <
                                      hr_cost(&writer->contents->costing, best))) {
            best = part;
            best_miss = miss;
        }
    }
    return best;
}

/* Appends a word with `wanted` letters of the set, or as few more as it takes, or else the most. */
static void write_word(struct writer *writer, const hr_pattern *pattern, uint64_t wanted)
{
    hr_contents *contents = writer->contents;
    uint64_t goal = plus(writer->counted, wanted);
    if (pattern->nullable && (!wanted || !hr_range_of(contents, pattern, writer->set).most))
        return;
    if (pattern->count == 0) {
        HR_PUSH(contents->pool, writer->word, pattern);
        writer->counted += hr_range_of(contents, pattern, writer->set).most;
    } else if (pattern->kind == HR_CHOICE) {
        write_word(writer, best_branch(writer, pattern, wanted), wanted);
    } else if (pattern->kind == HR_REPEAT) {
        hr_range round = hr_range_of(contents, pattern->parts[0], writer->set);
        for (uint32_t i = 0; i < pattern->max && !is_too_long(writer) &&
                             (i < pattern->min || (round.most && writer->counted < goal));
             i++) {
            uint64_t had =
                plus(writer->counted,
                     i + 1 < pattern->min ? times(round.least, pattern->min - i - 1) : 0);
            write_word(writer, pattern->parts[0], goal > had ? goal - had : 0);
        }
    } else {
        uint64_t later = hr_range_of(contents, pattern, writer->set).least;
        HR_EACH (i, pattern) {
            later -= lesser(later, hr_range_of(contents, pattern->parts[i], writer->set).least);
            uint64_t had = plus(writer->counted, later);
            write_word(writer, pattern->parts[i], goal > had ? goal - had : 0);
        }
    }
}

bool hr_word_with_excess(hr_contents *contents, const hr_pattern *a, const hr_excess *excess,
                         hr_pattern_list *word)
{
    hr_pattern_list silent = {0};
    struct writer writer = {contents, excess->letters, &silent, 0};
    uint64_t wanted = excess->fewer ? excess->bounds[0] : excess->bounds[1] + 1;
    if (wanted > HR_MOST_COUNTED)
        return false;
    write_word(&writer, a, wanted);
    if (is_too_long(&writer) || writer.counted < wanted ||
        (excess->fewer && writer.counted >= excess->bounds[1]) ||
        hr_word_cost(contents, &silent) % HR_COST_WITHOUT_NODE > contents->work_limit / 8)
        return false;
    *word = hr_voice(contents, &silent);
    return true;
}

static const hr_pattern *with_counts(hr_contents *contents, const hr_pattern *pattern,
                                     const hr_pattern *repeat, uint32_t min, uint32_t max)
{
    if (pattern == repeat)
        return hr_contents_repeat(contents, repeat->parts[0], min, max);
    if (pattern->id < repeat->id || pattern->count == 0)
        return pattern;
    const hr_pattern **parts = HR_ARRAY(contents->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern)
        parts[i] = with_counts(contents, pattern->parts[i], repeat, min, max);
    return hr_contents_rebuild(contents, pattern, parts);
}

/* `a` with the repeat's bound moved just far enough, by bisection; NULL if that is not enough. */
static const hr_pattern *narrowed(hr_contents *contents, const hr_pattern *a,
                                  const hr_pattern *repeat, const hr_excess *excess)
{
    const hr_pattern *best = NULL;
    int64_t low = repeat->min ? repeat->min : 1, high = repeat->max - (repeat->max == HR_UNBOUNDED);
    while (low <= high && !hr_contents_exhausted(contents)) {
        uint32_t middle = (uint32_t)(low + (high - low) / 2);
        const hr_pattern *trial =
            with_counts(contents, a, repeat, excess->fewer ? middle : repeat->min,
                        excess->fewer ? repeat->max : middle);
        hr_range range = hr_range_of(contents, trial, excess->letters);
        uint64_t least = excess->bounds[0] ? range.least_present : range.least;
        bool enough = excess->fewer ? least >= excess->bounds[1] : range.most <= excess->bounds[1];
        best = enough ? trial : best;
        if (enough == excess->fewer)
            high = (int64_t)middle - 1;
        else
            low = (int64_t)middle + 1;
    }
    return low > high ? best : NULL;
}

static const hr_pattern *narrow_within(hr_contents *contents, const hr_pattern *a,
                                       const hr_pattern *part, const hr_excess *excess)
{
    if (hr_contents_exhausted(contents) ||
        !hr_letters_meet(contents, hr_facts_of(contents, part)->letters, excess->letters))
        return NULL;
    const hr_pattern *found = NULL;
    for (size_t i = 0; i < part->count && !found; i++)
        found = narrow_within(contents, a, part->parts[i], excess);
    return !found && part->kind == HR_REPEAT && part->max > 1 ? narrowed(contents, a, part, excess)
                                                              : found;
}

const hr_pattern *hr_without_excess(hr_contents *contents, const hr_pattern *a,
                                    const hr_excess *excess)
{
    return narrow_within(contents, a, a, excess);
}

const hr_pattern *hr_without_large_counts(hr_contents *contents, const hr_pattern *pattern)
{
    if (!hr_facts_of(contents, pattern)->has_large_count)
        return pattern;
    const hr_pattern **parts = HR_ARRAY(contents->pool, const hr_pattern *, pattern->count);
    HR_EACH (i, pattern)
        parts[i] = hr_without_large_counts(contents, pattern->parts[i]);
    if (pattern->kind != HR_REPEAT)
        return hr_contents_rebuild(contents, pattern, parts);
    return hr_contents_repeat(contents, parts[0], (uint32_t)lesser(pattern->min, HR_LARGE_COUNT),
                              pattern->max > HR_LARGE_COUNT ? HR_UNBOUNDED : pattern->max);
}

static const hr_letters *tally_among(hr_contents *contents, const hr_pattern *whole,
                                     const hr_pattern *part)
{
    const hr_letters *set = hr_facts_of(contents, part)->letters, *found = NULL;
    hr_range range = hr_range_of(contents, whole, set);
    if (range.least == 1 && range.most == 1 && are_children(contents, set))
        return set;
    for (size_t i = 0; i < part->count && !found && range.least; i++)
        found = tally_among(contents, whole, part->parts[i]);
    return found;
}

const hr_letters *hr_tally_of(hr_contents *contents, const hr_pattern *pattern)
{
    return tally_among(contents, pattern, pattern);
}
