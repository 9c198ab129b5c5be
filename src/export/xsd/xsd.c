/* SPDX-License-Identifier: MIT */
/* Elements and their types. Definitions are written as they are first needed, so a schema holds
 * only what its global elements use. */
#include "export/xsd/xsd.h"

#include "base/hash.h"

#include <inttypes.h>
#include <string.h>

enum {
    MOST_NESTING = 40 /* of tags; past it, a type gets a name rather than being written in place */
};

/* The index of the value class if the body is a simple type that has no name, or else SIZE_MAX. */
static size_t anonymous_value(const hr_xsd *xsd, size_t body)
{
    const hr_type *type = xsd->tree->rules.at[body].carries;
    const hr_pattern *content = xsd->rules.at[body].content;
    bool simple = type ? !type->name && hr_xsd_is_simple(xsd, type) : content->kind == HR_VALUE;
    return simple && !xsd->rules.at[body].base ? content->index : SIZE_MAX;
}

const char *hr_xsd_type_name(hr_xsd *xsd, hr_xsd_file *file, size_t body)
{
    const hr_export_rule *own = &xsd->tree->rules.at[body];
    const hr_xsd_rule *rule = &xsd->rules.at[body];
    if (own->carries && hr_type_is_builtin(own->carries))
        return hr_xsd_refer(xsd, file, HR_XSD_URI, own->carries->name->local);
    if (anonymous_value(xsd, body) != SIZE_MAX)
        return hr_xsd_value_type(xsd, file, anonymous_value(xsd, body), false);
    /* Rules that share a value of xsi:type have one content, and need one type. */
    uint64_t key = rule->aliases.count ? hr_hash_mix(rule->content->id, rule->mixed) : body;
    return hr_xsd_define(
        xsd, file, key,
        (hr_xsd_task){HR_XSD_TYPE, hr_xsd_file_for(xsd, rule->uri), own->label, .index = body});
}

static void write_occurs(hr_printer *xml, const hr_pattern *repeat)
{
    hr_pool *pool = xml->out->pool;
    if (repeat && repeat->min != 1)
        hr_print_attribute(xml, "minOccurs", hr_format(pool, "%" PRIu32, repeat->min));
    if (repeat && repeat->max != 1)
        hr_print_attribute(xml, "maxOccurs",
                           repeat->max == HR_UNBOUNDED ? "unbounded"
                                                       : hr_format(pool, "%" PRIu32, repeat->max));
}

static void write_notes(hr_xsd *xsd, hr_printer *xml, size_t rule)
{
    hr_strings notes = hr_export_tree_report(xsd->tree, rule, xsd->tree->rules.at[rule].label);
    hr_write_xml_comments(xml, &notes);
}

/* Sees to it that the schema has the types that xsi:type may name on the element. */
static void define_cases(hr_xsd *xsd, size_t rule)
{
    const hr_dispatch *dispatch = xsd->tree->model->rules.at[rule].typing.dispatch;
    if (xsd->rules.at[rule].aliases.count && !xsd->rules.at[rule].untyped &&
        hr_map_add(xsd->pool, &xsd->named, hr_hash_mix(HR_XSD_ALIASES, rule)))
        HR_PUSH(xsd->pool, &xsd->tasks, (hr_xsd_task){HR_XSD_ALIASES, .index = rule});
    for (size_t i = 0; i < xsd->tree->model->types.count && xsd->rules.at[rule].untyped; i++)
        if (xsd->tree->model->types.at[i]->name)
            hr_xsd_type_name(xsd, xsd->files.at[0], xsd->tree->first_carrier + i);
    if (dispatch &&
        hr_map_add(xsd->pool, &xsd->named, hr_hash_mix(HR_XSD_ALIASES, ~dispatch->index)))
        HR_EACH (i, &dispatch->cases)
            hr_xsd_type_name(xsd, xsd->files.at[0],
                             hr_export_tree_carrier(xsd->tree, dispatch->cases.at[i]));
}

static void write_type(hr_xsd *xsd, hr_xsd_file *file, const char *name, size_t body);

/* Declarations of one name in a content model must share their type, so only a declaration that is
 * written once can hold it. */
