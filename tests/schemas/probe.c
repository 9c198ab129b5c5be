/* SPDX-License-Identifier: MIT */
/* A bare host for one schema plugin, for tests and benchmarks.
 *
 *     probe PLUGIN.so SCHEMA reference [ROOT...] prints the model text
 *     probe PLUGIN.so SCHEMA hints [ROOT...]   prints each hint; a document follows its verdict
 *     probe PLUGIN.so SCHEMA tally [ROOT...]   counts the hinted documents and those accepted
 *     probe PLUGIN.so SCHEMA judge [literal]   prints a verdict for each line of standard input
 *     probe PLUGIN.so SCHEMA explain [literal] the same, with the plugin's remarks
 *     probe PLUGIN.so SCHEMA fingerprint */
#include "base/file.h"
#include "base/hash.h"
#include "xml/write.h"

#include <dlfcn.h>
#include <inttypes.h>
#include <libxml/parser.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct probe {
    hr_pool *pool;
    const hr_plugin *plugin;
    void *instance;
    bool literal, verbose;
    uint64_t fingerprint;
    hr_strings documents;
} probe;

static const char *serialize(void *self, const hr_node *root, size_t *length)
{
    const char *text = hr_xml_string(((probe *)self)->pool, root);
    *length = strlen(text);
    return text;
}

static void print_error(void *self, const char *message)
{
    (void)self;
    fprintf(stderr, "error: %s\n", message);
}

static void print_warning(void *self, const char *message)
{
    (void)self;
    fprintf(stderr, "warning: %s\n", message);
}

static void print_remark(void *self, size_t index, const char *text)
{
    (void)self;
    printf("remark %zu %s\n", index, text);
}

static void add_to_fingerprint(void *data, const void *bytes, size_t length)
{
    probe *self = data;
    self->fingerprint = hr_hash_mix(self->fingerprint, hr_hash_bytes(bytes, length));
}

static bool never(void *self)
{
    (void)self;
    return false;
}

static void take_name(void *data, hr_node_kind kind, const hr_name *name)
{
    const probe *self = data;
    if (self->verbose)
        printf("%s %s\n", kind == HR_NODE_ELEMENT ? "element" : "attribute",
               hr_name_string(self->pool, name));
}

static void take_word(void *self, const char *word)
{
    if (((probe *)self)->verbose)
        printf("word %s\n", word);
}

static void print_type(const hr_hint_type *type)
{
    printf("%s(", type->base ? type->base : type->item ? "list" : "union");
    if (type->item)
        print_type(type->item);
    for (size_t i = 0; i < type->member_count; i++)
        print_type(type->members[i]);
    for (size_t i = 0; i < type->facet_count; i++)
        printf("%s%s=%s", i ? " " : "", type->facets[i].name, type->facets[i].value);
    printf(")");
}

static void take_type(void *self, const hr_name *element, const hr_name *attribute,
                      const hr_hint_type *type)
{
    if (!((probe *)self)->verbose)
        return;
    printf("type %s%s%s ", element->local, attribute ? "@" : "", attribute ? attribute->local : "");
    print_type(type);
    printf("\n");
}

static void take_document(void *data, const char *xml, size_t length)
{
    probe *self = data;
    HR_PUSH(self->pool, &self->documents, hr_strndup(self->pool, xml, length));
}

static const hr_name *name_of(const probe *self, const xmlNs *space, const xmlChar *local)
{
    if (self->literal && space && space->prefix)
        return hr_name_new(self->pool, "", hr_format(self->pool, "%s:%s", space->prefix, local));
    return hr_name_new(self->pool, space && !self->literal ? (const char *)space->href : "",
                       (const char *)local);
}

static const hr_node *attribute_of(const probe *self, const xmlAttr *attribute)
{
    const hr_name *name = name_of(self, attribute->ns, attribute->name);
    const char *value = attribute->children ? (const char *)attribute->children->content : "";
    if (strcmp(name->uri, HR_XSI_URI) == 0 && strcmp(name->local, "type") == 0) {
        const char *colon = strchr(value, ':');
        char *prefix = colon ? hr_strndup(self->pool, value, (size_t)(colon - value)) : NULL;
        const xmlNs *space = xmlSearchNs(attribute->doc, attribute->parent, BAD_CAST prefix);
        if (space && space->href[0])
            value = hr_format(self->pool, "{%s}%s", space->href, colon ? colon + 1 : value);
    }
    return hr_leaf(self->pool, HR_NODE_ATTRIBUTE, name, hr_strdup(self->pool, value));
}

