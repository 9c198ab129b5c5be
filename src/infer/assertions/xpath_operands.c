/* SPDX-License-Identifier: MIT */
/* What flows through XPath's operators and functions. */
#include "infer/assertions/xpath_reader.h"

#include <string.h>
#include <strings.h>

#define SCHEMA_URI "http://www.w3.org/2001/XMLSchema"
#define FUNCTIONS_URI "http://www.w3.org/2005/xpath-functions"

enum {
    MOST_PATHS = 256, /* in one operand */
    MOST_LISTED = 8000
};

/* Lists are shared among operands, so a join copies. */
#define JOIN(pool, into, more)                                                                     \
    do {                                                                                           \
        (into).capacity = (into).count;                                                            \
        HR_EACH (index_, &(more))                                                                  \
            HR_PUSH(pool, &(into), (more).at[index_]);                                             \
    } while (0)

void hr_xpath_obstruct(hr_xpath_reader *reader, const char *obstacle, bool beyond)
{
    hr_reach *reach = reader->reach;
    if (!reach->obstacle || (beyond && !reach->beyond)) {
        reach->obstacle = obstacle;
        reach->beyond = beyond;
    }
}

void hr_xpath_note(hr_xpath_reader *reader, const hr_location *location, unsigned reads)
{
    HR_PUSH(reader->pool, &reader->reach->accesses,
            (hr_access){.location = location, .reads = reads});
}

const char *hr_xpath_uri(const hr_xpath_reader *reader, const char *name)
{
    size_t length = strcspn(name, ":");
    if (!name[length])
        return "";
    for (const hr_namespace *space = reader->assertion->namespaces; space; space = space->next)
        if (strlen(space->prefix) == length && strncmp(space->prefix, name, length) == 0)
            return space->uri;
    return strncmp(name, "xml:", 4) == 0  ? HR_XML_URI
           : strncmp(name, "xs:", 3) == 0 ? SCHEMA_URI
                                          : NULL;
}

hr_operand hr_operand_join(hr_pool *pool, hr_operand first, hr_operand second)
{
    JOIN(pool, first.nodes, second.nodes);
    JOIN(pool, first.values, second.values);
    JOIN(pool, first.counted, second.counted);
    JOIN(pool, first.named, second.named);
    JOIN(pool, first.strings, second.strings);
    JOIN(pool, first.numbers, second.numbers);
    first.reads |= second.reads;
    first.type = first.type ? first.type : second.type;
    first.is_truth |= second.is_truth;
    first.is_computed |= second.is_computed;
    return first;
}

hr_operand hr_operand_atomize(hr_pool *pool, hr_operand operand)
{
    JOIN(pool, operand.values, operand.nodes);
    operand.nodes = (hr_locations){0};
    return operand;
}

static void note_all(hr_xpath_reader *reader, const hr_locations *locations, unsigned reads,
                     const hr_operand *operand)
{
    HR_EACH (i, locations)
        HR_PUSH(reader->pool, &reader->reach->accesses,
                (hr_access){locations->at[i], reads, operand->strings, operand->numbers,
                            operand->type});
}

hr_operand hr_operand_settle(hr_xpath_reader *reader, hr_operand operand)
{
    if (operand.values.count && operand.named.count)
        hr_xpath_obstruct(reader, "it compares a value with a name", false);
    if ((operand.reads & HR_READS_PIECE) && !(operand.reads & HR_READS_LENGTH))
        hr_xpath_obstruct(reader, "it takes a value apart", false);
    if (operand.reads & HR_READS_PADDED)
        hr_xpath_obstruct(reader, "it adds to a value", false);
    note_all(reader, &operand.named, HR_READS_NAME | (operand.reads & HR_READS_PREFIX), &operand);
    note_all(reader, &operand.values, operand.reads | HR_READS_VALUE, &operand);
    note_all(reader, &operand.counted, HR_READS_COUNT, &operand);
    return (hr_operand){.is_truth = true};
}

/* Whether it is made from nodes of another file, or else from those of the document. */
static bool comes_from(const hr_operand *operand, bool elsewhere)
{
    const hr_locations *lists[] = {&operand->nodes, &operand->values, &operand->counted};
    for (size_t k = 0; k < HR_COUNT(lists); k++)
        HR_EACH (i, lists[k])
            if ((lists[k]->at[i]->axis == HR_AXIS_ELSEWHERE) == elsewhere)
                return true;
    return false;
}

static bool varies(const hr_operand *operand)
{
    return comes_from(operand, false);
}

/* Values from other files stand for all that those list. */
static void look_up(hr_xpath_reader *reader, hr_operand *operand)
{
    const hr_plugin_assertion *assertion = reader->assertion;
    if (!comes_from(operand, true))
        return;
    if ((operand->reads & ~(unsigned)HR_READS_COLLAPSED) || operand->type || operand->counted.count)
        hr_xpath_obstruct(reader, "it computes with the values in another file", false);
    if (assertion->listed_count > MOST_LISTED)
        hr_xpath_obstruct(reader, "the files that it reads list too many values", false);
    operand->strings.capacity = operand->strings.count;
    for (size_t i = 0; i < assertion->listed_count && !reader->reach->obstacle; i++)
        HR_PUSH(reader->pool, &operand->strings, assertion->listed[i]);
}

