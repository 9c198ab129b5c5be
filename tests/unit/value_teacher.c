/* SPDX-License-Identifier: MIT */
#include "value_teacher.h"

#include "value/regex/char_set.h"

#include <libxml/parser.h>
#include <libxml/relaxng.h>
#include <libxml/xmlschemas.h>
#include <string.h>
#include <unistd.h>

struct value_teacher {
    const hr_value *declared;
    xmlSchemaPtr xsd;
    xmlSchemaValidCtxtPtr xsd_run;
    xmlRelaxNGPtr rng;
    xmlRelaxNGValidCtxtPtr rng_run;
    xmlDocPtr document;
    size_t queries;
};

typedef HR_VEC(hr_setting) facet_list;
typedef HR_VEC(const hr_hint_type *) type_list;

static hr_hint_type *parse_restriction(hr_pool *pool, const char *text, size_t length)
{
    char *copy = hr_strndup(pool, text, length), *rest;
    hr_hint_type *type = HR_NEW(pool, hr_hint_type);
    facet_list facets = {0};
    type->base = strtok_r(copy, ";", &rest);
    for (char *facet; (facet = strtok_r(NULL, ";", &rest));) {
        size_t name = strcspn(facet, "=");
        HR_PUSH(pool, &facets, (hr_setting){hr_strndup(pool, facet, name), facet + name + 1});
    }
    type->facets = facets.at;
    type->facet_count = facets.count;
    return type;
}

static const hr_hint_type *union_of(hr_pool *pool, type_list members)
{
    hr_hint_type all = {.members = members.at, .member_count = members.count};
    return members.count == 1 ? members.at[0] : hr_copy(pool, &all, 1, sizeof all);
}

const hr_hint_type *parse_type(hr_pool *pool, const char *text)
{
    if (strncmp(text, "LIST", 4) == 0) {
        hr_hint_type *list = parse_restriction(pool, text, strcspn(text, " "));
        list->base = NULL;
        list->item = parse_type(pool, strchr(text, ' ') + 1);
        return list;
    }
    type_list members = {0};
    for (const char *end; (end = strstr(text, " OR ")); text = end + 4)
        HR_PUSH(pool, &members, parse_restriction(pool, text, (size_t)(end - text)));
    HR_PUSH(pool, &members, parse_restriction(pool, text, strlen(text)));
    return union_of(pool, members);
}

const hr_value *parse_class(hr_pool *pool, const char *text)
{
    return hr_value_from_hint(pool, parse_type(pool, text));
}

#define PICK(random, ...)                                                                          \
    ((const char *[]){                                                                             \
        __VA_ARGS__})[hr_random_below(random, HR_COUNT(((const char *[]){__VA_ARGS__})))]

/* Neighbours come from different families, and groups have no counts: libxml2 mismatches patterns
 * that are ambiguous or that count within counts. */
const char *random_pattern(hr_pool *pool, hr_random *random)
{
    hr_text text = {.pool = pool};
    size_t pieces = 1 + hr_random_below(random, 3), family = hr_random_below(random, 2);
    for (size_t i = 0; i < pieces; i++, family ^= 1) {
        const char *atom = family
                               ? PICK(random, "[a-z]", "[A-Z]", "[a-zA-Z_]", "[a-f]", "x", "[k-p]")
                               : PICK(random, "[0-9]", "[1-9]", "\\d", "[0-7]", "[0-9.]");
        const char *mark = PICK(random, "-", ":", "/", ",", "@");
        size_t shape = hr_random_below(random, 8);
        if (shape == 0)
            hr_text_printf(&text, "%s+(%s%s+)*", atom, mark, atom);
        else if (shape == 1)
            hr_text_printf(&text, "%s(%s%s+)?", atom, mark, atom);
        else
            hr_text_printf(&text, "%s%s%s", shape == 2 ? mark : "", atom,
                           PICK(random, "", "+", "+", "{2}", "{1,4}", "{3,8}"));
    }
    return text.bytes;
}

