/* SPDX-License-Identifier: MIT */
/* Reading documents as people save them, refusing what is malformed or too large, and choosing the
 * files of a folder. */
#include "base/file.h"
#include "base/walk.h"
#include "xml/read.h"
#include "xml/write.h"

#include <ftw.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include <cmocka.h>

static hr_pool *pool;
static hr_error error;
static hr_read_options options;

/* The document written out again, or the error. Without `bytes`, reads the file `label`. */
static const char *reread(const char *label, const char *bytes, size_t length)
{
    static const hr_node *root;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        root = bytes ? hr_xml_parse(pool, label, bytes, length, &options)
                     : hr_xml_read(pool, label, &options);
    return hr_guard_end(&guard) == HR_OK ? hr_xml_string(pool, root) : error.message;
}

static const char *parsed(const char *text)
{
    return reread("doc", text, strlen(text));
}

#define PARSED_BYTES(literal) reread("doc", literal, sizeof(literal) - 1)

static void assert_fails(const char *result, hr_status status, const char *part)
{
    if (result != error.message || !strstr(result, part))
        fail_msg("wanted an error with '%s', got: %.300s", part, result);
    assert_int_equal(error.status, status);
}

static void put(const char *path, const char *text)
{
    hr_file_write(path, text, strlen(text));
}

static const char *repeated(const char *format, size_t count)
{
    hr_text text = {.pool = pool};
    for (size_t i = 0; i < count; i++)
        hr_text_printf(&text, format, i);
    return hr_text_string(&text);
}

static void encodings_give_one_tree(void **state)
{
    (void)state;
    const char *clean = "<a>\xc3\xa9\n</a>";
    assert_string_equal(parsed("\xef\xbb\xbf<a>\xc3\xa9\r\n</a>"), clean);
    assert_string_equal(parsed("<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe9\r</a>"), clean);
    assert_string_equal(parsed("<?xml version='1.0' encoding='windows-1252'?><a>\xe9\n</a>"),
                        clean);
    assert_string_equal(
        parsed("\xef\xbb\xbf<?xml version='1.0' encoding='ISO-8859-1'?><a>\xc3\xa9\n</a>"), clean);
    assert_string_equal(PARSED_BYTES("\xff\xfe<\0a\0>\0\xe9\0\n\0<\0/\0a\0>\0"), clean);
    assert_string_equal(PARSED_BYTES("\xfe\xff\0<\0a\0>\0\xe9\0\n\0<\0/\0a\0>"), clean);
    assert_string_equal(PARSED_BYTES("\xff\xfe\0\0<\0\0\0a\0\0\0/\0\0\0>\0\0\0"), "<a/>");
}

static void text_joins_unless_markup_is_kept(void **state)
{
    (void)state;
    const char *text = "<!--x--><a>1<!--c-->2<![CDATA[<]]>&#x33;<?p q?> <b/></a><?z?>";
    assert_string_equal(parsed(text), "<a>12&lt;3 <b/></a>");
    options.keep_markup = true;
    assert_string_equal(parsed(text), "<a>1<!--c-->2<![CDATA[<]]>3<?p q?> <b/></a>");
}

