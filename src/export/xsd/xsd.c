/* SPDX-License-Identifier: MIT */
/* Definitions are written as they are first needed, so a schema holds only what its roots use. */
#include "export/xsd/xsd.h"

#include "base/hash.h"

#include <inttypes.h>
#include <string.h>

enum task_kind {
    RULE_TYPE,
    VALUE_TYPE,
    GROUP,
    FOREIGN_ELEMENT,
    FOREIGN_ATTRIBUTE,
    ALIAS
};

/* A definition that has a name and is yet to be written. */
struct hr_xsd_task {
    enum task_kind kind;
    const char *name;
    size_t index;
    const hr_piece *piece;
};

const char *hr_xsd_qualified(hr_xsd *xsd, const hr_name *name)
{
    if (!*name->uri)
        return name->local;
    if (!hr_strings_contain(&xsd->prefixed, name->uri))
        HR_PUSH(xsd->pool, &xsd->prefixed, name->uri);
    return hr_format(xsd->pool, "%s:%s", hr_export_tree_prefix(xsd->tree, name->uri), name->local);
}

static hr_xsd_file *file_for(hr_xsd *xsd, const char *uri)
{
    HR_EACH (i, &xsd->files)
        if (strcmp(xsd->files.at[i]->uri, uri) == 0)
            return xsd->files.at[i];
    const char *name = xsd->tree->job->name ? xsd->tree->job->name : "schema.xsd";
    const char *dot = strrchr(name, '.');
    if (xsd->files.count)
        name = hr_format(xsd->pool, "%.*s-%s.xsd", dot ? (int)(dot - name) : (int)strlen(name),
                         name, hr_export_tree_prefix(xsd->tree, uri));
    hr_xsd_file *file = HR_NEW(xsd->pool, hr_xsd_file);
    *file = (hr_xsd_file){uri, name, {.pool = xsd->pool}, {.out = &file->body, .margin = 1}};
    HR_PUSH(xsd->pool, &xsd->files, file);
    return file;
}

/* The name of the definition that `key` stands for. `task` suggests one, if it has none yet. */
static const char *name_for(hr_xsd *xsd, uint64_t key, struct hr_xsd_task task)
{
    hr_slot *slot = hr_map_slot(xsd->pool, &xsd->named, hr_hash_mix(task.kind, key));
    if (!slot->constant) {
        task.name = hr_label_take(task.kind <= VALUE_TYPE ? &xsd->types : &xsd->groups, task.name);
        slot->constant = task.name;
        HR_PUSH(xsd->pool, &xsd->tasks, task);
    }
    return slot->constant;
}

static const char *value_type(hr_xsd *xsd, size_t value)
{
    const char *builtin = hr_xsd_builtin(xsd->pool, xsd->tree->model->values.at[value]);
    return builtin ? builtin
                   : name_for(xsd, value,
                              (struct hr_xsd_task){VALUE_TYPE, xsd->outline->value_labels[value],
                                                   .index = value});
}

/* Ends a start tag with the class as its type. Xerces finds no simple type of the main file from
 * another that the main file imports, so there the type is written in place. */
static void write_value_type(hr_xsd *xsd, hr_printer *xml, size_t index)
{
    const hr_value *value = xsd->tree->model->values.at[index];
    if (xml == &xsd->files.at[0]->xml || hr_xsd_builtin(xsd->pool, value))
        hr_print_attribute(xml, "type", value_type(xsd, index));
    else
        hr_xsd_write_value(xml, NULL, value);
}

static bool is_void(hr_xsd *xsd, const hr_pattern *children)
{
    return children->kind == HR_VALUE && xsd->tree->model->values.at[children->index]->hash ==
                                             hr_export_tree_void(xsd->tree, false)->hash;
}

static const char *rule_type(hr_xsd *xsd, size_t index)
{
    const hr_pattern *content = xsd->tree->model->rules.at[index].content;
    hr_xsd_rule *rule = &xsd->rules.at[index];
    if (rule->untyped)
        return NULL;
    if (content->kind == HR_VALUE && !is_void(xsd, content))
        return value_type(xsd, content->index);
    /* Rules that share a value of xsi:type have one content, and need one type. */
    uint64_t key = rule->aliases.count ? hr_hash_mix(content->id, rule->mixed) : index;
    return name_for(
        xsd, key,
        (struct hr_xsd_task){RULE_TYPE, xsd->outline->rule_labels[index], .index = index});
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
    hr_strings notes = hr_export_tree_report(xsd->tree, rule, xsd->outline->rule_labels[rule]);
    HR_EACH (i, &notes)
        hr_print_comment(xml, notes.at[i]);
}

