/* SPDX-License-Identifier: MIT */
/* XPath 2's grammar, by recursive descent. The engine has compiled the expression, so it is
 * well-formed: what does not parse here is syntax of a later version. */
#include "infer/assertions/xpath_reader.h"

#include <string.h>

enum {
    DEEPEST = 100,
    MOST_STEPS = 20000, /* variables can double the work at each level */
    WIDEST_FOCUS = 64
};

static const hr_location context_node = {.axis = HR_AXIS_CONTEXT};
static const hr_location document_node = {.axis = HR_AXIS_DOCUMENT};
static const hr_location other_file = {.axis = HR_AXIS_ELSEWHERE};
static const hr_lexeme the_end[3] = {{HR_LEXEME_END, ""}, {HR_LEXEME_END, ""}, {HR_LEXEME_END, ""}};
static const char needs_order[] = "it depends on the order of elements";

static hr_operand read_expression(hr_xpath_reader *reader);
static hr_operand read_single(hr_xpath_reader *reader);

bool hr_location_takes(const hr_location *step, const hr_name *name)
{
    size_t length = strlen(name->local), tail = step && step->ends ? strlen(step->ends) : 0;
    if (!step || (step->starts && strncmp(name->local, step->starts, strlen(step->starts)) != 0) ||
        tail > length || (tail && strcmp(name->local + length - tail, step->ends) != 0))
        return false;
    return (!step->local || strcmp(step->local, name->local) == 0) &&
           (!step->uri || strcmp(step->uri, name->uri) == 0);
}

static bool is(const hr_lexeme *lexeme, const char *text)
{
    return lexeme->kind != HR_LEXEME_STRING && strcmp(lexeme->text, text) == 0;
}

static bool take(hr_xpath_reader *reader, const char *text)
{
    bool found = is(reader->at, text);
    reader->at += found;
    return found;
}

static hr_operand get_lost(hr_xpath_reader *reader)
{
    hr_xpath_obstruct(reader, "it has syntax that the learner does not follow", false);
    reader->lost = true;
    reader->at = the_end;
    return (hr_operand){0};
}

static void expect(hr_xpath_reader *reader, const char *text)
{
    if (!take(reader, text))
        get_lost(reader);
}

static const char *take_name(hr_xpath_reader *reader)
{
    if (reader->at->kind == HR_LEXEME_NAME)
        return reader->at++->text;
    get_lost(reader);
    return "";
}

static hr_operand nodes_at(hr_pool *pool, const hr_location *location)
{
    hr_operand operand = {0};
    HR_PUSH(pool, &operand.nodes, location);
    return operand;
}

/* How many lexemes there are in a call of the function on the context node, or 0. */
static size_t call_length(const hr_lexeme *at, const char *function)
{
    if (!is(at, function) || !is(at + 1, "("))
        return 0;
    return is(at + 2, ")") ? 3 : is(at + 2, ".") && is(at + 3, ")") ? 4 : 0;
}

/* Whether the predicate's first operand ends here, and must hold. */
static bool ends_conjunct(const hr_lexeme *at)
{
    if (!is(at, "]") && !is(at, "and"))
        return false;
    for (size_t depth = 0; at->kind != HR_LEXEME_END && (depth || !is(at, "]")); at++) {
        if (!depth && (is(at, "or") || is(at, ",")))
            return false;
        depth += is(at, "(") || is(at, "[");
        depth -= is(at, ")") || is(at, "]");
    }
    return true;
}

/* A star with a predicate on its name, as in *[local-name() = 'a'], is one more name test. */
static void read_name_filter(const hr_lexeme *at, hr_location *step)
{
    if (step->local || !is(at++, "["))
        return;
    size_t length = call_length(at, "local-name");
    if (length && (is(at + length, "=") || is(at + length, "eq")) &&
        at[length + 1].kind == HR_LEXEME_STRING && ends_conjunct(at + length + 2))
        step->local = at[length + 1].text;
    bool ends = is(at, "ends-with");
    if ((!ends && !is(at, "starts-with")) || !is(at + 1, "("))
        return;
    length = call_length(at + 2, "local-name") + (ends ? call_length(at + 2, "name") : 0);
    at += 2 + length;
    if (length && is(at, ",") && at[1].kind == HR_LEXEME_STRING && !strchr(at[1].text, ':') &&
        is(at + 2, ")") && ends_conjunct(at + 3))
        *(ends ? &step->ends : &step->starts) = at[1].text;
}