static const hr_node *tree_of(const probe *self, const xmlNode *node)
{
    hr_pool *pool = self->pool;
    if (node->type != XML_ELEMENT_NODE) {
        hr_node_kind kind = node->type == XML_TEXT_NODE      ? HR_NODE_TEXT
                            : node->type == XML_COMMENT_NODE ? HR_NODE_COMMENT
                            : node->type == XML_PI_NODE      ? HR_NODE_PI
                                                             : HR_NODE_CDATA;
        return hr_leaf(pool, kind, kind == HR_NODE_PI ? name_of(self, NULL, node->name) : NULL,
                       hr_strdup(pool, node->content ? (const char *)node->content : ""));
    }
    hr_nodes items = {0};
    for (const xmlNs *space = node->nsDef; space && self->literal; space = space->next) {
        const char *name = space->prefix ? hr_format(pool, "xmlns:%s", space->prefix) : "xmlns";
        HR_PUSH(pool, &items,
                hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, "", name),
                        hr_strdup(pool, (const char *)space->href)));
    }
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next)
        HR_PUSH(pool, &items, attribute_of(self, attribute));
    for (const xmlNode *child = node->children; child; child = child->next)
        HR_PUSH(pool, &items, tree_of(self, child));
    return hr_element(pool, name_of(self, node->ns, node->name), items.at, items.count);
}

static double seconds_since(clock_t start)
{
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void judge_documents(probe *self)
{
    hr_query *queries = HR_ARRAY(self->pool, hr_query, self->documents.count);
    HR_EACH (i, &self->documents) {
        xmlDoc *parsed = xmlReadDoc(BAD_CAST self->documents.at[i], NULL, "UTF-8",
                                    XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
        if (!parsed)
            hr_raise(HR_ERR_SYNTAX, "not well-formed: %s", self->documents.at[i]);
        queries[i].root = tree_of(self, xmlDocGetRootElement(parsed));
        xmlFreeDoc(parsed);
    }
    clock_t start = clock();
    if (!self->plugin->judge(self->instance, queries, self->documents.count))
        hr_raise(HR_ERR_TEACHER, "judge() failed");
    double seconds = seconds_since(start);
    size_t accepted = 0;
    HR_EACH (i, &self->documents) {
        static const char *const verdicts[] = {"reject", "accept", "failed"};
        accepted += queries[i].verdict == HR_ACCEPT;
        if (self->verbose)
            printf("%s %s\n", verdicts[queries[i].verdict], self->documents.at[i]);
    }
    if (!self->verbose)
        printf("%zu of %zu documents accepted in %.2f s\n", accepted, self->documents.count,
               seconds);
}

static void read_documents(probe *self)
{
    hr_text all = hr_file_read(self->pool, "-", (size_t)1 << 30);
    char *rest;
    for (char *line = all.bytes ? strtok_r(all.bytes, "\n", &rest) : NULL; line;
         line = strtok_r(NULL, "\n", &rest))
        HR_PUSH(self->pool, &self->documents, line);
}

static void run_mode(probe *self, const char *mode, const char *option)
{
    self->verbose = strcmp(mode, "tally") != 0;
    if (strcmp(mode, "fingerprint") == 0) {
        printf("%016" PRIx64 "\n", self->fingerprint);
        return;
    }
    if (strcmp(mode, "reference") == 0) {
        const char *text;
        size_t length;
        if (!self->plugin->reference(self->instance, &text, &length) || !text)
            hr_raise(HR_ERR_TEACHER, "reference() failed");
        fwrite(text, 1, length, stdout);
        return;
    }
    if (strcmp(mode, "judge") == 0 || strcmp(mode, "explain") == 0) {
        self->literal = option && strcmp(option, "literal") == 0;
        read_documents(self);
    } else {
        self->literal = strcmp(self->plugin->name, "dtd") == 0;
        clock_t start = clock();
        hr_hint_sink sink = {self, take_name, take_word, take_type, take_document};
        if (!self->plugin->hints(self->instance, &sink))
            hr_raise(HR_ERR_TEACHER, "hints() failed");
        if (!self->verbose)
            printf("hints in %.2f s, ", seconds_since(start));
    }
    judge_documents(self);
}

static void run(int count, char **words)
{
    probe *self = HR_NEW(hr_pool_new(NULL), probe);
    self->pool = hr_pool_new(NULL);
    void *library = count > 3 ? dlopen(words[1], RTLD_NOW) : NULL;
    if (!library)
        hr_raise(HR_ERR_TEACHER, "usage: probe PLUGIN.so SCHEMA MODE [WORD...]");
    const hr_plugin *(*entry)(void);
    *(void **)&entry = dlsym(library, "hr_plugin_entry");
    self->plugin = entry();
    hr_setting *settings = HR_ARRAY(self->pool, hr_setting, (size_t)count);
    settings[0] = (hr_setting){"explain", strcmp(words[3], "explain") == 0 ? "yes" : "no"};
    for (int i = 4; i < count; i++)
        settings[i - 3] = (hr_setting){"root", words[i]};
    const hr_host host = {HR_PLUGIN_VERSION, self,         serialize,          print_error,
                          print_warning,     print_remark, add_to_fingerprint, never};
    self->instance = self->plugin->open(hr_copy(self->pool, &host, 1, sizeof host), words[2],
                                        settings, (size_t)count - 3);
    if (!self->instance)
        hr_raise(HR_ERR_TEACHER, "open() failed");
    hr_pool_defer(self->pool, self->plugin->close, self->instance);
    run_mode(self, words[3], words[4]);
}

int main(int count, char **words)
{
    static hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        run(count, words);
    if (hr_guard_end(&guard) == HR_OK)
        return 0;
    fprintf(stderr, "probe: %s\n", error.message);
    return 2;
}
