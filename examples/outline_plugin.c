/* SPDX-License-Identifier: MIT */
/* A teacher plugin. It accepts outlines: a list holds one or more items, and an item holds text
 * or, down to the depth given as the argument, one list.
 *
 *     cc -shared -fPIC $(pkg-config --cflags libhedgerow) -o outline.so outline_plugin.c
 *     hedgerow learn --plugin ./outline.so:2 -o outline.hrm
 */
#include <hedgerow/plugin.h>

#include <stdlib.h>
#include <string.h>

struct outline {
    const hr_host *host;
    long deepest;
};

static const char *fault_in_list(const hr_node *list, long depth_left);

static bool is_plain(const hr_node *node, const char *name)
{
    return !*node->name->uri && strcmp(node->name->local, name) == 0 && node->attributes == 0;
}

/* Counts the child elements, and notes whether there is text other than white space. */
static size_t survey(const hr_node *element, bool *has_text)
{
    size_t children = 0;
    *has_text = false;
    for (size_t i = element->attributes; i < element->count; i++) {
        const hr_node *child = element->items[i];
        children += child->kind == HR_NODE_ELEMENT;
        if (child->kind == HR_NODE_TEXT || child->kind == HR_NODE_CDATA)
            *has_text |= child->text[strspn(child->text, " \t\r\n")] != '\0';
    }
    return children;
}

static const char *fault_in_item(const hr_node *item, long depth_left)
{
    bool has_text;
    size_t children = survey(item, &has_text);
    if (!is_plain(item, "item"))
        return "expected <item> without attributes";
    if (children > (has_text ? 0 : 1))
        return "an item holds either text or one <list>";
    for (size_t i = 0; i < item->count; i++)
        if (item->items[i]->kind == HR_NODE_ELEMENT)
            return fault_in_list(item->items[i], depth_left - 1);
    return NULL;
}

static const char *fault_in_list(const hr_node *list, long depth_left)
{
    bool has_text;
    if (!is_plain(list, "list"))
        return "expected <list> without attributes";
    if (survey(list, &has_text) == 0 || has_text)
        return "a list holds one or more of <item>, and no text";
    const char *fault = depth_left > 0 ? NULL : "the lists are nested too deeply";
    for (size_t i = 0; i < list->count && !fault; i++)
        if (list->items[i]->kind == HR_NODE_ELEMENT)
            fault = fault_in_item(list->items[i], depth_left);
    return fault;
}

static void *open_outline(const hr_host *host, const char *argument, const hr_setting *settings,
                          size_t setting_count)
{
    (void)settings, (void)setting_count;
    char *end;
    long deepest = strtol(argument, &end, 10);
    if (deepest < 1 || *end) {
        host->error(host->self, "the outline plugin needs a depth, as in --plugin outline:2");
        return NULL;
    }
    struct outline *self = malloc(sizeof *self);
    if (self)
        *self = (struct outline){host, deepest};
    else
        host->error(host->self, "out of memory");
    return self;
}

static bool judge_outlines(void *instance, hr_query *queries, size_t count)
{
    const struct outline *self = instance;
    for (size_t i = 0; i < count; i++) {
        const char *fault = fault_in_list(queries[i].root, self->deepest);
        queries[i].verdict = fault ? HR_REJECT : HR_ACCEPT;
        if (fault)
            self->host->remark(self->host->self, i, fault);
    }
    return true;
}

/* With a first document, the user needs no samples. */
static bool hint_outlines(void *instance, const hr_hint_sink *sink)
{
    static const char *const documents[] = {
        "<list><item>a</item></list>", "<list><item><list><item>a</item></list></item></list>"};
    (void)instance;
    for (size_t i = 0; i < sizeof documents / sizeof *documents; i++)
        sink->document(sink->self, documents[i], strlen(documents[i]));
    return true;
}

const hr_plugin *hr_plugin_entry(void)
{
    static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                     .flags = HR_PLUGIN_FAST,
                                     .name = "outline",
                                     .open = open_outline,
                                     .judge = judge_outlines,
                                     .hints = hint_outlines,
                                     .close = free};
    return &plugin;
}
