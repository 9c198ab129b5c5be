/* SPDX-License-Identifier: MIT */
/* Writing and shrinking trees. */
#include "pool_test.h"

#include "base/random.h"
#include "xml/read.h"
#include "xml/shrink.h"
#include "xml/write.h"

#include <string.h>

#define PICK(random, array) (array)[hr_random_below(random, HR_COUNT(array))]

static const hr_node *parse(hr_pool *pool, const char *xml, bool literal)
{
    hr_read_options options = {.literal_names = literal, .keep_markup = true};
    return hr_xml_parse(pool, xml, xml, strlen(xml), &options);
}

static const hr_node *random_element(hr_pool *pool, hr_random *random, unsigned depth)
{
    static const char *const uris[] = {"", "", "urn:a", "urn:b?c=d", HR_XML_URI};
    static const char *const texts[] = {"x", " <&>\"' ", "\t\r\n", "]]>", "caf\xc3\xa9"};
    static const char *const types[] = {"t", "{urn:a}t", "{urn:types}t"};
    hr_nodes items = {0};
    for (size_t i = hr_random_below(random, 3); i > 0; i--) {
        const hr_name *name = hr_name_new(pool, PICK(random, uris), hr_format(pool, "a%zu", i));
        HR_PUSH(pool, &items, hr_leaf(pool, HR_NODE_ATTRIBUTE, name, PICK(random, texts)));
    }
    if (hr_random_percent(random, 30))
        HR_PUSH(pool, &items,
                hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, HR_XSI_URI, "type"),
                        PICK(random, types)));
    for (size_t i = hr_random_below(random, depth + 1); i > 0; i--) {
        HR_PUSH(pool, &items, hr_leaf(pool, HR_NODE_TEXT, NULL, PICK(random, texts)));
        HR_PUSH(pool, &items, random_element(pool, random, depth - 1));
    }
    return hr_element(pool, hr_name_new(pool, PICK(random, uris), "e"), items.at, items.count);
}

static void what_is_written_reads_back_the_same(hr_pool *pool)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        const hr_node *tree = random_element(pool, &(hr_random){seed, 0}, 3);
        const char *text = hr_xml_string(pool, tree);
        if (parse(pool, text, false)->hash != tree->hash)
            fail_msg("%s", text);
    }
}

static void prefixes_are_chosen_or_kept(hr_pool *pool)
{
    const char *xml = "<p:a xmlns:p=\"urn:a\" p:b=\"1\" xml:lang=\"en\"><c/><p:d xmlns=\"urn:e\"/>"
                      "<!--f--><?g h?><![CDATA[<]]></p:a>";
    assert_string_equal(hr_xml_string(pool, parse(pool, xml, true)), xml);
    assert_string_equal(hr_xml_string(pool, parse(pool, xml, false)),
                        "<a xmlns=\"urn:a\" xmlns:ns1=\"urn:a\" ns1:b=\"1\" xml:lang=\"en\">"
                        "<c xmlns=\"\"/><d/><!--f--><?g h?><![CDATA[<]]></a>");
}

static void a_cdata_section_keeps_any_text(hr_pool *pool)
{
    const hr_node *section = hr_leaf(pool, HR_NODE_CDATA, NULL, "]]>\r\n]]]>]]");
    const hr_node *tree = hr_element(pool, hr_name_new(pool, "", "a"), &section, 1);
    assert_string_equal(hr_node_text(pool, parse(pool, hr_xml_string(pool, tree), false)),
                        section->text);
}

/* It holds "needle", and "thread" wherever it holds "eye". */
static bool is_threaded(void *tests, const hr_node *element)
{
    const char *text = hr_xml_string(hr_pool_new(NULL), element);
    ++*(size_t *)tests;
    return strstr(text, "needle") && (!strstr(text, "eye") || strstr(text, "thread"));
}

static void shrinking_is_thorough_and_quick(hr_pool *pool)
{
    size_t tests = 0;
    const hr_node *tree = parse(pool, "<a><b x='1' needle='2'><eye/>t</b><thread/></a>", false);
    assert_string_equal(hr_xml_string(pool, hr_shrink(pool, tree, is_threaded, &tests)),
                        "<a><b needle=\"2\"/></a>");
    hr_text wide = {.pool = pool};
    for (size_t i = 0; i < 2000; i++)
        hr_text_add(&wide, i == 777 ? "<needle/>" : "<hay/>");
    tests = 0;
    tree = parse(pool, hr_format(pool, "<a>%s</a>", wide.bytes), false);
    assert_string_equal(hr_xml_string(pool, hr_shrink(pool, tree, is_threaded, &tests)),
                        "<a><needle/></a>");
    assert_in_range(tests, 1, 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(what_is_written_reads_back_the_same),
        POOL_TEST(prefixes_are_chosen_or_kept),
        POOL_TEST(a_cdata_section_keeps_any_text),
        POOL_TEST(shrinking_is_thorough_and_quick),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