static const char *element_type(hr_xsd *xsd, hr_xsd_file *file, size_t rule)
{
    const hr_export_tree *tree = xsd->tree;
    size_t body = hr_export_tree_body(tree, rule);
    const hr_type *type = tree->rules.at[body].carries;
    bool once = (tree->rules.at[rule].global || tree->rules.at[rule].uses == 1) &&
                !xsd->rules.at[rule].aliases.count &&
                (!type || (!type->name && tree->rules.at[body].uses == 1));
    if (once && anonymous_value(xsd, body) != SIZE_MAX)
        return hr_xsd_value_type(xsd, file, anonymous_value(xsd, body), true);
    if (once && type && file->xml.open.count < MOST_NESTING &&
        strcmp(xsd->rules.at[body].uri, file->uri) == 0 &&
        hr_map_add(xsd->pool, &xsd->named, hr_hash_mix(HR_XSD_TYPE, ~body)))
        return NULL;
    return hr_xsd_type_name(xsd, file, body);
}

/* A default that the type does not allow would make the schema invalid. */
static const char *element_default(hr_xsd *xsd, hr_xsd_file *file, size_t rule)
{
    const char *text = xsd->tree->model->rules.at[rule].typing.default_value;
    const hr_xsd_rule *body = &xsd->rules.at[hr_export_tree_body(xsd->tree, rule)];
    const hr_pattern *children = text ? hr_xsd_halves(xsd, body->content, NULL) : NULL;
    if (children && children->kind == HR_VALUE)
        return hr_xsd_literal(xsd, file, xsd->tree->model->values.at[children->index], text);
    return children && children->nullable && body->mixed ? text : NULL;
}

static void write_element(hr_xsd *xsd, hr_xsd_file *file, size_t index, const hr_pattern *repeat)
{
    hr_printer *xml = &file->xml;
    const hr_model *model = xsd->tree->model;
    const hr_rule *rule = &model->rules.at[index];
    const hr_xsd_rule *own = &xsd->rules.at[index];
    const char *type = own->untyped ? NULL : element_type(xsd, file, index);
    write_notes(xsd, xml, index);
    hr_print_open(xml, "xs:element");
    hr_print_attribute(xml, "name", rule->names.name->local);
    hr_print_attribute(xml, "type", type);
    hr_print_attribute(xml, "form",
                       strcmp(rule->names.name->uri, file->uri) != 0 ? "unqualified" : NULL);
    hr_print_attribute(xml, "nillable", own->nillable || rule->typing.nillable ? "true" : NULL);
    hr_print_attribute(xml, rule->typing.fixed ? "fixed" : "default",
                       element_default(xsd, file, index));
    hr_print_attribute(xml, "block", own->block);
    write_occurs(xml, repeat);
    hr_xsd_document(xml, rule->about.documentation);
    if (!type && !own->untyped)
        write_type(xsd, file, NULL, hr_export_tree_body(xsd->tree, index));
    bool root = model->start->kind == HR_SYMBOL && model->start->index == index;
    for (size_t i = 0; i < model->start->count && xsd->constraints.count; i++)
        root |= model->start->parts[i]->index == index;
    hr_xsd_write_keys(xsd, file, index, root);
    hr_print_close(xml);
    define_cases(xsd, index);
}

/* The file that must declare a local element apart from its uses, or NULL. A key has a name, so its
 * element is best declared once, where keyrefs can find it. */
static hr_xsd_file *lone_file(hr_xsd *xsd, const hr_xsd_file *file, size_t rule, bool in_all)
{
    const char *uri = xsd->tree->model->rules.at[rule].names.name->uri;
    bool keyed = xsd->tree->model->rules.at[rule].path_keys.count && !in_all;
    uri = *uri ? uri : keyed ? xsd->uri : file->uri;
    return strcmp(uri, file->uri) != 0 || (keyed && xsd->tree->rules.at[rule].uses > 1)
               ? hr_xsd_file_for(xsd, uri)
               : NULL;
}

