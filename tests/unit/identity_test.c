/* SPDX-License-Identifier: MIT */
#include "infer/identity/identity.h"

#include "base/file.h"
#include "infer/identity/variant.h"
#include "pool_test.h"
#include "xml/read.h"
#include "xml/write.h"

#include <hedgerow/teacher.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct study {
    hr_pool *pool;
    hr_oracle *oracle;
    hr_identity *identity;
    hr_read_options reading;
};

static void free_context(void *context)
{
    hr_context_free(context);
}

static void free_teacher(void *teacher)
{
    hr_teacher_free(teacher);
}

static void remove_file(void *path)
{
    unlink(path);
}

/* `plugin` is NULL for a schema in the language `kind`. */
static struct study open_study(hr_pool *pool, const hr_plugin *plugin, const char *kind,
                               const char *schema, unsigned jobs)
{
    hr_context *context = hr_context_new();
    hr_pool_defer(pool, free_context, context);
    hr_teacher *teacher;
    assert_int_equal(hr_teacher_new(context, &teacher), HR_OK);
    hr_pool_defer(pool, free_teacher, teacher);
    hr_teacher_set_jobs(teacher, jobs);
    if (plugin) {
        assert_int_equal(hr_teacher_add_plugin(context, teacher, plugin, NULL), HR_OK);
    } else {
        char *path =
            hr_format(pool, "%s/identity-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
        close(mkstemp(path));
        hr_pool_defer(pool, remove_file, path);
        hr_file_write(path, schema, strlen(schema));
        assert_int_equal(hr_teacher_add(context, teacher, kind, path), HR_OK);
    }
    hr_oracle *oracle = hr_oracle_open(hr_pool_new(pool), context, teacher);
    return (struct study){pool,
                          oracle,
                          hr_identity_new(pool, oracle),
                          {.literal_names = !plugin && strcmp(kind, "dtd") == 0}};
}

static const hr_node *parse(const struct study *study, const char *xml)
{
    return hr_xml_parse(study->pool, "test", xml, strlen(xml), &study->reading);
}

/* The documents are freed at once: the study must not keep pointers into them. */
static bool study_texts(const struct study *study, const char *const *texts, size_t count)
{
    struct study brief = *study;
    brief.pool = hr_pool_new(study->pool);
    hr_nodes documents = {0};
    for (size_t i = 0; i < count; i++) {
        const hr_node *root = parse(&brief, texts[i]);
        assert_true(hr_oracle_accepts(study->oracle, root));
        HR_PUSH(brief.pool, &documents, root);
    }
    bool changed = hr_identity_learn(study->identity, &documents);
    hr_pool_free(brief.pool);
    return changed;
}

static bool study_text(const struct study *study, const char *xml)
{
    return study_texts(study, &xml, 1);
}

static struct study study_hints(hr_pool *pool, const char *kind, const char *schema, unsigned jobs)
{
    struct study study = open_study(pool, NULL, kind, schema, jobs);
    hr_hints hints = hr_oracle_hints(study.oracle, pool);
    hr_strings accepted = {0};
    HR_EACH (i, &hints.documents)
        if (hr_oracle_accepts(study.oracle, parse(&study, hints.documents.at[i])))
            HR_PUSH(pool, &accepted, hints.documents.at[i]);
    study_texts(&study, accepted.at, accepted.count);
    return study;
}

static const char *join_sorted(hr_pool *pool, hr_strings *parts, const char *separator)
{
    hr_sort(parts->at, parts->count, sizeof *parts->at, hr_compare_strings);
    hr_text text = {.pool = pool};
    HR_EACH (i, parts)
        hr_text_printf(&text, "%s%s", i ? separator : "", parts->at[i]);
    return hr_text_string(&text);
}

static const char *describe_fields(hr_pool *pool, const hr_fields *fields)
{
    hr_strings parts = {0};
    HR_EACH (i, fields) {
        const hr_field *field = &fields->at[i];
        HR_PUSH(pool, &parts,
                hr_format(pool, "%s%s%s%s%s%s", field->parent ? field->parent->local : "",
                          field->parent ? "/" : "", field->element ? field->element->local : "",
                          field->attribute ? "@" : "",
                          field->attribute ? field->attribute->local : "", field->list ? "*" : ""));
    }
    return join_sorted(pool, &parts, " ");
}

static const hr_model *exported(const struct study *study)
{
    hr_model *model = hr_model_new(study->pool);
    hr_identity_export(study->identity, model);
    return model;
}

/* As "SCOPE unique FIELDS <- REFERENCES; ...", with "<<" for references to earlier values. */
static const char *describe_keys(const struct study *study)
{
    const hr_model *model = exported(study);
    hr_strings parts = {0};
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        const char *scope = key->scope == HR_SCOPE_DOCUMENT   ? "document"
                            : key->scope == HR_SCOPE_SIBLINGS ? "siblings"
                                                              : key->within->local;
        const char *arrow = !key->references.count ? "" : key->declared_first ? " << " : " <- ";
        HR_PUSH(study->pool, &parts,
                hr_format(study->pool, "%s%s %s%s%s", scope, key->unique ? " unique" : "",
                          describe_fields(study->pool, &key->fields), arrow,
                          describe_fields(study->pool, &key->references)));
    }
    return join_sorted(study->pool, &parts, "; ");
}

