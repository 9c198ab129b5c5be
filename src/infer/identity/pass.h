/* SPDX-License-Identifier: MIT */
/* What the steps of an identity pass share; docs/identity.md describes the method.
 *
 * Findings about paths and groups last from one pass to the next. The keys are derived from
 * them anew each time, and must hold in every document that the teacher is known to accept. */
#ifndef HR_INFER_IDENTITY_PASS_H
#define HR_INFER_IDENTITY_PASS_H

#include "base/hash.h"
#include "infer/identity/identity.h"
#include "infer/identity/keyset.h"
#include "infer/identity/variant.h"
#include "infer/job/effort.h"

typedef struct hr_id_path hr_id_path;
typedef HR_VEC(hr_id_path *) hr_id_paths;

/* One value, or one element, of an accepted document. */
typedef struct hr_id_site {
    const hr_node *root;
    size_t index; /* in the flattened document */
} hr_id_site;

/* An attribute, or the text, of the elements of one name, under any parent. */
typedef struct hr_id_tail {
    hr_id_paths paths;
    hr_strings seen; /* a few of its values */
    bool lone;       /* one of the paths is */
    size_t count;    /* of the elements that were seen to have it */
    size_t examined; /* how many of the paths */
} hr_id_tail;

/* Where the values of a path were shown to clash. */
typedef struct hr_id_reach {
    const hr_name *narrow; /* the highest ancestor below which two did; NULL if none did */
    const hr_name *wide;   /* the lowest ancestor whose copies may share a value; NULL if none */
    bool spread;           /* some that clashed were not siblings */
    bool mixed;            /* they clashed below ancestors of several names */
} hr_id_reach;

/* What a reference was shown to do. */
typedef struct hr_id_link {
    size_t mate;        /* the value that it names, in the path's witness */
    hr_id_path *target; /* that value's path */
    bool certain;       /* the mate can do without it, so the link does not run the other way */
    bool list, declared_first;
    bool names, colons, accents; /* it may be any XML name; with a colon; beyond ASCII */
} hr_id_link;

struct hr_id_path {
    hr_field field; /* here, a NULL parent means the root */
    hr_id_tail *tail;

    /* From reading the documents. */
    hr_id_site shown; /* in the smallest document of the current pass, if any */
    bool lone;        /* some value of it stands nowhere else in its document */
    bool repeats;     /* siblings may have the same value, or it has only a few: it is no key */
    bool twinned;     /* siblings that have it may be equal altogether */

    /* From queries. */
    bool examined;
    const hr_flat *witness; /* a small accepted document, or NULL if the path is of no use */
    size_t value;           /* the path's value in it */
    const hr_flat *twin;    /* the same with other values, or NULL */
    const char *variant;    /* another value that it may have there, or NULL */
    bool tied;              /* the values that equal it there must change along with it */
    bool unique;
    bool named; /* references name it */
    bool collapse;
    bool sprawls; /* beyond its reach, values clash if other values are equal too */
    hr_id_reach reach;
    const hr_caveat *joint; /* set if it is only unique together with other values */
    hr_id_link *link;       /* set if it holds references */

    /* For the members of groups. */
    struct hr_id_group *group;
    bool supplied;     /* what follows is filled in */
    hr_strings fresh;  /* other values that it may have */
    hr_id_style style; /* gives any number of them, unless it is HR_ID_STYLES */
};

/* The ancestors of a key value in a small document, to be grafted where a key is missing. */
typedef struct hr_id_donor {
    const hr_id_path *path;
    bool *needed;    /* by element of the witness: its parent cannot do without it */
    hr_map precedes; /* the siblings that must come before such an element: see hr_id_order */
} hr_id_donor;

/* Paths whose values must all differ, or that the same references may name. */
typedef struct hr_id_group {
    size_t number;
    hr_id_paths members; /* none once it was merged into another */
    bool unique;
    bool parted; /* it was shown not to clash with some other group */
    hr_id_reach reach;
    HR_VEC(hr_id_donor) donors;
    hr_map known;  /* by hash of a value seen in it: the element that had it, or NULL */
    hr_map takers; /* by hash of an element's name: a member that is an optional attribute of it */
    bool names, colons, accents; /* as in hr_id_link, for all its references */
} hr_id_group;