static void write_child(hr_xsd *xsd, hr_xsd_file *file, size_t index, const hr_pattern *repeat,
                        bool in_all)
{
    hr_printer *xml = &file->xml;
    const hr_rule *rule = &xsd->tree->model->rules.at[index];
    const hr_name *name = rule->names.name;
    hr_xsd_file *lone = name ? lone_file(xsd, file, index, in_all) : NULL;
    if (!name && !in_all && repeat && repeat->min == 1 && repeat->max == HR_UNBOUNDED) {
        /* libxml2 2.15 can take a wildcard that repeats by itself for non-deterministic. */
        hr_print_open(xml, "xs:sequence");
        write_occurs(xml, repeat);
        write_child(xsd, file, index, NULL, false);
        hr_print_close(xml);
        return;
    }
    if (!name) {
        bool lax = rule->typing.type ? !rule->typing.type->abstract : xsd->rules.at[index].lax;
        hr_print_open(xml, "xs:any");
        hr_print_attribute(xml, "namespace", hr_xsd_namespaces(xsd, &rule->names, file->uri));
        hr_print_attribute(xml, "processContents", lax ? "lax" : rule->typing.type ? NULL : "skip");
        define_cases(xsd, index);
    } else if (xsd->tree->rules.at[index].global) {
        hr_print_open(xml, "xs:element");
        hr_print_attribute(xml, "ref", hr_xsd_refer(xsd, file, name->uri, name->local));
    } else if (lone) {
        hr_print_open(xml, "xs:group");
        hr_print_attribute(
            xml, "ref",
            hr_xsd_define(xsd, file, index,
                          (hr_xsd_task){HR_XSD_LONE_ELEMENT, lone, xsd->tree->rules.at[index].label,
                                        .index = index}));
    } else {
        write_element(xsd, file, index, repeat);
        return;
    }
    write_occurs(xml, repeat);
    hr_print_close(xml);
}

static void write_particle(hr_xsd *xsd, hr_xsd_file *file, const hr_piece *piece,
                           const hr_pattern *repeat);

/* As a model group, whatever the piece is. */
static void write_compositor(hr_xsd *xsd, hr_xsd_file *file, const hr_piece *piece,
                             const hr_pattern *repeat)
{
    const hr_pattern *pattern = piece->pattern;
    hr_print_open(&file->xml, pattern->kind == HR_CHOICE || pattern->kind == HR_NOTHING
                                  ? "xs:choice"
                                  : "xs:sequence");
    write_occurs(&file->xml, repeat);
    if (pattern->kind == HR_SYMBOL)
        write_child(xsd, file, pattern->index, NULL, false);
    HR_EACH (i, &piece->parts)
        write_particle(xsd, file, piece->parts.at[i], pattern->kind == HR_REPEAT ? pattern : NULL);
    hr_print_close(&file->xml);
}

static void write_particle(hr_xsd *xsd, hr_xsd_file *file, const hr_piece *piece,
                           const hr_pattern *repeat)
{
    if (piece->label) {
        hr_print_open(&file->xml, "xs:group");
        hr_print_attribute(
            &file->xml, "ref",
            hr_xsd_define(xsd, file, piece->id,
                          (hr_xsd_task){HR_XSD_GROUP, file, piece->label, .piece = piece}));
        write_occurs(&file->xml, repeat);
        hr_print_close(&file->xml);
    } else if (piece->pattern->kind == HR_SYMBOL) {
        write_child(xsd, file, piece->pattern->index, repeat, false);
    } else if (piece->pattern->kind == HR_REPEAT && !repeat) {
        write_particle(xsd, file, piece->parts.at[0], piece->pattern);
    } else {
        write_compositor(xsd, file, piece, repeat);
    }
}

static void write_all(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *children)
{
    const hr_pattern *set = children->kind == HR_REPEAT ? children->parts[0] : children;
    hr_print_open(&file->xml, "xs:all");
    write_occurs(&file->xml, set != children ? children : NULL);
    HR_EACH (i, set) {
        const hr_pattern *part = set->parts[i];
        write_child(xsd, file, (part->count ? part->parts[0] : part)->index,
                    part->count ? part : NULL, true);
    }
    hr_print_close(&file->xml);
}