static bool is_among(const char *list, const char *word)
{
    size_t length = strlen(word);
    for (const char *at = list; (at = strstr(at, word)); at++)
        if (at > list && at[-1] == ' ' && at[length] == ' ')
            return true;
    return false;
}

hr_operand hr_operand_compare(hr_xpath_reader *reader, const char *symbol, hr_operand left,
                              hr_operand right)
{
    if (varies(&left) != varies(&right))
        look_up(reader, varies(&left) ? &right : &left);
    reader->reach->equates |= varies(&left) && varies(&right) && !left.counted.count &&
                              !left.is_computed && !right.is_computed &&
                              is_among(" = != eq ne ", symbol);
    if (varies(&left) && varies(&right))
        hr_xpath_obstruct(reader, "it compares one part of a document with another", true);
    hr_operand both = hr_operand_atomize(reader->pool, hr_operand_join(reader->pool, left, right));
    if (both.values.count && both.strings.count && !both.numbers.count && !both.type &&
        !is_among(" = != eq ne ", symbol))
        hr_xpath_obstruct(reader, "it puts strings in order", false);
    if (both.values.count && (both.reads & (HR_READS_PIECE | HR_READS_START)) &&
        (both.type || (!(both.reads & HR_READS_LENGTH) && !both.strings.count)))
        hr_xpath_obstruct(reader, "it takes a value apart", false);
    both.reads |= both.is_truth ? HR_READS_TRUTH : 0;
    return hr_operand_settle(reader, both);
}

hr_operand hr_operand_compute(hr_xpath_reader *reader, const char *symbol, hr_operand left,
                              hr_operand right)
{
    hr_operand both = hr_operand_atomize(reader->pool, hr_operand_join(reader->pool, left, right));
    bool adds_counts = strcmp(symbol, "+") == 0 && !both.values.count && !both.numbers.count;
    if (!adds_counts)
        hr_xpath_obstruct(reader, "it does arithmetic", varies(&left) && varies(&right));
    both.is_computed = true;
    return both;
}

hr_operand hr_operand_cast(hr_xpath_reader *reader, const char *type, hr_operand operand)
{
    const char *uri = hr_xpath_uri(reader, type);
    if (!uri || strcmp(uri, SCHEMA_URI) != 0)
        hr_xpath_obstruct(reader, hr_format(reader->pool, "it calls %s()", type), false);
    else if (strcmp(strchr(type, ':') + 1, "string") != 0)
        operand.type = strchr(type, ':') + 1;
    return hr_operand_atomize(reader->pool, operand);
}

/* What a function does with its arguments. */
typedef enum effect {
    TESTS, /* a truth value of presence */
    COUNTS,
    NAMES,
    PASSES, /* a string that is made of one value */
    JUDGES, /* a truth value of one value */
    SPLITS,
    COMBINES, /* one value of many */
    POSITION
} effect;

static const struct {
    const char *names;
    effect effect;
    unsigned reads;
} functions[] = {
    {" not boolean exists empty true false ", TESTS, 0},
    {" count ", COUNTS, 0},
    {" name local-name namespace-uri ", NAMES, 0},
    {" string data number ", PASSES, 0},
    {" concat ", PASSES, HR_READS_PADDED},
    {" normalize-space ", PASSES, HR_READS_COLLAPSED},
    {" upper-case lower-case translate ", PASSES, HR_READS_ANY_CASE},
    {" string-length ", PASSES, HR_READS_LENGTH},
    {" substring ", PASSES, HR_READS_START},
    {" substring-before substring-after ", PASSES, HR_READS_PIECE},
    {" contains starts-with ends-with ", JUDGES, HR_READS_AFFIX},
    {" index-of ", JUDGES, 0},
    {" tokenize ", SPLITS, 0},
    {" matches ", JUDGES, HR_READS_REGEX},
    {" sum avg distinct-values deep-equal key id idref generate-id ", COMBINES, 0},
    {" position last ", POSITION, 0},
};

/* Whether translate() does nothing but change the case of letters. */
static bool changes_case(const hr_strings *strings)
{
    return strings->count == 2 && strlen(strings->at[0]) == 26 &&
           strcasecmp(strings->at[0], strings->at[1]) == 0;
}

/* Whether a function of strings is used on a value in a way for which catalogue.c has tests. */
static bool is_plain_call(const char *name, unsigned reads, const hr_operands *arguments,
                          const hr_operand *all)
{
    bool whole =
        !(all->reads & (HR_READS_PIECE | HR_READS_START | HR_READS_PADDED | HR_READS_LENGTH));
    if (!all->values.count)
        return !all->counted.count || !reads;
    if (strcmp(name, "translate") == 0)
        return changes_case(&all->strings) && varies(arguments->at);
    switch (reads) {
    case HR_READS_START:
        return whole && all->numbers.count == 2 && strcmp(all->numbers.at[0], "1") == 0;
    case HR_READS_PIECE:
        return whole && varies(arguments->at) && all->strings.count == 1 &&
               strlen(all->strings.at[0]) == 1;
    case HR_READS_REGEX:
        return arguments->count == 2 && varies(arguments->at) &&
               !(all->reads & ~(unsigned)HR_READS_COLLAPSED);
    case HR_READS_AFFIX:
        return whole && varies(arguments->at) && !(all->reads & HR_READS_ANY_CASE);
    case HR_READS_COLLAPSED:
        return whole;
    default:
        return true;
    }
}

