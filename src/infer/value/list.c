/* SPDX-License-Identifier: MIT */
/* Lists: the first item of an accepted list is a context of its own, and is learned as one. */
#include "infer/value/forms.h"

#include <string.h>

struct list {
    hr_probe *probe;
    const char *first, *rest; /* the rest starts with its blank */
};

static const char *repeated(void *user, size_t count)
{
    struct list *list = user;
    hr_text text = {.pool = list->probe->pool};
    for (size_t i = 0; i < count; i++) {
        hr_text_add(&text, i ? " " : "");
        hr_text_add(&text, list->first);
    }
    return hr_text_string(&text);
}

/* No item is empty or holds white space. Such a text gets the verdict of its first word, as it
 * would from a type that collapses white space, if it has just one. */
static void ask_items(void *user, const char *const *texts, size_t count, bool *accepted)
{
    struct list *list = user;
    hr_probe *probe = list->probe;
    const char **lists = HR_ARRAY(probe->pool, const char *, count);
    for (size_t i = 0; i < count; i++) {
        const char *item = hr_probe_collapse(probe, texts[i]);
        if (*item && !strchr(item, ' '))
            lists[i] = hr_format(probe->pool, "%s%s", item, list->rest);
    }
    hr_probe_ask_all(probe, lists, count);
    for (size_t i = 0; i < count; i++)
        accepted[i] = hr_probe_ask(probe, lists[i]);
}

static void add_item_classes(hr_pool *pool, const hr_values *lists, hr_values *items)
{
    HR_EACH (i, lists)
        HR_EACH (k, lists->at[i])
            if (lists->at[i]->forms[k].item)
                HR_PUSH(pool, items, lists->at[i]->forms[k].item);
}

/* The words of accepted lists are likely items. */
static void add_words(hr_probe *probe, hr_strings *words)
{
    for (size_t i = 0; i < probe->answers.count && words->count < 500; i++) {
        if (!probe->answers.at[i].accepted)
            continue;
        for (const char *at = hr_probe_collapse(probe, probe->answers.at[i].text); *at;) {
            const char *word = hr_strndup(probe->pool, at, strcspn(at, " "));
            at += strlen(word) + (at[strlen(word)] == ' ');
            if (!hr_strings_contain(words, word))
                HR_PUSH(probe->pool, words, word);
        }
    }
}

static const hr_value *learn_item(struct list *list)
{
    hr_probe *probe = list->probe;
    hr_value_task task = {.ask = ask_items, .user = list, .words = probe->task->words};
    task.effort = probe->effort;
    task.seed = probe->task->seed;
    task.user_words = probe->task->user_words;
    task.catalogue = probe->task->catalogue;
    HR_PUSH(probe->pool, &task.accepted, list->first);
    add_words(probe, &task.near);
    HR_EACH (i, &probe->task->near)
        HR_PUSH(probe->pool, &task.near, probe->task->near.at[i]);
    add_item_classes(probe->pool, &probe->task->hinted, &task.hinted);
    hr_probe *inner = hr_probe_new(probe->pool, &task);
    inner->depth = 1;
    inner->limit = (probe->limit - probe->asked) / 2;
    return hr_value_choose(inner);
}

void hr_propose_list(hr_probe *probe, const char *seed, hr_forms *out)
{
    struct list list = {.probe = probe};
    list.first = hr_strndup(probe->pool, seed, strcspn(seed, " "));
    size_t count = 1;
    for (const char *c = seed; *c; c++)
        count += *c == ' ';
    count += count == 1;
    if (probe->depth || !*list.first || strpbrk(seed, "\t\n\r") ||
        !hr_probe_ask(probe, repeated(&list, count)))
        return;
    /* Where words may be cut and joined at will, blanks are just characters. */
    const char *pair = repeated(&list, count) + strlen(list.first);
    if (!hr_probe_askf(probe, "%s \n %s", list.first, pair + 1) ||
        (hr_probe_askf(probe, "%s%s,%s", list.first, list.first, pair + 1) &&
         hr_probe_askf(probe, "%s%s%s", list.first, list.first, pair)))
        return;
    size_t least = hr_probe_ask(probe, "") && hr_probe_ask(probe, list.first)
                       ? 0
                       : hr_probe_bisect(probe, repeated, &list, count, 0);
    size_t most = hr_probe_largest(probe, repeated, &list, count, probe->effort->longest_list);
    list.rest = repeated(&list, least ? least : 1) + strlen(list.first);
    hr_form form = {.type = "token", .space = HR_SPACE_COLLAPSE, .item = learn_item(&list)};
    form.min_length = least ? hr_format(probe->pool, "%zu", least) : NULL;
    form.max_length = most != SIZE_MAX ? hr_format(probe->pool, "%zu", most) : NULL;
    HR_PUSH(probe->pool, out, form);
}