static const hr_node *repaired(const struct study *study, const char *xml)
{
    return hr_identity_repair(study->identity, study->pool, parse(study, xml));
}

static void assert_mended(const struct study *study, const char *xml)
{
    assert_false(hr_oracle_accepts(study->oracle, parse(study, xml)));
    const hr_node *root = repaired(study, xml);
    if (!hr_oracle_accepts(study->oracle, root))
        fail_msg("%s became %s", xml, hr_xml_string(study->pool, root));
    assert_ptr_equal(hr_identity_repair(study->identity, study->pool, root), root);
}

static void assert_still_rejected(const struct study *study, const char *xml)
{
    assert_false(hr_oracle_accepts(study->oracle, repaired(study, xml)));
}

static const char book_dtd[] =
    "<!ELEMENT book (head, part*)> <!ATTLIST book id ID #IMPLIED>"
    "<!ELEMENT head EMPTY> <!ATTLIST head label ID #IMPLIED edition CDATA #IMPLIED>"
    "<!ELEMENT part (part | p | link)*> <!ATTLIST part id ID #IMPLIED class NMTOKEN #IMPLIED>"
    "<!ELEMENT p (#PCDATA)> <!ATTLIST p id ID #IMPLIED see IDREFS #IMPLIED>"
    "<!ELEMENT link EMPTY> <!ATTLIST link id ID #IMPLIED to IDREF #REQUIRED via IDREF #IMPLIED>";

static void dtd_ids_make_one_key(hr_pool *pool)
{
    struct study study = study_hints(pool, "dtd", book_dtd, 2);
    assert_string_equal(describe_keys(&study),
                        "document unique @id head@label <- link@to link@via p@see*");
    const hr_name *link = hr_name_new(pool, "", "link");
    assert_true(hr_identity_is_reference(study.identity, NULL, link, hr_name_new(pool, "", "to")));
    assert_false(hr_identity_is_reference(study.identity, NULL, link, hr_name_new(pool, "", "id")));

    assert_mended(&study, "<book id='x'><head label='x'/><part id='x'/><part id='x'/></book>");
    assert_mended(&study, "<link to='x' via='y'/>");
    assert_mended(&study, "<p see='x y \xc3\xa9 a:b'/>");
    assert_still_rejected(&study, "<part id='x'><link to='9'/></part>");
    assert_still_rejected(&study, "<part id='x'><link to='x x'/></part>");
    assert_still_rejected(&study, "<part id='x'><link to=''/></part>");
    assert_still_rejected(&study, "<part id='9'><p id='9'/></part>");
    assert_still_rejected(&study, "<p see='x !'/>");
    assert_int_equal(
        hr_oracle_accepts(study.oracle, repaired(&study, "<part id='x'><p id=' x '/></part>")),
        hr_oracle_accepts(study.oracle, parse(&study, "<p id=' x '/>")));
    assert_false(study_text(&study, "<part id='a'><p id='b' see='a b'/><link to='b'/></part>"));
}

static void a_root_without_keys_is_put_inside_one_with(hr_pool *pool)
{
    struct study study =
        study_hints(pool, "dtd",
                    "<!ELEMENT p (em*)> <!ATTLIST p id ID #IMPLIED> <!ELEMENT em (see?)>"
                    "<!ELEMENT see EMPTY> <!ATTLIST see to IDREF #REQUIRED>",
                    1);
    study_text(&study, "<p id='a'><em><see to='a'/></em></p>");
    assert_mended(&study, "<em><see to='x'/></em>");
    assert_still_rejected(&study, "<em><see to='x'/><see to='x'/></em>");
}

