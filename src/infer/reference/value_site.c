/* SPDX-License-Identifier: MIT */
/* Asking the teacher about the values of one attribute or text, and learning their class anew. */
#include "infer/reference/conformance.h"
#include "infer/value/learn.h"
#include "testgen/mutate.h"
#include "value/value_quirk.h"

#include <string.h>

enum {
    MEMBERS_TRIED = 40, /* at its edges, and as many at random */
    SAMPLES = 40,       /* of each of the two classes, by which they are compared */
    MOST_QUERIES = 6000 /* for one class */
};

/* The keys may leave an element no content but nil. */
static hr_value_site nil_if_needed(hr_value_site site, hr_pool *pool)
{
    hr_generator *generator = site.conformance->generator;
    const hr_model *model = generator->model;
    const char *example = hr_generator_example(generator, hr_leaf_value(model, site.leaf));
    if (!site.name || !example || !model->path_keys.count ||
        !model->rules.at[site.subject.rule].typing.nillable ||
        hr_matcher_accepts(generator->matcher, hr_value_site_document(&site, pool, example)))
        return site;
    hr_value_site nil = site;
    nil.element = hr_with_item(
        pool, hr_element(pool, site.element->name, site.element->items, site.element->attributes),
        0, hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, HR_XSI_URI, "nil"), "true"));
    return hr_matcher_accepts(generator->matcher, hr_value_site_document(&nil, pool, example))
               ? nil
               : site;
}

hr_value_site hr_value_site_new(hr_conformance *self, hr_pool *pool, hr_subject_content subject,
                                const hr_pattern *leaf, const hr_route *route)
{
    hr_generator *generator = self->generator;
    hr_value_site site = {
        .conformance = self,
        .subject = subject,
        .leaf = leaf,
        .value = self->model->values.at[hr_leaf_value(self->model, leaf)],
        .name = leaf->kind == HR_ATTRIBUTE ? generator->attribute_names[leaf->index] : NULL};
    hr_pattern_list word = {0};
    hr_nodes items = {0};
    size_t marked =
        hr_cheapest(&generator->costing, pool, hr_subject_pattern(self, subject), route, &word);
    HR_EACH (i, &word) {
        size_t before = items.count;
        if (i != marked)
            hr_add_item(generator, pool, &items, word.at[i],
                        hr_leaf_node(generator, pool, word.at[i], NULL));
        site.at += i < marked && items.count > before && word.at[i]->kind != HR_ATTRIBUTE;
    }
    site.element = hr_subject_element(self, pool, subject, &items);
    site.at = site.element->attributes + (site.name ? 0 : site.at);
    return nil_if_needed(site, pool);
}

const hr_node *hr_value_site_document(const hr_value_site *site, hr_pool *pool, const char *text)
{
    const hr_node *item = hr_value_leaf(pool, site->value, site->name, text);
    bool absent = site->name ? hr_node_attribute(site->element, site->name) != NULL : !*text;
    return hr_test_document(site->conformance->generator, pool, site->subject.rule,
                            hr_node_splice(pool, site->element, site->at, 0, absent ? NULL : item),
                            item->text);
}

bool hr_value_site_allows(const hr_value_site *site, const char *text, bool expected)
{
    hr_conformance *self = site->conformance;
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *document = hr_value_site_document(site, pool, text);
    bool allows = hr_conformance_misjudges(self, document)
                      ? hr_oracle_accepts(self->job->oracle, document)
                      : expected;
    hr_pool_free(pool);
    return allows;
}

static bool both_accept(const hr_value_site *site, const char *text)
{
    hr_conformance *self = site->conformance;
    hr_pool *pool = hr_pool_new(NULL);
    const hr_node *document = hr_value_site_document(site, pool, text);
    bool accepted = hr_matcher_accepts(self->generator->matcher, document) &&
                    hr_oracle_accepts(self->job->oracle, document);
    hr_pool_free(pool);
    return accepted;
}

const char *hr_value_site_member(const hr_value_site *site)
{
    hr_generator *generator = site->conformance->generator;
    size_t value = hr_leaf_value(generator->model, site->leaf);
    const char *example = hr_generator_example(generator, value);
    if (!example ||
        ((*example || hr_value_is_enumeration(site->value)) && both_accept(site, example)))
        return example;
    hr_pool *pool = hr_pool_new(NULL);
    bool sound =
        hr_matcher_accepts(generator->matcher, hr_value_site_document(site, pool, example));
    hr_pool_free(pool);
    /* If the model refuses it too, the keys are in the way, and another value seldom helps. */
    size_t tries = sound ? 2 * MEMBERS_TRIED : 2;
    const hr_strings *members = hr_generator_members(generator, value);
    hr_random random = {site->value->hash, 0};
    for (size_t i = 0; i < tries; i++) {
        const char *text =
            i < MEMBERS_TRIED && i < members->count
                ? members->at[i]
                : hr_generator_sample(generator, site->conformance->round, value, &random);
        if (!hr_is_blank(text) && both_accept(site, text))
            return text;
    }
    return both_accept(site, example) ? example : NULL;
}

