/* SPDX-License-Identifier: MIT */
/* The hypothesis of acquire.h, for the files that make it up.
 *
 * An element's type follows from its name and its parent's type. A type has a slot for each item
 * that it may hold, and nogoods that forbid combinations of them. Every document here stands inside
 * the corpus's top element, and has neither comments nor blank texts. */
#ifndef HR_INFER_CONSTRAINTS_NETWORK_H
#define HR_INFER_CONSTRAINTS_NETWORK_H

#include "infer/constraints/acquire.h"
#include "infer/value/learn.h"
#include "infer/vocabulary/frontier.h"
#include "testgen/mutate.h"

#include <string.h>

/* An item of an accepted document, by its number in document order. */
typedef struct hr_net_host {
    const hr_node *document;
    size_t position;
} hr_net_host;

typedef HR_VEC(hr_net_host) hr_net_hosts;

/* An accepted document, and one that is an edit away. */
typedef struct hr_net_trial {
    const hr_node *accepted, *edited;
    unsigned reopened; /* how often a nogood that explained it has been refuted */
} hr_net_trial;

typedef HR_VEC(hr_net_trial) hr_net_trials;

/* The state of an attribute: one of these, or HR_FIRST_KEYWORD plus its keyword's number. */
enum {
    HR_ABSENT,
    HR_NO_KEYWORD,
    HR_FIRST_KEYWORD,
    HR_NET_STATES = 48,
    HR_MOST_KEYWORDS = HR_NET_STATES - HR_FIRST_KEYWORD
};

/* A set of states, a bit for each. */
typedef uint64_t hr_states;
#define HR_STATE(state) ((hr_states)1 << (state))
#define HR_PRESENT (~HR_STATE(HR_ABSENT))

/* The values of an attribute or text, while its decider is in one state. */
typedef struct hr_net_case {
    hr_net_hosts uses; /* one for each accepted value; in the network's `views` */
    hr_map used;
    hr_net_hosts hosts; /* where a value is tried; with several, other values bear on it */
    hr_strings rejected;
    const hr_value *value; /* NULL for any, until it is learned */
    bool stale, too_wide;
    unsigned revisions;
} hr_net_case;

/* The attributes or children of one name, or the text. The unknown name stands for all those of its
 * namespace that have no slot. */
typedef struct hr_net_slot {
    struct hr_net_type *owner;
    size_t index; /* in the owner */
    hr_node_kind kind;
    const hr_name *name;
    hr_net_host host;            /* without a document, the slot excepts its name from a wildcard */
    struct hr_net_type *type;    /* of a child */
    hr_strings keywords;         /* of an attribute: the values that may decide something */
    struct hr_net_slot *decider; /* an attribute of the owner or above it, or NULL */
    hr_net_case *cases[HR_NET_STATES];
} hr_net_slot;

typedef HR_VEC(hr_net_slot *) hr_net_slots;

/* Something that is true or false of an element. */
typedef struct hr_literal {
    enum hr_literal_test {
        HR_HAS,
        HR_TWICE,
        HR_SAME,  /* two children have one value for `other` */
        HR_BEFORE /* a child comes before one of `other` */
    } test;
    bool negated;
    const hr_net_slot *slot;  /* of the element's type, or an attribute of the nearest above it */
    const hr_net_slot *other; /* for HR_HAS and HR_TWICE: NULL, or an attribute of the child */
    hr_states states;         /* of the attribute that is `slot` or `other` */
} hr_literal;

typedef HR_VEC(hr_literal) hr_literals;

/* Literals that are never all true. One with HR_SAME or HR_BEFORE stands alone. */
typedef struct hr_nogood {
    hr_literals literals;
    hr_net_trial witness; /* has no documents if other nogoods imply this one */
} hr_nogood;

/* An element with its type, and the slot of each item, or NULL where it has none. */
typedef struct hr_view {
    const hr_node *element, *document;
    struct hr_net_type *type;
    const struct hr_view *parent;
    size_t at, position; /* among the parent's items, and in the document */
    hr_net_slot **slots;
    const struct hr_view **children; /* by item; NULL unless it is a child that is allowed */
} hr_view;

typedef HR_VEC(const hr_view *) hr_views;

enum {
    HR_RICH,    /* an element with as many of the slots as go together */
    HR_CROWDED, /* one with all the words that may be names, where these pass as unknown */
    HR_OTHER_HOSTS
};

typedef struct hr_net_type {
    size_t index;
    const hr_net_slot *founder; /* its host is the type's; NULL for the document */
    hr_net_slots slots;
    hr_map by_name;
    HR_VEC(hr_nogood) nogoods;
    hr_views examples; /* accepted elements that differ in some literal */
    hr_net_host hosts[HR_OTHER_HOSTS];
    bool doubted;    /* a rejection there is unexplained */
    size_t surveyed; /* 1 plus the slots that it then had */
} hr_net_type;

