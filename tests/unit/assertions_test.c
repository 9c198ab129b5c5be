/* SPDX-License-Identifier: MIT */
/* Models learned assertion by assertion, against the teachers on random documents. No model may
 * reject a valid one, and one that claims to capture all may accept no other. */
#include "teacher_rig.h"

#include "model/run/match.h"

#include <hedgerow/learn.h>
#include <hedgerow/model.h>

static const char grammar[] = "start = element r { attributes, a*, b?, c* }\n"
                              "a = element a { attributes, (text | b | c)* }\n"
                              "b = element b { attributes, c?, d*, b? }\n"
                              "c = element c { attribute k { text }?, text }\n"
                              /* XPath would round a longer one. */
                              "d = element d { xsd:decimal { totalDigits = '15' } }\n"
                              "attributes = attribute k { text }?, attribute n { xsd:int }?\n";

typedef struct maker {
    hr_pool *pool;
    hr_random random;
} maker;

#define ANY(self, ...) pick(self, (const char *const[]){__VA_ARGS__, NULL})

static const char *pick(maker *self, const char *const *choices)
{
    size_t count = 0;
    while (choices[count])
        count++;
    return choices[hr_random_below(&self->random, count)];
}

static const char *any_text(maker *self)
{
    return ANY(self, "x", "x", "y", "z", "", " ", " x", "X", "xy", "x y", "yx", "1", "3", "a.bcd");
}

static void write_element(maker *self, hr_text *out, char name, unsigned depth);

static void write_some(maker *self, hr_text *out, const char *names, size_t most, unsigned depth)
{
    for (size_t left = hr_random_below(&self->random, most + 1); left; left--)
        write_element(self, out, names[hr_random_below(&self->random, strlen(names))], depth + 1);
}

static void write_element(maker *self, hr_text *out, char name, unsigned depth)
{
    hr_text_printf(out, "<%c", name);
    if (name != 'd' && hr_random_percent(&self->random, 50))
        hr_text_printf(out, " k='%s'", any_text(self));
    if (name != 'd' && name != 'c' && hr_random_percent(&self->random, 50))
        hr_text_printf(out, " n='%s'", ANY(self, "-1", "0", "1", "2", "3", "02", "40"));
    hr_text_char(out, '>');
    if (name == 'r') {
        write_some(self, out, "a", 2, depth);
        write_some(self, out, "b", 1, depth);
        write_some(self, out, "c", 2, depth);
    } else if (name == 'a') {
        hr_text_add(out, ANY(self, "", "x"));
        write_some(self, out, "bc", 3, depth);
    } else if (name == 'b') {
        write_some(self, out, "c", 1, depth);
        write_some(self, out, "d", 3, depth);
        write_some(self, out, "b", depth < 4, depth);
    } else {
        hr_text_add(out, name == 'c' ? any_text(self)
                                     : ANY(self, "0", "1", "2", "2.0", "-0.5", "2.125", "7"));
    }
    hr_text_printf(out, "</%c>", name);
}

static hr_model *learn(rig *self, const char *patterns)
{
    rig_reset(self);
    rig_write("g.rnc", grammar);
    rig_write("s.sch", hr_format(self->pool,
                                 "<schema xmlns='http://purl.oclc.org/dsdl/schematron'>%s</schema>",
                                 patterns));
    rig_add(self, "relaxng", "g.rnc");
    rig_add(self, "schematron", "s.sch");
    hr_teacher_set_jobs(self->teacher, 1);
    hr_learning *learning;
    hr_model *model;
    assert_int_equal(hr_learning_new(self->context, &learning), HR_OK);
    if (hr_learn(self->context, learning, self->teacher, &model) != HR_OK)
        fail_msg("%s\n%s", hr_error_message(self->context), patterns);
    hr_learning_free(learning);
    hr_pool_move(model->pool, self->pool);
    return model;
}