static void ids_in_branches_that_never_meet(hr_pool *pool)
{
    static const char *const units[] = {"(part*)", "EMPTY"};
    for (size_t i = 0; i < HR_COUNT(units); i++) {
        const char *dtd = hr_format(
            pool,
            "<!ELEMENT r (head | body)> <!ELEMENT body (part, unit)> <!ELEMENT unit %s>"
            "<!ELEMENT part EMPTY> <!ELEMENT head EMPTY> <!ATTLIST unit id ID #IMPLIED>"
            "<!ATTLIST part id ID #IMPLIED> <!ATTLIST head id ID #IMPLIED to IDREF #IMPLIED>",
            units[i]);
        struct study study = study_hints(pool, "dtd", dtd, 1);
        assert_string_equal(describe_keys(&study), "document unique @id <- head@to");
    }
}

static void an_id_whose_parent_repeats_only_elsewhere(hr_pool *pool)
{
    struct study study =
        open_study(pool, NULL, "dtd",
                   "<!ELEMENT r (note?, list?)> <!ELEMENT list (note+)> <!ELEMENT note (unit?)>"
                   "<!ELEMENT unit EMPTY> <!ATTLIST unit id ID #IMPLIED>",
                   1);
    static const char *const texts[] = {"<r><note><unit id='a'/></note></r>",
                                        "<r><list><note/></list></r>"};
    study_texts(&study, texts, HR_COUNT(texts));
    assert_string_equal(describe_keys(&study), "document unique unit@id");
}

static void findings_ignore_the_number_of_workers(hr_pool *pool)
{
    struct study one = study_hints(pool, "dtd", book_dtd, 1);
    struct study four = study_hints(pool, "dtd", book_dtd, 4);
    assert_string_equal(describe_keys(&one), describe_keys(&four));
    assert_int_equal(hr_oracle_count(one.oracle).asked, hr_oracle_count(four.oracle).asked);
}

static void at_most_one_is_not_uniqueness(hr_pool *pool)
{
    struct study study = study_hints(pool, "dtd",
                                     "<!ELEMENT r (a, b?, (c, d)*)> <!ELEMENT a (#PCDATA)>"
                                     "<!ELEMENT b EMPTY> <!ATTLIST b id CDATA #REQUIRED>"
                                     "<!ELEMENT c EMPTY> <!ATTLIST c id NMTOKEN #REQUIRED>"
                                     "<!ELEMENT d (#PCDATA)>",
                                     1);
    assert_string_equal(describe_keys(&study), "");
    const hr_node *root = parse(&study, "<r><a/><b id='x'/><b id='x'/></r>");
    assert_ptr_equal(hr_identity_repair(study.identity, pool, root), root);
}

static void a_missing_key_is_grafted_in_order(hr_pool *pool)
{
    struct study study =
        study_hints(pool, "dtd",
                    "<!ELEMENT graph (title?, nodes?, edge*)> <!ELEMENT title EMPTY>"
                    "<!ELEMENT nodes (node, shape)*> <!ELEMENT shape EMPTY>"
                    "<!ELEMENT node EMPTY> <!ATTLIST node name ID #REQUIRED>"
                    "<!ELEMENT edge EMPTY> <!ATTLIST edge from IDREF #REQUIRED to IDREF #REQUIRED>",
                    1);
    const char *const documents[] = {
        "<graph><title/></graph>", "<graph><nodes><node name='a'/><shape/><node name='b'/><shape/>"
                                   "</nodes><edge from='a' to='b'/></graph>"};
    study_texts(&study, documents, HR_COUNT(documents));
    assert_string_equal(describe_keys(&study), "document unique node@name <- edge@from edge@to");
    assert_mended(&study, "<graph><title/><edge from='p' to='q'/></graph>");
    assert_still_rejected(&study, "<graph><edge from='p' to='q'/><title/></graph>");
    assert_still_rejected(&study, "<graph><edge from='p' to='1'/></graph>");
}

