/* SPDX-License-Identifier: MIT */
/* The inside of the model file's reader and writer. Each kind of part is read and written side by
 * side in a file of its own. */
#ifndef HR_MODEL_FILE_FILE_PARTS_H
#define HR_MODEL_FILE_FILE_PARTS_H

#include "model/file/file_tags.h"
#include "model/file/file_words.h"
#include "model/outline/outline.h"
#include "xml/print.h"

/* A pattern, and its measures with every group written out. */
typedef struct hr_sized_pattern {
    const hr_pattern *pattern;
    size_t nodes, depth;
} hr_sized_pattern;

/* What an id stands for. */
typedef struct hr_file_id {
    size_t index; /* in the model's list of its kind */
    hr_sized_pattern group;
} hr_file_id;

typedef struct hr_file_reader {
    hr_pool *pool; /* for scratch */
    hr_model *model;
    uint64_t version;
    const char *uri; /* of the elements whose names are written without one */
    hr_map ids;
    hr_map *names; /* by how they are written, so that each is made once */
    size_t nodes;
    bool is_reference;
    hr_annotation value_about; /* of the value class that is being read */
} hr_file_reader;

typedef struct hr_file_writer {
    hr_pool *pool;
    const hr_model *model;
    const hr_outline *outline;
    const char *uri;
    const char **dispatch_ids, **key_ids, **assertion_ids;
    hr_printer xml;
} hr_file_writer;

/* file_names.c: ids, names and annotations. `uri` is the namespace of a name without braces. */
hr_file_id *hr_file_define(hr_file_reader *reader, hr_tag *tag);
/* The part of that kind to which the attribute refers; NULL if an `optional` one is absent. */
const hr_file_id *hr_file_look_up(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                  const char *kind, bool optional);
bool hr_file_is_name(const char *local, bool colons);
/* In the model's pool; NULL if the attribute is absent. */
const hr_name *hr_file_read_name(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                 const char *uri);
const hr_name *hr_file_need_name(const hr_file_reader *reader, hr_tag *tag, const char *attribute,
                                 const char *uri);
/* The tag's name, or else its wildcard. */
hr_name_class hr_file_read_names(const hr_file_reader *reader, hr_tag *tag, const char *uri);
/* The text of the child of that name, or NULL. Like an annotation, it lasts as long as the tag. */
const char *hr_file_read_text(hr_tag *tag, const char *child);
hr_annotation hr_file_read_annotation(hr_tag *tag);

void hr_file_write_name(hr_file_writer *writer, const char *attribute, const hr_name *name,
                        const char *uri);
/* Writes nothing for a single name. */
void hr_file_write_wildcard(hr_file_writer *writer, const hr_name_class *names, const char *uri);
void hr_file_write_flag(hr_file_writer *writer, const char *attribute, bool set);
void hr_file_write_number(hr_file_writer *writer, const char *attribute, uint64_t number);
/* Writes nothing for NULL. */
void hr_file_write_text(hr_file_writer *writer, const char *child, const char *text);
/* It may write a child, so it comes after the other attributes. */
void hr_file_write_annotation(hr_file_writer *writer, const hr_annotation *about);

/* file_values.c */
void hr_file_read_value(hr_file_reader *reader, hr_tag *tag);
void hr_file_write_values(hr_file_writer *writer);

/* file_content.c: the children of the tag that are not taken, as a sequence. */
hr_sized_pattern hr_file_read_content(hr_file_reader *reader, hr_tag *tag);
/* Counts work towards the limit on nodes. */
void hr_file_charge(hr_file_reader *reader, const hr_tag *tag, size_t nodes);
/* With `define`, a group is written out and not referred to. */
void hr_file_write_content(hr_file_writer *writer, const hr_piece *piece, bool define);

/* file_rules.c: first the ids of rules and types, and once all other parts are read, the rest. */
void hr_file_declare_rule(hr_file_reader *reader, hr_tag *tag);
void hr_file_declare_type(hr_file_reader *reader, hr_tag *tag);
void hr_file_read_rules(hr_file_reader *reader, hr_tag *root);
void hr_file_write_rules(hr_file_writer *writer);

/* file_keys.c */
void hr_file_read_key(hr_file_reader *reader, hr_tag *tag);
void hr_file_read_path_keys(hr_file_reader *reader, hr_tag *root);
void hr_file_write_keys(hr_file_writer *writer);

#endif
