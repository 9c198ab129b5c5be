/* SPDX-License-Identifier: MIT */
#include "infer/vocabulary/coupling.h"

#include "base/hash.h"
#include "infer/dependency/dependency.h"
#include "infer/job/corpus_index.h"
#include "testgen/mutate.h"
#include "xml/preorder.h"
#include "xml/write.h"

#include <string.h>

enum {
    LARGEST_DOCUMENT = 60, /* in which couplings are looked for */
    TRIES = 3,             /* documents for one pair of places, and partners for one value */
};

/* The values at `follower` are changed to suit one at `leader`. Both are keys of hr_value_key. */
struct coupling {
    bool quotes; /* the follower holds the leader in quotes; otherwise both are numbers */
    uint64_t leader, follower;
    hr_caveat caveat;
};

struct hr_couplings {
    HR_VEC(struct coupling) all;
};

static uint64_t place_of(const hr_preorder *nodes, size_t leaf)
{
    return hr_value_key(nodes->at[nodes->at[leaf].parent].node->name, nodes->at[leaf].node->name);
}

/* 1 for an integer, 2 for a number with a point, and otherwise 0. */
static int number_kind(const char *text)
{
    text += *text == '-';
    size_t whole = strspn(text, "0123456789");
    if (!whole || !text[whole])
        return whole > 0;
    return text[whole] == '.' && !text[whole + 1 + strspn(text + whole + 1, "0123456789")] ? 2 : 0;
}

const char *hr_requoted(hr_pool *pool, const char *text, const char *word)
{
    hr_text out = {.pool = pool};
    for (const char *open; !strchr(text, '\\') && (open = strpbrk(text, "'\""));) {
        const char *close = strchr(open + 1, *open);
        if (!close)
            break;
        hr_text_printf(&out, "%.*s%s%c", (int)(open + 1 - text), text, word, *open);
        text = close + 1;
    }
    return out.length ? hr_format(pool, "%s%s", out.bytes, text) : NULL;
}

static const hr_node *with_value(hr_pool *pool, const hr_node *document, size_t leaf,
                                 const char *text)
{
    hr_preorder nodes = hr_preorder_of(pool, document);
    return hr_preorder_replace(pool, &nodes, leaf, hr_revalued(pool, nodes.at[leaf].node, text));
}

static size_t common_ancestor(const hr_preorder *nodes, size_t a, size_t b)
{
    while (a != b)
        *(a > b ? &a : &b) = nodes->at[a > b ? a : b].parent;
    return a;
}

static const char *describe(hr_pool *pool, const hr_preorder *nodes, size_t leaf)
{
    const hr_name *name = nodes->at[leaf].node->name;
    return hr_format(pool, "%s%s%s", nodes->at[nodes->at[leaf].parent].node->name->local,
                     name ? "/@" : "", name ? name->local : "");
}

/* Whether each of two values is accepted with the matching follower, but one is not with the
 * other's. Two numbers that must be equal are a reference, and left to the keys. */
static bool is_coupled(hr_job *job, hr_pool *pool, const hr_preorder *nodes, size_t leader,
                       size_t follower, struct coupling *coupling)
{
    static const char *const words[2][2] = {{"2", "7"}, {"cd", "ef"}};
    const hr_node *trials[2][2];
    bool accepted[2][2];
    for (int same = 1; same >= 0; same--) {
        for (int i = 0; i < 2; i++) {
            const char *word = words[coupling->quotes][same ? i : !i];
            trials[same][i] = with_value(
                pool, with_value(pool, nodes->at[0].node, leader, words[coupling->quotes][i]),
                follower,
                coupling->quotes ? hr_requoted(pool, nodes->at[follower].node->text, word) : word);
            accepted[same][i] = hr_oracle_accepts(job->oracle, trials[same][i]);
            if (same && !accepted[same][i])
                return false;
        }
    }
    if (accepted[0][0] + accepted[0][1] != !coupling->quotes)
        return false;
    coupling->caveat = (hr_caveat){
        .place = hr_preorder_path(job->pool, nodes, common_ancestor(nodes, leader, follower)),
        .accepted = hr_xml_string(job->pool, trials[1][accepted[0][0]]),
        .rejected = hr_xml_string(job->pool, trials[0][accepted[0][0]]),
        .what = hr_format(
            job->pool, coupling->quotes ? "%s must quote a value of %s" : "%s is compared with %s",
            describe(pool, nodes, follower), describe(pool, nodes, leader))};
    return true;
}

