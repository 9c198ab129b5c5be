/* SPDX-License-Identifier: MIT */
/* What model format 2 adds: types, QNames, keys by path and departures. Each verdict is checked on
 * a tree, on a stream, and after the model has been tidied, saved and loaded. */
#include "base/walk.h"
#include "check/validator.h"
#include "model/file/file.h"
#include "model/run/match.h"
#include "model/tidy.h"
#include "model/types.h"
#include "pool_test.h"
#include "xml/read.h"
#include "xml/write.h"

#include <stdlib.h>
#include <string.h>

static hr_model *kept_model(hr_pool *pool, const char *name)
{
    const char *top = getenv("top_srcdir");
    return hr_model_read(pool, hr_format(pool, "%s/tests/models/%s.hrm", top ? top : ".", name));
}

static const char *saved(hr_pool *pool, const hr_model *model)
{
    hr_text text = {.pool = pool};
    hr_model_write(&text, model);
    return text.bytes;
}

static const hr_model *reloaded(hr_pool *pool, const hr_model *model)
{
    const char *text = saved(pool, model);
    return hr_model_parse(pool, "saved.hrm", text, strlen(text));
}

static const char *farm(hr_pool *pool, const char *inside)
{
    return hr_format(
        pool,
        "<farm xmlns='urn:example:farm' xmlns:o='urn:example:other' xmlns:i='" HR_XSI_URI
        "' %s</farm>",
        inside);
}

/* The first fault's message, or "" for a valid document. */
static const char *verdict(hr_pool *pool, const hr_model *model, const char *xml)
{
    const hr_report *report = hr_validate(hr_validator_new(pool, model, &(hr_check_options){0}),
                                          "t.xml", xml, strlen(xml));
    const hr_node *tree = hr_xml_parse(pool, "t.xml", xml, strlen(xml), NULL);
    const char *written = hr_xml_string(pool, tree);
    const hr_node *again = hr_xml_parse(pool, "t.xml", written, strlen(written), NULL);
    hr_matcher *matcher = hr_matcher_new(pool, model);
    if (hr_matcher_accepts(matcher, tree) != !report->count ||
        hr_matcher_accepts(matcher, again) != !report->count)
        fail_msg("the tree and the stream differ on %s", xml);
    return report->count ? report->faults[0]->message : "";
}

static void check_cases(hr_pool *pool, const char *const (*cases)[2], size_t count)
{
    const hr_model *model = kept_model(pool, "version-2");
    const hr_model *models[] = {model, reloaded(pool, hr_model_tidy(pool, model)),
                                hr_model_copy(pool, model, &(hr_copy_options){.bare = true})};
    for (size_t i = 0; i < count * HR_COUNT(models); i++) {
        const char *const *wanted = cases[i % count];
        const char *message = verdict(pool, models[i / count], farm(pool, wanted[0]));
        if (*wanted[1] ? !strstr(message, wanted[1]) : *message)
            fail_msg("model %zu says \"%s\" of %s", i / count, message, wanted[0]);
    }
}

static void types_give_rules_their_content(hr_pool *pool)
{
    static const char *const cases[][2] = {
        {"><pet/>", "type"},
        {"><pet i:type='Animal'/>", "type"},
        {"><pet i:type='Sheep'/>", ""},
        {"><pet i:type='Sheep'> </pet>", "<pet>"},
        {"><pet i:type='Sheep'><weight>1</weight></pet>", "<weight>"},
        {"><pet i:type='o:Dog' i:nil='0'> <weight>1</weight> </pet>", ""},
        {"><pet i:type='o:Dog'/>", "<weight>"},
        {"><pet i:type='o:Dog' i:nil='true' tag='rex'/>", ""},
        {"><pet i:type='o:Dog' i:nil='true'> </pet>", "<pet>"},
        {"><weight i:nil='false'>1</weight>", "nil"},
        {"><o:any i:nil='true'>text</o:any>", ""},
        {"><legs/><legs> 4.0 </legs>", ""},
        {"><legs>3</legs>", "\"4\""},
        {"><legs> </legs>", "<legs>"},
        {"><flock/>", "tag"},
        {"><flock tag='a'/>", ""}};
    check_cases(pool, cases, HR_COUNT(cases));
}