static void write_children(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *children,
                           const hr_pieces *pieces)
{
    const hr_piece *only = pieces->count == 1 ? pieces->at[0] : NULL;
    const hr_piece *inner =
        only && !only->label && children->kind == HR_REPEAT ? only->parts.at[0] : only;
    if (hr_xsd_is_all(xsd, children, file->uri))
        write_all(xsd, file, children);
    else if (inner && (inner->label || inner->parts.count))
        write_particle(xsd, file, only, NULL);
    else if (pieces->count)
        write_compositor(xsd, file, only ? only : &(hr_piece){children, *pieces, .label = NULL},
                         NULL);
}

static void write_attribute_wildcard(hr_xsd *xsd, hr_xsd_file *file, const hr_pattern *content,
                                     const char *checks)
{
    hr_pattern_list leaves = hr_pattern_distinct(xsd->pool, content, HR_ATTRIBUTE);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = &hr_attribute_in(xsd->tree->model, leaves.at[i])->names;
        if (names->name)
            continue;
        hr_print_open(&file->xml, "xs:anyAttribute");
        hr_print_attribute(&file->xml, "namespace", hr_xsd_namespaces(xsd, names, file->uri));
        hr_print_attribute(&file->xml, "processContents", checks ? checks : "skip");
        hr_print_close(&file->xml);
    }
}

static const hr_value *value_in(const hr_xsd *xsd, const hr_pattern *content)
{
    return xsd->tree->model->values.at[hr_xsd_halves(xsd, content, NULL)->index];
}

static void write_complex_content(hr_xsd *xsd, hr_xsd_file *file, size_t body)
{
    hr_printer *xml = &file->xml;
    const hr_export_rule *own = &xsd->tree->rules.at[body];
    const hr_xsd_rule *rule = &xsd->rules.at[body];
    size_t carrier = rule->base ? hr_export_tree_carrier(xsd->tree, rule->base) : 0;
    const hr_pattern *whole = hr_xsd_halves(xsd, rule->content, NULL);
    bool simple = whole->kind == HR_VALUE, restricts = rule->base && !own->adds;
    if (simple || rule->base) {
        hr_print_open(xml, simple ? "xs:simpleContent" : "xs:complexContent");
        hr_print_open(xml, restricts ? "xs:restriction" : "xs:extension");
        hr_print_attribute(xml, "base",
                           rule->base ? hr_xsd_type_name(xsd, file, carrier)
                                      : hr_xsd_value_type(xsd, file, whole->index, false));
    }
    hr_pieces attributes = {0}, pieces = {0};
    hr_outline_halves(xsd->pool, own->content, &attributes, &pieces);
    if (!simple)
        write_children(xsd, file,
                       hr_pattern_split(xsd->pool, xsd->tree->outline->store, own->content->pattern,
                                        &(hr_pattern_list){0}),
                       &pieces);
    else if (restricts)
        hr_xsd_write_facets(xsd, file, value_in(xsd, rule->content),
                            value_in(xsd, xsd->rules.at[carrier].content));
    if (restricts)
        hr_xsd_restrict_attributes(xsd, file, rule->content, xsd->rules.at[carrier].content);
    HR_EACH (i, &attributes)
        hr_xsd_write_attributes(xsd, file, attributes.at[i], false);
    write_attribute_wildcard(xsd, file, restricts ? rule->content : own->content->pattern,
                             rule->attribute_checks);
}

