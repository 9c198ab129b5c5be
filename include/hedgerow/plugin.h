/* SPDX-License-Identifier: MIT */
/* The interface between Hedgerow and a teacher.
 *
 * A plugin is a shared object NAME.so that defines hr_plugin_entry(). It links against nothing of
 * Hedgerow's. Later versions of the interface only append members to these structures, and a host
 * reads no member that is newer than the plugin's `version`. All strings are UTF-8. */
#ifndef HEDGEROW_PLUGIN_H
#define HEDGEROW_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HR_PLUGIN_VERSION 2

/* An element's or attribute's name. `uri` is "" for no namespace.
 *
 * For a teacher that reads names as they are written (a DTD does), Hedgerow sends *literal*
 * documents: every `uri` is "", `local` includes the prefix, and namespace declarations are
 * attributes named "xmlns" or "xmlns:PREFIX". */
typedef struct hr_name {
    const char *uri;
    const char *local;
    uint64_t hash; /* of uri and local */
} hr_name;

typedef enum hr_node_kind {
    HR_NODE_ELEMENT,
    HR_NODE_ATTRIBUTE,
    HR_NODE_TEXT,
    HR_NODE_CDATA,
    HR_NODE_COMMENT,
    HR_NODE_PI
} hr_node_kind;

/* A prefix, and the namespace that it stands for. The prefix "" is that of the default namespace.
 */
typedef struct hr_namespace {
    const char *prefix;
    const char *uri;
    const struct hr_namespace *next;
} hr_namespace;

/* An immutable document tree; subtrees are shared. The value of xsi:type is "{uri}local", or just
 * "local" in no namespace, except in literal documents. */
typedef struct hr_node {
    hr_node_kind kind;
    uint32_t count;                     /* of items */
    uint32_t attributes;                /* how many of the items, at the front, are attributes */
    uint32_t size;                      /* nodes in this subtree */
    const hr_name *name;                /* element, attribute, or a PI's target */
    const char *text;                   /* every kind but an element */
    const struct hr_node *const *items; /* an element's attributes, then its children */
    uint64_t hash;                      /* of the whole subtree */
    /* Since version 2: the prefixes that an attribute's value or a text uses, as a QName does. The
     * element that holds the node must declare them. NULL if there are none. */
    const hr_namespace *namespaces;
} hr_node;

typedef enum hr_verdict {
    HR_REJECT,
    HR_ACCEPT,
    HR_FAILED /* a crash, a time-out, an internal error: no answer */
} hr_verdict;

/* One document to judge. The plugin sets `verdict`. */
typedef struct hr_query {
    const hr_node *root;
    hr_verdict verdict;
} hr_query;

typedef struct hr_setting {
    const char *name;
    const char *value;
} hr_setting;

/* A candidate datatype: a restriction of `base`, a list of `item`, or a union of `members`. */
typedef struct hr_hint_type {
    const char *base;         /* an XML Schema built-in type, such as "int", or NULL */
    const hr_setting *facets; /* XML Schema facets by name, "enumeration" too, or "except" */
    size_t facet_count;
    const struct hr_hint_type *item;
    const struct hr_hint_type *const *members;
    size_t member_count;
} hr_hint_type;

/* Takes a teacher's proposals. Nothing in a hint reaches a model unless verdicts bear it out. The
 * functions copy their arguments, always return, and ignore hr_name.hash. */
typedef struct hr_hint_sink {
    void *self;
    /* A name that the format uses somewhere. `kind` is element or attribute. */
    void (*name)(void *self, hr_node_kind kind, const hr_name *name);
    /* A string that may be a name or a value. */
    void (*word)(void *self, const char *word);
    /* A type for an attribute, or with a NULL `attribute` for the element's text. */
    void (*type)(void *self, const hr_name *element, const hr_name *attribute,
                 const hr_hint_type *type);
    /* A document that is probably valid, as XML text. */
    void (*document)(void *self, const char *xml, size_t length);
} hr_hint_sink;

/* One assertion of a teacher that is a set of them, as a Schematron is. The expressions are XPath.
 * Hedgerow only takes them as hints of where to ask, and with which words. */
typedef struct hr_plugin_assertion {
    const char *id, *message; /* either may be NULL */
    const char *file;         /* relative to the main schema's folder, or NULL */
    unsigned long line;
    const char *context; /* a pattern, as in XSLT */
    const char *test;
    const char *const *earlier; /* patterns: a node that matches one is exempt */
    size_t earlier_count;
    /* Names with their expressions. The first `global_count` are evaluated at the document, and the
     * others at the context node. */
    const hr_setting *variables;
    size_t variable_count, global_count;
    const hr_namespace *namespaces;
    /* All the values in the other files that the expressions read; NULL if they are not known. */
    const char *const *listed;
    size_t listed_count;
    /* It is no assertion of its own, but a conjunct of the last one before it that is. */
    bool is_conjunct;
    /* It belongs to a type, as in XML Schema 1.1: it holds at just those matches of `context` that
     * have the type, and sees values as their types do. The prefix "" is that of element names. */
    bool of_type;
} hr_plugin_assertion;