typedef struct hr_net_example {
    const hr_node *document;
    bool named; /* each of its names gets a slot, even where a wildcard would cover it */
} hr_net_example;

struct hr_network {
    hr_job *job;
    hr_pool *pool;
    const hr_corpus_index *corpus;
    const hr_identity *identity;
    hr_strings uris; /* the namespaces with wildcards of their own */

    HR_VEC(hr_net_type *) types; /* the first is the document's */
    hr_map families;             /* by name: see types.c */
    size_t opened;               /* types that have been asked for wildcards */

    HR_VEC(hr_net_example) examples;
    size_t seeds;    /* the first examples, which are the corpus's; 0 until all are recorded */
    size_t recorded; /* examples that the types know of */
    bool outdated;   /* what they know must be recorded again */
    hr_pool *views;  /* holds that */
    hr_map fingerprints;

    hr_values classes;
    hr_map classes_named; /* hr_values, by hr_value_key */
    hr_net_trials reopened;
    hr_map failures; /* how often an edit of some kind has gone unexplained */
    hr_map heeded;   /* complaints, by their hashes */
    bool offline;    /* a budget has run out, so every question fails */
    bool frozen;     /* no further restriction is taken on */
    uint64_t changes, draws;
    hr_caveats caveats;
};

static inline bool hr_slot_is_allowed(const hr_net_slot *slot)
{
    return slot && slot->host.document;
}

static inline bool hr_slot_is_wildcard(const hr_net_slot *slot)
{
    return slot->name && strcmp(slot->name->local, HR_UNKNOWN_NAME) == 0;
}

/* queries.c */

/* The document as the teacher gets it: out of the top element, with its keys holding. Or NULL. */
const hr_node *hr_net_query(const hr_network *net, hr_pool *pool, const hr_node *document);
hr_verdict *hr_net_ask(const hr_network *net, hr_pool *pool, const hr_nodes *documents);
bool hr_net_asks(const hr_network *net, const hr_node *document);
const hr_node *hr_net_normal(hr_pool *pool, const hr_node *element);
const hr_node *hr_host_item(hr_net_host host);
/* The host's document with this item, or with none for NULL. */
const hr_node *hr_host_with(hr_pool *pool, hr_net_host host, const hr_node *item);

/* views.c */

/* The slot of the item's own name; for the second, failing that, the wildcard's. Or NULL. */
hr_net_slot *hr_own_slot(const hr_net_type *type, hr_node_kind kind, const hr_name *name);
hr_net_slot *hr_slot_for(const hr_network *net, const hr_net_type *type, hr_node_kind kind,
                         const hr_name *name);
/* The unknown name of the wildcard that would cover the name. */
const hr_name *hr_net_alias(const hr_network *net, hr_pool *pool, const hr_name *name);
/* All the elements that have a type, in document order. */
hr_views hr_views_of(const hr_network *net, hr_pool *pool, const hr_node *document);
/* The element that holds the host's item, whose number there `at` gets. NULL if it has no type. */
const hr_view *hr_host_holder(const hr_network *net, hr_pool *pool, hr_net_host host, size_t *at);
/* The element that is the host's item, or NULL if it has no type. */
const hr_view *hr_host_view(const hr_network *net, hr_pool *pool, hr_net_host host);
hr_net_host hr_view_host(const hr_view *view, size_t at);
/* The document with another element in the view's place, or with another item in that element. */
const hr_node *hr_view_with(hr_pool *pool, const hr_view *view, const hr_node *element);
const hr_node *hr_view_splice(hr_pool *pool, const hr_view *view, size_t at, size_t removed,
                              const hr_node *item);
/* The element with the item: a leaf in place of its namesake, a child where no order forbids it. */
const hr_node *hr_net_add_item(const hr_network *net, hr_pool *pool, const hr_net_type *type,
                               const hr_node *element, const hr_node *item);
/* The view, or the nearest above it, that has the type; or NULL. */
const hr_view *hr_view_nearest(const hr_view *view, const hr_net_type *type);
/* The number of the first item in the slot, or SIZE_MAX. */
size_t hr_view_find(const hr_view *view, const hr_net_slot *slot);
unsigned hr_state_of_text(const hr_net_slot *attribute, const char *text);
/* Of the attribute of the element, or of the nearest above it that can have one. */
unsigned hr_state_of(const hr_view *view, const hr_net_slot *attribute);
/* The document with that attribute in another state, or NULL if no value is known to be in it. */
const hr_node *hr_with_state(hr_pool *pool, const hr_view *view, const hr_net_slot *attribute,
                             unsigned state);