static void names_are_expanded_unless_literal(void **state)
{
    (void)state;
    const char *text = "<p:a xmlns:p='u' xmlns='v' xmlns:i='" HR_XSI_URI "' i:type=' p:t '>"
                       "<b xmlns:p='w' i:type='p:t'/><b i:type='p:t'/><b i:type='t'/></p:a>";
    const hr_node *root = hr_xml_parse(pool, "doc", text, strlen(text), NULL);
    assert_string_equal(hr_name_string(pool, root->name), "{u}a");
    assert_int_equal(root->attributes, 1);
    assert_string_equal(root->items[0]->text, "{u}t");
    assert_string_equal(root->items[1]->items[0]->text, "{w}t");
    assert_string_equal(root->items[2]->items[0]->text, "{u}t");
    assert_string_equal(root->items[3]->items[0]->text, "{v}t");
    assert_fails(parsed("<a><q:b/></a>"), HR_ERR_SYNTAX, "prefix q");

    options.literal_names = true;
    root = hr_xml_parse(pool, "doc", text, strlen(text), &options);
    assert_string_equal(hr_name_string(pool, root->name), "p:a");
    assert_int_equal(root->attributes, 4);
    assert_string_equal(hr_node_attribute(root, hr_name_new(pool, "", "xmlns:p"))->text, "u");
    assert_string_equal(hr_node_attribute(root, hr_name_new(pool, "", "i:type"))->text, " p:t ");
    assert_string_equal(parsed("<a q:b='1'><q:b/></a>"), "<a q:b=\"1\"><q:b/></a>");
}

static void internal_entities_expand_and_defaults_do_not(void **state)
{
    (void)state;
    assert_string_equal(parsed("<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"x&amp;y\">'>%p;"
                               "<!ENTITY b '<b>&e;</b>'><!ATTLIST a d CDATA 'z'>]>"
                               "<a v='&e;&amp;'>&b;&b;</a>"),
                        "<a v=\"x&amp;y&amp;\"><b>x&amp;y</b><b>x&amp;y</b></a>");
    assert_string_equal(parsed("<!DOCTYPE a SYSTEM 'absent.dtd'><a/>"), "<a/>");
    assert_string_equal(parsed("<!DOCTYPE a [<!ATTLIST a b (c|c) #IMPLIED>]><a/>"), "<a/>");
    assert_fails(parsed("<!DOCTYPE a [\n<b>\n\1]><a/>"), HR_ERR_SYNTAX, "doc:2:");
    assert_fails(parsed("<!DOCTYPE a [\n\n\1]><a/>"), HR_ERR_SYNTAX, "U+0001");
    assert_fails(parsed("<a>&e;</a>"), HR_ERR_SYNTAX, "&e; is not defined");
    assert_fails(parsed("<!DOCTYPE a SYSTEM 'absent.dtd'><a v='&e;'/>"), HR_ERR_IO, "absent.dtd");
}

static void other_files_are_read_only_by_leave(void **state)
{
    (void)state;
    put("part one.xml", "<b/>");
    put("own.dtd", "<!ENTITY e 'own'>");
    const char *general = "<!DOCTYPE a [<!ENTITY e SYSTEM 'part%20one.xml'>]><a>&e;</a>";
    const char *parameter = "<!DOCTYPE a [<!ENTITY % p SYSTEM 'own.dtd'>%p;]><a>&e;</a>";
    const char *subset = "<!DOCTYPE a SYSTEM 'own.dtd'><a>&e;</a>";
    put("own.cat", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                   "<system systemId='x.dtd' uri='own.dtd'/></catalog>");
    assert_fails(parsed(general), HR_ERR_IO, "--load-external");
    assert_fails(parsed(parameter), HR_ERR_IO, "own.dtd");
    assert_fails(parsed(subset), HR_ERR_IO, "own.dtd");
    assert_fails(parsed("<?oasis-xml-catalog catalog='own.cat'?><!DOCTYPE a SYSTEM 'x.dtd'>"
                        "<a>&e;</a>"),
                 HR_ERR_IO, "x.dtd");
    options.load_external = true;
    assert_string_equal(parsed(general), "<a><b/></a>");
    assert_string_equal(parsed(parameter), "<a>own</a>");
    assert_string_equal(parsed(subset), "<a>own</a>");
    options = (hr_read_options){.entities_dtd = "own.dtd"};
    assert_string_equal(parsed("<a v='&e;'>&e;</a>"), "<a v=\"own\">own</a>");
}

