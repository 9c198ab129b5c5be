/* SPDX-License-Identifier: MIT */
#include "teacher_rig.h"

#define SCH "xmlns='http://purl.oclc.org/dsdl/schematron'"
#define RULE(context, body) "<rule context=\"" context "\">" body "</rule>"
#define PATTERN(body) "<pattern>" body "</pattern>"
#define ASSERT(test) "<assert test=\"" test "\">no</assert>"

static void use_schema(rig *self, const char *attributes, const char *body)
{
    rig_reset(self);
    rig_write("my rules.sch",
              hr_format(self->pool, "<schema " SCH " %s>\n%s</schema>", attributes, body));
    rig_add(self, "schematron", "my rules.sch");
}

static void assert_tells(rig *self, const char *accepted, const char *rejected)
{
    rig_open(self);
    if (rig_ask(self, accepted) != HR_ACCEPT || rig_ask(self, rejected) != HR_REJECT)
        fail_msg("should accept %s and reject %s:\n%s", accepted, rejected,
                 rig_read(self, "my rules.sch"));
}

static void each_feature_tells_two_documents_apart(hr_pool *pool)
{
    static const char *const cases[][3] = {
        {PATTERN(RULE("b", ASSERT("@x"))), "<a><b x=''/></a>", "<a><c><b/></c></a>"},
        {PATTERN(RULE("b", "<report test='@x'/>")), "<b/>", "<b x=''/>"},
        {PATTERN(RULE("/", ASSERT("a"))), "<a/>", "<b><a/></b>"},
        {PATTERN(RULE("/a | c/d[@k='|']", ASSERT("*"))), "<b><a/><c><d/></c></b>",
         "<b><c><d k='|'/></c></b>"},
        {PATTERN(RULE("b[2]", ASSERT("false()"))), "<a><b><b/></b></a>", "<a><b/><b/></a>"},
        {PATTERN(RULE("b/@n", ASSERT(". &lt; 5"))), "<a n='7'><b n='4'/></a>", "<b n='5'/>"},
        {PATTERN(RULE("text()", ASSERT(". = 'xy'"))), "<a>x<![CDATA[y]]></a>", "<a>x</a>"},
        /* Only the first matching rule of a pattern fires, but every pattern does. */
        {PATTERN(RULE("b[@x]", ASSERT("true()")) RULE("b", ASSERT("@y"))), "<b x=''/>", "<b/>"},
        {PATTERN(RULE("@x", ASSERT("true()")) RULE("@*", ASSERT("false()"))), "<b x=''/>",
         "<b y=''/>"},
        {PATTERN(RULE("b", ASSERT("@x"))) PATTERN(RULE("b", ASSERT("@y"))), "<b x='' y=''/>",
         "<b x=''/>"},
        {"<ns prefix='p' uri='urn:p'/>" PATTERN(RULE("p:b", ASSERT("@p:x or @xml:lang"))),
         "<b xmlns='urn:p' xmlns:q='urn:p' q:x=''><b xmlns=''/></b>", "<b xmlns='urn:p' x=''/>"},
        {"<let name='most' value='$half * 2'/><let name='half' value='/*/@half'/>" PATTERN(
             "<let name='all' value='count(//b)'/><let name='word'>w</let>" RULE(
                 "b",
                 "<let name='n' value='@n + $all'/>" ASSERT("$n &lt;= $most and $word = 'w'"))),
         "<a half='2'><b n='2'/><b n='0'/></a>", "<a half='2'><b n='0'/><b n='3'/></a>"},
        {PATTERN("<rule abstract='true' id='named'><let name='v' value='@name'/>" ASSERT(
             "$v") "</rule>") PATTERN(RULE("b", "<extends rule='named'/>")),
         "<b name=''/>", "<b/>"},
        {"<pattern abstract='true' id='holds'>" RULE(
             "$row", ASSERT("$row-cell")) "</pattern>"
                                          "<pattern is-a='holds'><param name='row' "
                                          "value='tr'/><param name='row-cell' value='td'/>"
                                          "</pattern>",
         "<tr><td/></tr>", "<tr/>"},
        {PATTERN(RULE("b", ASSERT("//c[@id = current()/@to]"))), "<a><b to='1'/><c id='1'/></a>",
         "<a><b to='2'/><c id='1' to='1'/></a>"},
        {"<key xmlns='http://www.w3.org/1999/XSL/Transform' name='k' match='c' use='@id'/>" PATTERN(
             RULE("c", ASSERT("generate-id() = generate-id(key('k', @id)[1])"))),
         "<a><c id='1'/><c id='2'/></a>", "<a><c id='1'/><c id='1'/></a>"},
        {PATTERN(RULE("b", ASSERT("@c = document('parts/codes.xml')//code"))), "<b c='two'/>",
         "<b c='three'/>"},
        {"<include href='parts/pattern.sch'/>", "<b x=''/>", "<b/>"},
        {PATTERN("<include href='parts/library.sch#second'/>"), "<b y=''/>", "<b/>"},
        {PATTERN(RULE("c", "<extends href='parts/rule.sch'/>")), "<c x=''/>", "<c/>"},
    };
    rig *self = rig_new(pool);
    hr_file_make_folder("parts");
    rig_write("parts/codes.xml", "<codes><code>one</code><code>two</code></codes>");
    rig_write("parts/pattern.sch", "<pattern " SCH "><include href='rule.sch'/></pattern>");
    rig_write("parts/rule.sch", "<rule " SCH " context='b'>" ASSERT("@x") "</rule>");
    rig_write("parts/library.sch", "<pattern " SCH "><rule context='b'/><rule id='second' "
                                   "context='b'>" ASSERT("@y") "</rule></pattern>");
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        use_schema(self, "", cases[i][0]);
        assert_tells(self, cases[i][1], cases[i][2]);
    }
}