static bool has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

static void ask_texts(void *user, const char *const *texts, size_t count, bool *accepted)
{
    const hr_value_site *site = user;
    for (size_t i = 0; i < count; i++)
        accepted[i] = hr_value_site_allows(site, texts[i], has(site->value, texts[i]));
}

static void add_tests(hr_pool *pool, const hr_value *value, hr_strings *texts)
{
    hr_random random = {value->hash, 0};
    hr_value_edges(pool, value, texts);
    /* A learned pattern knows only the characters that were tried. */
    static const char *const characters[] = {"\u00fc", "\u00df", "\u0142", "\u03b1", "\u0416",
                                             "\u05d0", "\u0663", "\u20ac", "\u3042", "\u4e2d"};
    for (size_t i = 0; i < SAMPLES; i++) {
        const char *text = hr_value_sample(pool, value, &random);
        if (!text)
            continue;
        const char *character = characters[i % HR_COUNT(characters)];
        bool first = i / HR_COUNT(characters) % 2 && *text && (unsigned char)*text < 0x80;
        HR_PUSH(pool, texts, text);
        HR_PUSH(pool, texts,
                hr_format(pool, "%s%s", first ? character : text, first ? text + 1 : character));
    }
}

/* `lost` counts the strings that it refuses, and that the site's class and the validator allow. */
static size_t count_errors(const hr_value_site *site, const hr_value *value,
                           const hr_strings *texts, size_t *lost)
{
    size_t errors = 0;
    HR_EACH (i, texts) {
        const char *text = texts->at[i];
        bool stated = has(site->value, text), own = has(value, text);
        bool wrong = !hr_value_quirk(hr_value_declared(site->value), text, strlen(text)) &&
                     own != hr_value_site_allows(site, text, stated);
        errors += wrong;
        *lost += wrong && stated && !own;
    }
    return errors;
}

void hr_form_exclude(hr_pool *pool, hr_form *form, hr_form other)
{
    HR_VEC(hr_form) forms = {0};
    for (size_t i = 0; form->excluded && i < form->excluded->count; i++)
        HR_PUSH(pool, &forms, form->excluded->forms[i]);
    HR_PUSH(pool, &forms, other);
    form->excluded = hr_value_new(pool, forms.at, forms.count);
}

const hr_value *hr_value_toggled(hr_pool *pool, const hr_value *value, const char *text)
{
    hr_form just = {.type = "string", .literals = {&text, 1, 1}};
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, value) {
        hr_form form = value->forms[i];
        if (has(hr_value_new(pool, &form, 1), text))
            hr_form_exclude(pool, &form, just);
        HR_PUSH(pool, &forms, form);
    }
    if (!has(value, text))
        HR_PUSH(pool, &forms, just);
    return hr_value_new(pool, forms.at, forms.count);
}

static const hr_value *learn_class(const hr_value_site *site, hr_pool *pool, const char *member,
                                   const char *text)
{
    hr_conformance *self = site->conformance;
    hr_effort effort = *self->job->effort;
    effort.value_queries =
        effort.value_queries < MOST_QUERIES ? effort.value_queries : MOST_QUERIES;
    hr_value_task task = {.ask = ask_texts,
                          .user = (void *)site,
                          .likely = self->learned,
                          .catalogue = self->job->catalogue,
                          .effort = &effort,
                          .seed = self->job->seed};
    hr_strings *side = has(site->value, text) ? &task.rejected : &task.accepted;
    HR_PUSH(pool, &task.accepted, member);
    HR_PUSH(pool, side, text);
    HR_PUSH(pool, &task.hinted, site->value);
    return hr_value_learn(pool, &task);
}

/* The class that the schema states is exact nearly everywhere, so one that is learned from
 * verdicts takes its place only if it makes fewer errors on the tests of both, and loses no string.
 */
const hr_value *hr_relearn_value(const hr_value_site *site, const char *member, const char *text,
                                 bool *exact)
{
    hr_conformance *self = site->conformance;
    hr_pool *pool = hr_pool_new(NULL);
    const hr_value *best = hr_value_toggled(pool, site->value, text);
    const hr_value *learned =
        hr_value_has_qnames(site->value) ? best : learn_class(site, pool, member, text);
    hr_strings texts = {0};
    add_tests(pool, site->value, &texts);
    add_tests(pool, learned, &texts);
    size_t lost = 0, errors = count_errors(site, learned, &texts, &lost);
    bool better = has(learned, text) == has(best, text) && learned != best && !lost &&
                  errors <= count_errors(site, best, &texts, &lost);
    *exact = better && errors == 0;
    best = hr_value_copy(self->pool, better ? learned : best);
    if (*exact)
        HR_PUSH(self->pool, &self->learned, best);
    hr_pool_free(pool);
    return best;
}