static void the_catalog_supplies_entities(void **state)
{
    (void)state;
    hr_file_make_folder("dtds");
    put("dtds/listed.dtd", "<!ENTITY % more SYSTEM 'more.ent'>%more;");
    put("dtds/more.ent", "<!ENTITY dash '&#x2014;'>");
    put("outside.dtd", "<!ENTITY dash 'outside'>");
    put("catalog", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                   "<public publicId='-//T//Listed//EN' uri='dtds/listed.dtd'/>"
                   "<rewriteSystem systemIdStartString='t:/' rewritePrefix='dtds/'/></catalog>");
    const char *listed = "<!DOCTYPE a PUBLIC '-//T//Listed//EN' 'absent.dtd'><a>&dash;</a>";
    assert_string_equal(parsed(listed), "<a>\xe2\x80\x94</a>");
    assert_string_equal(parsed("<!DOCTYPE a SYSTEM 't:/listed.dtd'><a>&dash;</a>"),
                        "<a>\xe2\x80\x94</a>");
    assert_fails(parsed("<!DOCTYPE a SYSTEM 't:/../outside.dtd'><a>&dash;</a>"), HR_ERR_IO, "dash");
    options.no_catalog = true;
    assert_fails(parsed(listed), HR_ERR_IO, "&dash;");
}

static void errors_name_the_cause_and_the_line(void **state)
{
    (void)state;
    assert_fails(parsed(""), HR_ERR_SYNTAX, "empty");
    assert_fails(parsed("\n<?xml version='1.0'?><a/>"), HR_ERR_SYNTAX, "blank lines");
    assert_fails(parsed("<a>\ncaf\xe9 noir</a>"), HR_ERR_SYNTAX, "doc:2:4: the bytes here are not");
    assert_fails(parsed("<a v='caf\xe9 noir'/>"), HR_ERR_SYNTAX, "legacy encoding");
    assert_fails(parsed("<?xml version='1.0' encoding='windows-1252'?><a/>\n\x81"), HR_ERR_SYNTAX,
                 "encoding that the file declares");
    assert_fails(parsed("<?xml version='1.0'\nencoding='klingon'?><a/>"), HR_ERR_SYNTAX,
                 "doc:2:11: the encoding KLINGON is not known");
    assert_fails(parsed("<?xml version='1.0' encoding='UTF-16'?><a/>"), HR_ERR_SYNTAX,
                 "not saved in it");
    assert_fails(parsed("<a>this & that</a>"), HR_ERR_SYNTAX, "&amp;");
    assert_fails(parsed("<a/><a/>"), HR_ERR_SYNTAX, "only one");
    assert_fails(PARSED_BYTES("<a/>\0<b>"), HR_ERR_SYNTAX, "NUL");
    assert_fails(parsed("<a>\r<b>\r\r\n"), HR_ERR_SYNTAX,
                 "doc:4:1: not well-formed: the file ends while <b> from line 2");
    assert_fails(parsed(hr_format(pool, "<a>%s</b>", repeated("\n", 70000))), HR_ERR_SYNTAX,
                 "doc:70001:");
    assert_fails(reread("absent", NULL, 0), HR_ERR_IO, "absent: cannot open");
    assert_fails(reread(".", NULL, 0), HR_ERR_IO, "cannot read");
}