static void declare_aliases(hr_xsd *xsd, size_t rule, const char *type)
{
    const hr_names *aliases = &xsd->rules.at[rule].aliases;
    if (aliases->count && hr_map_add(xsd->pool, &xsd->named, hr_hash_mix(ALIAS, rule)))
        HR_PUSH(xsd->pool, &xsd->tasks, (struct hr_xsd_task){ALIAS, type, .index = rule});
}

static void write_element(hr_xsd *xsd, hr_xsd_file *file, size_t rule, const hr_pattern *repeat,
                          bool root)
{
    hr_printer *xml = &file->xml;
    const hr_name *name = xsd->tree->model->rules.at[rule].names.name;
    const hr_pattern *content = xsd->tree->model->rules.at[rule].content;
    bool in_place = file != xsd->files.at[0] && content->kind == HR_VALUE &&
                    !is_void(xsd, content) && !xsd->rules.at[rule].aliases.count;
    const char *type = in_place ? NULL : rule_type(xsd, rule);
    write_notes(xsd, xml, rule);
    hr_print_open(xml, "xs:element");
    hr_print_attribute(xml, "name", name->local);
    hr_print_attribute(xml, "type", type);
    hr_print_attribute(xml, "form", strcmp(name->uri, file->uri) != 0 ? "unqualified" : NULL);
    hr_print_attribute(xml, "nillable", xsd->rules.at[rule].nillable ? "true" : NULL);
    write_occurs(xml, repeat);
    if (in_place)
        write_value_type(xsd, xml, content->index);
    hr_xsd_write_keys(xsd, xml, rule, root);
    hr_print_close(xml);
    if (type)
        declare_aliases(xsd, rule, type);
}

static bool is_foreign(const hr_xsd *xsd, const hr_name *name)
{
    return *name->uri && strcmp(name->uri, xsd->uri) != 0;
}

static void write_child(hr_xsd *xsd, size_t rule, const hr_pattern *repeat)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    const hr_name_class *names = &xsd->tree->model->rules.at[rule].names;
    if (names->name && !is_foreign(xsd, names->name)) {
        write_element(xsd, xsd->files.at[0], rule, repeat, false);
        return;
    }
    hr_print_open(xml, names->name ? "xs:group" : "xs:any");
    if (names->name) {
        struct hr_xsd_task task = {FOREIGN_ELEMENT, xsd->outline->rule_labels[rule], .index = rule};
        hr_name group = {.uri = names->name->uri, .local = name_for(xsd, rule, task)};
        hr_print_attribute(xml, "ref", hr_xsd_qualified(xsd, &group));
    } else {
        hr_print_attribute(xml, "namespace", hr_xsd_namespaces(xsd, names));
        hr_print_attribute(xml, "processContents", xsd->rules.at[rule].lax ? "lax" : "skip");
    }
    write_occurs(xml, repeat);
    hr_print_close(xml);
}

static const char *group_name(hr_xsd *xsd, const hr_piece *piece)
{
    return name_for(xsd, piece->id, (struct hr_xsd_task){GROUP, piece->label, .piece = piece});
}

static void write_particle(hr_xsd *xsd, const hr_piece *piece, const hr_pattern *repeat);

/* As a model group, whatever the piece is. */
static void write_compositor(hr_xsd *xsd, const hr_piece *piece, const hr_pattern *repeat)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    const hr_pattern *pattern = piece->pattern;
    hr_print_open(xml, pattern->kind == HR_CHOICE ? "xs:choice" : "xs:sequence");
    write_occurs(xml, repeat);
    if (pattern->kind == HR_SYMBOL)
        write_child(xsd, pattern->index, NULL);
    HR_EACH (i, &piece->parts)
        write_particle(xsd, piece->parts.at[i], pattern->kind == HR_REPEAT ? pattern : NULL);
    hr_print_close(xml);
}

static void write_particle(hr_xsd *xsd, const hr_piece *piece, const hr_pattern *repeat)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    if (piece->label) {
        hr_print_open(xml, "xs:group");
        hr_print_attribute(xml, "ref", group_name(xsd, piece));
        write_occurs(xml, repeat);
        hr_print_close(xml);
    } else if (piece->pattern->kind == HR_SYMBOL) {
        write_child(xsd, piece->pattern->index, repeat);
    } else if (piece->pattern->kind == HR_REPEAT && !repeat) {
        write_particle(xsd, piece->parts.at[0], piece->pattern);
    } else {
        write_compositor(xsd, piece, repeat);
    }
}

