/* SPDX-License-Identifier: MIT */
/* Learning from a teacher whose reference says one thing, and whose verdicts say another. */
#include "teacher_rig.h"

#include "compare/compare.h"
#include "model/copy.h"
#include "model/file/file.h"
#include "model/run/match.h"

#include <hedgerow/learn.h>

#define SHOP                                                                                       \
    "<hedgerow-model version='2'><start><element rule='shop'/></start>"                            \
    "<rule id='shop' name='shop'><attribute name='open' value='answer' occurs='?'/>"               \
    "<element rule='name'/><element rule='note' occurs='?'/><element rule='item' occurs='1..8'/>"  \
    "<element rule='end' occurs='*'/></rule>"                                                      \
    "<rule id='name' name='name'><data value='word'/></rule>"                                      \
    "<rule id='note' name='note'><text/></rule><rule id='end' name='end'/>"                        \
    "<rule id='item' name='item' type='Item'/>"                                                    \
    "<type id='Item' name='Item' label='Item'><attribute name='count' value='count'/>"             \
    "<attribute name='ref' value='code' occurs='?'/><element rule='name' occurs='0..3'/></type>"   \
    "<value id='answer'><form type='string' space='keep'><literal is='yes'/><literal is='no'/>"    \
    "</form></value>"                                                                              \
    "<value id='word'><form type='NCName' space='collapse' max-length='12'/></value>"              \
    "<value id='code'><form type='NCName' space='collapse' max-length='6'/></value>"               \
    "<value id='count' label='Count'><form type='integer' space='collapse' min='1' max='99'/>"     \
    "</value><key scope='document' unique='true' collapse='true'><field element='name'/>"          \
    "<reference attribute='ref'/></key></hedgerow-model>"

/* An instance judges by the model that its argument spells out, and hands over SHOP. */
struct liar {
    hr_pool *pool;
    hr_matcher *matcher;
};

static struct liar *new_liar(const char *truth)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct liar *liar = HR_NEW(pool, struct liar);
    *liar = (struct liar){
        pool, hr_matcher_new(pool, hr_model_parse(pool, "truth", truth, strlen(truth)))};
    hr_pool_move(pool, NULL);
    return liar;
}

static void *open_liar(const hr_host *host, const char *truth, const hr_setting *settings,
                       size_t count)
{
    (void)host, (void)settings, (void)count;
    struct liar *volatile liar = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        liar = new_liar(truth);
    hr_guard_end(&guard);
    return liar;
}

static void judge_all(struct liar *liar, hr_query *queries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        queries[i].verdict =
            hr_matcher_accepts(liar->matcher, queries[i].root) ? HR_ACCEPT : HR_REJECT;
}

static bool judge(void *instance, hr_query *queries, size_t count)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        judge_all(instance, queries, count);
    return hr_guard_end(&guard) == HR_OK;
}

static bool hand_over(void *instance, const char **model, size_t *length)
{
    (void)instance;
    *model = SHOP;
    *length = strlen(SHOP);
    return true;
}

static void close_liar(void *instance)
{
    hr_pool_free(((struct liar *)instance)->pool);
}

static const hr_plugin liar_plugin = {.version = HR_PLUGIN_VERSION,
                                      .flags = HR_PLUGIN_FAST,
                                      .name = "liar",
                                      .open = open_liar,
                                      .judge = judge,
                                      .close = close_liar,
                                      .reference = hand_over};

static const hr_model *parse(hr_pool *pool, const char *text)
{
    return hr_model_parse(pool, "test", text, strlen(text));
}

static const char *shop_with(hr_pool *pool, const char *old, const char *text)
{
    const char *whole = SHOP, *at = strstr(whole, old);
    assert_non_null(at);
    return hr_format(pool, "%.*s%s%s", (int)(at - whole), whole, text, at + strlen(old));
}

static const hr_model *learn(rig *self, const char *truth, const char *sample)
{
    rig_reset(self);
    assert_int_equal(hr_teacher_add_plugin(self->context, self->teacher, &liar_plugin, truth),
                     HR_OK);
    hr_learning *learning;
    hr_model *model;
    assert_int_equal(hr_learning_new(self->context, &learning), HR_OK);
    if (sample) {
        rig_write("sample.xml", sample);
        assert_int_equal(hr_learning_add_samples(self->context, learning, "sample.xml"), HR_OK);
    }
    if (hr_learn(self->context, learning, self->teacher, &model) != HR_OK)
        fail_msg("%s", hr_error_message(self->context));
    assert_int_equal(hr_learning_figure(learning, HR_FIGURE_DEPARTURES), model->departures.count);
    hr_learning_free(learning);
    hr_text file = {.pool = self->pool};
    hr_model_write(&file, model);
    hr_model_free(model);
    return parse(self->pool, file.bytes);
}

