/* SPDX-License-Identifier: MIT */
/* The reader beside Expat and libxml2, on documents with seeded mistakes and with tiny buffers. */
#include "base/random.h"
#include "peer_readers.h"
#include "pool_test.h"
#include "xml/parse/block.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>

#define BODY                                                                                       \
    "<p:b a='1' xmlns:p='u' p:a=\"'&lt;\r\n\xc3\xa9\" xmlns:r='v'>t ]] &gt;\r\n<b\n/> "            \
    "<!-- c\r\n-->\xc2\xa7<![CDATA[<]]]>\n<?p q?><c xml:lang='' r:a = '&#x41;' ></c >"             \
    "<a-name-of-more-than-two-blocks-\xc3\xa9-long>some text that fills more than a block"         \
    "</a-name-of-more-than-two-blocks-\xc3\xa9-long>\n                 "                           \
    "\n<sixteen-bytes-xx/></p:b>"

/* The encoding, and the document in UTF-8. */
static const char *const originals[][2] = {
    {"UTF-8", "<a xmlns='w'>" BODY "</a>"},
    {"UTF-8", "\xef\xbb\xbf<?xml version='1.0' encoding='utf-8' standalone='no' ?>\n<!--x--><?p?>"
              "<!DOCTYPE a PUBLIC '-//A//EN' 'a.dtd'>\n<a>t</a>\n<!--y--> "},
    {"UTF-8", "<!DOCTYPE a [\n<!ENTITY e 'x&#38;#60;\ty'><!-- ]> ' -->\n<?p ]>?>"
              "<!ENTITY m \"<b a='&e;'>&e;</b>]]\">\n<!ATTLIST a t NMTOKENS #IMPLIED xmlns:d CDATA "
              "'u' z CDATA '>'>]>\n<a t=' 1  2 ' v='&e;'>\n&m;>&e;<d:c/>\n&m;</a>"},
    {"ISO-8859-1", "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<a>" BODY "</a>"},
    {"UTF-16LE", "\xef\xbb\xbf<a>\xf0\x9f\x8c\xb3" BODY "</a>"},
    {"UTF-16BE", "<?xml version='1.0' encoding='UTF-16BE'?><a>" BODY "</a>"}};

static hr_text mutated(hr_pool *scratch, hr_random *random, const char *original)
{
    /* clang-format off */
    static const char *const pieces[] = {
        "<", ">", "/", "&", "'", "\"", "=", " ", "\n", "\r\n", "\r", "\t", ":", "-", "--", "]]>", "]",
        "?>", "x", "1", "&amp;", "&#10;", "&#xe9;", "&#0;", "&#xD800;", "&#X41;", "&#;", "&e;", "&m;",
        "\x01", "\x7f", "\xc3\xa9", "\xc3", "\xc0\xaf", "\xef\xbf\xbe", "\xed\xa0\x80", "[", "%",
        "\xf0\x9f\x8c\xb3", "<b/>", "</b>", "<q:b/>", "<!---->", "<?p?>", "<?XmL?>", "<![CDATA[]]>",
        " a='2'", " p:a=''", " r:a=''", " xmlns=''", " xmlns:p=''", " xmlns:xml='u'",
        " xml:space='x'", " xmlns:r='u'", " xmlns:s='http://www.w3.org/XML/1998/namespace'",
        "<!DOCTYPE a>", "", "", "", "", ""};
    /* clang-format on */
    hr_text text = {.pool = scratch};
    size_t length = strlen(original), at = hr_random_below(random, length);
    size_t dropped = hr_random_below(random, 2) * hr_random_below(random, 4);
    hr_text_append(&text, original, at);
    hr_text_add(&text, pieces[hr_random_below(random, HR_COUNT(pieces))]);
    if (!hr_random_percent(random, 3))
        hr_text_add(&text, original + (at + dropped < length ? at + dropped : length));
    return text;
}