static void write_all(hr_xsd *xsd, const hr_pattern *children)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    const hr_pattern *set = children->kind == HR_REPEAT ? children->parts[0] : children;
    hr_print_open(xml, "xs:all");
    write_occurs(xml, set != children ? children : NULL);
    HR_EACH (i, set) {
        const hr_pattern *part = set->parts[i];
        write_child(xsd, (part->count ? part->parts[0] : part)->index, part->count ? part : NULL);
    }
    hr_print_close(xml);
}

static const hr_attribute *attribute_in(const hr_xsd *xsd, const hr_pattern *part)
{
    return &xsd->tree->model->attributes.at[(part->count ? part->parts[0] : part)->index];
}

static void write_attribute(hr_xsd *xsd, hr_printer *xml, const hr_pattern *part)
{
    const hr_attribute *attribute = attribute_in(xsd, part);
    hr_print_open(xml, "xs:attribute");
    hr_print_attribute(xml, "name", attribute->names.name->local);

    hr_print_attribute(xml, "form", *attribute->names.name->uri ? "qualified" : NULL);
    hr_print_attribute(xml, "use", part->nullable ? NULL : "required");
    write_value_type(xsd, xml, attribute->value);
    hr_print_close(xml);
}

/* All but a wildcard, which must come last. With `open`, a group is written out. */
static void write_attributes(hr_xsd *xsd, const hr_piece *piece, bool open)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    if (piece->label && !open) {
        hr_print_empty(xml, "xs:attributeGroup", "ref", group_name(xsd, piece));
        return;
    }
    if (piece->pattern->kind == HR_SEQUENCE) {
        HR_EACH (i, &piece->parts)
            write_attributes(xsd, piece->parts.at[i], false);
        return;
    }
    const hr_name *name = attribute_in(xsd, piece->pattern)->names.name;
    if (name && is_foreign(xsd, name)) {
        struct hr_xsd_task task = {FOREIGN_ATTRIBUTE, name->local, .piece = piece};
        hr_name group = {.uri = name->uri, .local = name_for(xsd, piece->id, task)};
        hr_print_empty(xml, "xs:attributeGroup", "ref", hr_xsd_qualified(xsd, &group));
    } else if (name) {
        write_attribute(xsd, xml, piece->pattern);
    }
}

static void write_attribute_wildcard(hr_xsd *xsd, const hr_pattern *content)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    hr_pattern_list leaves = hr_pattern_distinct(xsd->pool, content, HR_ATTRIBUTE);
    HR_EACH (i, &leaves) {
        const hr_name_class *names = &attribute_in(xsd, leaves.at[i])->names;
        if (names->name)
            continue;
        hr_print_open(xml, "xs:anyAttribute");
        hr_print_attribute(xml, "namespace", hr_xsd_namespaces(xsd, names));
        hr_print_attribute(xml, "processContents", "skip");
        hr_print_close(xml);
    }
}

static void write_children(hr_xsd *xsd, const hr_pattern *children, const hr_pieces *pieces)
{
    const hr_piece *only = pieces->count == 1 ? pieces->at[0] : NULL;
    const hr_piece *inner =
        only && !only->label && children->kind == HR_REPEAT ? only->parts.at[0] : only;
    if (hr_xsd_is_all(xsd, children))
        write_all(xsd, children);
    else if (inner && (inner->label || inner->parts.count))
        write_particle(xsd, only, NULL);
    else
        write_compositor(xsd, only ? only : &(hr_piece){children, *pieces, .label = NULL}, NULL);
}

static void write_complex_type(hr_xsd *xsd, const char *name, size_t rule)
{
    hr_printer *xml = &xsd->files.at[0]->xml;
    hr_pieces attributes = {0}, pieces = {0};
    hr_outline_halves(xsd->pool, xsd->outline->contents[rule], &attributes, &pieces);
    const hr_pattern *content = xsd->outline->contents[rule]->pattern;
    const hr_pattern *children =
        hr_pattern_split(xsd->pool, xsd->outline->store, content, &(hr_pattern_list){0});
    hr_print_open(xml, "xs:complexType");
    hr_print_attribute(xml, "name", name);
    hr_print_attribute(xml, "mixed", xsd->rules.at[rule].mixed ? "true" : NULL);
    if (children->kind != HR_VALUE) {
        write_children(xsd, children, &pieces);
    } else if (!is_void(xsd, children)) {
        hr_print_open(xml, "xs:simpleContent");
        hr_print_open(xml, "xs:extension");
        hr_print_attribute(xml, "base", value_type(xsd, children->index));
    }
    HR_EACH (i, &attributes)
        write_attributes(xsd, attributes.at[i], false);
    write_attribute_wildcard(xsd, content);
    while (xml->open.count)
        hr_print_close(xml);
}