/* The number of the case that judges item `at`, or HR_NO_KEYWORD, for which any value will do. */
unsigned hr_case_of(const hr_view *view, size_t at);
/* The hypothesis's verdict. */
bool hr_net_allows(const hr_network *net, const hr_node *document);

/* types.c */

hr_net_type *hr_net_add_type(hr_network *net, const hr_net_slot *founder);
/* The item's own slot, which is not allowed if it is new. */
hr_net_slot *hr_net_add_slot(hr_network *net, hr_net_type *type, const hr_node *item);
/* Allows item `at` of an accepted element, unless that gives the element another type. */
void hr_net_admit(hr_network *net, const hr_view *view, size_t at);
/* Gives the types that are new their wildcards. */
void hr_net_open_types(hr_network *net);
/* If the element or one above it has the verdict only because of where it stands, gives that
 * context another type and returns true. */
bool hr_net_split(hr_network *net, const hr_view *view, bool accepted);

/* examples.c */

/* Keeps an accepted document. It counts once the network has settled. */
void hr_net_keep(hr_network *net, const hr_node *document, bool named);
/* Equal for elements of one type with the same attributes in the same states. */
uint64_t hr_hash_of_attributes(const hr_view *view);
/* Whether the document would tell the network anything. */
bool hr_net_is_news(const hr_network *net, const hr_node *document);
/* Widens the hypothesis until it allows all that is kept. The types' examples may be freed. */
void hr_net_settle(hr_network *net);

/* literals.c */

bool hr_literal_holds(const hr_literal *literal, const hr_view *view);
bool hr_nogood_is_violated(const hr_literals *nogood, const hr_view *view);
/* Those that are true of the element. */
hr_literals hr_literals_of(hr_pool *pool, const hr_view *view);
/* The document, changed so that the literal may hold; or NULL. */
const hr_node *hr_literal_force(const hr_network *net, hr_pool *pool, const hr_literal *literal,
                                const hr_view *view);
/* Whether a nogood forbids a child of `first` before one of `second`. */
bool hr_must_follow(const hr_net_slot *first, const hr_net_slot *second);
const char *hr_nogood_string(hr_pool *pool, const hr_net_type *type, const hr_literals *nogood);

/* nogoods.c */

/* Looks for a nogood of at most `longest` literals that the trial's rejected document violates, and
 * adopts it if it withstands being challenged. Returns whether the hypothesis now rejects that. */
bool hr_net_forbid(hr_network *net, hr_net_trial trial, size_t longest);

/* classes.c */

/* Learns the value classes that are missing or stale. */
void hr_net_learn_classes(hr_network *net);
/* Item `at` has a value that the teacher rejects there. Returns whether anything came of that. */
bool hr_net_refuse_value(hr_network *net, const hr_view *view, size_t at);

/* marks.c */

/* The class, less the texts that have too few of a mark that all the accepted ones have. */
const hr_value *hr_require_marks(hr_pool *pool, const hr_value *value, const hr_value_task *task,
                                 const hr_strings *accepted);

/* trials.c */

typedef struct hr_net_score {
    size_t judged, misjudged;
    hr_net_trial rejection; /* one that the hypothesis allows, if any */
} hr_net_score;

void hr_add_trial(hr_pool *pool, hr_net_trials *trials, const hr_node *accepted,
                  const hr_node *edited);
hr_verdict *hr_net_ask_trials(const hr_network *net, hr_pool *pool, const hr_net_trials *trials);
/* Asks about the trials, and learns from them. The score is that of the hypothesis as it was. */
hr_net_score hr_net_try(hr_network *net, hr_pool *pool, const hr_net_trials *trials);
void hr_net_add_caveat(hr_network *net, const char *place, hr_net_trial trial, const char *what);

/* explain.c */

/* Narrows the hypothesis to reject the trial's edited document, or else notes a caveat. */
void hr_net_explain(hr_network *net, hr_net_trial trial);

/* compile.c */

hr_model *hr_net_compile(const hr_network *net, hr_pool *parent);

/* survey.c */

/* Tries each item of the type left out, repeated, moved and beside the others, and new ones. */
void hr_net_survey(hr_network *net, hr_net_type *type);

/* survey_context.c */

/* Tries the edges of the type's classes in the other contexts that share it. */
void hr_net_survey_contexts(hr_network *net, const hr_net_type *type);
/* Tries each keyword of the type with each type below it. */
void hr_net_survey_keywords(hr_network *net, const hr_net_type *type);

#endif
