/* SPDX-License-Identifier: MIT */
/* The model file, the labels in it, and tidying. */
#include "base/file.h"
#include "model/file/file.h"
#include "model/outline/labels.h"
#include "model/run/match.h"
#include "model/tidy.h"
#include "pool_test.h"
#include "random_grammar.h"
#include "xml/write.h"

#include <hedgerow/model.h>
#include <stdlib.h>
#include <string.h>

static const char *written(hr_pool *pool, const hr_model *model)
{
    hr_text text = {.pool = pool};
    hr_model_write(&text, model);
    return text.bytes;
}

static const hr_model *parsed(hr_pool *pool, const char *text)
{
    return hr_model_parse(pool, "test.hrm", text, strlen(text));
}

static const char *kept_file(hr_pool *pool)
{
    const char *top = getenv("top_srcdir");
    return hr_file_read(pool, hr_format(pool, "%s/tests/models/version-1.hrm", top ? top : "."),
                        1 << 20)
        .bytes;
}

static void tidying_and_saving_keep_the_language(hr_pool *parent)
{
    size_t accepted = 0, rejected = 0, merged = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        hr_pool *pool = hr_pool_new(parent);
        dice d = {.pool = pool, .random = {seed, 0}, .namespaces = seed % 2};
        const hr_model *raw = random_grammar(&d), *tidy = hr_model_tidy(pool, raw);
        const char *text = written(pool, raw), *tidy_text = written(pool, tidy);
        assert_string_equal(written(pool, parsed(pool, text)), text);
        assert_string_equal(written(pool, parsed(pool, tidy_text)), tidy_text);
        hr_matcher *wanted = hr_matcher_new(pool, raw);
        hr_matcher *others[] = {hr_matcher_new(pool, tidy),
                                hr_matcher_new(pool, parsed(pool, text))};
        merged += tidy->rules.count < raw->rules.count;
        for (int i = 0; i < 40; i++) {
            const hr_node *document = random_element(&d, 0, 3);
            if (document->size > 25)
                continue;
            bool valid = hr_matcher_accepts(wanted, document);
            ++*(valid ? &accepted : &rejected);
            for (size_t j = 0; j < HR_COUNT(others); j++)
                if (hr_matcher_accepts(others[j], document) != valid)
                    fail_msg("seed %d: %s\n%s\n%s", (int)seed, hr_xml_string(pool, document), text,
                             tidy_text);
        }
        hr_pool_free(pool);
    }
    assert_true(accepted > 5000 && rejected > 5000 && merged > 100);
}

static const char *model_of(hr_pool *pool, const char *definitions)
{
    return hr_format(
        pool,
        "<hedgerow-model version='1'><start><element rule='r'/></start>\n%s\n"
        "<rule id='x' name='x'/><rule id='y' name='y'/>"
        "<value id='one'><form type='string' space='keep'><literal is='1'/></form></value>"
        "<value id='two'><form type='string' space='keep'><literal is='2'/></form></value>"
        "</hedgerow-model>",
        definitions);
}

/* The content of the rule r after tidying, which must be written just as `wanted` is. */
static void check_tidy(hr_pool *pool, const char *raw, const char *wanted)
{
    const hr_model *models[2];
    for (int i = 0; i < 2; i++)
        models[i] = parsed(pool, model_of(pool, hr_format(pool, "<rule id='r' name='r'>%s</rule>",
                                                          i ? wanted : raw)));
    const char *tidy = written(pool, hr_model_tidy(pool, models[0]));
    assert_string_equal(tidy, written(pool, hr_model_tidy(pool, models[1])));
    assert_int_equal(hr_model_tidy(pool, models[0])->rules.at[0].content->count,
                     models[1]->rules.at[0].content->count);
}

#define X "<element rule='x'/>"
#define Y "<element rule='y'/>"
#define KIND(value) "<attribute name='kind' value='" value "'/>"