/* It ends where the text cannot be converted. */
static hr_text encoded(hr_text text, const char *encoding)
{
    if (strcmp(encoding, "UTF-8") == 0)
        return text;
    size_t room = 2 * text.length;
    char *start = hr_alloc(text.pool, room + 1, 1), *out = start;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    iconv(converter, &text.bytes, &text.length, &out, &room);
    iconv_close(converter);
    return (hr_text){.bytes = start, .length = (size_t)(out - start)};
}

static bool agreed_verdict(hr_pool *scratch, hr_text text, size_t piece, bool keep_markup)
{
    bool well_formed;
    const char *account =
        disagreement(scratch, text.bytes, text.length, piece, keep_markup, &well_formed);
    if (account)
        fputs(account, stderr);
    assert_null(account);
    return well_formed;
}

static void the_originals_are_read_in_pieces_of_any_size(hr_pool *pool)
{
    for (size_t i = 0; i < HR_COUNT(originals); i++) {
        hr_text text = {.pool = pool};
        hr_text_add(&text, originals[i][1]);
        for (size_t piece = 1; piece < 70; piece++)
            assert_true(agreed_verdict(pool, encoded(text, originals[i][0]), piece, piece % 2));
    }
}

static void mistakes_are_judged_alike(hr_pool *pool)
{
    const char *asked = getenv("HEDGEROW_TEST_ROUNDS");
    size_t rounds = asked ? strtoul(asked, NULL, 10) : 6000, fine = 0;
    hr_random random = {1, 0};
    for (size_t round = 0; round < rounds; round++) {
        hr_pool *scratch = hr_pool_new(pool);
        const char *const *original = originals[round % HR_COUNT(originals)];
        hr_text text = encoded(mutated(scratch, &random, original[1]), original[0]);
        size_t piece = 1 + hr_random_below(&random, hr_random_percent(&random, 50) ? 4 : 100);
        fine += agreed_verdict(scratch, text, piece, hr_random_percent(&random, 50));
        hr_pool_free(scratch);
    }
    assert_in_range(fine, rounds / 10, rounds - rounds / 10);
}

static void a_section_end_is_seen_across_any_boundary(hr_pool *pool)
{
    for (int before = (int)(64 << 10) - 8; before < (int)(64 << 10); before++) {
        hr_text text = {.pool = pool};
        hr_text_printf(&text, "<r>%0*d]]>%05000d</r>", before, 0, 0);
        assert_false(agreed_verdict(pool, text, 4000, false));
    }
}

static void blocks_are_the_same_without_vector_instructions(hr_pool *pool)
{
    hr_random random = {2, 0};
    for (int round = 0; round < 2000; round++) {
        char *bytes = hr_alloc(pool, 2, HR_BLOCK_SIZE);
        for (size_t i = 0; i < 2 * sizeof(hr_block); i++)
            bytes[i] = (char)(hr_random_percent(&random, 40) ? 0 : hr_random_next(&random));
        hr_block truths = hr_block_between(hr_block_at(bytes), 0x30, 0x90);
        bool big = round % 2;
        hr_block narrowed[] = {hr_block_narrow(bytes, big), hr_block_narrow_portably(bytes, big)};
        unsigned bits = 0;
        for (int i = 0; i < HR_BLOCK_SIZE; i++) {
            bits |= (unsigned)((uint8_t)bytes[i] >= 0x30 && (uint8_t)bytes[i] <= 0x90) << i;
            unsigned unit = (uint8_t)bytes[2 * i + big] | (unsigned)(uint8_t)bytes[2 * i + !big]
                                                              << 8;
            for (size_t k = 0; k < HR_COUNT(narrowed); k++)
                assert_true(unit < 0x80 ? narrowed[k][i] == (int)unit : narrowed[k][i] <= 0);
        }
        assert_int_equal(hr_block_bits(truths), bits);
        assert_int_equal(hr_block_bits_portably(truths), bits);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(the_originals_are_read_in_pieces_of_any_size),
        POOL_TEST(mistakes_are_judged_alike),
        POOL_TEST(a_section_end_is_seen_across_any_boundary),
        POOL_TEST(blocks_are_the_same_without_vector_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
