/* SPDX-License-Identifier: MIT */
/* Simple types as value classes. Each step of a derivation adds its facets to its base's forms. */
#include "reader.h"

#include <string.h>

static bool is_qualified(const form *one)
{
    return strcmp(one->type, "QName") == 0 || strcmp(one->type, "NOTATION") == 0;
}

static const char *expanded(arena *memory, hr_name name)
{
    return arena_format(memory, "{%s}%s", name.uri, name.local);
}

#define ZONED ".*(Z|[+\\-][0-9]{2}:[0-9]{2})"

/* Those that version 1.1 adds are patterns on older ones. */
static form built_in_form(arena *memory, const char *name)
{
    static const struct {
        const char *name, *type, *pattern;
    } others[] = {{"anySimpleType", "string", NULL},
                  {"anyAtomicType", "string", NULL},
                  {"dateTimeStamp", "dateTime", ZONED},
                  {"yearMonthDuration", "duration", "[^DT]*"},
                  {"dayTimeDuration", "duration", "[^YM]*[DT].*"}};
    for (size_t i = 0; i < LENGTH_OF(others); i++) {
        if (strcmp(name, others[i].name) != 0)
            continue;
        form made = form_of(others[i].type);
        if (others[i].pattern)
            form_restrict(memory, &made, "pattern", others[i].pattern);
        return made;
    }
    return form_of(name);
}

value_class *xsd_built_in_value(xsd_reader *self, const char *name)
{
    arena *memory = self->memory;
    value_class *value = value_of(memory, built_in_form(memory, name));
    value->forms.count = strcmp(name, "error") != 0;
    if (strncmp(name, "ENTIT", 5) == 0)
        reading_approximate(self->out, &value->head,
                            (annotation){.label = arena_format(memory, "xs:%s", name)},
                            "any name passes for an entity that the document's own DTD declares");
    if (strcmp(name, "NOTATION") == 0) {
        for (size_t i = 0; i < self->notations.count; i++)
            APPEND(memory, &value->forms.at[0].literals,
                   expanded(memory, self->notations.at[i]->name));
        value->forms.count = self->notations.count > 0;
    }
    return value;
}

/* A value in a schema document, with the element that gives its prefixes their meaning. */
typedef struct literal {
    const char *text;
    xmlNode *node;
} literal;

typedef LIST(literal) literal_list;

static const char *as_value_of(xsd_reader *self, const form *one, literal given)
{
    if (!is_qualified(one))
        return given.text;
    string_list words = markup_words(self->memory, given.text);
    const xmlNs *usual = xmlSearchNs(given.node->doc, given.node, NULL);
    hr_name name = {.uri = usual && usual->href ? (const char *)usual->href : ""};
    name.local =
        markup_resolve(self->memory, given.node, words.count ? words.at[0] : "", &name.uri);
    return expanded(self->memory, name);
}

static bool is_listed_value(xsd_reader *self, const form *one, const char *text)
{
    string_list words = markup_words(self->memory, text);
    return strings_have(&one->literals, text) ||
           (words.count == 1 && strings_have(&one->literals, words.at[0]));
}

/* Whether the form has the text for certain, as far as that is plain to see. */
static bool surely_has(xsd_reader *self, const form *one, const char *text)
{
    if (!form_is_bare(one) || !form_type_reads(one, text))
        return false;
    return !one->literals.count || is_listed_value(self, one, text);
}

/* Whether the form has literals, and the text is plainly none of them. */
static bool is_unlisted(xsd_reader *self, const form *one, const char *text)
{
    if (!one->literals.count || is_listed_value(self, one, text))
        return false;
    for (size_t i = 0; !form_is_text(one) && i < one->literals.count; i++) {
        int order = is_qualified(one) ? UNORDERED : form_compare(one, text, one->literals.at[i]);
        if (order == 0 || order == UNORDERED)
            return false;
    }
    return true;
}

static bool share_values(const form *a, const form *b)
{
    if (a->item || b->item)
        return a->item == b->item;
    return strcmp(a->type, b->type) == 0 || (form_is_text(a) && form_is_text(b)) ||
           (form_is_decimal(a) && form_is_decimal(b));
}

/* In a union, a text has the value that the first member to accept it gives it. */
static bool can_be_value_of(xsd_reader *self, const value_class *value, size_t index,
                            const char *text)
{
    const form *one = &value->forms.at[index];
    if (value->forms.count == 1)
        return true;
    for (size_t i = 0; i < index; i++)
        if (!share_values(&value->forms.at[i], one) && surely_has(self, &value->forms.at[i], text))
            return false;
    return form_type_reads(one, text);
}

