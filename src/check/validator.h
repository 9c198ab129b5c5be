/* SPDX-License-Identifier: MIT */
/* Checking one document at a time as it is parsed. This much of the checker, with all that it uses,
 * is also the source of exported C validators. */
#ifndef HR_CHECK_VALIDATOR_H
#define HR_CHECK_VALIDATOR_H

#include "model/run/keys.h"
#include "model/run/run.h"
#include "xml/parse/sax.h"

#include <hedgerow/check.h>

/* A step that changed an open element's state. When something is not allowed, these tell which
 * attribute or earlier child ruled it out. The state before it is in the run's `kept`. */
typedef struct hr_clue {
    const hr_name *name; /* NULL for the end of the attributes */
    uint32_t line;
    bool is_child;
    unsigned char length; /* of an attribute's value; past the size of `value` if that is cut */
    char value[34];
} hr_clue;

/* A child whose absence has been reported, or is explained by another fault. */
typedef struct hr_excuse {
    hr_name_symbol *symbol;
    hr_fault *missed;     /* the fault that called it missing, or NULL */
    const hr_name *ahead; /* the child before which it was missed */
    uint32_t line;        /* of that child */
    bool suffices;        /* any one of the children that the fault names would do */
} hr_excuse;

/* An open element, beside its frame in the run. */
typedef struct hr_level {
    const hr_name *name;
    hr_name_symbol
        *symbol; /* what it is checked as, which after a fault may differ from its name */
    hr_place place;
    size_t clues, excuses; /* where its own begin */
    const char *wrong_uri; /* a namespace that has been reported as mistaken, here or above */
    hr_fault *stray; /* about a child or text that may stand for one that is missing, or NULL */
    bool faulty;
    bool suspect;    /* it does not belong, so it may be another element under a wrong name */
    bool misnamed;   /* its structure, or that of one around it, has borne that out */
    bool detached;   /* the parent has already been moved past it */
    bool has_strays; /* a child did not belong, so its text may be in pieces */
    bool has_stray_text;
    bool text_in_key;
} hr_level;

typedef struct hr_validator {
    hr_pool *pool;
    const hr_model *model;
    const hr_pattern *start; /* a fragment's, or NULL */
    hr_xml_parser *parser;
    hr_prefix_scope scope;
    hr_run *run;
    hr_keys *keys;
    size_t max_faults;
    bool *used; /* by rule: some element has matched it */

    HR_VEC(hr_level) levels;
    hr_level *level; /* the current element's; the first is the document's */
    HR_VEC(hr_clue) clues;
    HR_VEC(hr_excuse) excuses;
    size_t skipping; /* how deep inside an element that is not being checked */

    hr_pool *text_pool; /* for `long_text` */
    struct hr_long_text *long_text;

    hr_pool *scratch;     /* for working out one fault */
    hr_pool *report_pool; /* for one document */
    HR_VEC(const hr_fault *) faults;
    hr_report report;
} hr_validator;

/* The model must outlive the validator. */
hr_validator *hr_validator_new(hr_pool *pool, const hr_model *model,
                               const hr_check_options *options);
/* Checks the bytes or, if they are NULL, the file. The report lasts until the next call. Raises
 * only when memory runs out, and the validator can then only be freed. */
const hr_report *hr_validate(hr_validator *validator, const char *path, const char *bytes,
                             size_t length);

/* A validator that is made when it is needed, and made anew after memory has run out. */
typedef struct hr_keeper {
    hr_pool *pool;
    const hr_model *model;
    hr_check_options options;
    hr_validator *validator;
} hr_keeper;

/* As hr_validate, but the keeper stays usable whatever is raised. */
const hr_report *hr_keeper_validate(hr_keeper *keeper, const char *path, const char *bytes,
                                    size_t length);

static inline hr_name_symbol *hr_validator_symbol(hr_validator *validator, hr_xml_name *name)
{
    if (!name->data)
        name->data = hr_symbol_of(validator->run->symbols, &name->name);
    return name->data;
}

/* long_text.c */
/* The handler's `long_text`. */
bool hr_long_text_add(void *user, const hr_xml_text *piece);
/* Takes the last piece and follows the edge, unless that is NULL. */
void hr_long_text_end(hr_validator *validator, const hr_xml_text *end, hr_edge *edge);

/* root.c */
/* The choice of the rules for those names, as in hr_check_options. Raises if a name has none. */
const hr_pattern *hr_fragment_start(hr_pool *pool, const hr_model *model, const char *names);

/* Each of these is called when a step of the run has failed. It reports the cause, and moves the
 * run to a state from which the rest of the document can be checked without echoes of that fault.
 */

/* Returns the first state in which to check the child's content, or NULL to skip that. */
hr_run_state *hr_fault_child(hr_validator *validator, hr_level *child);
/* Returns the symbol that the attribute was probably meant to have. */
const hr_name_symbol *hr_fault_attribute(hr_validator *validator, const hr_xml_tag *tag,
                                         const hr_xml_attribute *attribute);
void hr_fault_missing_attribute(hr_validator *validator);
void hr_fault_text(hr_validator *validator, const hr_xml_text *text);
void hr_fault_markup(hr_validator *validator, hr_node_kind kind);
/* `text` is what came before the end tag. */
void hr_fault_incomplete(hr_validator *validator, const hr_xml_text *text);
/* An hr_key_report. */
void hr_fault_key(void *user, hr_key_breach breach, const hr_key *key, const hr_key_use *use,
                  uint64_t first_place);
/* A child has come while some are excused: if it was called missing, it was only late. */
void hr_fault_amend(hr_validator *validator, const hr_level *child);

#endif