struct hr_identity {
    hr_pool *pool;
    hr_oracle *oracle;
    const hr_effort *effort;
    hr_id_paths paths;
    HR_VEC(hr_id_tail *) tails;
    HR_VEC(hr_id_group *) groups;
    hr_map path_index, tail_index; /* by hr_id_field_hash */
    hr_map apart;                  /* pairs of groups that were shown not to clash */
    hr_map element_counts;         /* by hash of a name: how many elements were seen */
    hr_map attributes;             /* by hash of an element's name: hr_id_paths, one of each */
    hr_map lone_attributes;        /* by hash: the names of those with a lone path */
    hr_map wrappers;   /* by hash of a root's name: an hr_id_site where it stands inside another */
    hr_map challenged; /* kinds of pairs of key values that were put to the test */
    hr_nodes echoing;  /* accepted documents in which some value stands twice */
    hr_map echoing_index;
    size_t examined; /* paths */
    hr_keyset *keys;
};

/* A parent and a child, in the smallest document that shows them. */
typedef struct hr_id_edge {
    const hr_name *parent;
    hr_id_site child;
    const struct hr_id_edge *next; /* of the same child */
} hr_id_edge;

/* One call of hr_identity_learn. */
typedef struct hr_id_pass {
    hr_identity *identity;
    hr_pool *pool; /* ends with the pass */
    const hr_nodes *documents;
    HR_VEC(hr_id_edge *) edges;
    hr_map edge_index;
    hr_map parents; /* by hash of a name: the chain of its edges */
    hr_map hosts;   /* by hash of a name: its edge in the smallest document with another root */
} hr_id_pass;

/* survey_paths.c: what the documents show without a query. */
void hr_id_survey(hr_id_pass *pass);
/* The path of the value, which is made if it is new. */
hr_id_path *hr_id_path_of(hr_identity *identity, const hr_flat *flat, size_t value);
/* NULL if no document has shown it. */
const hr_id_tail *hr_id_tail_of(const hr_identity *identity, const hr_flat *flat, size_t value);
/* Keeps an accepted document for later keys to be checked against. */
void hr_id_remember(hr_identity *identity, const hr_node *root);

/* choose.c: the edge's document with `root` in the child's place; NULL if that is not accepted. */
const hr_node *hr_id_embed(const hr_identity *identity, hr_pool *pool, const hr_id_edge *edge,
                           const hr_node *root);
/* choose.c: the paths to examine next. */
hr_id_paths hr_id_choose(hr_id_pass *pass);
/* examine_paths.c: finds out which of the chosen paths are unique and which are references. */
void hr_id_examine(hr_id_pass *pass);
/* join.c: sorts the examined paths into groups. */
void hr_id_join(hr_id_pass *pass);
/* derive_keys.c: the keys that the groups and links amount to. */
hr_keyset *hr_id_derive_keys(hr_id_pass *pass);
/* challenge.c: asks for documents that break the keys. True if the teacher accepted any. */
bool hr_id_challenge(hr_id_pass *pass, const hr_keyset *keys);
/* supply.c: finds the fresh values and the grafts that repairs will need. */
void hr_id_supply(hr_id_pass *pass, const hr_keyset *keys);

/* meet.c: whether the values of two paths clash, found by bringing both into one document. */
typedef struct hr_id_meeting {
    enum {
        HR_ID_UNMET, /* no accepted document with both was found */
        HR_ID_APART,
        HR_ID_CLASH
    } outcome;
    hr_id_reach reach; /* of a clash; its name lasts as long as the witnesses */
} hr_id_meeting;

/* Brings a value of one of the group's members into the path's witness. */
hr_id_meeting hr_id_meet(const hr_identity *identity, hr_pool *scratch, const hr_id_path *path,
                         const hr_id_group *group);

/* Whether an element of one document can stand in for one of another: their names agree, and so
 * do those of their parents, if both have one. */
bool hr_id_corresponds(const hr_flat *flat, size_t element, const hr_flat *other,
                       size_t other_element);

/* declare.c: adding a key value to a document, for a reference that names none. Both functions
 * return the larger document, or NULL if they know no way. */
/* Gives an element in the reference's scope its optional key attribute. */
const hr_node *hr_id_declare_on_element(hr_pool *pool, const hr_flat *flat, const hr_id_key *key,
                                        const hr_id_use *reference, const char *text);
/* Grafts an element with the value into the reference's scope. */
const hr_node *hr_id_declare_by_graft(hr_pool *pool, const hr_flat *flat, const hr_id_key *key,
                                      const hr_id_use *reference, const char *text);

/* The key in hr_id_donor.precedes for a sibling of an element of the donor's witness. */
static inline uint64_t hr_id_order(size_t element, const hr_name *sibling)
{
    return hr_hash_mix(element, sibling->hash);
}

static inline const char *hr_id_text(const hr_id_path *path)
{
    return path->witness->values.at[path->value].text;
}

static inline size_t hr_id_element(const hr_id_path *path)
{
    return path->witness->values.at[path->value].element;
}

#endif