static void tidying_factors_choices(hr_pool *pool)
{
    check_tidy(pool,
               "<choice><interleave>" KIND("one") X Y
               "</interleave><interleave>" Y KIND("two") "</interleave></choice>",
               "<interleave><choice><sequence>" KIND("one") X
               "</sequence>" KIND("two") "</choice>" Y "</interleave>");
    check_tidy(pool,
               "<choice><sequence>" KIND("one") X Y "</sequence><sequence>" X Y
                                                    "</sequence></choice>",
               "<attribute name='kind' value='one' occurs='?'/>" X Y);
    check_tidy(pool, X "<element rule='x' occurs='*'/>" Y, "<element rule='x' occurs='+'/>" Y);
    check_tidy(pool, "<interleave><text/><element rule='x' occurs='*'/></interleave>",
               "<choice occurs='*'><text/>" X "</choice>");

    const hr_model *model = hr_model_tidy(
        pool, parsed(pool, model_of(pool, "<rule id='r' name='r'><choice><sequence>" KIND("one") X
                                    "</sequence><sequence>" X KIND("two") "</sequence>" Y
                                                                          "</choice></rule>")));
    assert_int_equal(model->attributes.count, 1);
    assert_int_equal(model->values.at[0]->forms[0].literals.count, 2);
}

static void tidying_merges_rules_that_recurse_alike(hr_pool *pool)
{
    const hr_model *model = hr_model_tidy(
        pool,
        parsed(pool, model_of(pool, "<rule id='r' name='r'><choice><element rule='s'/>" X
                                    "</choice></rule>"
                                    "<rule id='s' name='r'><choice>" X
                                    "<element rule='r'/><element rule='dead'/></choice></rule>"
                                    "<rule id='dead' name='d'><element rule='dead'/></rule>")));
    assert_int_equal(model->rules.count, 2);
}

static void rules_of_one_name_are_told_apart(hr_pool *pool)
{
    const hr_model *model = parsed(
        pool,
        model_of(pool, "<rule id='r' name='r'><element rule='a'/><element rule='b'/></rule>"
                       "<rule id='a' name='n'>" KIND("one") "<element rule='c'/></rule>"
                                                            "<rule id='b' name='n'>" KIND(
                                                                "two") "</rule>"
                                                                       "<rule id='c' name='r'/>"));
    static const char *const wanted[] = {"r", "n.kind-1", "n.kind-2", "n.r", "x", "y"};
    const char **labels = hr_label_rules(&(hr_labels){.pool = pool}, model);
    for (size_t i = 0; i < HR_COUNT(wanted); i++)
        assert_string_equal(labels[i], wanted[i]);
}

static void version_1_loads_in_full(hr_pool *pool)
{
    const hr_model *model = parsed(pool, written(pool, parsed(pool, kept_file(pool))));
    assert_int_equal(model->rules.count, 8);
    assert_string_equal(model->rules.at[0].names.name->uri, "urn:example:shop");
    assert_int_equal(model->rules.at[3].refuses, 15);
    assert_string_equal(model->rules.at[6].names.name->uri, "");
    const hr_name_class *wildcard = &model->rules.at[7].names;
    assert_true(hr_name_class_has(wildcard, "urn:example:old", "new"));
    assert_false(hr_name_class_has(wildcard, "urn:example:old", "legacy"));
    assert_false(hr_name_class_has(wildcard, "", "new"));
    const hr_value *price = model->values.at[model->rules.at[6].content->index];
    static const char *const good[] = {"0.01", "1000", " free"}, *const bad[] = {"0", "1.001",
                                                                                 "1001"};
    for (size_t i = 0; i < HR_COUNT(good); i++) {
        assert_true(hr_value_accepts(price, good[i], strlen(good[i])));
        assert_false(hr_value_accepts(price, bad[i], strlen(bad[i])));
    }
    assert_string_equal(model->ignored.at[0]->local, "schemaLocation");
    assert_true(model->keys.at[0].unique && model->keys.at[0].collapse);
    assert_string_equal(model->keys.at[0].references.at[0].element->uri, "urn:example:shop");
    assert_string_equal(model->caveats.at[0].rejected, "<price>13</price>");
    assert_string_equal(model->origin.teachers.at[0], "xsd shop.xsd");
    assert_true(model->origin.seed == 7 && model->origin.queries == 1200 &&
                model->origin.tests == 5000);
}

static void check_refused(const char *text, size_t length, hr_status status, const char *cause)
{
    hr_context *context = hr_context_new();
    hr_model *model;
    assert_int_equal(hr_model_load_bytes(context, "bad.hrm", text, length, &model), status);
    assert_null(model);
    assert_string_equal(hr_error_file(context), "bad.hrm");
    if (!strstr(hr_error_message(context), cause))
        fail_msg("\"%s\" lacks \"%s\"", hr_error_message(context), cause);
    hr_context_free(context);
}