/* Reads a node test into `step`, whose axis it may change. */
static void read_node_test(hr_xpath_reader *reader, hr_location *step)
{
    const char *name = take_name(reader), *colon = strchr(name, ':');
    if (take(reader, "(")) {
        expect(reader, ")");
        if (strcmp(name, "text") == 0 && step->axis == HR_AXIS_CHILD)
            step->axis = HR_AXIS_TEXT;
        else if (strcmp(name, "node") != 0 ||
                 (step->axis != HR_AXIS_SELF && step->axis != HR_AXIS_PARENT))
            hr_xpath_obstruct(reader, hr_format(reader->pool, "it looks for %s()", name), false);
        return;
    }
    const char *local = colon ? colon + 1 : name;
    step->local = *local == '*' ? NULL : local;
    step->uri = *name == '*' ? NULL : hr_xpath_uri(reader, name);
    if (*name != '*' && !colon && step->axis != HR_AXIS_ATTRIBUTE && reader->assertion->of_type)
        step->uri = hr_namespaces_find(reader->assertion->namespaces, "", 0);
    if (*name != '*' && !step->uri)
        get_lost(reader);
    read_name_filter(reader->at, step);
}

/* `or_self` is set if the node itself counts as well, and `sideways` for its siblings. */
static hr_axis read_axis(hr_xpath_reader *reader, bool *or_self, bool *sideways)
{
    static const struct {
        const char *name;
        hr_axis axis;
    } axes[] = {{"child", HR_AXIS_CHILD},
                {"attribute", HR_AXIS_ATTRIBUTE},
                {"self", HR_AXIS_SELF},
                {"parent", HR_AXIS_PARENT},
                {"descendant", HR_AXIS_DESCENDANT},
                {"descendant-or-self", HR_AXIS_DESCENDANT},
                {"ancestor", HR_AXIS_ANCESTOR},
                {"ancestor-or-self", HR_AXIS_ANCESTOR}};
    *or_self = *sideways = false;
    if (take(reader, "@"))
        return HR_AXIS_ATTRIBUTE;
    if (!is(reader->at + 1, "::"))
        return HR_AXIS_CHILD;
    const char *name = take_name(reader);
    expect(reader, "::");
    *or_self = strstr(name, "-or-self") != NULL;
    for (size_t i = 0; i < HR_COUNT(axes); i++)
        if (strcmp(name, axes[i].name) == 0)
            return axes[i].axis;
    if (!(*sideways = strstr(name, "-sibling") != NULL))
        hr_xpath_obstruct(reader, needs_order, false);
    return HR_AXIS_CHILD;
}

static void add_step(hr_xpath_reader *reader, hr_operand *result, hr_location step, bool sideways)
{
    reader->reach->reads_names |= step.axis == HR_AXIS_SELF && (step.uri || step.local);
    HR_EACH (i, &reader->focus) {
        if (reader->focus.at[i]->axis == HR_AXIS_ELSEWHERE) {
            HR_PUSH(reader->pool, &result->nodes, reader->focus.at[i]);
            continue;
        }
        hr_location up = {.from = reader->focus.at[i], .axis = HR_AXIS_PARENT};
        step.from = sideways ? hr_copy(reader->pool, &up, 1, sizeof up) : up.from;
        const hr_location *made = hr_copy(reader->pool, &step, 1, sizeof step);
        hr_xpath_note(reader, made, 0);
        HR_PUSH(reader->pool, &result->nodes, made);
    }
}

static hr_operand read_axis_step(hr_xpath_reader *reader, bool deep)
{
    hr_operand result = {0};
    hr_location step = {.axis = HR_AXIS_PARENT};
    bool or_self = false, sideways = false;
    if (!take(reader, "..")) {
        step.axis = read_axis(reader, &or_self, &sideways);
        read_node_test(reader, &step);
    }
    if (deep && (step.axis != HR_AXIS_CHILD || sideways))
        hr_xpath_obstruct(reader, "it looks at too much", false);
    step.axis = deep && step.axis == HR_AXIS_CHILD ? HR_AXIS_DESCENDANT : step.axis;
    add_step(reader, &result, step, sideways);
    step.axis = HR_AXIS_SELF;
    if (or_self)
        add_step(reader, &result, step, false);
    return result;
}

