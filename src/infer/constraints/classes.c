/* SPDX-License-Identifier: MIT */
/* The value classes of attributes and texts.
 *
 * A value that is accepted in one document and rejected in another depends on something. If that is
 * a keyword of the element or of one above it, each keyword gets a class of its own. If it is not,
 * a value is allowed if any of a few documents accepts it. */
#include "infer/constraints/network.h"
#include "infer/vocabulary/complaints.h"

enum {
    WAVE = 6, /* classes learned at once, blind to each other's results */
    MOST_HOSTS = 3,
    MOST_CHECKED = 8,
    FIRST_GIVEN = 12, /* values; the others test the class that these lead to */
    MOST_ATTEMPTS = 3,
    MOST_REVISIONS = 6,
    MOST_REJECTED = 3,
    MOST_NEAR = 200
};

struct class_job {
    const hr_network *net;
    hr_net_slot *slot;
    hr_net_case *values;
    hr_pool *pool;
    const hr_strings *words;
    hr_complaints refusals[3]; /* of nonsense */
    hr_strings accepted;       /* the uses, and all that has been accepted since */
    bool plain_only;           /* expressions count as rejected */
    const hr_value *value;
    hr_value_caveat caveat;
};

static bool is_expression(const char *text)
{
    return strpbrk(text, "([{'\"");
}

static const hr_node *with_text(hr_pool *pool, hr_net_host host, const char *text)
{
    return hr_host_with(pool, host, hr_revalued(pool, hr_host_item(host), text));
}

static bool some_host_accepts(const hr_network *net, const hr_net_case *values, const char *text)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool accepted = false;
    for (size_t i = 0; !accepted && i < values->hosts.count; i++)
        accepted = hr_net_asks(net, with_text(pool, values->hosts.at[i], text));
    hr_pool_free(pool);
    return accepted;
}

static hr_complaints complaints_of(const struct class_job *job, hr_pool *pool, const char *text)
{
    const hr_node *query =
        hr_net_query(job->net, pool, with_text(pool, job->values->hosts.at[0], text));
    return query ? hr_complaints_about(job->net->job->oracle, pool, query) : (hr_complaints){0};
}

/* A keyword that decides something else may be refused for want of that. So it counts as wrong in
 * itself only if the program says of it what it says of nonsense. */
static bool is_refused_for_itself(const struct class_job *job, hr_pool *pool, const char *text)
{
    hr_complaints said = complaints_of(job, pool, text);
    for (size_t i = 0; !said.accepted && i < HR_COUNT(job->refusals); i++) {
        hr_complaints expected = hr_complaints_renamed(pool, &job->refusals[i], text, " ");
        if (!expected.accepted && hr_complaints_repeat(pool, &said, &expected))
            return true;
    }
    return false;
}

static bool reads_complaints(const struct class_job *job)
{
    return job->slot->keywords.count && job->values->hosts.count > 1;
}

static void ask_texts(void *user, const char *const *texts, size_t count, bool *accepted)
{
    struct class_job *job = user;
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *item = hr_host_item(job->values->hosts.at[0]);
    for (size_t i = 0; i < count; i++) {
        const hr_node *other = hr_revalued(pool, item, texts[i]);
        accepted[i] =
            !(job->plain_only && is_expression(texts[i])) &&
            ((other && hr_map_find(&job->values->used, other->hash)) ||
             (reads_complaints(job) ? !is_refused_for_itself(job, pool, texts[i])
                                    : some_host_accepts(job->net, job->values, texts[i])));
        if (accepted[i])
            HR_PUSH(job->pool, &job->accepted, hr_strdup(job->pool, texts[i]));
    }
    hr_pool_free(pool);
}

static uint64_t filing_key(const hr_net_slot *slot, bool anywhere)
{
    return hr_value_key(anywhere && slot->name ? NULL : slot->owner->founder->name, slot->name);
}