/* The earlier members that could take another spelling of one of the form's values from it. */
static value_class *rivals_of(xsd_reader *self, const value_class *value, size_t index)
{
    const form *one = &value->forms.at[index];
    value_class *rivals = NEW(self->memory, value_class);
    for (size_t i = 0; i < index && !form_is_text(one); i++)
        if (!value->forms.at[i].literals.count && !share_values(&value->forms.at[i], one))
            APPEND(self->memory, &rivals->forms, value->forms.at[i]);
    return rivals->forms.count ? rivals : one->excluded;
}

static bool has_text_items(const form *list)
{
    for (size_t i = 0; i < list->item->forms.count; i++)
        if (!form_is_text(&list->item->forms.at[i]))
            return false;
    return true;
}

bool xsd_lists_typed_items(const value_class *value)
{
    for (size_t i = 0; i < value->forms.count; i++)
        if (value->forms.at[i].item && !has_text_items(&value->forms.at[i]))
            return true;
    return false;
}

static value_class *enumerate(xsd_reader *self, const value_class *value,
                              const literal_list *literals);

/* The ways to write a decimal number, or NULL if the word is none. */
static const char *spellings_of(arena *memory, const char *word)
{
    form decimal = form_of("decimal");
    if (!form_type_reads(&decimal, word))
        return NULL;
    const char *whole = word + strspn(word, "+-0"), *point = whole + strcspn(whole, ".");
    const char *fraction = point + (*point == '.');
    size_t places = strlen(fraction);
    while (places && fraction[places - 1] == '0')
        places--;
    const char *sign = point == whole && !places ? "[+\\-]?" : *word == '-' ? "-" : "\\+?";
    return arena_format(memory, "%s0*%.*s(\\.%.*s0*)%s", sign, (int)(point - whole), whole,
                        (int)places, fraction, places ? "" : "?");
}

/* A model compares a list with a literal as text, which is too strict for other items than words.
 * So the items are enumerated, and a pattern says which stands where. */
static void enumerate_items(xsd_reader *self, value_class *into, form list,
                            const literal_list *literals)
{
    arena *memory = self->memory;
    const form *item = list.item->forms.count == 1 ? list.item->forms.at : NULL;
    bool decimals = item && form_is_decimal(item), exact = true;
    literal_list items = {0};
    buffer order = {.memory = memory};
    for (size_t i = 0; i < literals->count; i++) {
        string_list words = markup_words(memory, literals->at[i].text);
        buffer_add(&order, i ? "|" : "");
        for (size_t k = 0; k < words.count; k++) {
            const char *spellings = spellings_of(memory, words.at[k]);
            APPEND(memory, &items, (literal){words.at[k], literals->at[i].node});
            buffer_add(&order, k ? " " : "");
            buffer_add(&order, spellings ? spellings : pattern_of_literal(memory, words.at[k]));
        }
        exact &= decimals || !words.count;
    }
    list.item = items.count ? enumerate(self, list.item, &items) : list.item;
    form_restrict(memory, &list, "pattern", buffer_text(&order));
    APPEND(memory, &into->forms, list);
    if (!exact)
        xsd_approximate(self, &into->head, literals->at[0].node,
                        "the items of an enumerated list must be spelled as they are here");
}

static value_class *enumerate(xsd_reader *self, const value_class *value,
                              const literal_list *literals)
{
    arena *memory = self->memory;
    value_class *made = NEW(memory, value_class);
    heading_inherit(memory, &made->head, &value->head);
    for (size_t i = 0; i < value->forms.count; i++) {
        form one = value->forms.at[i];
        literal_list own = {0};
        for (size_t k = 0; k < literals->count; k++)
            if (can_be_value_of(self, value, i, literals->at[k].text) &&
                (value->forms.count == 1 || !is_unlisted(self, &one, literals->at[k].text)))
                APPEND(memory, &own, literals->at[k]);
        if (own.count && one.item && !has_text_items(&one)) {
            enumerate_items(self, made, one, &own);
        } else if (own.count) {
            one.literals = (string_list){0};
            for (size_t k = 0; k < own.count; k++)
                APPEND(memory, &one.literals, as_value_of(self, &one, own.at[k]));
            one.excluded = rivals_of(self, value, i);
            APPEND(memory, &made->forms, one);
        }
    }
    return made;
}