const char *random_type(hr_pool *pool, hr_random *random)
{
    int low = (int)hr_random_below(random, 400) - 200;
    int high = low + 2 + (int)hr_random_below(random, hr_random_percent(random, 50) ? 50 : 90000);
    size_t count = 1 + hr_random_below(random, 5);
    const char *lower = PICK(random, "minInclusive", "minExclusive");
    const char *upper = PICK(random, "maxInclusive", "maxExclusive");
    const char *integer = PICK(random, "integer", "int", "long");
    switch (hr_random_below(random, 10)) {
    case 0:
        return hr_format(pool, "%s;%s=%d;%s=%d", integer, lower, low, upper, high);
    case 1:
        return hr_format(pool, "decimal;%s=%d.25;%s=%d", lower, low, upper, high);
    case 2:
        return hr_format(pool, "decimal;totalDigits=%zu;fractionDigits=%zu", count + 3, count);
    case 3:
        return hr_format(pool, "%s;minLength=%zu;maxLength=%zu",
                         PICK(random, "string", "token", "NCName", "NMTOKEN", "hexBinary"), count,
                         count + (size_t)(high - low) % 300);
    case 4:
        return hr_format(pool, "%s;%s=%d OR token;enumeration=%s", integer, lower, low,
                         PICK(random, "auto", "none", "unbounded", ""));
    case 5:
        return hr_format(pool, "LIST;maxLength=%zu integer;%s=%d;%s=%d", count + 1, lower, low,
                         upper, high);
    case 6:
        return hr_format(pool, "date;%s=%d-0%zu-17", PICK(random, "minInclusive", "maxExclusive"),
                         2000 + low, count);
    default:
        return hr_format(pool, "%s;pattern=%s", PICK(random, "string", "token"),
                         random_pattern(pool, random));
    }
}

static const char *keep_text(hr_pool *pool, xmlChar *text)
{
    const char *copy = text ? hr_strdup(pool, (const char *)text) : NULL;
    xmlFree(text);
    return copy;
}

static bool is_named(const xmlNode *node, const char *name)
{
    return strcmp((const char *)node->name, name) == 0;
}

static const char *name_of(hr_pool *pool, xmlNodePtr node)
{
    return keep_text(pool, xmlGetProp(node, BAD_CAST "name"));
}

static const hr_hint_type *type_of_data(hr_pool *pool, xmlNodePtr node)
{
    facet_list facets = {0};
    if (is_named(node, "value"))
        HR_PUSH(pool, &facets,
                (hr_setting){"enumeration", keep_text(pool, xmlNodeGetContent(node))});
    for (xmlNodePtr child = xmlFirstElementChild(node); child;
         child = xmlNextElementSibling(child)) {
        if (is_named(child, "param")) {
            hr_setting facet = {name_of(pool, child), keep_text(pool, xmlNodeGetContent(child))};
            HR_PUSH(pool, &facets, facet);
            continue;
        }
        xmlNodePtr first = xmlFirstElementChild(child);
        first = is_named(first, "choice") ? xmlFirstElementChild(first) : first;
        for (xmlNodePtr value = first; value; value = xmlNextElementSibling(value))
            HR_PUSH(pool, &facets,
                    (hr_setting){"except", keep_text(pool, xmlNodeGetContent(value))});
    }
    const char *base = keep_text(pool, xmlGetProp(node, BAD_CAST "type"));
    hr_hint_type type = {base ? base : "token", facets.at, facets.count, NULL, NULL, 0};
    return hr_copy(pool, &type, 1, sizeof type);
}

/* NULL if the pattern is more than a datatype, or refers to one that is defined later. */
static const hr_hint_type *type_of_pattern(hr_pool *pool, xmlNodePtr node, const named_types *known)
{
    if (is_named(node, "data") || is_named(node, "value"))
        return type_of_data(pool, node);
    for (size_t i = 0; is_named(node, "ref") && i < known->count; i++)
        if (strcmp(known->at[i].name, name_of(pool, node)) == 0)
            return known->at[i].type;
    if (!is_named(node, "choice"))
        return NULL;
    type_list members = {0};
    for (xmlNodePtr child = xmlFirstElementChild(node); child;
         child = xmlNextElementSibling(child)) {
        HR_PUSH(pool, &members, type_of_pattern(pool, child, known));
        if (!members.at[members.count - 1])
            return NULL;
    }
    return union_of(pool, members);
}

named_types types_of_grammar(hr_pool *pool, const char *path)
{
    named_types types = {0};
    xmlDocPtr grammar = access(path, R_OK) ? NULL : xmlReadFile(path, NULL, XML_PARSE_NONET);
    for (xmlNodePtr define = grammar ? xmlFirstElementChild(xmlDocGetRootElement(grammar)) : NULL;
         define; define = xmlNextElementSibling(define)) {
        xmlNodePtr body = is_named(define, "define") ? xmlFirstElementChild(define) : NULL;
        const hr_hint_type *type = body ? type_of_pattern(pool, body, &types) : NULL;
        if (type && !xmlNextElementSibling(body))
            HR_PUSH(pool, &types, (named_type){name_of(pool, define), type});
    }
    xmlFreeDoc(grammar);
    return types;
}

static const char *escaped(hr_pool *pool, const char *text)
{
    return keep_text(pool, xmlEncodeSpecialChars(NULL, BAD_CAST text));
}