static hr_operand read_text(hr_xpath_reader *reader, const char *text, const hr_location *focus)
{
    hr_xpath_reader inner = *reader;
    inner.at = hr_xpath_lex(reader->pool, text);
    inner.focus = nodes_at(reader->pool, focus).nodes;
    inner.variables = NULL;
    hr_operand result = read_expression(&inner);
    if (inner.at->kind != HR_LEXEME_END)
        get_lost(&inner);
    reader->steps = inner.steps;
    return result;
}

static hr_operand read_variable(hr_xpath_reader *reader)
{
    const char *name = take_name(reader);
    for (const hr_xpath_variable *bound = reader->variables; bound; bound = bound->outer)
        if (strcmp(bound->name, name) == 0)
            return bound->value;
    const hr_plugin_assertion *assertion = reader->assertion;
    for (size_t i = reader->lets, lets = reader->lets; i-- > 0;) {
        if (strcmp(assertion->variables[i].name, name) != 0 || !*assertion->variables[i].value)
            continue;
        bool global = i < assertion->global_count;
        reader->lets = global ? assertion->global_count : i;
        hr_operand value = read_text(reader, assertion->variables[i].value,
                                     global ? &document_node : &context_node);
        reader->lets = lets;
        return value;
    }
    hr_xpath_obstruct(reader, hr_format(reader->pool, "it uses $%s, which is no expression", name),
                      false);
    return (hr_operand){0};
}

static hr_operand read_call(hr_xpath_reader *reader)
{
    const char *name = take_name(reader);
    hr_operands arguments = {0};
    expect(reader, "(");
    while (!reader->lost && !take(reader, ")")) {
        if (arguments.count)
            expect(reader, ",");
        hr_operand argument = read_single(reader);
        HR_PUSH(reader->pool, &arguments, argument);
    }
    if ((strcmp(name, "document") == 0 || strcmp(name, "doc") == 0) && reader->assertion->listed)
        return nodes_at(reader->pool, &other_file);
    return strcmp(name, "current") == 0 ? nodes_at(reader->pool, &context_node)
                                        : hr_operand_call(reader, name, arguments);
}

static bool starts_axis_step(const hr_lexeme *at)
{
    if (at->kind != HR_LEXEME_NAME)
        return is(at, "@") || is(at, "..");
    return !is(at + 1, "(") || is(at, "text") || is(at, "node") || is(at, "comment");
}

static hr_operand read_primary(hr_xpath_reader *reader)
{
    hr_operand result = {0};
    const hr_lexeme *first = reader->at;
    if (first->kind == HR_LEXEME_STRING || first->kind == HR_LEXEME_NUMBER) {
        hr_strings *literals = first->kind == HR_LEXEME_STRING ? &result.strings : &result.numbers;
        HR_PUSH(reader->pool, literals, first->text);
        reader->at++;
    } else if (first->kind == HR_LEXEME_NAME) {
        result = read_call(reader);
    } else if (take(reader, "$")) {
        result = read_variable(reader);
    } else if (take(reader, ".")) {
        result.nodes = reader->focus;
    } else {
        expect(reader, "(");
        result = is(reader->at, ")") ? result : read_expression(reader);
        expect(reader, ")");
    }
    return result;
}

/* In a sequence that is no single step, positions run across parents and names. */
static void read_predicates(hr_xpath_reader *reader, const hr_operand *filtered, bool is_step)
{
    hr_locations outer = reader->focus;
    while (take(reader, "[")) {
        size_t before = reader->reach->accesses.count;
        reader->focus = filtered->nodes;
        hr_operand test = read_expression(reader);
        expect(reader, "]");
        bool is_number = !test.is_truth && !test.nodes.count &&
                         (test.type || (test.reads & HR_READS_LENGTH) || !test.values.count);
        hr_operand_settle(reader, test);
        for (size_t i = 0; is_number && i < filtered->nodes.count; i++)
            HR_PUSH(reader->pool, &reader->reach->accesses,
                    (hr_access){.location = filtered->nodes.at[i],
                                .reads = HR_READS_POSITION | HR_READS_COUNT,
                                .numbers = test.numbers});
        for (size_t i = before; !is_step && i < reader->reach->accesses.count; i++)
            if (reader->reach->accesses.at[i].reads & HR_READS_POSITION)
                hr_xpath_obstruct(reader, needs_order, false);
        if (!filtered->nodes.count)
            hr_xpath_obstruct(reader, "it filters values", false);
    }
    reader->focus = outer;
}

