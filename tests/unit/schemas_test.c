/* SPDX-License-Identifier: MIT */
/* The schema teachers: their verdicts on trees against libxml2's on text, and what they may read.
 */
#include "teacher_rig.h"

#include <arpa/inet.h>
#include <libxml/parser.h>
#include <libxml/relaxng.h>
#include <libxml/xmlschemas.h>
#include <poll.h>
#include <sys/socket.h>

#define XSD "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'"
#define RNG                                                                                        \
    "xmlns='http://relaxng.org/ns/structure/1.0' "                                                 \
    "datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'"

/* Three schemas for the names that random_element() uses. */
static const char *const plugins[] = {"dtd", "xsd", "relaxng"};
static const char *const schemas[] = {
    "<!ELEMENT a (b | c | p:b)*> <!ELEMENT b EMPTY> <!ELEMENT c (#PCDATA)> <!ELEMENT p:b ANY>"
    "<!ATTLIST a xmlns CDATA #FIXED 'urn:t' xmlns:p CDATA #IMPLIED xml:id ID #IMPLIED>"
    "<!ATTLIST b n NMTOKEN #IMPLIED xml:id ID #IMPLIED> <!ATTLIST c n IDREF #IMPLIED>",

    XSD
    " targetNamespace='urn:t' xmlns='urn:t'><xs:element name='a' type='x'/>"
    "<xs:complexType name='x'><xs:choice minOccurs='0' maxOccurs='3'>"
    "<xs:element name='b' type='x' form='qualified'/><xs:element name='c' type='xs:int'/>"
    "<xs:element name='c' type='xs:ID' form='qualified'/></xs:choice>"
    "<xs:attribute name='n' type='xs:NMTOKEN'/>"
    "<xs:anyAttribute namespace='##other' processContents='skip'/></xs:complexType></xs:schema>",

    "<element name='a' ns='urn:t' " RNG "><zeroOrMore><choice>"
    "<element name='b'><optional><attribute name='n'><data type='ID'/></attribute></optional>"
    "</element><element name='c' ns=''><data type='int'/></element>"
    "<element name='c'><optional><attribute name='n'><data type='IDREF'/></attribute></optional>"
    "<text/></element></choice></zeroOrMore>"
    "<zeroOrMore><attribute><anyName><except><nsName ns=''/></except></anyName></attribute>"
    "</zeroOrMore></element>"};

#define PICK(random, array) ((array)[hr_random_below(random, HR_COUNT(array))])

static void add_attribute(hr_pool *pool, hr_nodes *items, const char *uri, const char *local,
                          const char *value)
{
    HR_PUSH(pool, items, hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, uri, local), value));
}

static const hr_node *random_element(hr_pool *pool, hr_random *random, bool literal, bool root)
{
    static const char *const texts[] = {"", " ", "1", "x", "x", "\xc3\xa9", " x", "\n"};
    static const char *const names[] = {"b", "b", "c", "c", "p:b"};
    static const char *const uris[] = {"urn:t", "urn:t", "urn:t", "urn:t", ""};
    static const char *const types[] = {"{urn:t}x", "x"};
    static const hr_node_kind kinds[] = {HR_NODE_TEXT, HR_NODE_TEXT, HR_NODE_CDATA, HR_NODE_COMMENT,
                                         HR_NODE_PI};
    hr_nodes items = {0};
    if (literal && hr_random_below(random, 8) < (root ? 7U : 1U))
        add_attribute(pool, &items, "", "xmlns", PICK(random, uris));
    if (literal && root && hr_random_below(random, 2))
        add_attribute(pool, &items, "", "xmlns:p", PICK(random, uris));
    if (!root && hr_random_below(random, 3) == 0)
        add_attribute(pool, &items, "", "n", PICK(random, texts));
    if (hr_random_below(random, 6) == 0)
        add_attribute(pool, &items, literal ? "" : HR_XML_URI, literal ? "xml:id" : "id", "x");
    if (!literal && hr_random_below(random, 8) == 0)
        add_attribute(pool, &items, HR_XSI_URI, "type", PICK(random, types));
    for (size_t left = hr_random_below(random, 3); left > 0; left--) {
        hr_node_kind kind = PICK(random, kinds);
        const hr_name *target = kind == HR_NODE_PI ? hr_name_new(pool, "", "pi") : NULL;
        const hr_node *item = root && hr_random_below(random, 4)
                                  ? random_element(pool, random, literal, false)
                                  : hr_leaf(pool, kind, target, PICK(random, texts));
        HR_PUSH(pool, &items, item);
    }
    const char *local = root ? "a" : names[hr_random_below(random, literal ? 5 : 4)];
    return hr_element(pool, hr_name_new(pool, literal ? "" : PICK(random, uris), local), items.at,
                      items.count);
}

static void stay_quiet(void *data, const char *format, ...)
{
    (void)data;
    (void)format;
}