static void write_xsd(hr_text *out, const hr_hint_type *type)
{
    hr_text_add(out, "<simpleType>");
    if (type->member_count) {
        hr_text_add(out, "<union>");
        for (size_t i = 0; i < type->member_count; i++)
            write_xsd(out, type->members[i]);
        hr_text_add(out, "</union></simpleType>");
        return;
    }
    if (type->item) {
        hr_text_add(out, "<restriction><simpleType><list>");
        write_xsd(out, type->item);
        hr_text_add(out, "</list></simpleType>");
    } else {
        hr_text_printf(out, "<restriction base='%s'>", type->base);
    }
    for (size_t i = 0; i < type->facet_count; i++)
        hr_text_printf(out, "<%s value=\"%s\"/>", type->facets[i].name,
                       escaped(out->pool, type->facets[i].value));
    hr_text_add(out, "</restriction></simpleType>");
}

static size_t write_facets(hr_text *out, const hr_hint_type *type, const char *wanted)
{
    size_t count = 0;
    for (size_t i = 0; i < type->facet_count; i++) {
        const char *name = type->facets[i].name, *value = escaped(out->pool, type->facets[i].value);
        bool literal = strcmp(name, "enumeration") == 0 || strcmp(name, "except") == 0;
        if (wanted && strcmp(name, wanted) == 0 && ++count)
            hr_text_printf(out, "<value type='%s'>%s</value>", type->base, value);
        else if (!wanted && !literal)
            hr_text_printf(out, "<param name='%s'>%s</param>", name, value);
    }
    return count;
}

static void write_rng(hr_text *out, const hr_hint_type *type)
{
    hr_text_add(out, type->item ? "<list><zeroOrMore>" : "<choice>");
    for (size_t i = 0; i < type->member_count; i++)
        write_rng(out, type->members[i]);
    if (type->item) {
        write_rng(out, type->item);
    } else if (type->base && !write_facets(out, type, "enumeration")) {
        hr_text_printf(out, "<data type='%s'>", type->base);
        write_facets(out, type, NULL);
        hr_text except = {.pool = out->pool};
        if (write_facets(&except, type, "except"))
            hr_text_printf(out, "<except><choice>%s</choice></except>", except.bytes);
        hr_text_add(out, "</data>");
    }
    hr_text_add(out, type->item ? "</zeroOrMore></list>" : "</choice>");
}

/* The error's type differs between releases of libxml2. */
static void ignore_error(void *user, const void *error)
{
    (void)user;
    (void)error;
}

#define IGNORE_ERROR ((xmlStructuredErrorFunc)ignore_error)

static void open_xsd(hr_pool *pool, value_teacher *teacher, const hr_hint_type *type)
{
    hr_text text = {.pool = pool};
    hr_text_add(&text, "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='e'>"
                       "<complexType><attribute name='v'>");
    write_xsd(&text, type);
    hr_text_add(&text, "</attribute></complexType></element></schema>");
    xmlSchemaParserCtxtPtr parser = xmlSchemaNewMemParserCtxt(text.bytes, (int)text.length);
    xmlSchemaSetParserStructuredErrors(parser, IGNORE_ERROR, NULL);
    if ((teacher->xsd = xmlSchemaParse(parser))) {
        teacher->xsd_run = xmlSchemaNewValidCtxt(teacher->xsd);
        xmlSchemaSetValidStructuredErrors(teacher->xsd_run, IGNORE_ERROR, NULL);
    }
    xmlSchemaFreeParserCtxt(parser);
}

static void open_rng(hr_pool *pool, value_teacher *teacher, const hr_hint_type *type)
{
    hr_text text = {.pool = pool};
    hr_text_add(&text,
                "<element xmlns='http://relaxng.org/ns/structure/1.0' name='e' datatypeLibrary="
                "'http://www.w3.org/2001/XMLSchema-datatypes'><attribute name='v'>");
    write_rng(&text, type);
    hr_text_add(&text, "</attribute></element>");
    xmlRelaxNGParserCtxtPtr parser = xmlRelaxNGNewMemParserCtxt(text.bytes, (int)text.length);
    xmlRelaxNGSetParserStructuredErrors(parser, IGNORE_ERROR, NULL);
    if ((teacher->rng = xmlRelaxNGParse(parser))) {
        teacher->rng_run = xmlRelaxNGNewValidCtxt(teacher->rng);
        xmlRelaxNGSetValidStructuredErrors(teacher->rng_run, IGNORE_ERROR, NULL);
    }
    xmlRelaxNGFreeParserCtxt(parser);
}