static hr_value_task task_for(struct class_job *job)
{
    const hr_network *net = job->net;
    hr_value_task task = {.ask = ask_texts,
                          .user = job,
                          .rejected = job->values->rejected,
                          .known = net->classes,
                          .words = *job->words,
                          .user_words = net->job->hints.user_words,
                          .catalogue = net->job->catalogue,
                          .effort = net->job->effort,
                          .seed = net->job->seed,
                          .caveat = &job->caveat};
    for (int anywhere = 0; anywhere < 2; anywhere++) {
        uint64_t key = filing_key(job->slot, anywhere);
        const hr_values *named = hr_map_get(&net->classes_named, key);
        hr_strings seen = hr_corpus_strings(net->corpus, key);
        for (size_t i = 0; named && i < named->count; i++)
            HR_PUSH(job->pool, &task.likely, named->at[i]);
        for (size_t i = 0; i < seen.count && task.near.count < MOST_NEAR; i++)
            if (!hr_strings_contain(&task.near, seen.at[i]))
                HR_PUSH(job->pool, &task.near, seen.at[i]);
    }
    return task;
}

/* Brackets and quotes belong to a syntax, of which a list can only be the part that was seen. */
static bool lists_expressions(const hr_value *value)
{
    for (size_t i = 0; hr_value_is_enumeration(value) && i < value->count; i++)
        HR_EACH (j, &value->forms[i].literals)
            if (is_expression(value->forms[i].literals.at[j]))
                return true;
    return false;
}

static const hr_value *with_any_expression(struct class_job *job)
{
    if (hr_value_is_any(job->value))
        return job->value;
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, job->value)
        HR_PUSH(job->pool, &forms, job->value->forms[i]);
    HR_PUSH(job->pool, &forms,
            (hr_form){.type = "string", .pattern = "[\\s\\S]*[(\\[{'\"][\\s\\S]*"});
    return hr_value_new(job->pool, forms.at, forms.count);
}

/* Whether the class is a list of what other values in the host say, and so of what a reference may
 * name in that one document. */
static bool lists_neighbours(const struct class_job *job)
{
    hr_net_host host = job->values->hosts.at[0];
    hr_strings others = hr_values_in(job->pool, hr_host_with(job->pool, host, NULL));
    bool listed = hr_value_is_enumeration(job->value);
    for (size_t i = 0; listed && i < job->value->count; i++)
        HR_EACH (j, &job->value->forms[i].literals)
            listed &= hr_strings_contain(&others, job->value->forms[i].literals.at[j]);
    return listed;
}

/* Gives the learner a few values, and then those that its class lacks. */
static void fit_class(struct class_job *job)
{
    const hr_net_case *values = job->values;
    hr_value_task task = task_for(job);
    job->value = values->value;
    HR_EACH (i, &values->uses)
        HR_PUSH(job->pool, &job->accepted, hr_host_item(values->uses.at[i])->text);
    for (size_t attempt = 0;; attempt++) {
        size_t given = task.accepted.count;
        HR_EACH (i, &values->uses) {
            const char *text = hr_host_item(values->uses.at[i])->text;
            if (((job->value && !hr_value_has(job->value, text)) ||
                 (!attempt && i < FIRST_GIVEN)) &&
                !(job->plain_only && is_expression(text)))
                HR_PUSH(job->pool, &task.accepted, text);
        }
        if (task.accepted.count == given)
            break;
        bool hopeless = attempt == MOST_ATTEMPTS || values->revisions >= MOST_REVISIONS;
        job->value = hopeless ? hr_value_any(job->pool) : hr_value_learn(job->pool, &task);
        if (job->plain_only || lists_expressions(job->value))
            job->value = with_any_expression(job);
        else if (lists_neighbours(job))
            job->value = hr_value_any(job->pool);
    }
    if (!hr_value_is_enumeration(job->value))
        job->value = hr_require_marks(job->pool, job->value, &task, &job->accepted);
}

