/* SPDX-License-Identifier: MIT */
#include "infer/vocabulary/crawl.h"

#include "base/hash.h"
#include "infer/vocabulary/coupling.h"
#include "infer/vocabulary/foreign.h"
#include "infer/vocabulary/frontier.h"
#include "xml/shrink.h"
#include "xml/write.h"

#include <string.h>

/* Queries for one goal at each attempt, and for all such attempts. Every goal gets its first
 * attempt before any gets its second, so that the common words come first. */
static const size_t attempt_queries[] = {12, 70, 350}, round_queries[] = {60000, 5000, 7000};

enum {
    WAVE = 16, /* tasks between two looks at the results */
    MOST_CONTEXTS = 2000,
    RANKS = 4, /* of the goals in one round */
    FEWEST_TELLING = 2,
    PATIENCE = 3,        /* contexts that are watched though none has shown anything */
    MOST_DOCUMENTS = 48, /* of one context */
};

struct crawl {
    hr_frontier frontier;
    HR_VEC(hr_crawl_goal *) goals; /* that are not met */
    size_t surveyed;               /* contexts */
    size_t spent[HR_COUNT(attempt_queries)];
    hr_map met; /* contexts, goals, documents and vocabularies, by their hashes */
};

/* The work on one context or goal. */
struct task {
    const hr_frontier *frontier;
    hr_pool *pool;
    hr_crawl_context *context;
    hr_crawl_goal *goal;
    bool is_new, is_watched;
    hr_names names[2]; /* by kind */
    const hr_node *document;
    hr_keyword_survey keywords;
    hr_nodes open; /* accepted documents with unknown items */
};

static uint64_t hash_of(const hr_name *name)
{
    return name ? name->hash : 0;
}

static bool is_first(struct crawl *crawl, uint64_t kind, uint64_t a, uint64_t b)
{
    return hr_map_add(crawl->frontier.pool, &crawl->met, hr_hash_mix(hr_hash_mix(kind, a), b));
}

static const hr_node *propose(struct crawl *crawl, const hr_node *document, bool accepted)
{
    hr_job *job = crawl->frontier.job;
    hr_nodes *list = accepted ? &job->proposed : &job->declined;
    document = hr_node_copy(job->pool, document);
    if (is_first(crawl, 'd', document->hash, 0))
        HR_PUSH(job->pool, list, document);
    return document;
}

/* Parents that compare their children with the same words are taken to treat them alike. */
static uint64_t hash_of_parent(const hr_crawl_context *parent)
{
    uint64_t hash = parent && !parent->children.count ? parent->name->hash : 0;
    for (size_t i = 0; parent && i < parent->children.count; i++)
        hash = hr_hash_mix(hash, parent->children.at[i]->hash);
    return hash;
}

static void add_context(struct crawl *crawl, const hr_crawl_context *parent, const hr_name *name,
                        const hr_node *document)
{
    hr_frontier *frontier = &crawl->frontier;
    if (frontier->contexts.count >= MOST_CONTEXTS ||
        !is_first(crawl, 'c', hash_of_parent(parent), name->hash))
        return;
    hr_crawl_context *context = HR_NEW(frontier->pool, hr_crawl_context);
    *context = (hr_crawl_context){.parent = parent ? parent->name : NULL, .name = name};
    HR_PUSH(frontier->pool, &context->documents, document);
    HR_PUSH(frontier->pool, &frontier->contexts, context);
    hr_preorder nodes = hr_preorder_of(frontier->pool, document);
    hr_slot *plainest = hr_map_slot(frontier->pool, &frontier->plainest, name->hash);
    if (!plainest->constant)
        plainest->constant = nodes.at[hr_find_context(&nodes, context->parent, name)].node;
}

static void add_goal(struct crawl *crawl, hr_crawl_context *context, hr_node_kind kind,
                     const hr_name *name, const char *keyword)
{
    hr_pool *pool = crawl->frontier.pool;
    uint64_t item =
        hr_hash_mix(hr_hash_mix(kind, hash_of(name)), keyword ? hr_hash_string(keyword) : 0);
    if (!is_first(crawl, 'g', hr_hash_mix(hash_of(context->parent), context->name->hash), item))
        return;
    hr_crawl_goal *goal = HR_NEW(pool, hr_crawl_goal);
    *goal = (hr_crawl_goal){.context = context,
                            .kind = kind,
                            .name = hr_name_copy(crawl->frontier.job->pool, name),
                            .keyword = keyword ? hr_strdup(pool, keyword) : NULL};
    HR_PUSH(pool, &crawl->goals, goal);
}

