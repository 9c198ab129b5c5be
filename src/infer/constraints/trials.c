/* SPDX-License-Identifier: MIT */
/* Putting edited documents to the teacher, and learning from the verdicts. */
#include "infer/constraints/network.h"
#include "xml/write.h"

void hr_add_trial(hr_pool *pool, hr_net_trials *trials, const hr_node *accepted,
                  const hr_node *edited)
{
    if (edited && (!accepted || accepted->hash != edited->hash))
        HR_PUSH(pool, trials, (hr_net_trial){accepted, hr_net_normal(pool, edited), 0});
}

hr_verdict *hr_net_ask_trials(const hr_network *net, hr_pool *pool, const hr_net_trials *trials)
{
    hr_nodes documents = {0};
    HR_EACH (i, trials)
        HR_PUSH(pool, &documents, trials->at[i].edited);
    return hr_net_ask(net, pool, &documents);
}

/* Acceptances come first, since each rules out explanations for the rejections. */
hr_net_score hr_net_try(hr_network *net, hr_pool *pool, const hr_net_trials *trials)
{
    const hr_verdict *verdicts = hr_net_ask_trials(net, pool, trials);
    hr_net_score score = {0};
    HR_EACH (i, trials) {
        if (verdicts[i] == HR_FAILED)
            continue;
        bool misjudged = hr_net_allows(net, trials->at[i].edited) != (verdicts[i] == HR_ACCEPT);
        score.judged++;
        score.misjudged += misjudged;
        if (misjudged && verdicts[i] == HR_REJECT &&
            (!score.rejection.edited || trials->at[i].edited->size < score.rejection.edited->size))
            score.rejection = trials->at[i];
    }
    HR_EACH (i, trials) {
        if (verdicts[i] == HR_ACCEPT && hr_net_is_news(net, trials->at[i].edited)) {
            hr_net_keep(net, trials->at[i].edited, false);
            hr_net_settle(net);
        }
    }
    HR_EACH (i, trials)
        if (verdicts[i] == HR_REJECT)
            hr_net_explain(net, trials->at[i]);
    while (net->reopened.count)
        hr_net_explain(net, net->reopened.at[--net->reopened.count]);
    return score;
}

void hr_net_add_caveat(hr_network *net, const char *place, hr_net_trial trial, const char *what)
{
    hr_pool *pool = net->pool;
    HR_EACH (i, &net->caveats)
        if (strcmp(net->caveats.at[i].place, place) == 0)
            return;
    HR_PUSH(pool, &net->caveats,
            (hr_caveat){.place = hr_strdup(pool, place),
                        .accepted = hr_xml_string(pool, hr_net_query(net, pool, trial.accepted)),
                        .rejected = hr_xml_string(pool, hr_net_query(net, pool, trial.edited)),
                        .what = hr_strdup_or_null(pool, what)});
}