static hr_operand read_step(hr_xpath_reader *reader, bool deep)
{
    if (++reader->steps > MOST_STEPS || reader->focus.count > WIDEST_FOCUS)
        return get_lost(reader);
    bool is_step = starts_axis_step(reader->at);
    if (deep && !is_step)
        hr_xpath_obstruct(reader, "it looks at too much", false);
    hr_operand result = is_step ? read_axis_step(reader, deep) : read_primary(reader);
    read_predicates(reader, &result, is_step);
    return result;
}

static hr_operand read_path(hr_xpath_reader *reader)
{
    hr_locations outer = reader->focus;
    hr_operand result;
    if (is(reader->at, "/") || is(reader->at, "//")) {
        result = nodes_at(reader->pool, &document_node);
        const hr_lexeme *next = reader->at + 1;
        if (!starts_axis_step(next) && next->kind != HR_LEXEME_NAME && !is(next, "(") &&
            !is(next, "."))
            reader->at++;
    } else {
        result = read_step(reader, false);
    }
    for (bool deep; (deep = take(reader, "//")) || take(reader, "/");) {
        reader->focus = result.nodes;
        result = read_step(reader, deep);
    }
    reader->focus = outer;
    return result;
}

static hr_operand read_unary(hr_xpath_reader *reader)
{
    bool negative = take(reader, "-");
    hr_operand result = read_path(reader);
    if (negative && result.numbers.count == 1 && !result.values.count && !result.counted.count) {
        const char *number = hr_format(reader->pool, "-%s", result.numbers.at[0]);
        result.numbers = (hr_strings){hr_copy(reader->pool, &number, 1, sizeof number), 1, 1};
    } else if (negative) {
        result = hr_operand_compute(reader, "-", (hr_operand){0}, result);
    }
    bool tests = take(reader, "castable");
    if (!tests && !take(reader, "cast"))
        return result;
    expect(reader, "as");
    result = hr_operand_cast(reader, take_name(reader), result);
    take(reader, "?");
    return tests ? hr_operand_settle(reader, result) : result;
}

/* From the loosest to the tightest. */
enum level {
    LOGIC,
    COMPARISON,
    ARITHMETIC,
    SETS,
    LEVELS
};

static const char *take_operator(hr_xpath_reader *reader, enum level level)
{
    static const char *const operators[LEVELS][16] = {
        {"and", "or"},
        {"=", "!=", "<", "<=", ">", ">=", "eq", "ne", "lt", "le", "gt", "ge", "is", "<<", ">>"},
        {"+", "-", "*", "div", "idiv", "mod", "to"},
        {"|", "union", "intersect", "except"}};
    for (const char *const *symbol = operators[level]; *symbol; symbol++)
        if (take(reader, *symbol))
            return *symbol;
    return NULL;
}

static hr_operand read_operations(hr_xpath_reader *reader, enum level level)
{
    if (level == LEVELS)
        return read_unary(reader);
    hr_operand left = read_operations(reader, level + 1);
    for (const char *symbol; (symbol = take_operator(reader, level));) {
        hr_operand right = read_operations(reader, level + 1);
        if (level == LOGIC) {
            hr_operand_settle(reader, left);
            left = hr_operand_settle(reader, right);
        } else {
            left = level == COMPARISON   ? hr_operand_compare(reader, symbol, left, right)
                   : level == ARITHMETIC ? hr_operand_compute(reader, symbol, left, right)
                                         : hr_operand_join(reader->pool, left, right);
        }
    }
    return left;
}

/* After for, let, some or every. */
static hr_operand read_bindings(hr_xpath_reader *reader)
{
    const hr_xpath_variable *outer = reader->variables;
    do {
        expect(reader, "$");
        hr_xpath_variable *bound = HR_NEW(reader->pool, hr_xpath_variable);
        *bound = (hr_xpath_variable){.outer = reader->variables, .name = take_name(reader)};
        expect(reader, is(reader->at, "in") ? "in" : ":=");
        bound->value = read_single(reader);
        reader->variables = bound;
    } while (take(reader, ","));
    bool quantified = take(reader, "satisfies");
    if (!quantified)
        expect(reader, "return");
    hr_operand result = read_single(reader);
    reader->variables = outer;
    return quantified ? hr_operand_settle(reader, result) : result;
}