static void values_have_scopes_patterns_and_cases(hr_pool *pool)
{
    static const char *const cases[][2] = {
        {"breed='o:collie'>", ""},
        {"breed='wolf'>", ""},
        {"breed='xml:lang'>", ""},
        {"breed='ns1:a' xmlns:ns1='urn:example:other'><pet i:type='Sheep'/>", ""},
        {"breed='u:collie'>", "breed"},
        {"breed='o:wolf'>", "breed"},
        {"breed='{urn:x}a'>", "breed"},
        {"season='sPRING'>", ""},
        {"season='winter'>", "in any letter case"},
        {"><pet i:type='o:Dog' i:nil='1' tag='long'/>", "tag"},
        {"><pet i:type='o:Dog' i:nil='1' tag='xy'/>", "tag"},
        {"><flock tag='\xe2\xb0\x80'/>", ""}};
    check_cases(pool, cases, HR_COUNT(cases));
}

#define STALL(row, number) "<stall" row "><number>" number "</number></stall>"

static void keys_compare_typed_values(hr_pool *pool)
{
    static const char *const cases[][2] = {
        {"><barn>" STALL(" row='1'", "1") STALL(" row='1'", "2") STALL(" row='2'", "1") "</barn>",
         ""},
        {"><barn>" STALL(" row='2'", "3") STALL(" row='02.0'", " +3") "</barn>", "duplicate value"},
        {"><barn>" STALL(" row='1'", "1") STALL("", "") "</barn>",
         "duplicate value \"1, 1\" for key \"place\""},
        {"><barn>" STALL("", "1") "</barn><barn>" STALL("", "1") "</barn>", ""},
        {"><barn><stall/></barn>", "<stall> has no number for key"},
        {"><barn><stall><number/><number/></stall></barn>", "more than one number"},
        {"><visit row='1.0' number='7'/><barn>" STALL("", "7") "</barn>", ""},
        {"><visit row='7' number='1'/><barn>" STALL("", "7") "</barn>", "refers to \"7, 1\""},
        {"><visit row='1' number='7'/><barn>" STALL("", "7") "</barn><barn>" STALL("",
                                                                                   "7") "</barn>",
         "not defined"},
        {"><flock tag='ab'/><pet tag='ab' i:type='Sheep'/>", "duplicate value"},
        {"><flock tag='ab'/><pet tag='ab' i:type='o:Dog' i:nil='1'/>", ""}};
    check_cases(pool, cases, HR_COUNT(cases));
}

static void departures_can_be_undone(hr_pool *pool)
{
    static const struct {
        const char *inside;
        bool validator, schema;
    } cases[] = {{"><weight> 1</weight>", false, true},
                 {"><gate/>", true, false},
                 {"><pet i:type='o:Dog' i:nil='1' herds='x'/>", true, false},
                 {"><flock/>", false, false}};
    const hr_model *model = reloaded(pool, kept_model(pool, "version-2"));
    const hr_model *declared = hr_model_as_declared(pool, model);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        assert_int_equal(!*verdict(pool, model, farm(pool, cases[i].inside)), cases[i].validator);
        assert_int_equal(!*verdict(pool, declared, farm(pool, cases[i].inside)), cases[i].schema);
    }
}