/* Returns how many documents the teachers reject. */
static size_t compare_on_documents(rig *self, const hr_model *model, const char *patterns)
{
    bool whole = true;
    HR_EACH (i, &model->assertions) {
        const char *reason = model->assertions.at[i].reason;
        whole &= model->assertions.at[i].capture == HR_CAPTURE_WHOLE;
        if (reason && strstr(reason, "document ") == reason + strlen("a test "))
            fail_msg("only the last tests saw that it is not captured: %s", patterns);
        if (reason && strstr(reason, "rejected a valid"))
            fail_msg("it had to be retracted: %s", patterns);
    }
    maker documents = {hr_pool_new(self->pool), {1, 0}};
    hr_matcher *matcher = hr_matcher_new(documents.pool, model);
    size_t rejected = 0;
    rig_open(self);
    for (int i = 0; i < 300; i++) {
        hr_text xml = {.pool = documents.pool};
        write_element(&documents, &xml, 'r', 0);
        const hr_node *root =
            hr_xml_parse(documents.pool, "test", xml.bytes, xml.length, &(hr_read_options){0});
        bool valid = hr_oracle_accepts(self->oracle, root);
        if (hr_matcher_accepts(matcher, root) != valid && (valid || whole))
            fail_msg("%s\nis %s by\n%s", xml.bytes, valid ? "valid" : "invalid", patterns);
        rejected += !valid;
    }
    hr_pool_free(documents.pool);
    return rejected;
}

#define RULE(context, test) "<rule context=\"" context "\"><assert test=\"" test "\"/></rule>"

static void each_kind_of_assertion_gets_its_capture(hr_pool *pool)
{
    static const struct {
        hr_capture capture; /* of the last assertion */
        const char *rules;
    } cases[] = {
        {HR_CAPTURE_WHOLE, RULE("a/b", "c or not(d)")},
        {HR_CAPTURE_WHOLE, RULE("/", "count(r/a/c) &lt;= 2")},
        {HR_CAPTURE_WHOLE, RULE("b", "count(*) != 2")},
        {HR_CAPTURE_WHOLE,
         RULE("c/@k", "contains(' x y z ', concat(' ', normalize-space(), ' '))")},
        {HR_CAPTURE_WHOLE, RULE("a/c", "contains('x y', .)")},
        {HR_CAPTURE_WHOLE, RULE("r/c", "contains('x.y.', substring(., 1, 1))")},
        {HR_CAPTURE_WHOLE,
         RULE("r/c",
              "translate(., 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ') = 'X'")},
        {HR_CAPTURE_WHOLE, RULE("d", "string-length(substring-after(., '.')) &lt; 3")},
        {HR_CAPTURE_WHOLE, RULE("b[@n > 1]/d", ". >= 0 and . != 2")},
        {HR_CAPTURE_WHOLE, RULE("c", "not(ancestor::a) or starts-with(., 'x')")},
        {HR_CAPTURE_WHOLE, RULE("a/c", "not(@k) or ../../@k = 'x'")},
        {HR_CAPTURE_WHOLE, RULE("b", "string(d) != '2'")},
        {HR_CAPTURE_WHOLE, RULE("r/c[2]", "@k")},
        {HR_CAPTURE_WHOLE, RULE("a[@k = 'x']", "true()") RULE("*[local-name() = 'a']", "b")},
        {HR_CAPTURE_WHOLE, RULE("c[@k]", "@k = document('codes.xml')//list[@for = 'k']/code")},
        {HR_CAPTURE_WHOLE, RULE("r/c", "document('codes.xml')/*/list[code = current()]")},
        {HR_CAPTURE_WHOLE,
         RULE("r/c", "contains(' xy yx ab ', concat(' ', substring(., 1, 2), ' '))")},
        {HR_CAPTURE_PARTLY, RULE("a", "normalize-space() != ''")},
        {HR_CAPTURE_PARTLY, RULE("r", "not(//d = 7)")},
        {HR_CAPTURE_PARTLY, RULE("r/b", "@n and @n = count(d)")},
        {HR_CAPTURE_NONE, RULE("a/c", "following-sibling::b")},
        {HR_CAPTURE_NONE, RULE("d", ". mod 2 = 0")},
        {HR_CAPTURE_BEYOND, RULE("b", "sum(d) &lt; 5")},
        {HR_CAPTURE_BEYOND, RULE("a", "count(b) = count(c)")},
    };
    rig *self = rig_new(pool);
    rig_write("codes.xml", "<codes><list for='k'><code>x</code><code>x "
                           "y</code></list><list><code>z</code></list></codes>");
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        const char *patterns = hr_format(pool, "<pattern>%s</pattern>", cases[i].rules);
        const hr_model *model = learn(self, patterns);
        const hr_assertion *last = &model->assertions.at[model->assertions.count - 1];
        if (last->capture != cases[i].capture)
            fail_msg("%s has capture %d: %s", patterns, last->capture,
                     last->reason ? last->reason : "");
        if (!compare_on_documents(self, model, patterns))
            fail_msg("no document breaks %s", patterns);
    }
}