static void a_phase_chooses_the_patterns(hr_pool *pool)
{
    rig *self = rig_new(pool);
    use_schema(self, "defaultPhase='draft'",
               "<phase id='draft'><active pattern='x'/></phase>"
               "<phase id='final'><active pattern='y'/></phase>"
               "<pattern id='x'>" RULE("a", ASSERT("@x")) "</pattern>"
                                                          "<pattern id='y'>" RULE(
                                                              "a", ASSERT("@y")) "</pattern>");
    assert_tells(self, "<a x=''/>", "<a y=''/>");
    rig_set(self, "phase", "final");
    assert_tells(self, "<a y=''/>", "<a x=''/>");
    rig_set(self, "phase", "#ALL");
    assert_tells(self, "<a x='' y=''/>", "<a x=''/>");
    assert_string_equal(hr_oracle_explain(self->oracle, pool, rig_parse(self, "<a x=''/>")),
                        "no (assert @y)");
    rig_set(self, "phase", "other");
    assert_raises(self, HR_ERR_TEACHER, "choose from #ALL, draft, final", rig_open(self));
}

static void a_broken_schema_is_refused_with_its_line(hr_pool *pool)
{
    static const char *const cases[][2] = {
        {PATTERN(RULE("a", ASSERT("1 +"))), "'1 +' is not an expression"},
        {PATTERN(RULE("a", ASSERT("matches(., 'x')"))), "matches() is not a function"},
        {PATTERN(RULE("p:a", ASSERT("1"))), "the prefix 'p'"},
        {PATTERN(RULE("a", ASSERT("$v"))), "no let or param defines $v"},
        {PATTERN(RULE("a", ASSERT("document(@href)"))), "document() must be given one literal"},
        {PATTERN(RULE("a", "<assert/>")), "assert needs the attribute test"},
        {PATTERN(RULE("a", "<extends rule='r'/>")), "there is no abstract rule 'r'"},
        {PATTERN("<rule id='r' context='a'><extends rule='r'/></rule>"), "rules extend each other"},
        {"<pattern is-a='p'/>", "there is no abstract pattern 'p'"},
        {"<let name='a' value='$b'/><let name='b' value='$a'/>", "$a depends on itself"},
        {"<include href='my%20rules.sch'/>", "the includes form a loop"},
        {"<include href='absent.sch'/>", "needs absent.sch"},
        {"<pattern>", "Opening and ending tag mismatch"},
    };
    rig *self = rig_new(pool);
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        use_schema(self, "", cases[i][0]);
        assert_raises(self, HR_ERR_TEACHER, hr_format(pool, "my rules.sch:2: %s", cases[i][1]),
                      rig_open(self));
    }
    use_schema(self, "queryBinding='stx'", PATTERN(RULE("a", ASSERT("count('x')"))));
    rig_open(self);
    assert_has(self->log, "read as XPath 1");
    assert_raises(self, HR_ERR_TEACHER, "cannot be evaluated", rig_ask(self, "<a/>"));
    rig_write("my rules.sch", "<schema/>");
    assert_raises(self, HR_ERR_TEACHER, "not ISO Schematron", rig_open(self));
    assert_int_equal(unlink("my rules.sch"), 0);
    assert_raises(self, HR_ERR_TEACHER, "cannot read the schema", rig_open(self));
}

static const char *names_of(const rig *self, const hr_names *names)
{
    hr_strings strings = {0};
    HR_EACH (i, names)
        HR_PUSH(self->pool, &strings, hr_name_string(self->pool, names->at[i]));
    return rig_join(self, &strings);
}

static void hints_come_from_the_expressions(hr_pool *pool)
{
    rig *self = rig_new(pool);
    use_schema(self, "",
               "<ns prefix='p' uri='urn:p'/>" PATTERN(RULE(
                   "p:list/item[@kind='big']",
                   ASSERT("div and not(mod) and attribute::n div 2 != 7 and contains('x|y', .)"))));
    hr_teacher_add_root(self->context, self->teacher, "{urn:p}list");
    hr_hints hints = hr_oracle_hints(rig_open(self), pool);
    assert_true(hr_oracle_is_fast(self->oracle));
    assert_false(hints.full);
    assert_string_equal(names_of(self, &hints.elements), "{urn:p}list item div mod");
    assert_string_equal(names_of(self, &hints.attributes), "kind n");
    assert_string_equal(rig_join(self, &hints.words), "big 2 7 x|y x y");
    assert_int_equal(hints.documents.count, 2);
    assert_has(hints.documents.at[1],
               "<list xmlns=\"urn:p\"><item xmlns=\"\" kind=\"big\" n=\"2\"><div/></item></list>");
    assert_int_equal(rig_ask(self, hints.documents.at[0]), HR_REJECT);
    assert_int_equal(rig_ask(self, hints.documents.at[1]), HR_ACCEPT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(each_feature_tells_two_documents_apart),
        POOL_TEST(a_phase_chooses_the_patterns),
        POOL_TEST(a_broken_schema_is_refused_with_its_line),
        POOL_TEST(hints_come_from_the_expressions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