static void version_2_keeps_all_its_facts(hr_pool *pool)
{
    static const char *const facts[] = {"label=\"Farm records\"",
                                        "reference=\"approximate\"",
                                        "Who keeps which animals.",
                                        "<prefix name=\"farm\"",
                                        "One farm.",
                                        "support=\"weak\"",
                                        "line=\"20\"",
                                        "Whatever eats.",
                                        "base=\"Animal\" extends=\"true\"",
                                        "label=\"position\"",
                                        "Counted from the door.",
                                        "<keyword is=\"Spring\">Lambs.",
                                        "<enforces assertion=\"F-1\" attribute=\"tag\"/>",
                                        "A flock has a tag.",
                                        "reason=\"it adds numbers\"",
                                        "selector=\".//visit | {urn:x}*/visit\"",
                                        "text=\"12\"",
                                        "&lt;weight&gt; 1",
                                        "entities are not checked",
                                        "two widths are compared",
                                        "<rule id=\"Barn\""};
    const hr_model *tidy = hr_model_tidy(pool, kept_model(pool, "version-2"));
    const char *text = saved(pool, tidy);
    for (size_t i = 0; i < HR_COUNT(facts); i++)
        if (!strstr(text, facts[i]))
            fail_msg("%s is missing from\n%s", facts[i], text);
    assert_string_equal(saved(pool, reloaded(pool, tidy)), text);
}

static void the_first_releases_models_judge_as_before(hr_pool *pool)
{
    static const char *const formats[] = {"manual", "order", "track"};
    const char *top = getenv("top_srcdir");
    for (size_t i = 0; i < 2 * HR_COUNT(formats); i++) {
        const hr_model *model =
            reloaded(pool, kept_model(pool, hr_format(pool, "version-1-%s", formats[i / 2])));
        hr_validator *validator = hr_validator_new(pool, model, &(hr_check_options){0});
        hr_strings files = {0};
        hr_walk(pool,
                hr_format(pool, "%s/corpora/%s/%s", top ? top : ".", formats[i / 2],
                          i % 2 ? "invalid" : "valid"),
                NULL, &files);
        assert_true(files.count > 0);
        HR_EACH (j, &files)
            assert_int_equal(hr_validate(validator, files.at[j], NULL, 0)->finding,
                             i % 2 ? HR_INVALID : HR_VALID);
    }
    const char *old =
        "<hedgerow-model version='1'><start><element rule='a'/></start><rule id='a' name='a'><data "
        "value='v'/></rule>"
        "<value id='v'><form type='QName' space='collapse'/></value></hedgerow-model>";
    const hr_model *model = reloaded(pool, hr_model_parse(pool, "old.hrm", old, strlen(old)));
    assert_string_equal(verdict(pool, model, "<a>undeclared:b</a>"), "");
    assert_string_not_equal(verdict(pool, model, "<a>a:b:c</a>"), "");
}

static void made_up_qnames_get_their_prefixes(hr_pool *pool)
{
    const char *names[] = {"{urn:x}a", "{}b"};
    const hr_name *element = hr_name_new(pool, "urn:e", "e");
    for (size_t i = 0; i < HR_COUNT(names); i++) {
        const hr_value *value =
            hr_value_new(pool, &(hr_form){.type = "QName", .literals = {&names[i], 1, 1}}, 1);
        const hr_node *leaf = hr_value_leaf(pool, value, NULL, hr_value_example(pool, value));
        assert_true(hr_value_accepts_leaf(value, leaf, element));
        assert_false(
            hr_value_accepts_leaf(value, hr_leaf(pool, HR_NODE_TEXT, NULL, leaf->text), element));
        const char *xml = hr_xml_string(pool, hr_element(pool, element, &leaf, 1));
        assert_non_null(strstr(xml, i ? "<ns1:e xmlns:ns1=\"urn:e\">b<" : "=\"urn:x\">q"));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {POOL_TEST(types_give_rules_their_content),
                                       POOL_TEST(values_have_scopes_patterns_and_cases),
                                       POOL_TEST(keys_compare_typed_values),
                                       POOL_TEST(departures_can_be_undone),
                                       POOL_TEST(version_2_keeps_all_its_facts),
                                       POOL_TEST(the_first_releases_models_judge_as_before),
                                       POOL_TEST(made_up_qnames_get_their_prefixes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