static const char *any_test(maker *self, unsigned depth);

static const char *any_path(maker *self, unsigned depth)
{
    const char *path = ANY(self, "a", "b", "b", "c", "c", "d", "*", "b/c", "b/d", "a/b", "../c",
                           "../b", "..", ".//c", "/r/b", "ancestor::b");
    if (*path == '.' && !path[2])
        return path;
    return depth && hr_random_percent(&self->random, 30)
               ? hr_format(self->pool, "%s[%s]", path, any_test(self, depth - 1))
               : path;
}

static const char *any_test(maker *self, unsigned depth)
{
    hr_pool *pool = self->pool;
    size_t kind = hr_random_below(&self->random, depth ? 9 : 5);
    const char *first = kind < 5 ? any_path(self, depth) : any_test(self, depth - 1);
    switch (kind) {
    case 0:
        return first;
    case 1:
        return hr_format(pool, "count(%s) %s", first, ANY(self, "= 1", "&lt; 2", "> 1", "!= 2"));
    case 2:
        return hr_format(pool, "%s/%s", first, ANY(self, "@k = 'x'", "@k != 'y'", "@n > 1", "@k"));
    case 3:
        return ANY(self, "@k", "@k = 'x'", "@n = 2", "@n &lt; 1", "string-length(@k) > 1",
                   "contains(@k, 'y')");
    case 4:
        return ANY(self, "c = 'x'", "normalize-space(c)", "d > 1", "c[1] = 'y'", "d[last()] = 2",
                   "a = 'x'");
    case 5:
        return hr_format(pool, "not(%s)", first);
    default:
        return hr_format(pool, "(%s) %s (%s)", first, kind == 6 ? "and" : "or",
                         any_test(self, depth - 1));
    }
}

static const char *any_rule(maker *self)
{
    const char *context =
        ANY(self, "r", "a", "b", "a/b", "r/b", "b/b", "a//b", "a | b", "r/*", "c", "a/c");
    const char *filter = hr_random_percent(&self->random, 60)
                             ? hr_format(self->pool, "[%s]", any_test(self, 0))
                             : "";
    return hr_format(self->pool, RULE("%s%s", "%s"), context, filter, any_test(self, 2));
}

static void random_assertions_are_never_overstated(hr_pool *pool)
{
    const char *rounds = getenv("HEDGEROW_TEST_ROUNDS");
    size_t whole = 0, all = 0;
    for (unsigned long seed = 0, end = rounds ? strtoul(rounds, NULL, 10) : 20; seed < end;
         seed++) {
        hr_pool *round = hr_pool_new(pool);
        rig *self = rig_new(round);
        maker rules = {round, {seed, 0}};
        hr_text patterns = {.pool = round};
        for (unsigned i = 0; i <= seed % 3; i++)
            hr_text_printf(&patterns, "%s%s", i % 2 ? "</pattern><pattern>" : "", any_rule(&rules));
        const char *text = hr_format(round, "<pattern>%s</pattern>", patterns.bytes);
        const hr_model *model = learn(self, text);
        compare_on_documents(self, model, text);
        HR_EACH (i, &model->assertions)
            whole += model->assertions.at[i].capture == HR_CAPTURE_WHOLE;
        all += model->assertions.count;
        hr_pool_free(round);
    }
    assert_true(2 * whole >= all);
}

int main(void)
{
    /* The grammar is the same throughout, and is tested elsewhere. */
    setenv("HEDGEROW_STRATEGIES", "limits=0,random=0", 1);
    const struct CMUnitTest tests[] = {
        POOL_TEST(each_kind_of_assertion_gets_its_capture),
        POOL_TEST(random_assertions_are_never_overstated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