/* Where keywords stand among expressions, those are let through, so that these can be exact. */
static void learn_class(void *user, size_t index)
{
    static const char *const nonsense[] = {HR_UNKNOWN_NAME, "z z?", ""};
    struct class_job *job = (struct class_job *)user + index;
    const hr_net_hosts *uses = &job->values->uses;
    for (size_t i = 0; reads_complaints(job) && i < HR_COUNT(nonsense); i++)
        job->refusals[i] = complaints_of(job, job->pool, nonsense[i]);
    const char *first = hr_host_item(uses->at[0])->text;
    if (reads_complaints(job) && !is_expression(first)) {
        bool nests = !is_refused_for_itself(job, job->pool, hr_format(job->pool, "(%s)", first));
        HR_EACH (i, uses)
            nests |= is_expression(hr_host_item(uses->at[i])->text);
        job->plain_only = nests;
    }
    fit_class(job);
}

/* A short list of values may hold keywords that the corpus lacks. */
static void add_keywords(hr_network *net, hr_net_slot *slot, const hr_value *value)
{
    hr_strings more = {0};
    for (size_t i = 0; slot->keywords.count && hr_value_is_enumeration(value) && i < value->count;
         i++)
        HR_EACH (j, &value->forms[i].literals)
            if (hr_state_of_text(slot, value->forms[i].literals.at[j]) == HR_NO_KEYWORD)
                HR_PUSH(net->pool, &more, value->forms[i].literals.at[j]);
    for (size_t i = 0; i < more.count && slot->keywords.count + more.count - i <= HR_MOST_KEYWORDS;
         i++) {
        if (!hr_strings_contain(&slot->keywords, more.at[i]))
            HR_PUSH(net->pool, &slot->keywords, more.at[i]);
        net->outdated = true;
    }
}

static void take_class(hr_network *net, const struct class_job *job)
{
    hr_net_case *values = job->values;
    const hr_value *value = NULL;
    HR_EACH (i, &net->classes)
        value = net->classes.at[i]->hash == job->value->hash ? net->classes.at[i] : value;
    if (!value) {
        value = hr_value_copy(net->pool, job->value);
        HR_PUSH(net->pool, &net->classes, value);
    }
    for (int anywhere = 0; anywhere < 2; anywhere++)
        hr_file_value(net->pool, &net->classes_named, filing_key(job->slot, anywhere), value);
    add_keywords(net, job->slot, value);
    values->value = value;
    values->too_wide = job->caveat.rejected || values->revisions >= MOST_REVISIONS;
    values->stale = false;
    values->revisions++;
    net->changes++;
}

static void set_decider(hr_network *net, hr_net_slot *slot, hr_net_slot *decider)
{
    slot->decider = decider;
    memset(slot->cases, 0, sizeof slot->cases);
    net->outdated = true;
    net->changes++;
}

/* Item `at` has the verdict in `here`, and the other in `there`. Looks for a keyword that differs
 * between them, and whose value there is all that it takes to make the one like the other. */
static bool find_decider(hr_network *net, const hr_view *here, size_t at, bool accepted,
                         hr_net_host there)
{
    hr_net_slot *slot = here->slots[at];
    hr_pool *pool = hr_pool_new(NULL);
    size_t other_at = 0;
    const hr_view *other = hr_host_holder(net, pool, there, &other_at);
    const hr_view *mended = hr_host_view(
        net, pool,
        (hr_net_host){hr_view_splice(pool, here, at, 1, hr_host_item(there)), here->position});
    bool found = false;
    for (const hr_view *above = here; above && other && mended && !slot->decider;
         above = above->parent) {
        for (size_t i = 0; !found && i < above->type->slots.count; i++) {
            hr_net_slot *decider = above->type->slots.at[i];
            unsigned state = hr_state_of(other, decider);
            if (decider == slot || !decider->keywords.count || decider->decider == slot ||
                state == hr_state_of(here, decider))
                continue;
            const hr_node *changed = hr_with_state(pool, here, decider, state);
            found = changed && hr_net_asks(net, changed) != accepted &&
                    (!accepted || hr_net_asks(net, hr_with_state(pool, mended, decider, state)));
            if (found)
                set_decider(net, slot, decider);
        }
    }
    hr_pool_free(pool);
    return found;
}