static void write_aliases(hr_xsd *xsd, const char *type, size_t index)
{
    const hr_xsd_rule *rule = &xsd->rules.at[index];
    const hr_pattern *children =
        hr_pattern_split(xsd->pool, xsd->tree->model->patterns,
                         xsd->tree->model->rules.at[index].content, &(hr_pattern_list){0});
    HR_EACH (i, &rule->aliases) {
        const hr_name *alias = rule->aliases.at[i];
        if (strcmp(alias->uri, HR_XSD_URI) == 0 ||
            !hr_map_add(xsd->pool, &xsd->named, hr_hash_mix(ALIAS, alias->hash)))
            continue;
        hr_printer *xml = &file_for(xsd, alias->uri)->xml;
        hr_print_open(xml, "xs:complexType");
        hr_print_attribute(xml, "name", alias->local);
        hr_print_attribute(xml, "mixed", rule->mixed ? "true" : NULL);
        hr_print_open(xml, children->kind == HR_VALUE && !is_void(xsd, children)
                               ? "xs:simpleContent"
                               : "xs:complexContent");
        hr_print_empty(xml, "xs:extension", "base", type);
        hr_print_close(xml);
        hr_print_close(xml);
    }
}

static void write_group(hr_xsd *xsd, const struct hr_xsd_task *task)
{
    const hr_name *foreign = NULL;
    if (task->kind != GROUP)
        foreign = task->piece ? attribute_in(xsd, task->piece->pattern)->names.name
                              : xsd->tree->model->rules.at[task->index].names.name;
    hr_xsd_file *file = file_for(xsd, foreign ? foreign->uri : xsd->uri);
    bool attributes = task->piece && task->piece->pattern->has_attributes;
    hr_print_open(&file->xml, attributes ? "xs:attributeGroup" : "xs:group");
    hr_print_attribute(&file->xml, "name", task->name);
    if (!task->piece) {
        hr_print_open(&file->xml, "xs:sequence");
        write_element(xsd, file, task->index, NULL, false);
        hr_print_close(&file->xml);
    } else if (foreign) {
        write_attribute(xsd, &file->xml, task->piece->pattern);
    } else if (attributes) {
        write_attributes(xsd, task->piece, true);
    } else {
        write_compositor(xsd, task->piece, NULL);
    }
    hr_print_close(&file->xml);
}

static void write_definitions(hr_xsd *xsd)
{
    const hr_model *model = xsd->tree->model;
    hr_pattern_list roots = hr_pattern_distinct(xsd->pool, model->start, HR_SYMBOL);
    HR_EACH (i, &roots) {
        const hr_name *name = model->rules.at[roots.at[i]->index].names.name;
        if (name)
            write_element(xsd, file_for(xsd, name->uri), roots.at[i]->index, NULL, true);
        else
            hr_export_tree_note_at(xsd->tree, "start",
                                   "narrower than the model: a schema's root cannot be a wildcard");
    }
    HR_EACH (i, &xsd->tasks) {
        struct hr_xsd_task task = xsd->tasks.at[i];
        if (task.kind == RULE_TYPE)
            write_complex_type(xsd, task.name, task.index);
        else if (task.kind == VALUE_TYPE)
            hr_xsd_write_value(&xsd->files.at[0]->xml, task.name, model->values.at[task.index]);
        else if (task.kind == ALIAS)
            write_aliases(xsd, task.name, task.index);
        else
            write_group(xsd, &task);
    }
}

void hr_export_xsd(hr_export *job)
{
    hr_pool *pool = job->pool;
    hr_xsd xsd = {.pool = pool, .types = {pool, {0}}, .groups = {pool, {0}}, .keys = {pool, {0}}};
    hr_xsd_fit(&xsd, job);
    HR_EACH (i, &xsd.rules)
        HR_EACH (j, &xsd.rules.at[i].aliases)
            if (strcmp(xsd.rules.at[i].aliases.at[j]->uri, xsd.uri) == 0)
                hr_label_take(&xsd.types, xsd.rules.at[i].aliases.at[j]->local);
    xsd.outline = hr_outline_new(pool, xsd.tree->model);
    file_for(&xsd, xsd.uri);
    write_definitions(&xsd);
    hr_xsd_write_files(&xsd);
}