#define XS "'http://www.w3.org/2001/XMLSchema'"
#define XSD(body) "<schema xmlns=" XS " xmlns:x=" XS ">" body "</schema>"
#define MANY(name, attributes, children, constraints)                                              \
    "<element name='" name                                                                         \
    "' minOccurs='0' maxOccurs='unbounded'><complexType><sequence>" children                       \
    "</sequence>" attributes "</complexType>" constraints "</element>"
#define ROOT(children, constraints)                                                                \
    "<element name='r'><complexType><sequence>" children "</sequence></complexType>" constraints   \
    "</element>"
#define ATTRIBUTE(name, type) "<attribute name='" name "' type='" type "' use='required'/>"
#define CONSTRAINT(kind, name, selector, field)                                                    \
    "<" kind " name='" name "'><selector xpath='" selector "'/><field xpath='" field "'/></" kind  \
    ">"

static void xsd_scopes(hr_pool *pool)
{
    /* clang-format off */
    static const char schema[] = XSD(ROOT(
        MANY("shelf", ATTRIBUTE("number", "int"),
             MANY("box", ATTRIBUTE("tag", "string"),
                  MANY("thing", ATTRIBUTE("slot", "int") ATTRIBUTE("colour", "string"),
                       "<element name='serial' type='token'/>", ""),
                  CONSTRAINT("unique", "a", "thing", "@slot")),
             CONSTRAINT("unique", "b", "box/thing", "serial")),
        CONSTRAINT("key", "c", "shelf", "@number") CONSTRAINT("key", "d", "shelf/box", "@tag")));
    /* clang-format on */
    struct study study = study_hints(pool, "xsd", schema, 2);
    assert_string_equal(describe_keys(&study),
                        "document unique box@tag; document unique shelf@number; "
                        "shelf unique serial; siblings unique thing@slot");
    const hr_model *model = exported(&study);
    HR_EACH (i, &model->keys) {
        const hr_key *key = &model->keys.at[i];
        assert_int_equal(key->collapse, strcmp(key->fields.at[0].element->local, "box") != 0);
    }
#define THING "<thing slot='1' colour='red'><serial>s</serial></thing>"
#define SHELF                                                                                      \
    "<shelf number='1'><box tag='t'>" THING THING "</box><box tag='t'>" THING "</box></shelf>"
    assert_mended(&study, "<r>" SHELF SHELF SHELF "</r>");
}

static void xsd_keyref_stays_in_its_scope(hr_pool *pool)
{
    /* clang-format off */
    static const char schema[] = XSD(ROOT(
        MANY("unit", "",
             MANY("define", ATTRIBUTE("name", "string"), "", "")
             MANY("block", "", MANY("use", ATTRIBUTE("name", "string"), "", ""), ""),
             CONSTRAINT("key", "k", "define", "@name")
             "<x:keyref name='r' refer='k' xmlns=''><x:selector xpath='block/use'/>"
             "<x:field xpath='@name'/></x:keyref>"),
        ""));
    /* clang-format on */
    struct study study = study_hints(pool, "xsd", schema, 1);
    assert_string_equal(describe_keys(&study),
                        "siblings unique define@name; unit define@name <- use@name");
    assert_mended(&study, "<r><unit><define name='a'/></unit>"
                          "<unit><block><use name='a'/><use name='any text'/></block></unit></r>");
}

static void a_key_of_two_fields_is_a_caveat(hr_pool *pool)
{
    struct study study = study_hints(
        pool, "xsd",
        XSD(ROOT(MANY("cell", ATTRIBUTE("x", "int") ATTRIBUTE("y", "int"), "", ""),
                 "<unique name='u'><selector xpath='cell'/><field xpath='@x'/><field xpath='@y'/>"
                 "</unique>")),
        1);
    assert_string_equal(describe_keys(&study), "");
    assert_mended(&study, "<r><cell x='1' y='1'/><cell x='1' y='1'/></r>");
    const hr_model *model = exported(&study);
    assert_int_equal(model->caveats.count, 1);
    assert_string_equal(model->caveats.at[0].place, "/r");
    assert_true(hr_oracle_accepts(study.oracle, parse(&study, model->caveats.at[0].accepted)));
    assert_false(hr_oracle_accepts(study.oracle, parse(&study, model->caveats.at[0].rejected)));
}

