/* SPDX-License-Identifier: MIT */
#include "model/file/file.h"
#include "model/file/file_words.h"
#include "model/outline/outline.h"
#include "xml/print.h"

#include <inttypes.h>
#include <string.h>

struct writer {
    hr_pool *pool;
    const hr_model *model;
    const hr_outline *outline;
    const char *uri; /* of the elements whose names are written without one */
    hr_printer xml;
};

static void write_name(struct writer *writer, const char *attribute, const hr_name *name,
                       const char *usual_uri)
{
    if (name)
        hr_print_attribute(&writer->xml, attribute,
                           strcmp(name->uri, usual_uri) == 0
                               ? name->local
                               : hr_format(writer->pool, "{%s}%s", name->uri, name->local));
}

static void write_flag(struct writer *writer, const char *attribute, bool set)
{
    hr_print_attribute(&writer->xml, attribute, set ? "true" : NULL);
}

static void write_number(struct writer *writer, const char *attribute, uint64_t number)
{
    hr_print_attribute(&writer->xml, attribute, hr_format(writer->pool, "%" PRIu64, number));
}

static void write_wildcard(struct writer *writer, const hr_name_class *names, const char *usual_uri)
{
    if (names->name)
        return;
    hr_print_open(&writer->xml, "wildcard");
    write_flag(writer, "others", names->others);
    HR_EACH (i, &names->uris)
        hr_print_empty(&writer->xml, "namespace", "uri", names->uris.at[i]);
    HR_EACH (i, &names->except) {
        hr_print_open(&writer->xml, "except");
        write_name(writer, "name", names->except.at[i], usual_uri);
        hr_print_close(&writer->xml);
    }
    hr_print_close(&writer->xml);
}

static void write_forms(struct writer *writer, const hr_value *value)
{
    hr_printer *xml = &writer->xml;
    HR_EACH (i, value) {
        const hr_form *form = &value->forms[i];
        hr_print_open(xml, "form");
        hr_print_attribute(xml, "type", form->type);
        hr_print_attribute(xml, "space", hr_space_words[form->space]);
        for (const hr_facet_word *facet = hr_facet_words; facet->word; facet++)
            hr_print_attribute(xml, facet->word,
                               *(const char *const *)((const char *)form + facet->offset));
        write_flag(writer, "min-open", form->min_open);
        write_flag(writer, "max-open", form->max_open);
        HR_EACH (j, &form->literals)
            hr_print_empty(xml, "literal", "is", form->literals.at[j]);
        HR_EACH (j, &form->except)
            hr_print_empty(xml, "literal", "not", form->except.at[j]);
        if (form->item) {
            hr_print_open(xml, "item");
            write_forms(writer, form->item);
            hr_print_close(xml);
        }
        hr_print_close(xml);
    }
}

const char *hr_repeat_word(hr_pool *pool, const hr_pattern *repeat)
{
    if (repeat->max == HR_UNBOUNDED && repeat->min <= 1)
        return repeat->min ? "+" : "*";
    if (repeat->max == HR_UNBOUNDED)
        return hr_format(pool, "%" PRIu32 "..", repeat->min);
    return repeat->max == 1 ? "?"
                            : hr_format(pool, "%" PRIu32 "..%" PRIu32, repeat->min, repeat->max);
}

static void write_use(struct writer *writer, const hr_piece *piece, const char *occurs);

static void write_piece(struct writer *writer, const hr_piece *piece, const char *occurs)
{
    const hr_pattern *pattern = piece->pattern;
    hr_printer *xml = &writer->xml;
    if (pattern->kind == HR_REPEAT) {
        if (occurs) {
            hr_print_open(xml, "sequence");
            hr_print_attribute(xml, "occurs", occurs);
        }
        write_use(writer, piece->parts.at[0], hr_repeat_word(writer->pool, pattern));
        if (occurs)
            hr_print_close(xml);
        return;
    }
    const hr_attribute *attribute = NULL;
    hr_print_open(xml, hr_pattern_words[pattern->kind]);
    if (pattern->kind == HR_SYMBOL) {
        hr_print_attribute(xml, "rule", writer->outline->rule_labels[pattern->index]);
    } else if (pattern->kind == HR_VALUE) {
        hr_print_attribute(xml, "value", writer->outline->value_labels[pattern->index]);
    } else if (pattern->kind == HR_ATTRIBUTE) {
        attribute = &writer->model->attributes.at[pattern->index];
        write_name(writer, "name", attribute->names.name, "");
        hr_print_attribute(xml, "value", writer->outline->value_labels[attribute->value]);
    }
    hr_print_attribute(xml, "occurs", occurs);
    if (attribute)
        write_wildcard(writer, &attribute->names, "");
    HR_EACH (i, &piece->parts)
        write_use(writer, piece->parts.at[i], NULL);
    hr_print_close(xml);
}

static void write_use(struct writer *writer, const hr_piece *piece, const char *occurs)
{
    if (!piece->label) {
        write_piece(writer, piece, occurs);
        return;
    }
    hr_print_open(&writer->xml, "use");
    hr_print_attribute(&writer->xml, "group", piece->label);
    hr_print_attribute(&writer->xml, "occurs", occurs);
    hr_print_close(&writer->xml);
}