/* For judge_assertion(). */
#define HR_ANY_DEPTH SIZE_MAX

/* What the host does for one instance of a plugin. Valid until close(); every function returns. */
typedef struct hr_host {
    unsigned version;
    void *self;
    /* The document as XML text, valid until judge() returns; NULL when out of memory. */
    const char *(*serialize)(void *self, const hr_node *root, size_t *length);
    /* Says why open(), judge() or hints() is about to fail: the cause and what to do about it. */
    void (*error)(void *self, const char *message);
    void (*warn)(void *self, const char *message);
    /* What the validator said of queries[index]: its complaint, or why it gave no answer. */
    void (*remark)(void *self, size_t index, const char *text);
    /* Adds bytes to the fingerprint by which a cache notices a changed teacher. For open(). */
    void (*fingerprint)(void *self, const void *bytes, size_t length);
    /* True once the user has asked to stop: a slow judge() should give up and return false. */
    bool (*cancelled)(void *self);
    /* Since version 2. Whether the run also has that plugin as a teacher, on that file. */
    bool (*has_teacher)(void *self, const char *plugin, const char *path);
} hr_host;

enum {
    HR_PLUGIN_FAST = 1 << 0,       /* a verdict takes microseconds, so tests can be many */
    HR_PLUGIN_FULL_HINTS = 1 << 1, /* its hinted documents show every name in every parent */
    /* Since version 2: it runs an engine in another process. It heeds "timeout" and cancelled(),
     * and gains from batches. */
    HR_PLUGIN_ENGINE = 1 << 2,
};

typedef struct hr_plugin {
    unsigned version; /* HR_PLUGIN_VERSION */
    unsigned flags;
    const char *name;
    /* Makes an instance, or returns NULL. Each worker gets its own, and uses it from one thread at
     * a time. `settings` holds options by their command-line names, such as "file-name"; "root"
     * may repeat. A plugin ignores those it does not know. */
    void *(*open)(const hr_host *host, const char *argument, const hr_setting *settings,
                  size_t setting_count);
    /* Sets every query's verdict. Returns false if the teacher cannot go on at all. */
    bool (*judge)(void *instance, hr_query *queries, size_t count);
    /* Optional. Returns false on failure. */
    bool (*hints)(void *instance, const hr_hint_sink *sink);
    void (*close)(void *instance);
    /* Since version 2, and optional. The plugin's reading of its schema, as the text of a model
     * file (docs/model-file.md) that is valid until the next call. Hedgerow tests it against
     * judge(), which has the last word. Sets `*model` to NULL if there is none, and returns false
     * on failure. */
    bool (*reference)(void *instance, const char **model, size_t *length);
    /* Since version 2, and optional. Has the validator read the document, in which `marker` is a
     * made-up name or value, and gives sink->word each string that it compared with the marker.
     * The sink has no other function, here or below. Returns false on failure. */
    bool (*watch)(void *instance, const hr_node *root, const char *marker,
                  const hr_hint_sink *sink);
    /* Since version 2, and optional. Gives sink->word the words in the validator's own files, in
     * the order in which they stand there. They may be many: those that stand near names from the
     * samples are tried first. Returns false on failure. */
    bool (*strings)(void *instance, const hr_hint_sink *sink);
    /* Since version 2, and optional. The plugin to use in place of this one for that argument, such
     * as one with another engine and other flags; NULL for this one. It is called before open(). */
    const struct hr_plugin *(*choose)(const char *argument);
    /* Since version 2, and optional as a pair: for a teacher that accepts just the documents that
     * violate none of its assertions, and fit its reference if it has one. With the setting
     * "reference-only", judge() leaves them out. The list lasts until close(). judge_assertion() is
     * as judge(), by the assertion with that index alone, and only at the nodes that have `depth`
     * ancestors, the document among them. */
    const hr_plugin_assertion *(*assertions)(void *instance, size_t *count);
    bool (*judge_assertion)(void *instance, size_t index, size_t depth, hr_query *queries,
                            size_t count);
} hr_plugin;

#if defined(__GNUC__)
__attribute__((visibility("default")))
#endif
const hr_plugin *
hr_plugin_entry(void);

#ifdef __cplusplus
}
#endif

#endif