/* `name` is NULL for a type that is written in place. */
static void write_type(hr_xsd *xsd, hr_xsd_file *file, const char *name, size_t body)
{
    hr_printer *xml = &file->xml;
    const hr_export_rule *own = &xsd->tree->rules.at[body];
    const hr_xsd_rule *rule = &xsd->rules.at[body];
    const hr_type *type = own->carries;
    size_t depth = xml->open.count,
           base = rule->base ? hr_export_tree_carrier(xsd->tree, rule->base) : 0;
    bool simple = type ? hr_xsd_is_simple(xsd, type) : rule->content->kind == HR_VALUE;
    /* An extension that adds no children has the content of its base, and must not say more. */
    bool inherits =
        own->adds && xsd->rules.at[base].mixed && !hr_pattern_has(own->content->pattern, HR_SYMBOL);
    if (type)
        write_notes(xsd, xml, body);
    hr_print_open(xml, simple ? "xs:simpleType" : "xs:complexType");
    hr_print_attribute(xml, "name", name);
    hr_print_attribute(xml, "abstract", type && type->abstract && !simple ? "true" : NULL);
    hr_print_attribute(xml, "mixed", rule->mixed && !inherits ? "true" : NULL);
    hr_xsd_document(xml, type ? type->about.documentation : NULL);
    if (!simple) {
        write_complex_content(xsd, file, body);
    } else if (rule->base) {
        hr_print_open(xml, "xs:restriction");
        hr_print_attribute(xml, "base", hr_xsd_type_name(xsd, file, base));
        hr_xsd_write_facets(xsd, file, value_in(xsd, rule->content),
                            value_in(xsd, xsd->rules.at[base].content));
    } else {
        hr_xsd_write_value(xsd, file, value_in(xsd, rule->content));
    }
    while (xml->open.count > depth)
        hr_print_close(xml);
}

static void write_definition(hr_xsd *xsd, const hr_xsd_task *task)
{
    hr_printer *xml = &task->file->xml;
    const hr_piece *piece = task->piece;
    bool attributes = task->attribute || (piece && piece->pattern->has_attributes);
    hr_print_open(xml, task->kind == HR_XSD_VALUE ? "xs:simpleType"
                       : attributes               ? "xs:attributeGroup"
                                                  : "xs:group");
    hr_print_attribute(xml, "name", task->name);
    hr_xsd_document(xml, piece && piece->named ? piece->named->about.documentation : NULL);
    if (task->kind == HR_XSD_VALUE) {
        const hr_value *value = xsd->tree->model->values.at[task->index];
        hr_xsd_document(xml, value->notes.about.documentation);
        hr_xsd_write_value(xsd, task->file, value);
    } else if (task->kind == HR_XSD_LONE_ELEMENT) {
        hr_print_open(xml, "xs:sequence");
        write_element(xsd, task->file, task->index, NULL);
        hr_print_close(xml);
    } else if (!piece) {
        hr_xsd_write_attribute(xsd, task->file, task->attribute, NULL);
    } else if (attributes) {
        hr_xsd_write_attributes(xsd, task->file, piece, true);
    } else {
        write_compositor(xsd, task->file, piece, NULL);
    }
    hr_print_close(xml);
}

static void write_global_elements(hr_xsd *xsd)
{
    hr_export_tree *tree = xsd->tree;
    hr_pattern_list roots = hr_pattern_distinct(xsd->pool, tree->model->start, HR_SYMBOL);
    size_t globals = 0;
    HR_EACH (i, &roots)
        if (!tree->model->rules.at[roots.at[i]->index].names.name)
            hr_export_tree_note_at(tree, "start",
                                   "narrower than the model: a schema's root cannot be a wildcard");
    HR_EACH (i, &tree->rules) {
        if (!tree->rules.at[i].global)
            continue;
        write_element(xsd, hr_xsd_file_for(xsd, tree->model->rules.at[i].names.name->uri), i, NULL);
        globals++;
    }
    if (globals > roots.count)
        hr_export_tree_note_at(
            tree, "start", "each element that a wildcard checks is global, and so may be the root");
}

void hr_export_xsd(hr_export *job)
{
    hr_xsd xsd = {.pool = job->pool};
    hr_xsd_fit(&xsd, job);
    write_global_elements(&xsd);
    hr_xsd_write_global_attributes(&xsd);
    HR_EACH (i, &xsd.tasks) {
        hr_xsd_task task = xsd.tasks.at[i];
        if (task.kind == HR_XSD_TYPE)
            write_type(&xsd, task.file, task.name, task.index);
        else if (task.kind == HR_XSD_ALIASES)
            hr_xsd_write_aliases(&xsd, &task);
        else
            write_definition(&xsd, &task);
    }
    hr_xsd_write_files(&xsd);
}
