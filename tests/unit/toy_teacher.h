/* SPDX-License-Identifier: MIT */
/* A teacher inside the test program. It accepts <n>NUMBER</n> if the number is even, and any other
 * document unless it holds an element named for one of its faults. */
#ifndef HR_TESTS_TOY_TEACHER_H
#define HR_TESTS_TOY_TEACHER_H

#include "teacher_rig.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_uint toy_judged, toy_flips, toy_stumbles;

struct toy {
    const hr_host *host;
    atomic_bool busy;
};

static inline bool toy_holds(const hr_node *node, const char *name)
{
    for (size_t i = node->attributes; i < node->count; i++)
        if (toy_holds(node->items[i], name))
            return true;
    return node->kind == HR_NODE_ELEMENT && strcmp(node->name->local, name) == 0;
}

static inline hr_verdict toy_verdict(const hr_host *host, const hr_node *root, size_t index)
{
    if (toy_holds(root, "segfault"))
        raise(SIGSEGV);
    while (toy_holds(root, "hang"))
        pause();
    if (toy_holds(root, "boom") || (toy_holds(root, "stumble") && toy_stumbles++ == 0)) {
        host->remark(host->self, index, "it blew up\nwith much more to say");
        return HR_FAILED;
    }
    if (toy_holds(root, "flip"))
        return toy_flips++ % 3 == 0 ? HR_REJECT : HR_ACCEPT;
    if (toy_holds(root, "wrong")) {
        host->remark(host->self, index, "found 'wrong',\nexpected 'right' or 'proper'");
        return HR_REJECT;
    }
    bool odd = toy_holds(root, "n") && strtol(root->items[0]->text, NULL, 10) % 2;
    return odd ? HR_REJECT : HR_ACCEPT;
}

static inline bool toy_judge(void *instance, hr_query *queries, size_t count)
{
    struct toy *self = instance;
    if (atomic_exchange(&self->busy, true))
        abort();
    bool fine = true;
    for (size_t i = 0; i < count; i++, toy_judged++) {
        queries[i].verdict = toy_verdict(self->host, queries[i].root, i);
        fine &= !toy_holds(queries[i].root, "quit");
    }
    if (!fine)
        self->host->error(self->host->self, "the toy has quit");
    self->busy = false;
    return fine;
}

static inline void *toy_open(const hr_host *host, const char *argument, const hr_setting *settings,
                             size_t count)
{
    struct toy *self = calloc(1, sizeof *self);
    (void)argument, (void)settings, (void)count;
    if (self)
        self->host = host;
    return self;
}

static const hr_plugin slow_toy = {.version = HR_PLUGIN_VERSION,
                                   .flags = 0,
                                   .name = "toy",
                                   .open = toy_open,
                                   .judge = toy_judge,
                                   .close = free};
static const hr_plugin fast_toy = {.version = HR_PLUGIN_VERSION,
                                   .flags = HR_PLUGIN_FAST,
                                   .name = "toy",
                                   .open = toy_open,
                                   .judge = toy_judge,
                                   .close = free};

static inline rig *toy_rig(hr_pool *pool, const hr_plugin *plugin)
{
    rig *self = rig_new(pool);
    assert_int_equal(hr_teacher_add_plugin(self->context, self->teacher, plugin, NULL), HR_OK);
    toy_judged = toy_flips = toy_stumbles = 0;
    return self;
}

static inline const hr_node *toy_number(hr_pool *pool, size_t number)
{
    const hr_node *text = hr_leaf(pool, HR_NODE_TEXT, NULL, hr_format(pool, "%zu", number));
    return hr_element(pool, hr_name_new(pool, "", "n"), &text, 1);
}

/* Asks about the numbers below `count` in one batch, and checks the verdicts. */
static inline void toy_ask_numbers(const rig *self, size_t count)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node **documents = HR_ARRAY(pool, const hr_node *, count);
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, count);
    for (size_t i = 0; i < count; i++)
        documents[i] = toy_number(pool, i);
    hr_oracle_ask(self->oracle, documents, count, verdicts);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(verdicts[i], i % 2 ? HR_REJECT : HR_ACCEPT);
    hr_pool_free(pool);
}

#endif