static void a_later_study_narrows_a_key(hr_pool *pool)
{
#define LIST                                                                                       \
    "<element name='list'><complexType><sequence>" MANY("item", ATTRIBUTE("k", "string"), "",      \
                                                        "") "</sequence></complexType>"
#define BRANCH(name, constraint)                                                                   \
    "<element name='" name "' minOccurs='0'><complexType><sequence>" LIST CONSTRAINT(              \
        "unique", constraint, "item", "@k") "</element></sequence></complexType></element>"
    struct study study =
        open_study(pool, NULL, "xsd", XSD(ROOT(BRANCH("a", "u") BRANCH("b", "v"), "")), 1);
    assert_true(study_text(&study, "<r><a><list><item k='x'/></list></a></r>"));
    assert_string_equal(describe_keys(&study), "document unique item@k");
    assert_true(study_text(
        &study, "<r><a><list><item k='x'/></list></a><b><list><item k='y'/></list></b></r>"));
    assert_string_equal(describe_keys(&study), "siblings unique item@k");
}

static void relaxng_ids_that_never_repeat(hr_pool *pool)
{
#define ID "<optional><attribute name='id'><data type='ID'/></attribute></optional>"
    struct study study = study_hints(
        pool, "relaxng",
        "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0'"
        " datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'>" ID
        "<element name='head'>" ID "<empty/></element>"
        "<optional><element name='foot'><attribute name='to'><data type='IDREF'/></attribute>"
        "</element></optional></element>",
        1);
    assert_string_equal(describe_keys(&study), "document unique head@id r@id <- foot@to");
    assert_mended(&study, "<r><head/><foot to='x'/></r>");
    assert_still_rejected(&study, "<r id='x'><head/><foot to='a:b'/></r>");
}

/* libxml2 trims a reference, but not an xml:id. */
static void padding_does_not_decide_by_chance(hr_pool *pool)
{
    struct study study =
        study_hints(pool, "relaxng",
                    "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0' "
                    "datatypeLibrary='http://www.w3.org/2001/"
                    "XMLSchema-datatypes'><zeroOrMore><element name='p'>"
                    "<optional><attribute name='xml:id'><data type='ID'/></attribute></optional>"
                    "<optional><attribute name='to'><data type='IDREF'/></attribute></optional>"
                    "</element></zeroOrMore></element>",
                    1);
    static const char *const pairs[][2] = {
        {"<r><p xml:id='b'/><p to='a'/></r>", "<r><p xml:id=' b '/><p to='a'/></r>"},
        {"<r><p xml:id='b'/><p to=' a '/></r>", "<r><p xml:id='a'/><p to=' a '/></r>"}};
    for (size_t i = 0; i < HR_COUNT(pairs); i++)
        assert_int_equal(hr_oracle_accepts(study.oracle, repaired(&study, pairs[i][0])),
                         hr_oracle_accepts(study.oracle, repaired(&study, pairs[i][1])));
}

static void a_few_keywords_are_left_to_the_rules(hr_pool *pool)
{
#define PORT(kind)                                                                                 \
    "<optional><element name='port'><attribute name='kind'><value>" kind                           \
    "</value></attribute></element></optional>"
    struct study study = study_hints(
        pool, "relaxng",
        "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0'><choice><group>" PORT("v4")
            PORT("v6") "</group><group>" PORT("v6") PORT("v4") "</group></choice></element>",
        1);
    assert_string_equal(describe_keys(&study), "");
}

/* A slow teacher with rules in code: <r> holds <type name>, whose <bit n> differ and are powers of
 * two, and <field of>, which names an earlier type, and has as text one of that type's bits. */
static const char *attribute_text(const hr_node *node, const char *name)
{
    return node->attributes == 1 && strcmp(node->items[0]->name->local, name) == 0
               ? node->items[0]->text
               : NULL;
}

static bool is_named(const hr_node *node, const char *name)
{
    return node->kind == HR_NODE_ELEMENT && strcmp(node->name->local, name) == 0;
}

static const hr_node *find_before(const hr_node *parent, size_t end, const char *name,
                                  const char *attribute, const char *text)
{
    for (size_t i = parent->attributes; i < end; i++)
        if (is_named(parent->items[i], name) &&
            strcmp(attribute_text(parent->items[i], attribute), text) == 0)
            return parent->items[i];
    return NULL;
}

static bool is_good_type(const hr_node *type)
{
    for (size_t i = type->attributes; i < type->count; i++) {
        const char *n =
            is_named(type->items[i], "bit") ? attribute_text(type->items[i], "n") : NULL;
        if (!n || strlen(n) != 1 || !strchr("1248", *n) || find_before(type, i, "bit", "n", n))
            return false;
    }
    return type->count > 1;
}