/* Of two numbers on different elements, the later one is taken for the bound. */
static void examine_pair(hr_job *job, hr_pool *pool, hr_map *tries, const hr_preorder *nodes,
                         size_t leader, size_t follower)
{
    const char *first = nodes->at[leader].node->text, *second = nodes->at[follower].node->text;
    const char *quoting = hr_requoted(pool, second, first);
    struct coupling coupling = {quoting && strcmp(quoting, second) == 0,
                                place_of(nodes, leader),
                                place_of(nodes, follower),
                                {0}};
    bool numbers = number_kind(first) && number_kind(second) && leader < follower &&
                   nodes->at[leader].parent != nodes->at[follower].parent;
    uint64_t key = hr_hash_mix(coupling.leader, coupling.follower);
    if (!(coupling.quotes || numbers) || hr_map_slot(pool, tries, key)->number++ >= TRIES ||
        !is_coupled(job, pool, nodes, leader, follower, &coupling))
        return;
    hr_map_find(tries, key)->number = TRIES;
    HR_PUSH(job->pool, &job->couplings->all, coupling);
}

void hr_find_couplings(hr_job *job)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_map tries = {0};
    job->couplings = HR_NEW(job->pool, struct hr_couplings);
    for (size_t i = 0; i < job->proposed.count && job->proposed.at[i]->size <= LARGEST_DOCUMENT;
         i++) {
        hr_preorder nodes = hr_preorder_of(pool, job->proposed.at[i]);
        HR_EACH (leader, &nodes)
            for (size_t follower = 0; nodes.at[leader].node->text && follower < nodes.count;
                 follower++)
                if (follower != leader && nodes.at[follower].node->text)
                    examine_pair(job, pool, &tries, &nodes, leader, follower);
    }
    hr_pool_free(pool);
}

/* The follower's value as it suits the leader, or NULL. */
static const char *suited(hr_pool *pool, const struct coupling *coupling, const char *leader,
                          const char *follower)
{
    if (coupling->quotes)
        return hr_requoted(pool, follower, leader);
    return number_kind(follower) && number_kind(follower) <= number_kind(leader) ? leader : NULL;
}

/* The follower's value as it suits one of the leaders, counted from the nearest; or NULL. */
static const char *suit_nearest(const hr_job *job, hr_pool *pool, const hr_preorder *nodes,
                                size_t follower, size_t rank)
{
    uint64_t place = place_of(nodes, follower);
    const char *value = NULL;
    bool follows = false;
    HR_EACH (i, &job->couplings->all)
        follows |= job->couplings->all.at[i].follower == place;
    for (size_t scope = follower, ranked = 0; follows && scope && ranked <= rank;) {
        scope = nodes->at[scope].parent;
        for (size_t at = scope; at < scope + nodes->at[scope].node->size && ranked <= rank; at++) {
            const char *leader = nodes->at[at].node->text;
            if (!leader || common_ancestor(nodes, at, follower) != scope)
                continue;
            HR_EACH (i, &job->couplings->all) {
                const struct coupling *coupling = &job->couplings->all.at[i];
                if (coupling->follower != place || coupling->leader != place_of(nodes, at))
                    continue;
                value = suited(pool, coupling, leader, nodes->at[follower].node->text);
                ranked += coupling->quotes ? 1 : TRIES;
                if (!value)
                    return NULL;
            }
        }
    }
    return value;
}

const hr_node *hr_couplings_repair(const hr_job *job, hr_pool *pool, const hr_node *document)
{
    if (!job->couplings || !job->couplings->all.count)
        return document;
    hr_preorder nodes = hr_preorder_of(pool, document);
    for (size_t rank = 0; rank < TRIES; rank++) {
        const hr_node *repaired = document;
        HR_EACH (i, &nodes) {
            const char *value =
                nodes.at[i].node->text ? suit_nearest(job, pool, &nodes, i, rank) : NULL;
            if (value && *value)
                repaired = with_value(pool, repaired, i, value);
        }
        if (repaired == document || hr_oracle_accepts(job->oracle, document))
            return document;
        if (hr_oracle_accepts(job->oracle, repaired))
            return repaired;
    }
    return document;
}

/* Whether a dependency, or an earlier coupling in the other direction, has a caveat for the pair.
 */
static bool is_reported(const hr_job *job, size_t index)
{
    const struct coupling *all = job->couplings->all.at, *own = &all[index];
    for (size_t i = 0; i < index; i++)
        if (all[i].leader == own->follower && all[i].follower == own->leader)
            return true;
    return hr_dependencies_relate(job->dependencies, own->leader, own->follower);
}

void hr_couplings_export(const hr_job *job, hr_model *model)
{
    size_t first = model->caveats.count;
    for (size_t i = 0; job->couplings && i < job->couplings->all.count; i++) {
        if (is_reported(job, i))
            continue;
        const hr_caveat *caveat = &job->couplings->all.at[i].caveat;
        size_t at = first;
        while (at < model->caveats.count && strcmp(model->caveats.at[at].place, caveat->place) != 0)
            at++;
        if (at == model->caveats.count)
            HR_PUSH(model->pool, &model->caveats, *caveat);
        else
            model->caveats.at[at].what =
                hr_format(model->pool, "%s; %s", model->caveats.at[at].what, caveat->what);
    }
}