static void limits_are_refused(void **state)
{
    (void)state;
    const char *deep = hr_format(pool, "%s<a/>%s", repeated("<a>", 999), repeated("</a>", 999));
    assert_string_equal(parsed(deep), deep);
    assert_fails(parsed(repeated("<a>", 2000)), HR_ERR_LIMIT, "nested deeper");
    assert_fails(parsed(hr_format(pool, "<a%s/>", repeated(" a%zu=''", 5001))), HR_ERR_LIMIT,
                 "attributes");
    assert_fails(parsed(hr_format(pool, "<a%s", repeated(" a%zu=''", 50000))), HR_ERR_LIMIT,
                 "attributes");
    assert_fails(parsed(hr_format(pool, "<a%s>", repeated(" xmlns:a%zu='u'", 2000))), HR_ERR_LIMIT,
                 "namespaces");
    assert_fails(parsed(hr_format(pool, "<a>%s", repeated("<?a%zu?>", 102000))), HR_ERR_LIMIT,
                 "different names");

    hr_text laughs = {.pool = pool};
    hr_text_add(&laughs, "<!DOCTYPE a [<!ENTITY e0 'ha'>");
    for (int i = 1; i < 12; i++)
        hr_text_printf(&laughs, "<!ENTITY e%d '%s'>", i,
                       repeated(hr_format(pool, "&e%d;", i - 1), 10));
    assert_fails(parsed(hr_format(pool, "%s]><a>&e11;</a>", laughs.bytes)), HR_ERR_LIMIT, "expand");
    assert_fails(parsed(hr_format(pool, "%s]><a v='&e11;'/>", laughs.bytes)), HR_ERR_LIMIT,
                 "expand");
    assert_fails(parsed("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>"), HR_ERR_SYNTAX, "itself");

    char *large = hr_alloc(pool, HR_MAX_VALUE_SIZE + 9000, 1);
    memset(large, 'x', HR_MAX_VALUE_SIZE + 8999);
    assert_fails(parsed(hr_format(pool, "<a>%s</a>", large)), HR_ERR_LIMIT, "a value is larger");
    assert_fails(parsed(hr_format(pool, "<a v='%s'/>", large)), HR_ERR_LIMIT, "a tag");
}

static void compressed_files_are_unpacked(void **state)
{
    (void)state;
    const char *text = hr_format(pool, "<a>%s</a>", repeated("<b>%zu</b>", 40000));
    for (size_t half = strlen(text) / 2, i = 0; i < 2; i++) {
        gzFile file = gzopen("doc.xml.gz", "ab");
        gzputs(file, i ? text + half : hr_strndup(pool, text, half));
        gzclose(file);
    }
    assert_string_equal(reread("doc.xml.gz", NULL, 0), text);
    hr_text packed = hr_file_read(pool, "doc.xml.gz", SIZE_MAX);
    hr_file_write("doc.xml.gz", packed.bytes, packed.length - 3);
    assert_fails(reread("doc.xml.gz", NULL, 0), HR_ERR_IO, "cut short");
}

static struct {
    hr_xml_parser *parser;
    hr_text places;
} seen;

static void note_text(void *user, const hr_xml_text *text)
{
    (void)user;
    if (!text->blank)
        hr_text_printf(&seen.places, "text@%u:%u ", text->place.line, text->place.column);
}

static void note_tag(void *user, const hr_xml_text *before, const hr_xml_tag *tag)
{
    note_text(user, before);
    hr_text_printf(&seen.places, "%s@%u:%u ", tag->name->name.local, tag->place.line,
                   tag->place.column);
    HR_EACH (i, tag) {
        hr_place place = tag->at[i].place;
        hr_text_printf(&seen.places, "%s@%u:%u ", tag->at[i].name->name.local, place.line,
                       place.column);
    }
}

static void events_know_their_places(void **state)
{
    (void)state;
    const char *texts[] = {
        "<?xml version='1.0'?>\n <a xmlns='u' p='\"'\n   q='>'>\n  "
        "<b/><c\n>\xc3\xa9</c><!--x--><d/>"
        "\n\n  t&amp;<e r='1'/></a>",
        "<?xml version='1.0'?>\r\n <a xmlns='u' p='\"'\r\n   q='>'>\r\n  <b/><c\r\n>\xc3\xa9</c>"
        "<!--x--><d/>\r\n\r\n  t&amp;<e r='1'/></a>"};
    for (size_t i = 0; i < 4; i++) {
        options.piece = i / 2;
        seen.parser = hr_xml_parser_new(
            pool, &options, &(hr_xml_handler){.start = note_tag, .end = note_text}, NULL);
        seen.places = (hr_text){.pool = pool};
        hr_xml_stream_memory(seen.parser, "doc", texts[i % 2], strlen(texts[i % 2]));
        assert_string_equal(seen.places.bytes, "a@2:2 p@2:15 q@3:4 b@4:3 c@4:7 text@5:2 d@5:15 "
                                               "text@7:3 e@7:9 r@7:12 ");
    }
}