static hr_operand call_on_strings(hr_xpath_reader *reader, const char *name, unsigned reads,
                                  const hr_operands *arguments, hr_operand all)
{
    size_t varying = 0;
    HR_EACH (i, arguments)
        varying += varies(&arguments->at[i]);
    all = hr_operand_atomize(reader->pool, all);
    if (varying && comes_from(&all, true))
        hr_xpath_obstruct(reader, "it computes with the values in another file", false);
    if (varying > 1)
        hr_xpath_obstruct(reader, "it combines one part of a document with another",
                          reads != HR_READS_PADDED);
    if (strcmp(name, "contains") == 0 && arguments->count == 2 && !varies(arguments->at) &&
        all.values.count && arguments->at->strings.count == 1) {
        all.strings = hr_xpath_listed(reader, arguments->at->strings.at[0], &arguments->at[1]);
        all.reads &= ~(unsigned)HR_READS_PADDED;
        return all;
    }
    if (!is_plain_call(name, reads, arguments, &all))
        hr_xpath_obstruct(reader, "it takes a value apart", false);
    if (strcmp(name, "ends-with") == 0 && all.strings.count == 1 && !strchr(all.strings.at[0], ':'))
        all.reads &= ~(unsigned)HR_READS_PREFIX;
    if (!all.values.count && !all.named.count && all.strings.count && reads &&
        reads != HR_READS_COLLAPSED && reads != HR_READS_AFFIX)
        hr_xpath_obstruct(reader, "it computes a string", false);
    all.strings = strcmp(name, "translate") == 0 ? (hr_strings){0} : all.strings;
    all.reads |= all.values.count ? reads : 0;
    all.type = strcmp(name, "number") == 0 ? "double" : all.type;
    return all;
}

static hr_operand split_literals(hr_xpath_reader *reader, const hr_operands *arguments,
                                 const hr_operand *all)
{
    hr_operand pieces = {0};
    if (varies(all) || all->named.count || !arguments->count || arguments->at->strings.count != 1)
        hr_xpath_obstruct(reader, "it takes a value apart", false);
    else
        hr_xpath_split(reader->pool, all->strings.at[0],
                       all->strings.count > 1 ? all->strings.at[1] : "", &pieces.strings);
    return pieces;
}

hr_operand hr_operand_call(hr_xpath_reader *reader, const char *function, hr_operands arguments)
{
    hr_operand all = {0};
    HR_EACH (i, &arguments)
        all = hr_operand_join(reader->pool, all, arguments.at[i]);
    if (all.nodes.count + all.values.count > MOST_PATHS) {
        hr_xpath_obstruct(reader, "it looks at too much", false);
        return (hr_operand){0};
    }
    const char *uri = hr_xpath_uri(reader, function), *colon = strchr(function, ':');
    if (colon && !(uri && strcmp(uri, FUNCTIONS_URI) == 0))
        return hr_operand_cast(reader, function, all);
    const char *name = colon ? colon + 1 : function;
    size_t found = 0;
    while (found < HR_COUNT(functions) && !is_among(functions[found].names, name))
        found++;
    effect what = found < HR_COUNT(functions) ? functions[found].effect : COMBINES;
    switch (what) {
    case TESTS:
        return hr_operand_settle(reader, all);
    case COUNTS:
        hr_operand_settle(reader, all);
        if (all.values.count && all.strings.count)
            hr_xpath_obstruct(reader, "it counts values", false);
        return (hr_operand){.counted = hr_operand_atomize(reader->pool, all).values};
    case NAMES:
        reader->reach->reads_names = true;
        return (hr_operand){.named = arguments.count ? all.nodes : reader->focus,
                            .reads = strcmp(name, "name") == 0 ? HR_READS_PREFIX : 0};
    case SPLITS:
        return split_literals(reader, &arguments, &all);
    case POSITION:
        HR_EACH (i, &reader->focus)
            hr_xpath_note(reader, reader->focus.at[i], HR_READS_POSITION);
        return (hr_operand){.counted = reader->focus};
    case COMBINES:
        all.is_computed = is_among(" sum avg ", name);
        reader->reach->equates |= is_among(" distinct-values key id idref ", name);
        hr_xpath_obstruct(reader, hr_format(reader->pool, "it calls %s()", function),
                          found < HR_COUNT(functions));
        return hr_operand_atomize(reader->pool, all);
    default:
        all.nodes = arguments.count ? all.nodes : reader->focus;
        all = call_on_strings(reader, name, functions[found].reads, &arguments, all);
        return what == JUDGES ? hr_operand_settle(reader, all) : all;
    }
}