static void run_tasks(struct crawl *crawl, hr_pool *pool, struct task *tasks, size_t count,
                      void (*run)(void *, size_t))
{
    hr_job *job = crawl->frontier.job;
    for (size_t i = 0; i < count; i++) {
        tasks[i].frontier = &crawl->frontier;
        tasks[i].pool = hr_pool_new(pool);
    }
    job->progress(job,
                  hr_format(pool,
                            "vocabulary (%zu contexts and %zu words left; then rules, "
                            "values and tests)",
                            crawl->frontier.contexts.count - crawl->surveyed, crawl->goals.count));
    hr_oracle_run(job->oracle, count, run, tasks);
}

static void watch_context(void *user, size_t index)
{
    struct task *task = (struct task *)user + index;
    const hr_crawl_context *context = task->context;
    hr_preorder nodes = hr_preorder_of(task->pool, context->documents.at[0]);
    size_t at = hr_find_context(&nodes, context->parent, context->name);
    for (hr_node_kind kind = HR_NODE_ELEMENT; task->is_watched && kind <= HR_NODE_ATTRIBUTE; kind++)
        task->names[kind] = hr_watched_names(task->frontier, task->pool, &nodes, at, kind);
}

static void sift_context(void *user, size_t index)
{
    struct task *task = (struct task *)user + index;
    const hr_crawl_context *context = task->context;
    hr_preorder nodes = hr_preorder_of(task->pool, context->documents.at[0]);
    size_t at = hr_find_context(&nodes, context->parent, context->name);
    if (task->is_new)
        task->open = hr_with_strangers(task->frontier, task->pool, &nodes, at);
    for (hr_node_kind kind = HR_NODE_ELEMENT; task->is_new && kind <= HR_NODE_ATTRIBUTE; kind++) {
        hr_names sifted = hr_sifted_names(task->frontier, task->pool, &nodes, at, kind);
        HR_EACH (i, &sifted)
            HR_PUSH(task->pool, &task->names[kind], sifted.at[i]);
    }
}

/* What the samples show in elements of the name, and the program's candidates. */
static void set_goals(struct crawl *crawl, const struct task *task)
{
    hr_pool *pool = crawl->frontier.pool;
    hr_crawl_context *context = task->context;
    hr_nodes instances = hr_corpus_instances(crawl->frontier.samples, context->name);
    HR_EACH (i, &instances) {
        HR_EACH (j, instances.at[i]) {
            const hr_node *item = instances.at[i]->items[j];
            if (item->kind <= HR_NODE_TEXT &&
                !(item->name && strstr(item->name->local, HR_UNKNOWN_NAME)))
                add_goal(crawl, context, item->kind, item->name, NULL);
        }
    }
    add_goal(crawl, context, HR_NODE_TEXT, NULL, NULL);
    HR_EACH (i, &task->open)
        propose(crawl, task->open.at[i], true);
    for (hr_node_kind kind = HR_NODE_ELEMENT; kind <= HR_NODE_ATTRIBUTE; kind++) {
        hr_names *names = kind == HR_NODE_ELEMENT ? &context->children : &context->attributes;
        HR_EACH (i, &task->names[kind]) {
            HR_PUSH(pool, names, hr_name_copy(pool, task->names[kind].at[i]));
            add_goal(crawl, context, kind, task->names[kind].at[i], NULL);
        }
    }
}

/* Whether these are a list that the program goes through. An interpreter compares only strings of
 * one length, and a parser has a few names of its own. */
static bool is_telling(const hr_names *names)
{
    size_t telling = 0;
    HR_EACH (i, names)
        telling += strlen(names->at[i]->local) != strlen(HR_UNKNOWN_NAME);
    return telling >= FEWEST_TELLING;
}