static void close_teacher(void *argument)
{
    value_teacher *teacher = argument;
    xmlSchemaFreeValidCtxt(teacher->xsd_run);
    xmlSchemaFree(teacher->xsd);
    xmlRelaxNGFreeValidCtxt(teacher->rng_run);
    xmlRelaxNGFree(teacher->rng);
    xmlFreeDoc(teacher->document);
}

value_teacher *value_teacher_new(hr_pool *pool, const hr_hint_type *type, bool xsd)
{
    value_teacher *teacher = HR_NEW(pool, value_teacher);
    hr_pool_defer(pool, close_teacher, teacher);
    (xsd ? open_xsd : open_rng)(pool, teacher, type);
    teacher->declared = hr_value_from_hint(pool, type);
    teacher->document = xmlNewDoc(BAD_CAST "1.0");
    xmlDocSetRootElement(teacher->document, xmlNewNode(NULL, BAD_CAST "e"));
    return teacher->declared && (teacher->xsd || teacher->rng) ? teacher : NULL;
}

bool teacher_accepts(value_teacher *teacher, const char *text)
{
    xmlSetProp(xmlDocGetRootElement(teacher->document), BAD_CAST "v", BAD_CAST text);
    return (teacher->xsd ? xmlSchemaValidateDoc(teacher->xsd_run, teacher->document)
                         : xmlRelaxNGValidateDoc(teacher->rng_run, teacher->document)) == 0;
}

static const char *slip(hr_pool *pool, const char *text, hr_random *random)
{
    size_t length = strlen(text), at = hr_random_below(random, length + 1);
    while (at && (text[at] & 0xC0) == 0x80)
        at--;
    const char *rest = text + at;
    if (*rest && hr_random_percent(random, 60))
        for (rest++; (*rest & 0xC0) == 0x80;)
            rest++;
    return hr_format(pool, "%.*s%s%s", (int)at, text,
                     PICK(random, "", "", "", "x", "0", "9", "1", "F", "a", "-", ".", " ", ":", "/",
                          "_", "+", "\xC3\xA9"),
                     rest);
}

hr_strings trial_texts(hr_pool *pool, const hr_value *value, uint64_t seed, size_t count)
{
    hr_random random = {seed ^ 0x5eed, 0};
    hr_strings texts = {0};
    while (texts.count < count) {
        const char *member = hr_value_sample(pool, value, &random);
        size_t kind = hr_random_below(&random, 10);
        if (!member || kind == 0)
            member = PICK(&random, "", "0", "1", "-1", "2.5", "65536", "true", "yes", "word", "17",
                          "two words", "2021-03-04", "Beta2", "gamma-ray", "x.y", "0x10", "/tmp");
        HR_PUSH(pool, &texts, kind >= 6 ? slip(pool, member, &random) : member);
    }
    return texts;
}

static void ask_teacher(void *user, const char *const *texts, size_t count, bool *accepted)
{
    value_teacher *teacher = user;
    teacher->queries += count;
    for (size_t i = 0; i < count; i++) {
        for (const char *at = texts[i], *end = at + strlen(at); at < end;) {
            uint32_t c = hr_char_next(&at, end);
            if (c == 0xFFFD || !hr_char_is_xml(c))
                hr_raise(HR_ERR_SYNTAX, "no document can hold the query \"%s\"", texts[i]);
        }
        accepted[i] = teacher_accepts(teacher, texts[i]);
    }
}

lesson learn_from(hr_pool *pool, value_teacher *teacher, hr_value_task task)
{
    lesson result = {0};
    hr_random random = {task.seed, 0};
    const hr_value *declared = teacher->declared;
    for (size_t i = 0, wanted = task.accepted.count ? 0 : 3; task.accepted.count < wanted && i < 50;
         i++) {
        const char *sample = hr_value_sample(pool, declared, &random);
        if (sample && teacher_accepts(teacher, sample))
            HR_PUSH(pool, &task.accepted, sample);
    }
    if (!task.accepted.count)
        return result;
    /* A keyword cannot be guessed, so the format is taken to show it somewhere. */
    HR_EACH (i, declared)
        HR_EACH (k, &declared->forms[i].literals)
            HR_PUSH(pool, &task.words, declared->forms[i].literals.at[k]);
    task.ask = ask_teacher;
    task.user = teacher;
    teacher->queries = 0;
    result.value = hr_value_learn(pool, &task);
    result.queries = teacher->queries;
    hr_strings texts = trial_texts(pool, declared, task.seed, result.trials = 400);
    HR_EACH (i, &texts) {
        const char *text = texts.at[i];
        if (hr_value_accepts(result.value, text, strlen(text)) != teacher_accepts(teacher, text)) {
            result.mistake = result.mistake ? result.mistake : text;
            result.wrong++;
        }
    }
    return result;
}