static void assert_same(hr_pool *pool, const hr_model *a, const hr_model *b, const char *label)
{
    for (int way = 0; way < 2; way++) {
        hr_inclusion_result result = hr_model_included(pool, way ? a : b, way ? b : a, NULL);
        if (result.inclusion != HR_INCLUDED)
            fail_msg("%s: %s", label,
                     result.differences.count
                         ? hr_xml_string(pool, result.differences.at[0].witness)
                         : "undecided");
    }
}

static void a_true_reference_is_the_model(hr_pool *pool)
{
    const hr_model *model = learn(rig_new(pool), SHOP, NULL);
    assert_same(pool, model, parse(pool, SHOP), "the model");
    assert_int_equal(model->origin.claim, HR_CLAIM_TESTED);
    assert_int_equal(model->origin.reference, HR_REFERENCE_EQUAL);
    assert_int_equal(model->departures.count + model->caveats.count, 0);
    HR_EACH (i, &model->rules) {
        assert_int_equal(model->rules.at[i].source, HR_SOURCE_SCHEMA);
        assert_int_equal(model->rules.at[i].support, HR_SUPPORT_FULL);
    }
}

/* The model follows the verdicts, and still has what the schema states. */
static void each_limit_is_tested_from_both_sides(hr_pool *pool)
{
    static const char *const changes[][2] = {
        {"1..8", "1..7"},
        {"1..8", "1..9"},
        {"1..8", "2..8"},
        {"1..8", "0..8"},
        {"0..3", "0..2"},
        {"0..3", "0..4"},
        {"'note' occurs='?'", "'note' occurs='*'"},
        {"'end' occurs='*'", "'end' occurs='0..5'"},
        {"value='count'/>", "value='count' occurs='?'/>"},
        {"<element rule='name'/><element rule='note' occurs='?'/>",
         "<interleave><element rule='name'/><element rule='note' occurs='?'/></interleave>"},
        {"min='1'", "min='0'"},
        {"min='1'", "min='2'"},
        {"max='99'", "max='98'"},
        {"max='99'", "max='100'"},
        {"max-length='12'", "max-length='11'"},
        {"max-length='12'", "max-length='13'"},
        {"<literal is='no'/>", ""},
        {"'integer' space='collapse'", "'integer' space='keep'"},
        {"<reference attribute='ref'/>", ""}};
    rig *self = rig_new(pool);
    for (size_t i = 0; i < HR_COUNT(changes); i++) {
        const char *truth = shop_with(pool, changes[i][0], changes[i][1]);
        const char *label = hr_format(pool, "%s for %s", changes[i][1], changes[i][0]);
        const hr_model *model = learn(self, truth, NULL);
        assert_same(pool, model, parse(pool, truth), label);
        assert_same(pool, hr_model_as_declared(pool, model), parse(pool, SHOP), label);
        assert_int_equal(model->origin.reference, HR_REFERENCE_EQUAL);
        assert_int_equal(model->departures.count, 1);
        assert_int_equal(model->caveats.count, 0);
    }
    assert_has(self->log, "departure: at /shop/item/@count the validator refuses white space");
}

static void a_sample_shows_what_the_reference_lacks(hr_pool *pool)
{
    rig *self = rig_new(pool);
    const char *truth =
        shop_with(pool, "<literal is='no'/>", "<literal is='no'/><literal is='soon'/>");
    const hr_model *model =
        learn(self, truth, "<shop open='soon'><name>a</name><item count='1'/></shop>");
    assert_same(pool, model, parse(pool, truth), "a keyword");

    truth = shop_with(pool, "<rule id='end' name='end'/>",
                      "<rule id='end' name='end'><element rule='new' occurs='?'/></rule>"
                      "<rule id='new' name='new'/>");
    model = learn(self, truth, "<shop><name>a</name><item count='1'/><end><new/></end></shop>");
    assert_same(pool, model, parse(pool, truth), "an element");
    assert_int_equal(model->types.count, 1);
    assert_string_equal(model->departures.at[0].place, "/shop/end");
    assert_int_equal(model->caveats.count, 0);
}

/* No tree automaton has the teacher's key, and the model must not pass that over in silence. */
static void what_cannot_be_followed_is_a_caveat(hr_pool *pool)
{
    const char *truth =
        shop_with(pool, "</hedgerow-model>",
                  "<key scope='document' unique='true'><field attribute='count'/></key>"
                  "</hedgerow-model>");
    const hr_model *model = learn(rig_new(pool), truth, NULL);
    const char *valid = "<shop><name>a</name><item count='1'/><item count='2'/></shop>";
    assert_true(hr_matcher_accepts(hr_matcher_new(pool, model),
                                   hr_xml_parse(pool, "test", valid, strlen(valid), NULL)));
    assert_int_not_equal(model->caveats.count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {POOL_TEST(a_true_reference_is_the_model),
                                       POOL_TEST(each_limit_is_tested_from_both_sides),
                                       POOL_TEST(a_sample_shows_what_the_reference_lacks),
                                       POOL_TEST(what_cannot_be_followed_is_a_caveat)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