/* As xmllint does it, with nothing kept from one document to the next. */
static bool text_is_valid(size_t language, const char *xml)
{
    xmlDoc *document = xmlReadDoc(BAD_CAST xml, NULL, "UTF-8", 0);
    assert_non_null(document);
    bool valid;
    if (language == 0) {
        xmlDtd *dtd = xmlParseDTD(NULL, BAD_CAST "schema");
        xmlValidCtxt *context = xmlNewValidCtxt();
        valid = xmlValidateDtd(context, document, dtd) == 1;
        xmlFreeValidCtxt(context);
        xmlFreeDtd(dtd);
    } else if (language == 1) {
        xmlSchemaParserCtxt *parser = xmlSchemaNewParserCtxt("schema");
        xmlSchema *schema = xmlSchemaParse(parser);
        xmlSchemaValidCtxt *context = xmlSchemaNewValidCtxt(schema);
        valid = xmlSchemaValidateDoc(context, document) == 0;
        xmlSchemaFreeValidCtxt(context);
        xmlSchemaFree(schema);
        xmlSchemaFreeParserCtxt(parser);
    } else {
        xmlRelaxNGParserCtxt *parser = xmlRelaxNGNewParserCtxt("schema");
        xmlRelaxNG *schema = xmlRelaxNGParse(parser);
        xmlRelaxNGValidCtxt *context = xmlRelaxNGNewValidCtxt(schema);
        valid = xmlRelaxNGValidateDoc(context, document) == 0;
        xmlRelaxNGFreeValidCtxt(context);
        xmlRelaxNGFree(schema);
        xmlRelaxNGFreeParserCtxt(parser);
    }
    xmlFreeDoc(document);
    return valid;
}

static void use_schema(rig *self, const char *plugin, const char *text)
{
    rig_reset(self);
    rig_write("schema", text);
    rig_add(self, plugin, "schema");
}

static void trees_are_judged_as_their_text_is(hr_pool *pool)
{
    enum {
        COUNT = 1500
    };
    rig *self = rig_new(pool);
    xmlSetGenericErrorFunc(NULL, stay_quiet);
    for (size_t language = 0; language < HR_COUNT(plugins); language++) {
        use_schema(self, plugins[language], schemas[language]);
        hr_random random = {.seed = language};
        const hr_node **trees = HR_ARRAY(pool, const hr_node *, COUNT);
        hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, COUNT);
        for (size_t i = 0; i < COUNT; i++)
            trees[i] = random_element(pool, &random, i % 2, true);
        hr_oracle_ask(rig_open(self), trees, COUNT, verdicts);
        size_t accepted = 0;
        for (size_t i = 0; i < COUNT; i++) {
            const char *xml = hr_xml_string(pool, trees[i]);
            if (verdicts[i] != (text_is_valid(language, xml) ? HR_ACCEPT : HR_REJECT))
                fail_msg("%s gives verdict %d on %s", plugins[language], verdicts[i], xml);
            accepted += verdicts[i] == HR_ACCEPT;
        }
        assert_in_range(accepted, COUNT / 10, COUNT * 9 / 10);
    }
}

static void a_rejection_does_not_hide_the_next(hr_pool *pool)
{
    rig *self = rig_new(pool);
    use_schema(self, "relaxng",
               "<element name='a' " RNG "><optional><attribute name='n'/></optional></element>");
    rig_open(self);
    assert_int_equal(rig_ask(self, "<a n='1'>x</a>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<a n='2'>x</a>"), HR_REJECT);
    assert_has(hr_oracle_explain(self->oracle, pool, rig_parse(self, "<a>x</a>")), "text");
}

static void a_dtd_keeps_its_known_ways(hr_pool *pool)
{
    rig *self = rig_new(pool);
    use_schema(self, "dtd", schemas[0]);
    rig_open(self);
    assert_int_equal(rig_ask(self, "<b n='\xc3\xa9'/>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<b n=' x'/>"), HR_REJECT);
    assert_int_equal(rig_ask(self, "<a xml:id='x'><c n='x'/></a>"), HR_ACCEPT);
    assert_int_equal(rig_ask(self, "<a><c n='x'/></a>"), HR_REJECT);
    const hr_node *nothing = hr_leaf(pool, HR_NODE_TEXT, NULL, "");
    assert_true(
        hr_oracle_accepts(self->oracle, hr_element(pool, hr_name_new(pool, "", "b"), &nothing, 1)));
}

static void no_schema_reaches_a_server(hr_pool *pool)
{
    static const char *const referring[][2] = {
        {"<!ELEMENT a EMPTY><!ENTITY % m SYSTEM '", "'>%m;"},
        {XSD "><xs:include schemaLocation='", "'/></xs:schema>"},
        {"<externalRef " RNG " href='", "'/>"}};
    int server = socket(AF_INET, SOCK_STREAM, 0);
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    if (server < 0 || bind(server, (struct sockaddr *)&address, size) != 0 ||
        listen(server, 8) != 0 || getsockname(server, (struct sockaddr *)&address, &size) != 0)
        skip();
    const char *uri = hr_format(pool, "http://127.0.0.1:%d/part", ntohs(address.sin_port));
    rig *self = rig_new(pool);
    for (size_t i = 0; i < HR_COUNT(plugins); i++) {
        use_schema(self, plugins[i],
                   hr_format(pool, "%s%s%s", referring[i][0], uri, referring[i][1]));
        assert_raises(self, HR_ERR_TEACHER, "never uses the network", rig_open(self));
        assert_has(self->error.message, uri);
    }
    assert_int_equal(poll(&(struct pollfd){server, POLLIN, 0}, 1, 0), 0);
    close(server);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(trees_are_judged_as_their_text_is),
        POOL_TEST(a_rejection_does_not_hide_the_next),
        POOL_TEST(a_dtd_keeps_its_known_ways),
        POOL_TEST(no_schema_reaches_a_server),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