static hr_operand read_conditional(hr_xpath_reader *reader)
{
    hr_operand_settle(reader, read_primary(reader));
    expect(reader, "then");
    hr_operand first = read_single(reader);
    expect(reader, "else");
    return hr_operand_join(reader->pool, first, read_single(reader));
}

static hr_operand read_single(hr_xpath_reader *reader)
{
    if (reader->depth == DEEPEST)
        return get_lost(reader);
    reader->depth++;
    hr_operand result;
    if (is(reader->at + 1, "$") && (take(reader, "for") || take(reader, "let") ||
                                    take(reader, "some") || take(reader, "every")))
        result = read_bindings(reader);
    else if (is(reader->at + 1, "(") && take(reader, "if"))
        result = read_conditional(reader);
    else
        result = read_operations(reader, LOGIC);
    reader->depth--;
    return result;
}

static hr_operand read_expression(hr_xpath_reader *reader)
{
    hr_operand result = read_single(reader);
    while (take(reader, ","))
        result = hr_operand_join(reader->pool, result, read_single(reader));
    return result;
}

hr_reach hr_reach_of_test(hr_pool *pool, const hr_plugin_assertion *assertion)
{
    hr_reach reach = {0};
    hr_xpath_reader reader = {
        .pool = pool, .assertion = assertion, .reach = &reach, .lets = assertion->variable_count};
    hr_operand_settle(&reader, read_text(&reader, assertion->test, &context_node));
    for (size_t i = 0, count = reach.accesses.count; assertion->of_type && i < count; i++) {
        hr_access typed = reach.accesses.at[i];
        typed.reads |= HR_READS_COLLAPSED | HR_READS_TRUTH;
        if (typed.reads & HR_READS_VALUE)
            HR_PUSH(pool, &reach.accesses, typed);
    }
    return reach;
}

/* A pattern is about its last step. So each step starts out as the context, and becomes the parent
 * or an ancestor of the next one when that is read. */
static void read_alternative(hr_xpath_reader *reader, hr_alternative *into)
{
    bool deep = take(reader, "//") || !take(reader, "/");
    if (!deep && (is(reader->at, "|") || reader->at->kind == HR_LEXEME_END))
        return;
    hr_location *above = NULL;
    const hr_location *above_test = NULL;
    do {
        bool or_self, sideways;
        hr_location *test = HR_NEW(reader->pool, hr_location),
                    *node = HR_NEW(reader->pool, hr_location);
        test->axis = read_axis(reader, &or_self, &sideways);
        const char *obstacle = into->reach.obstacle;
        read_node_test(reader, test);
        if (into->tail || into->reach.obstacle != obstacle || test->axis < HR_AXIS_CHILD ||
            test->axis > HR_AXIS_TEXT || (test->axis == HR_AXIS_ATTRIBUTE && !test->local))
            get_lost(reader);
        if (test->axis == HR_AXIS_CHILD)
            HR_PUSH(reader->pool, &into->steps, (hr_pattern_step){test, deep});
        else
            into->tail = test;
        if (into->tail && deep && above)
            get_lost(reader);
        if (into->tail && deep)
            HR_PUSH(reader->pool, &into->steps, (hr_pattern_step){&context_node, true});
        if (above)
            *above = (hr_location){node, deep ? HR_AXIS_ANCESTOR : HR_AXIS_PARENT, above_test->uri,
                                   above_test->local, .given = true};
        above = node;
        above_test = test;
        into->has_predicates |= is(reader->at, "[");
        hr_operand filtered = nodes_at(reader->pool, node);
        read_predicates(reader, &filtered, true);
    } while ((deep = take(reader, "//")) || take(reader, "/"));
}

hr_match hr_match_of_pattern(hr_pool *pool, const hr_plugin_assertion *assertion,
                             const char *pattern)
{
    hr_match match = {0};
    if (!*pattern)
        return (hr_match){.obstacle = "only xsi:type can give an element its type"};
    hr_xpath_reader reader = {.pool = pool,
                              .assertion = assertion,
                              .at = hr_xpath_lex(pool, pattern),
                              .lets = assertion->global_count};
    do {
        hr_alternative alternative = {0};
        reader.reach = &alternative.reach;
        read_alternative(&reader, &alternative);
        HR_PUSH(pool, &match.alternatives, alternative);
    } while (take(&reader, "|"));
    if (reader.lost || reader.at->kind != HR_LEXEME_END)
        match = (hr_match){.obstacle = "its context, or an earlier rule's, is no plain path"};
    return match;
}
