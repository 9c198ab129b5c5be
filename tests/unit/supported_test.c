/* SPDX-License-Identifier: MIT */
/* Rules that a learner is tempted to invent. Each teacher is an XPath test of the whole document.
 */
#include "teacher_rig.h"

#include "model/run/match.h"

#include <hedgerow/learn.h>
#include <libxml/parser.h>
#include <libxml/xpath.h>

#define LIST(...)                                                                                  \
    (const char *[])                                                                               \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

static bool passes(xmlXPathCompExpr *test, const char *xml)
{
    xmlDoc *document = xmlReadDoc((const xmlChar *)xml, NULL, NULL,
                                  XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    xmlXPathContext *context = document ? xmlXPathNewContext(document) : NULL;
    bool passed = context && xmlXPathCompiledEvalToBoolean(test, context) == 1;
    xmlXPathFreeContext(context);
    xmlFreeDoc(document);
    return passed;
}

static void *open_test(const hr_host *host, const char *argument, const hr_setting *settings,
                       size_t count)
{
    (void)host, (void)settings, (void)count;
    return xmlXPathCompile((const xmlChar *)argument);
}

static bool judge(void *instance, hr_query *queries, size_t count)
{
    hr_pool *pool = hr_pool_new(NULL);
    for (size_t i = 0; i < count; i++)
        queries[i].verdict =
            passes(instance, hr_xml_string(pool, queries[i].root)) ? HR_ACCEPT : HR_REJECT;
    hr_pool_free(pool);
    return true;
}

static void close_test(void *instance)
{
    xmlXPathFreeCompExpr(instance);
}

static const hr_plugin xpath = {.version = HR_PLUGIN_VERSION,
                                .name = "xpath",
                                .open = open_test,
                                .judge = judge,
                                .close = close_test};

static void free_model(void *model)
{
    hr_model_free(model);
}

static const hr_model *learn(rig *self, const char *test, const char *const *samples)
{
    hr_learning *learning;
    hr_teacher_set_jobs(self->teacher, 1);
    assert_int_equal(hr_teacher_add_plugin(self->context, self->teacher, &xpath, test), HR_OK);
    assert_int_equal(hr_learning_new(self->context, &learning), HR_OK);
    for (size_t i = 0; samples[i]; i++) {
        const char *path = hr_format(self->pool, "%zu.xml", i);
        rig_write(path, samples[i]);
        assert_int_equal(hr_learning_add_samples(self->context, learning, path), HR_OK);
    }
    hr_model *model;
    hr_status status = hr_learn(self->context, learning, self->teacher, &model);
    hr_learning_free(learning);
    if (status != HR_OK)
        fail_msg("%s", hr_error_message(self->context));
    hr_pool_defer(self->pool, free_model, model);
    return model;
}

/* The teacher gives each document the verdict too. */
static void assert_verdicts(const rig *self, const hr_model *model, const char *test, bool verdict,
                            const char *const *documents)
{
    hr_matcher *matcher = hr_matcher_new(self->pool, model);
    xmlXPathCompExpr *compiled = xmlXPathCompile((const xmlChar *)test);
    hr_pool_defer(self->pool, close_test, compiled);
    for (; *documents; documents++) {
        assert_int_equal(passes(compiled, *documents), verdict);
        if (hr_matcher_accepts(matcher, rig_parse(self, *documents)) != verdict)
            fail_msg("the model misjudges %s\n%s", *documents, self->log);
    }
}

/* `caveat` is part of a warning that the run must give, or NULL if it must give none. */
static void check(hr_pool *pool, const char *test, const char *const *samples,
                  const char *const *valid, const char *const *invalid, const char *caveat)
{
    rig *self = rig_new(pool);
    const hr_model *model = learn(self, test, samples);
    assert_verdicts(self, model, test, true, valid);
    assert_verdicts(self, model, test, false, invalid);
    if (caveat)
        assert_has(self->log, caveat);
    else
        assert_string_equal(self->log, "");
}

#define NO_TEXT(path) " and not(" path "/text()[normalize-space()])"

static void compared_numbers_keep_their_real_bounds(hr_pool *pool)
{
    check(pool,
          "/d[count(*) = 2 and count(.//*) = 2 and count(.//@*) = 2 and *[1][self::r] and"
          " not(translate(concat(r/@min, s, r/@max), '0123456789', '')) and r/@min >= 0 and r/@min "
          "<= s and s <= r/@max and r/@max <= 100]" NO_TEXT("/d"),
          LIST("<d><r min='2' max='10'/><s>5</s></d>"),
          LIST("<d><r min='60' max='100'/><s>70</s></d>", "<d><r min='0' max='0'/><s>0</s></d>"),
          LIST("<d><r min='2' max='101'/><s>5</s></d>", "<d><r min='-1' max='9'/><s>5</s></d>",
               "<d><r min='2' max='10'/><s>x</s></d>"),
          "are compared");
}

static void an_index_is_no_bound(hr_pool *pool)
{
    check(pool,
          "/m[count(.//@*) = 1 and count(.//*) = count(e) and not(translate(@i, '0123456789', '')) "
          "and @i >= 0 and @i < count(e)]" NO_TEXT("/m"),
          LIST("<m i='1'><e/><e/></m>"), LIST("<m i='7'><e/><e/><e/><e/><e/><e/><e/><e/><e/></m>"),
          LIST("<m i='x'><e/></m>"), "m/@i depends on the items beside it");
}

static void shares_of_a_whole_have_no_count(hr_pool *pool)
{
    check(pool,
          "/m[count(.//@*) = count(p/@s) and count(.//*) = count(p[@s >= 0]) and sum(p/@s) = "
          "100]" NO_TEXT("//*"),
          LIST("<m><p s='30'/><p s='70'/></m>"),
          LIST("<m><p s='10'/><p s='20'/><p s='30'/><p s='15'/><p s='25'/></m>"),
          LIST("<m><p/><p s='100'/></m>"), "p/@s depends on");
}

static void a_sum_may_be_written_in_any_way(hr_pool *pool)
{
    check(pool,
          "/t[not(.//@* | */*) and count(*) = count(n) + 1 and *[last()][self::s] and"
          " not(*[not(string()) or translate(., '0123456789', '')]) and s = sum(n)]" NO_TEXT("/t"),
          LIST("<t><n>12</n><n>30</n><s>42</s></t>"),
          LIST("<t><n>1</n><n><![CDATA[20]]></n><n>300</n><s><![CDATA[321]]></s></t>",
               "<t><s>0</s></t>"),
          LIST("<t><n>1</n></t>", "<t><n>x</n><s>1</s></t>"), "depend on each other");
}

static void a_key_has_its_real_scope(hr_pool *pool)
{
    check(pool,
          "/s[count(.//*) = count(r | r/b) and count(.//@*) = count(r/@n | r/b/@l) and "
          "not(r/b[not(@l)])"
          " and not(r/b[@l = preceding-sibling::b/@l])"
          " and not(r[b/@l = preceding-sibling::r[not(@n)]/b/@l and not(@n)])]" NO_TEXT("//*"),
          LIST("<s><r n='hall'><b l='A'/></r></s>"),
          LIST("<s><r n='hall'><b l='A'/></r><r n='loft'><b l='A'/></r></s>",
               "<s><r><b l='A'/></r><r><b l='B'/></r><r><b l='C'/></r></s>"),
          LIST("<s><r><b l='A'/><b l='A'/></r></s>"), "at /s");
}

static void a_key_that_a_sample_breaks_leaves_the_rule_alone(hr_pool *pool)
{
    check(pool,
          "/s[count(.//*) = count(b[string()]) and count(.//@*) = count(b/@l)"
          " and not(b[not(@l) and . = preceding-sibling::b[not(@l)]])]" NO_TEXT("/s"),
          LIST("<s><b l='B'>tape</b><b>tape</b></s>"),
          LIST("<s><b>a</b><b>b</b><b>c</b><b>d</b><b>e</b><b>f</b><b>g</b><b>h</b><b>i</b></s>"),
          LIST("<s><b/></s>"), "unique only together with others");
}

static void text_keeps_its_class_beside_ignored_children(hr_pool *pool)
{
    check(pool, "/c[not(@*) and count(text()) = 1 and (text() = 'red' or text() = 'blue')]",
          LIST("<c>red</c>", "<c>blue</c>"), LIST("<c>red<x/></c>", "<c><x a='1'>t</x>blue</c>"),
          LIST("<c>seven</c>", "<c>seven<x/></c>", "<c><x/></c>"), "at /c");
}

static void a_text_decides_its_siblings(hr_pool *pool)
{
    check(pool,
          "/s[not(.//@* | */*) and *[1][self::k] and count(*) = 1 + count(r[1]) and"
          " (k != 'refund' or r) and (k != 'gift' or not(r))]" NO_TEXT("/s"),
          LIST("<s><k>refund</k><r>torn</r></s>", "<s><k>gift</k></s>", "<s><k>sale</k></s>"),
          LIST("<s><k>other</k><r/></s>", "<s><k>other</k></s>", "<s><k>refund</k><r/></s>"),
          LIST("<s><k>refund</k></s>", "<s><k>gift</k><r/></s>"), NULL);
}

static void a_prefix_in_a_value_stays_declared(hr_pool *pool)
{
    check(
        pool,
        "/t[count(@*) = 1 and not(node()[self::* or normalize-space()]) and (not(contains(@m, ':'))"
        " or namespace::*[name() and name() = substring-before(../@m, ':')]) and string(@m)]",
        LIST("<t xmlns:k='urn:k' m='k:pot'/>"),
        LIST("<t xmlns:q='urn:q' m='q:pan'/>", "<t m='lid'/>"), LIST("<t/>"), "");
}

static void a_teacher_that_never_rejects_is_named(hr_pool *pool)
{
    rig *self = rig_new(pool);
    rig_write("r.dtd", "<!ELEMENT r EMPTY>");
    rig_add(self, "dtd", "r.dtd");
    learn(self, "true()", LIST("<r/>"));
    assert_has(self->log, "'xpath true()' accepted every document");
    rig_reset(self);
    self->log[0] = '\0';
    rig_add(self, "dtd", "r.dtd");
    learn(self, "/r", LIST("<r/>"));
    assert_null(strstr(self->log, "accepted every document"));
}

static void a_loose_schema_switches_off_no_search(hr_pool *pool)
{
    const char *test = "/r[not(.//@*) and count(*) = 2 and *[1][self::a] and *[2][self::b] and"
                       " count(*//*) = count(*/x)]" NO_TEXT("//*");
    rig *self = rig_new(pool);
    rig_write("r.xsd", "<schema xmlns='http://www.w3.org/2001/XMLSchema'><element name='r'>"
                       "<complexType><sequence><any processContents='skip' maxOccurs='9'/>"
                       "</sequence></complexType></element></schema>");
    rig_add(self, "xsd", "r.xsd");
    const hr_model *model = learn(self, test, LIST("<r><a><x/></a><b/></r>"));
    assert_verdicts(self, model, test, true, LIST("<r><a/><b><x/></b></r>"));
    assert_verdicts(self, model, test, false, LIST("<r><a/><b><a/></b></r>"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(compared_numbers_keep_their_real_bounds),
        POOL_TEST(an_index_is_no_bound),
        POOL_TEST(shares_of_a_whole_have_no_count),
        POOL_TEST(a_sum_may_be_written_in_any_way),
        POOL_TEST(a_key_has_its_real_scope),
        POOL_TEST(a_key_that_a_sample_breaks_leaves_the_rule_alone),
        POOL_TEST(text_keeps_its_class_beside_ignored_children),
        POOL_TEST(a_text_decides_its_siblings),
        POOL_TEST(a_prefix_in_a_value_stays_declared),
        POOL_TEST(a_teacher_that_never_rejects_is_named),
        POOL_TEST(a_loose_schema_switches_off_no_search),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