static void bad_files_get_their_cause(hr_pool *pool)
{
    static const char *const damaged[][2] = {
        {"", "there is no rule \"r\""},
        {"<rule id='r' name='r'><use group='g'/></rule>", "bad.hrm:2:23: there is no group \"g\""},
        {"<rule id='r' name='r'/><group id='g'><use group='g'/></group>", "defined too late"},
        {"<rule id='r' name='r'/><rule id='r' name='s'/>", "defined twice"},
        {"<rule id='r' name='a b'/>", "is not a name"},
        {"<rule id='r'/>", "neither a name nor a wildcard"},
        {"<rule id='r' name='r' colour='red'/>", "cannot have the attribute colour"},
        {"<rule id='r' name='r' refuses='all'/>", "cannot refuse"},
        {"<rule id='r' name='r'>words</rule>", "cannot hold text"},
        {"<rule id='r' name='r'><text occurs='3..2'/></rule>", "occurs=\"3..2\""},
        {"<rule id='r' name='r'><script/></rule>", "<script> does not belong"},
        {"<value id='v'><form type='string' space='keep' pattern='('/></value>", "bad.hrm:2:1: "},
        {"<key scope='element'/>", "lacks the attribute within"}};
    for (size_t i = 0; i < HR_COUNT(damaged); i++) {
        const char *text = model_of(pool, damaged[i][0]);
        check_refused(text, strlen(text), HR_ERR_SYNTAX, damaged[i][1]);
    }
    const char *newer = "<hedgerow-model version='3'><unheard-of/></hedgerow-model>";
    check_refused(newer, strlen(newer), HR_ERR_VERSION, "Upgrade");
    check_refused("<order/>", 8, HR_ERR_SYNTAX, "not a Hedgerow model");
    check_refused("", 0, HR_ERR_SYNTAX, "not a Hedgerow model");
    const char *whole = kept_file(pool);
    for (size_t length = 150; length < strlen(whole) - 1; length += 37)
        check_refused(whole, length, HR_ERR_SYNTAX, "cut short");
}

static void groups_cannot_multiply_past_the_limits(hr_pool *pool)
{
    static const char *const ways[][2] = {
        {"<group id='g%d'><use group='g%d'/><use group='g%d'/></group>", "pattern nodes"},
        {"<group id='g%d'><choice><sequence>" Y "<use group='g%d' occurs='2..3'/></sequence>" X
         "</choice></group>",
         "levels of nesting"}};
    for (size_t i = 0; i < HR_COUNT(ways); i++) {
        hr_text groups = {.pool = pool};
        hr_text_add(&groups, "<rule id='r' name='r'/><group id='g0'>" X "</group>");
        for (int level = 1; level < 300; level++)
            hr_text_printf(&groups, ways[i][0], level, level - 1, level - 1);
        const char *text = model_of(pool, groups.bytes);
        check_refused(text, strlen(text), HR_ERR_LIMIT, ways[i][1]);
    }
}

static void shared_parts_are_stored_once(hr_pool *pool)
{
    hr_text rules = {.pool = pool};
    for (int rule = 0; rule < 30; rule++) {
        hr_text_printf(&rules, "<rule id='r%.0d' name='r%d'><attribute name='own%d' value='one'/>",
                       rule, rule, rule);
        for (int attribute = 0; attribute < 10; attribute++)
            hr_text_printf(&rules, "<attribute name='a%d' value='two' occurs='?'/>",
                           (attribute + rule) % 10);
        hr_text_add(&rules, "</rule>");
    }
    const char *text = written(pool, parsed(pool, model_of(pool, rules.bytes)));
    assert_non_null(strstr(text, "<group id=\"common.attributes\">"));
    assert_null(strstr(strstr(text, "\"a7\"") + 1, "\"a7\""));
}

static void any_bytes_can_name_a_teacher(hr_pool *pool)
{
    hr_model *model = hr_model_new(pool);
    HR_PUSH(pool, &model->origin.teachers, " a\x01\xff\r<&]]> \xc3\xa9");
    assert_string_equal(parsed(pool, written(pool, model))->origin.teachers.at[0],
                        " a\xef\xbf\xbd\xef\xbf\xbd\r<&]]> \xc3\xa9");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(tidying_and_saving_keep_the_language),
        POOL_TEST(tidying_factors_choices),
        POOL_TEST(tidying_merges_rules_that_recurse_alike),
        POOL_TEST(rules_of_one_name_are_told_apart),
        POOL_TEST(version_1_loads_in_full),
        POOL_TEST(bad_files_get_their_cause),
        POOL_TEST(groups_cannot_multiply_past_the_limits),
        POOL_TEST(shared_parts_are_stored_once),
        POOL_TEST(any_bytes_can_name_a_teacher),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