static void add_keywords(xsd_reader *self, value_class *value, const literal_list *literals)
{
    for (size_t i = 0; i < literals->count; i++) {
        literal one = literals->at[i];
        const char *text = xsd_documentation(self, one.node);
        if (text)
            APPEND(self->memory, &value->keywords,
                   (hr_setting){xsd_literal(self, value, one.node, one.text), text});
    }
}

static bool restrict_forms(xsd_reader *self, value_class *value, const char *facet,
                           const char *text)
{
    bool known = true;
    for (size_t i = 0; i < value->forms.count; i++)
        known &= form_restrict(self->memory, &value->forms.at[i], facet, text);
    return known;
}

static void restrict_zone(xsd_reader *self, value_class *value, const char *demand)
{
    form zoned = form_of("token");
    form_restrict(self->memory, &zoned, "pattern", ZONED);
    if (strstr(demand, "required"))
        restrict_forms(self, value, "pattern", ZONED);
    for (size_t i = 0; strstr(demand, "prohibited") && i < value->forms.count; i++)
        value->forms.at[i].excluded = value_of(self->memory, zoned);
}

value_class *xsd_restrict(xsd_reader *self, const value_class *base, xmlNode *restriction)
{
    arena *memory = self->memory;
    value_class *value = value_copy(memory, base);
    literal_list literals = {0};
    buffer patterns = {.memory = memory}; /* those of one step are alternatives */
    for (xmlNode *facet = markup_first(restriction); facet; facet = markup_next(facet)) {
        const char *text = markup_value(memory, facet, "value");
        if (markup_is(facet, "assertion")) {
            xsd_note_assertion(self, &value->head, facet);
        } else if (!text) {
            continue;
        } else if (markup_is(facet, "explicitTimezone")) {
            restrict_zone(self, value, text);
        } else if (markup_is(facet, "enumeration")) {
            APPEND(memory, &literals, (literal){text, facet});
        } else if (markup_is(facet, "pattern")) {
            buffer_add(&patterns, patterns.bytes ? "|" : "");
            buffer_add(&patterns, text);
        } else if (!restrict_forms(self, value, (const char *)facet->name, text)) {
            xsd_pass_over(self, &value->head, facet);
        }
    }
    if (literals.count) {
        value = enumerate(self, value, &literals);
        add_keywords(self, value, &literals);
    }
    if (patterns.bytes)
        restrict_forms(self, value, "pattern", patterns.bytes);
    return value;
}

static value_class *value_of_type(xsd_reader *self, definition *type)
{
    value_class *value = xsd_read_type(self, type)->value;
    return value ? value : self->out->any_string;
}

value_class *xsd_simple_value(xsd_reader *self, definition *type)
{
    arena *memory = self->memory;
    xmlNode *node = type->derivation;
    value_class *value;
    if (markup_is(node, "list")) {
        form list = form_of("token");
        list.item = value_of_type(self, xsd_type_of(self, node, "itemType", self->any_simple_type));
        value = value_of(memory, list);
        heading_inherit(memory, &value->head, &list.item->head);
    } else if (markup_is(node, "union")) {
        value = NEW(memory, value_class);
        for (size_t i = 0; i < type->members.count; i++)
            value_add(memory, value, value_of_type(self, type->members.at[i]));
    } else {
        value = xsd_restrict(self, value_of_type(self, type->base), node);
    }
    value->head.about = type->out.head.about;
    return value;
}

value_class *xsd_fix(xsd_reader *self, const value_class *value, xmlNode *node)
{
    literal only = {markup_value(self->memory, node, "fixed"), node};
    return enumerate(self, value, &(literal_list){&only, 1});
}

const char *xsd_literal(xsd_reader *self, const value_class *value, xmlNode *node, const char *text)
{
    for (size_t i = 0; text && value && i < value->forms.count; i++) {
        const form *one = &value->forms.at[i];
        if (one->item && value->forms.count == 1) {
            string_list words = markup_words(self->memory, text);
            buffer out = {.memory = self->memory};
            for (size_t k = 0; k < words.count; k++) {
                buffer_add(&out, k ? " " : "");
                buffer_add(&out, xsd_literal(self, one->item, node, words.at[k]));
            }
            return buffer_text(&out);
        }
        if (is_qualified(one) && can_be_value_of(self, value, i, text))
            return as_value_of(self, one, (literal){text, node});
    }
    return text;
}