/* Tries some of the accepted values in the hosts. Returns false if that changes the network. */
static bool check_hosts(hr_network *net, hr_net_case *values)
{
    const hr_net_hosts *uses = &values->uses;
    hr_net_host least = uses->at[0];
    HR_EACH (i, uses)
        least = uses->at[i].document->size < least.document->size ? uses->at[i] : least;
    if (!values->hosts.count)
        HR_PUSH(net->pool, &values->hosts, least);
    hr_pool *pool = hr_pool_new(NULL);
    size_t stride = values->value ? 1 : uses->count / MOST_CHECKED + 1, checked = 0;
    for (size_t i = 0; i < uses->count && checked < MOST_CHECKED && !net->outdated; i += stride) {
        const char *text = hr_host_item(uses->at[i])->text;
        if (values->value && hr_value_has(values->value, text))
            continue;
        checked++;
        size_t at = 0;
        const hr_view *view = hr_host_holder(net, pool, uses->at[i], &at);
        if (!some_host_accepts(net, values, text) &&
            !find_decider(net, view, at, true, values->hosts.at[0]) &&
            !hr_net_split(net, view, true) && values->hosts.count < MOST_HOSTS)
            HR_PUSH(net->pool, &values->hosts, uses->at[i]);
    }
    hr_pool_free(pool);
    return !net->outdated;
}

/* Fills a wave with cases that are stale, one of each name. Returns how many there are in all. */
static size_t enlist(hr_network *net, hr_pool *pool, struct class_job *jobs, size_t *count)
{
    hr_map names = {0};
    size_t left = 0;
    HR_EACH (i, &net->types) {
        HR_EACH (j, &net->types.at[i]->slots) {
            hr_net_slot *slot = net->types.at[i]->slots.at[j];
            for (size_t state = 0; slot->kind != HR_NODE_ELEMENT && state < HR_NET_STATES;
                 state++) {
                hr_net_case *values = slot->cases[state];
                if (!values || !values->stale || !values->uses.count)
                    continue;
                left++;
                if (*count < WAVE && hr_map_add(pool, &names, filing_key(slot, true)))
                    jobs[(*count)++] = (struct class_job){
                        .net = net, .slot = slot, .values = values, .pool = hr_pool_new(pool)};
            }
        }
    }
    return left;
}

void hr_net_learn_classes(hr_network *net)
{
    hr_pool *lasting = hr_pool_new(NULL), *pool = hr_pool_new(lasting);
    hr_strings words = hr_strings_copy(lasting, &net->job->hints.words);
    HR_EACH (i, &net->corpus->keywords)
        HR_PUSH(lasting, &words, net->corpus->keywords.at[i]);
    for (;; hr_pool_clear(pool)) {
        hr_net_settle(net);
        struct class_job jobs[WAVE];
        size_t count = 0, left = enlist(net, pool, jobs, &count), ready = 0;
        if (!count)
            break;
        hr_job_report(net->job, hr_format(pool, "values (%zu left; then tests)", left));
        for (; ready < count && check_hosts(net, jobs[ready].values); ready++)
            jobs[ready].words = &words;
        if (ready < count)
            continue;
        hr_oracle_run(net->job->oracle, count, learn_class, jobs);
        for (size_t i = 0; i < count; i++)
            take_class(net, &jobs[i]);
    }
    hr_pool_free(lasting);
}

bool hr_net_refuse_value(hr_network *net, const hr_view *view, size_t at)
{
    hr_net_case *values = view->slots[at]->cases[hr_case_of(view, at)];
    const hr_node *item = view->element->items[at];
    if (!values || !values->value)
        return values != NULL; /* the class is yet to come */
    if (some_host_accepts(net, values, item->text))
        return find_decider(net, view, at, false, values->hosts.at[0]);
    if (values->too_wide || values->hosts.count > 1 || values->rejected.count >= MOST_REJECTED ||
        hr_map_find(&values->used, item->hash))
        return false;
    HR_PUSH(net->pool, &values->rejected, hr_strdup(net->pool, item->text));
    values->stale = true;
    return true;
}