static bool program_accepts(const hr_node *root)
{
    HR_EACH (i, root) {
        const hr_node *item = root->items[i];
        bool declares = is_named(item, "type");
        const char *name = attribute_text(item, declares ? "name" : "of");
        if (!name || !(declares || is_named(item, "field")))
            return false;
        const hr_node *type = find_before(root, i, "type", "name", name);
        if (declares ? type || !is_good_type(item) : !type)
            return false;
        if (!declares && item->count > 1 &&
            (item->items[1]->kind != HR_NODE_TEXT ||
             !find_before(type, type->count, "bit", "n", item->items[1]->text + 1)))
            return false;
    }
    return is_named(root, "r");
}

static void *open_program(const hr_host *host, const char *argument, const hr_setting *settings,
                          size_t count)
{
    (void)argument, (void)settings, (void)count;
    return (void *)host;
}

static bool judge_program(void *instance, hr_query *queries, size_t count)
{
    (void)instance;
    for (size_t i = 0; i < count; i++)
        queries[i].verdict = program_accepts(queries[i].root) ? HR_ACCEPT : HR_REJECT;
    return true;
}

static void close_program(void *instance)
{
    (void)instance;
}

static void a_program_is_studied_in_few_queries(hr_pool *pool)
{
    static const hr_plugin program = {.version = HR_PLUGIN_VERSION,
                                      .flags = 0,
                                      .name = "program",
                                      .open = open_program,
                                      .judge = judge_program,
                                      .close = close_program};
    struct study study = open_study(pool, &program, NULL, NULL, 2);
    study_text(&study, "<r><type name='low'><bit n='1'/><bit n='2'/></type>"
                       "<type name='high'><bit n='4'/><bit n='8'/></type>"
                       "<field of='low'/><field of='high'>#8</field></r>");
    assert_string_equal(describe_keys(&study),
                        "document unique type@name << field@of; siblings unique bit@n");
    assert_in_range(hr_oracle_count(study.oracle).asked, 1, 150);
    assert_mended(&study,
                  "<r><type name='t'><bit n='1'/><bit n='1'/><bit n='1'/><bit n='1'/></type></r>");
    assert_mended(&study, "<r><field of='new'/><field of='other'/></r>");
    assert_mended(&study, "<r><type name='t'><bit n='1'/></type><field of='high'>#8</field></r>");
}

static void variants_keep_the_kind_of_a_value(hr_pool *pool)
{
    assert_string_equal(hr_id_variant(pool, "a7", HR_ID_SUFFIX, 27), "a7aa");
    assert_null(hr_id_variant(pool, "-1.5", HR_ID_SUFFIX, 1));
    assert_string_equal(hr_id_variant(pool, "AB-009x", HR_ID_COUNT_UP, 2), "AB-011x");
    assert_null(hr_id_variant(pool, "1", HR_ID_COUNT_DOWN, 2));
    assert_string_equal(hr_id_variant(pool, "Az-1", HR_ID_LETTERS, 27), "Ba-1");
    assert_null(hr_id_variant(pool, "a", HR_ID_LETTERS, 26));
    assert_string_equal(hr_id_collapse(pool, " a \t b\n"), "a b");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(dtd_ids_make_one_key),
        POOL_TEST(a_root_without_keys_is_put_inside_one_with),
        POOL_TEST(ids_in_branches_that_never_meet),
        POOL_TEST(an_id_whose_parent_repeats_only_elsewhere),
        POOL_TEST(findings_ignore_the_number_of_workers),
        POOL_TEST(at_most_one_is_not_uniqueness),
        POOL_TEST(a_missing_key_is_grafted_in_order),
        POOL_TEST(xsd_scopes),
        POOL_TEST(xsd_keyref_stays_in_its_scope),
        POOL_TEST(a_key_of_two_fields_is_a_caveat),
        POOL_TEST(a_later_study_narrows_a_key),
        POOL_TEST(relaxng_ids_that_never_repeat),
        POOL_TEST(padding_does_not_decide_by_chance),
        POOL_TEST(a_few_keywords_are_left_to_the_rules),
        POOL_TEST(a_program_is_studied_in_few_queries),
        POOL_TEST(variants_keep_the_kind_of_a_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