static const char *walked(const char *path, const hr_walk_options *filter)
{
    hr_strings files = {0};
    hr_walk(pool, path, filter, &files);
    hr_text list = {.pool = pool};
    HR_EACH (i, &files)
        hr_text_printf(&list, "%s;", files.at[i]);
    return hr_text_string(&list);
}

static void folders_stand_for_their_documents(void **state)
{
    (void)state;
    hr_file_make_folder("f/sub");
    hr_file_make_folder("f/.hidden");
    hr_file_make_folder("art");
    const char *markup[] = {"f/b.one",    "f/a b.one", "f/sub/c.xml",     "f/plain",  "f/README.md",
                            "f/logo.svg", "f/b.one~",  "f/.hidden/d.xml", "art/e.svg"};
    for (size_t i = 0; i < HR_COUNT(markup); i++)
        put(markup[i], "\xef\xbb\xbf\n<a/>");
    put("f/broken.one", "");
    put("f/broken.xml", "text");
    put("f/photo.png", "\x89PNG");
    put("f/LICENSE", "Permission");
    assert_int_equal(symlink("..", "f/sub/loop"), 0);
    assert_string_equal(walked("f/", NULL),
                        "f/a b.one;f/b.one;f/broken.one;f/broken.xml;f/plain;f/sub/c.xml;");
    assert_string_equal(walked("art", NULL), "art/e.svg;");
    assert_string_equal(walked("f/photo.png", NULL), "f/photo.png;");
    hr_walk_options filter = {0};
    HR_PUSH(pool, &filter.include, "*.xml");
    HR_PUSH(pool, &filter.include, "*.svg");
    HR_PUSH(pool, &filter.exclude, "broken.*");
    assert_string_equal(walked("f", &filter), "f/logo.svg;f/sub/c.xml;");
    HR_PUSH(pool, &filter.exclude, "sub/*");
    assert_string_equal(walked("f", &filter), "f/logo.svg;");
}

static int reset(void **state)
{
    (void)state;
    hr_pool_clear(pool);
    options = (hr_read_options){0};
    return 0;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *where)
{
    (void)about, (void)kind, (void)where;
    return remove(path);
}

static int run_in_folder(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(encodings_give_one_tree, reset),
        cmocka_unit_test_setup(text_joins_unless_markup_is_kept, reset),
        cmocka_unit_test_setup(names_are_expanded_unless_literal, reset),
        cmocka_unit_test_setup(the_catalog_supplies_entities, reset),
        cmocka_unit_test_setup(internal_entities_expand_and_defaults_do_not, reset),
        cmocka_unit_test_setup(other_files_are_read_only_by_leave, reset),
        cmocka_unit_test_setup(errors_name_the_cause_and_the_line, reset),
        cmocka_unit_test_setup(limits_are_refused, reset),
        cmocka_unit_test_setup(compressed_files_are_unpacked, reset),
        cmocka_unit_test_setup(events_know_their_places, reset),
        cmocka_unit_test_setup(folders_stand_for_their_documents, reset),
    };
    pool = hr_pool_new(NULL);
    const char *temporary = getenv("TMPDIR");
    char *folder = hr_format(hr_pool_new(NULL), "%s/read-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    setenv("XML_CATALOG_FILES", "./catalog", 1);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0 || failures;
}

int main(void)
{
    static int status = 1;
    hr_error outer;
    hr_guard guard;
    if (HR_TRY(&guard, &outer))
        status = run_in_folder();
    if (hr_guard_end(&guard) != HR_OK)
        fprintf(stderr, "%s\n", outer.message);
    return status;
}