/* A name that shows the same words under another parent is not explored again there. */
static void survey_contexts(struct crawl *crawl, hr_pool *pool)
{
    hr_frontier *frontier = &crawl->frontier;
    struct task tasks[WAVE] = {0};
    size_t count = 0;
    for (; count < WAVE && crawl->surveyed + count < frontier->contexts.count; count++)
        tasks[count].context = frontier->contexts.at[crawl->surveyed + count];
    for (size_t i = 0; i < count; i++)
        tasks[i].is_watched = frontier->compares || crawl->surveyed + i < PATIENCE;
    run_tasks(crawl, pool, tasks, count, watch_context);
    for (size_t i = 0; i < count; i++) {
        uint64_t words = 0;
        for (hr_node_kind kind = HR_NODE_ELEMENT; kind <= HR_NODE_ATTRIBUTE; kind++) {
            frontier->watched[kind] |= is_telling(&tasks[i].names[kind]);
            frontier->compares |= frontier->watched[kind];
            HR_EACH (j, &tasks[i].names[kind])
                words = hr_hash_mix(words, tasks[i].names[kind].at[j]->hash + kind);
        }
        tasks[i].is_new = is_first(crawl, 'v', tasks[i].context->name->hash, words);
    }
    hr_oracle_run(frontier->job->oracle, count, sift_context, tasks);
    for (size_t i = 0; i < count; i++)
        if (tasks[i].is_new)
            set_goals(crawl, &tasks[i]);
    crawl->surveyed += count;
}

static void pursue_goal(void *user, size_t index)
{
    struct task *task = (struct task *)user + index;
    hr_crawl_goal *goal = task->goal;
    /* Every element is asked for text, and most have none. */
    bool bare_text =
        !goal->name && !goal->keyword &&
        !hr_corpus_strings(task->frontier->samples, hr_value_key(goal->context->name, NULL)).count;
    task->document = hr_reach_goal(task->frontier, task->pool, goal,
                                   bare_text ? 0 : attempt_queries[goal->attempts]);
    if (task->document && goal->kind != HR_NODE_ELEMENT && !goal->keyword)
        task->keywords = hr_survey_keywords(task->frontier, task->pool, goal, task->document);
}

static void add_document(struct crawl *crawl, hr_crawl_context *context, const hr_node *document)
{
    hr_pool *pool = crawl->frontier.pool;
    hr_preorder nodes = hr_preorder_of(pool, document);
    if (context->documents.count < MOST_DOCUMENTS &&
        hr_find_context(&nodes, context->parent, context->name) != SIZE_MAX &&
        is_first(crawl, 'k', (uintptr_t)context, document->hash))
        HR_PUSH(pool, &context->documents, document);
}

static void take_result(struct crawl *crawl, const struct task *task)
{
    hr_job *job = crawl->frontier.job;
    hr_crawl_goal *goal = task->goal;
    hr_crawl_context *context = goal->context;
    if (hr_logs(job->context, HR_LOG_TRACE))
        hr_log(job->context, HR_LOG_TRACE, "vocabulary: %s/%s%s%s%s, attempt %u: %s",
               context->name->local, goal->kind == HR_NODE_ATTRIBUTE ? "@" : "",
               goal->name ? goal->name->local : "text()", goal->keyword ? "=" : "",
               goal->keyword ? goal->keyword : "", goal->attempts + 1,
               task->document ? hr_xml_string(task->pool, task->document) : "not reached");
    if (!task->document) {
        for (size_t i = 0; i < HR_COUNT(goal->obstacle); i++)
            hr_map_add(crawl->frontier.pool, &crawl->frontier.obstacles, goal->obstacle[i]);
        if (goal->name && goal->kind == HR_NODE_ELEMENT &&
            is_first(crawl, 'u', goal->name->hash, 0)) {
            /* So that a wildcard is not taken to cover it. */
            hr_preorder nodes = hr_preorder_of(task->pool, context->documents.at[0]);
            propose(crawl,
                    hr_put_item(task->pool, &nodes,
                                hr_find_context(&nodes, context->parent, context->name),
                                hr_element(task->pool, goal->name, NULL, 0)),
                    false);
        }
        if (++goal->attempts < HR_COUNT(attempt_queries) && (goal->name || goal->keyword))
            HR_PUSH(crawl->frontier.pool, &crawl->goals, goal);
        return;
    }
    const hr_node *document = propose(crawl, task->document, true);
    add_document(crawl, context, document);
    if (goal->kind == HR_NODE_ELEMENT)
        add_context(crawl, context, goal->name, document);
    const hr_keyword_survey *keywords = &task->keywords;
    HR_EACH (i, &keywords->accepted) {
        const hr_node *kept = propose(crawl, keywords->accepted.at[i], true);
        if (goal->name && keywords->accepted.count <= HR_FEW_KEYWORDS)
            add_document(crawl, context, kept);
    }
    HR_EACH (i, &keywords->excepted)
        propose(crawl, keywords->excepted.at[i], false);
    HR_EACH (i, &keywords->promising)
        add_goal(crawl, context, goal->kind, goal->name, keywords->promising.at[i]);
}

