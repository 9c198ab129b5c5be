/* SPDX-License-Identifier: MIT */
/* Comparing the languages of two models, one direction at a time. docs/diff.md has the method.
 * The first model is A, and the second B; an array of two holds A's and then B's. */
#ifndef HR_COMPARE_COMPARE_H
#define HR_COMPARE_COMPARE_H

#include "model/model.h"
#include "value/value.h"

#define HR_ANY_NUMBER UINT64_MAX

typedef struct hr_compare_options {
    /* Leave aside comments, PIs, CDATA sections and xsi:schemaLocation, as schema languages do. */
    bool skip_markup;
    /* Compare the values that the schemas state. A validator's departure then counts only where it
     * rejects a value that both schemas allow, and no witness rests on one otherwise. Where it
     * only minds white space around a value, it is `padded`, and no difference. */
    bool as_declared;
    size_t max_differences; /* stop after so many; 0 for no limit */
    const char *other;      /* what descriptions call the second model; may be NULL */
    /* Called often, if set. It may raise, or return true to leave the rest undecided. */
    bool (*should_stop)(void *user);
    void *user;
} hr_compare_options;

/* What A allows and B does not. */
typedef enum hr_cause {
    HR_CAUSE_OTHER,    /* only `what` says */
    HR_CAUSE_ROOT,     /* the item as the root */
    HR_CAUSE_PRESENCE, /* the item */
    HR_CAUSE_ABSENCE,  /* to have none of the items */
    HR_CAUSE_MORE,     /* more of the items, taken together: `bounds` are the most */
    HR_CAUSE_FEWER,    /* fewer of them: `bounds` are the least */
    HR_CAUSE_VALUE,    /* a value of the item: see `values` */
    HR_CAUSE_TYPE,     /* the contrast's xsi:type */
    HR_CAUSE_ORDER,    /* the first item before the second */
    HR_CAUSE_MIX,      /* all the items, and none of those `lacking` */
    HR_CAUSE_CONTENT, /* some content of the item, a child that a wildcard or several rules match */
    HR_CAUSE_KEY      /* to break `key` or `path_key`, which are B's */
} hr_cause;

/* A child, an attribute, or text. */
typedef struct hr_item {
    hr_node_kind kind;
    const hr_name *name; /* NULL for text and for a wildcard */
    const char *words;   /* such as "<item>" */
    /* In a contrast's lists: the leaf's index, which is that of a rule, an attribute or a class;
     * SIZE_MAX for any text. */
    size_t index;
} hr_item;

typedef HR_VEC(hr_item) hr_items;

/* Elements that match a rule of A where B tries one of its own. */
typedef struct hr_counterparts {
    size_t rules[2];
    const char *type; /* their xsi:type, or NULL */
} hr_counterparts;

/* A content of A, and what B has in its place. */
typedef struct hr_contrast {
    HR_VEC(hr_counterparts) uses; /* the first is that of the witnesses; none at the roots */
    hr_items items[2];            /* in the order of the contents */
    uint64_t hash;                /* of the two contents' own names, order and counts */
} hr_contrast;

typedef struct hr_difference {
    const char *place; /* a path of names, such as "/order/item" */
    const char *what;  /* in words */
    /* A document that the first model accepts and the second rejects, checked against both. It is
     * a literal one if either model reads names literally. NULL where nothing was decided, and
     * where it is too large to write and so is `described`. */
    const hr_node *witness;
    const char *described;

    hr_cause cause;
    bool tangled;        /* it may stand for other differences between the same contents too */
    bool only_by_schema; /* if undecided: the schemas differ, and the models are proved not to */
    const hr_contrast *contrast; /* NULL for a key, and for some that are undecided */
    hr_items items, lacking;
    uint64_t bounds[2];
    const hr_value *values[2];
    const char *value; /* the one that the witness has, or NULL */
    const hr_key *key;
    const hr_path_key *path_key;
} hr_difference;

typedef HR_VEC(hr_difference) hr_differences;

typedef struct hr_inclusion_result {
    hr_inclusion inclusion;     /* HR_INCLUDED only if that is proved */
    hr_differences differences; /* each with a witness, the smallest first */
    hr_differences too_large;   /* each proved, and described */
    hr_differences undecided;
    const char *padded; /* such a value (see `as_declared`), or NULL */
    /* As compared: if just one reads names literally, this is a copy of it with namespaces. */
    const hr_model *models[2];
} hr_inclusion_result;

/* As hr_model_parse, but the bytes may also be a tree automaton in Timbuk format. */
hr_model *hr_model_parse_any(hr_pool *parent, const char *label, const char *bytes, size_t length);

/* What `a` accepts and `b` does not. The models need not be tidy. The result lives in `pool`. Its
 * texts and witnesses share nothing with the models; its keys and `models` do. `options`
 * may be NULL. */
hr_inclusion_result hr_model_included(hr_pool *pool, const hr_model *a, const hr_model *b,
                                      const hr_compare_options *options);

/* Whether there is white space before or after something else. */
bool hr_is_padded(const char *text);
/* The text in double quotes, on one line, and cut short if it is long. */
const char *hr_quoted_briefly(hr_pool *pool, const char *text);
/* As "a, b and c", with a count in place of all but the first few. */
const char *hr_list_briefly(hr_pool *pool, const hr_strings *items, const char *conjunction);
const char *hr_items_in_words(hr_pool *pool, const hr_items *items, const char *conjunction);
const char *hr_named_item_in_words(hr_pool *pool, hr_node_kind kind, const hr_name *name);
/* The local part of a value of xsi:type. */
const char *hr_type_local(const char *type);

/* A default that two models give to the same attribute or element. Either may be NULL for none. */
typedef struct hr_default_change {
    hr_counterparts where;
    const hr_name *attribute; /* NULL for the element's text */
    const char *values[2];
} hr_default_change;

typedef HR_VEC(hr_default_change) hr_default_changes;

/* The defaults that differ, where both models let the value be left out. */
hr_default_changes hr_changed_defaults(hr_pool *pool, const hr_model *a, const hr_model *b);

#endif