/* The content of a definition, which stands for a sequence. */
static void write_body(struct writer *writer, const hr_piece *piece)
{
    if (piece->pattern->kind == HR_SEQUENCE) {
        HR_EACH (i, &piece->parts)
            write_use(writer, piece->parts.at[i], NULL);
    } else if (piece->pattern->kind != HR_EMPTY) {
        write_piece(writer, piece, NULL);
    }
}

static void write_content(struct writer *writer, const hr_piece *piece)
{
    if (piece->label)
        write_use(writer, piece, NULL);
    else
        write_body(writer, piece);
    hr_print_close(&writer->xml);
}

static void write_rule(struct writer *writer, size_t index)
{
    const hr_rule *rule = &writer->model->rules.at[index];
    hr_text refuses = {.pool = writer->pool};
    for (unsigned bit = 0; hr_refusal_words[bit]; bit++)
        if (rule->refuses >> bit & 1)
            hr_text_printf(&refuses, "%s%s", refuses.length ? " " : "", hr_refusal_words[bit]);
    hr_print_open(&writer->xml, "rule");
    hr_print_attribute(&writer->xml, "id", writer->outline->rule_labels[index]);
    write_name(writer, "name", rule->names.name, writer->uri);
    hr_print_attribute(&writer->xml, "refuses", refuses.bytes);
    write_wildcard(writer, &rule->names, writer->uri);
    write_content(writer, writer->outline->contents[index]);
}

static void write_fields(struct writer *writer, const char *element, const hr_fields *fields)
{
    HR_EACH (i, fields) {
        hr_print_open(&writer->xml, element);
        write_name(writer, "parent", fields->at[i].parent, writer->uri);
        write_name(writer, "element", fields->at[i].element, writer->uri);
        write_name(writer, "attribute", fields->at[i].attribute, "");
        write_flag(writer, "list", fields->at[i].list);
        hr_print_close(&writer->xml);
    }
}

static void write_key(struct writer *writer, const hr_key *key)
{
    hr_print_open(&writer->xml, "key");
    hr_print_attribute(&writer->xml, "scope", hr_scope_words[key->scope]);
    write_name(writer, "within", key->within, writer->uri);
    write_flag(writer, "unique", key->unique);
    write_flag(writer, "collapse", key->collapse);
    write_flag(writer, "declared-first", key->declared_first);
    write_fields(writer, "field", &key->fields);
    write_fields(writer, "reference", &key->references);
    hr_print_close(&writer->xml);
}

static void write_origin(struct writer *writer, const hr_origin *origin)
{
    hr_print_open(&writer->xml, "origin");
    hr_print_attribute(&writer->xml, "algorithm", origin->algorithm);
    hr_print_attribute(&writer->xml, "claim", hr_claim_words[origin->claim]);
    write_number(writer, "seed", origin->seed);
    write_number(writer, "queries", origin->queries);
    write_number(writer, "tests", origin->tests);
    HR_EACH (i, &origin->teachers)
        hr_print_leaf(&writer->xml, "teacher", origin->teachers.at[i]);
    hr_print_close(&writer->xml);
}

static void write_definitions(struct writer *writer)
{
    const hr_outline *outline = writer->outline;
    hr_print_open(&writer->xml, "start");
    write_content(writer, outline->start);
    HR_EACH (i, &writer->model->rules)
        write_rule(writer, i);
    HR_EACH (i, &outline->groups) {
        hr_print_open(&writer->xml, "group");
        hr_print_attribute(&writer->xml, "id", outline->groups.at[i]->label);
        write_body(writer, outline->groups.at[i]);
        hr_print_close(&writer->xml);
    }
    HR_EACH (i, &outline->values) {
        hr_print_open(&writer->xml, "value");
        hr_print_attribute(&writer->xml, "id", outline->value_labels[outline->values.at[i]]);
        write_forms(writer, writer->model->values.at[outline->values.at[i]]);
        hr_print_close(&writer->xml);
    }
}

void hr_model_write(hr_text *out, const hr_model *model)
{
    hr_pool *pool = hr_pool_new(out->pool);
    const hr_name *first = model->rules.count ? model->rules.at[0].names.name : NULL;
    struct writer writer = {
        pool, model, hr_outline_new(pool, model), first ? first->uri : "", {.out = out}};
    hr_printer *xml = &writer.xml;
    hr_print_declaration(xml);
    hr_print_open(xml, HR_FILE_ROOT);
    write_number(&writer, "version", HR_MODEL_VERSION);
    hr_print_attribute(xml, "namespace", *writer.uri ? writer.uri : NULL);
    write_flag(&writer, "literal-names", model->literal_names);
    write_origin(&writer, &model->origin);
    HR_EACH (i, &model->ignored) {
        hr_print_open(xml, "ignored");
        write_name(&writer, "attribute", model->ignored.at[i], "");
        hr_print_close(xml);
    }
    write_definitions(&writer);
    HR_EACH (i, &model->keys)
        write_key(&writer, &model->keys.at[i]);
    HR_EACH (i, &model->caveats) {
        hr_print_open(xml, "caveat");
        hr_print_attribute(xml, "place", model->caveats.at[i].place);
        hr_print_leaf(xml, "accepted", model->caveats.at[i].accepted);
        hr_print_leaf(xml, "rejected", model->caveats.at[i].rejected);
        hr_print_close(xml);
    }
    hr_print_close(xml);
    hr_pool_free(pool);
}