/* Whether the goal is worth another attempt: not if the same complaints have stopped the same name
 * elsewhere, nor once such attempts have had their share. */
static bool deserves_attempt(struct crawl *crawl, const hr_crawl_goal *goal)
{
    unsigned attempt = goal->attempts;
    const uint64_t *obstacle = goal->obstacle;
    bool is_new = !attempt || goal->keyword ||
                  (is_first(crawl, 'o', obstacle[0], attempt) &&
                   (obstacle[1] == obstacle[0] || is_first(crawl, 'o', obstacle[1], attempt)));
    if (!is_new || crawl->spent[attempt] >= round_queries[attempt])
        return false;
    crawl->spent[attempt] += attempt_queries[attempt];
    return true;
}

/* Keywords open the way to children, so they go first; but the last attempts are too few for all,
 * and a child is worth more. Of children, those go first that are least like a made-up one there.
 */
static unsigned turn_of(const hr_crawl_goal *goal)
{
    bool child = goal->kind == HR_NODE_ELEMENT;
    unsigned round = 2 * goal->attempts + (goal->attempts == 1 ? child : goal->attempts && !child);
    size_t shared = child ? goal->shared : 0;
    return round * RANKS + (shared < RANKS ? (unsigned)shared : RANKS - 1);
}

static void pursue_goals(struct crawl *crawl, hr_pool *pool)
{
    struct task tasks[WAVE] = {0};
    size_t count = 0, kept = 0;
    unsigned first = turn_of(crawl->goals.at[0]);
    HR_EACH (i, &crawl->goals)
        first = turn_of(crawl->goals.at[i]) < first ? turn_of(crawl->goals.at[i]) : first;
    HR_EACH (i, &crawl->goals) {
        hr_crawl_goal *goal = crawl->goals.at[i];
        if (count == WAVE || turn_of(goal) > first)
            crawl->goals.at[kept++] = goal;
        else if (deserves_attempt(crawl, goal))
            tasks[count++].goal = goal;
    }
    crawl->goals.count = kept;
    run_tasks(crawl, pool, tasks, count, pursue_goal);
    for (size_t i = 0; i < count; i++)
        take_result(crawl, &tasks[i]);
}

static bool is_accepted(void *oracle, const hr_node *document)
{
    return hr_oracle_accepts(oracle, document);
}

static void add_roots(struct crawl *crawl)
{
    hr_job *job = crawl->frontier.job;
    const hr_corpus_index *samples = crawl->frontier.samples;
    for (size_t i = 0; i < samples->accepted; i++) {
        const hr_node *root = samples->documents.at[i]->items[0];
        if (!is_first(crawl, 'r', root->name->hash, 0) || !hr_oracle_accepts(job->oracle, root))
            continue;
        root = hr_shrink(crawl->frontier.pool, root, is_accepted, job->oracle);
        add_context(crawl, NULL, root->name, propose(crawl, root, true));
    }
}

void hr_crawl_vocabulary(hr_job *job)
{
    if (!hr_oracle_shows_vocabulary(job->oracle) || job->hints.full)
        return;
    hr_pool *pool = hr_pool_new(NULL), *scratch = hr_pool_new(pool);
    struct crawl crawl = {.frontier = {.job = job, .pool = pool}};
    hr_frontier *frontier = &crawl.frontier;
    job->progress(job, "vocabulary (then rules, values and tests)");
    hr_find_foreign_names(job);
    frontier->samples = hr_corpus_index_new(pool, job);
    frontier->fillers = hr_choose_fillers(pool, frontier->samples);
    frontier->strings = hr_oracle_strings(job->oracle, pool);
    frontier->words = hr_likely_words(frontier, pool);
    add_roots(&crawl);
    while (crawl.surveyed < frontier->contexts.count || crawl.goals.count) {
        if (crawl.surveyed < frontier->contexts.count)
            survey_contexts(&crawl, scratch);
        else
            pursue_goals(&crawl, scratch);
        hr_pool_clear(scratch);
    }
    for (size_t i = 0; !frontier->watched[HR_NODE_ELEMENT] && i < frontier->words.count; i++)
        HR_PUSH(job->pool, &job->suspects, hr_strdup(job->pool, frontier->words.at[i]));
    hr_nodes_sort(&job->proposed);
    hr_find_couplings(job);
    hr_pool_free(pool);
}
