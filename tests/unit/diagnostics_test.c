/* SPDX-License-Identifier: MIT */
/* Words from complaints, and from the user's file. */
#include "teacher_rig.h"

#include "teacher/diagnostics.h"
#include "teacher/word_list.h"

static void names_and_keywords_are_heard(hr_pool *pool)
{
    static const char document[] = "<shelflist xmlns=\"urn:x\"><p:box size=\"huge\"/></shelflist>";
    static const char *const cases[][2] = {
        {"query.xml:2: element box: validity error : Element box content does not follow the DTD, "
         "expecting (lid? , (a | b)* , label+), got ()",
         "lid a b label"},
        {"Element box does not carry attribute colour", "colour"},
        {"Element '{urn:x}box': Missing child element(s). Expected is one of ( {urn:x}lid, "
         "{http://example.org/a.b}shelf ).",
         "lid shelf"},
        {"The value 'huge' is not an element of the set {'small', 'x-large', '12'}.",
         "small x-large"},
        {"/tmp/a/query.xml:1:9: error: element \"box\" not allowed here; expected the element "
         "end-tag or element \"lid\"",
         "lid"},
        {"Error on line 2 char 1: <box> needs </lid> or \xe2\x80\x9cxml:lang\xe2\x80\x9d",
         "lid xml:lang"},
        {"size must be one of small, medium or large, but got huge. Sorry", "small medium large"},
        {"bad size (want small|large)", "small large"},
        {"\033[1merror:\033[0m missing attribute \033[31mdepth\033[0m", "depth"},
        {"it doesn't have `gr\xc3\xb6\xc3\x9f"
         "e' or 'bad\xff\xfe"
         "bytes'",
         "gr\xc3\xb6\xc3\x9f"
         "e"},
        {"cannot use 'rules.xsd' or \"/etc/rules\" or 'C:\\rules' at 0x1f in 'a/b'", ""},
        {"shelflist xmlns=\"urn:x\"><p:box size=\"hu\n      ^", ""},
        {"something went wrong (try again later)", ""},
    };
    for (size_t i = 0; i < HR_COUNT(cases); i++) {
        const char *words = hr_mine_diagnostic(pool, cases[i][0], document);
        assert_string_equal(words ? words : "", cases[i][1]);
    }
}

static void the_words_of_one_complaint_are_bounded(hr_pool *pool)
{
    hr_text remark = {.pool = pool};
    for (size_t i = 0; i < 2000; i++)
        hr_text_printf(&remark, "'word%zu' ", i);
    assert_in_range(strlen(hr_mine_diagnostic(pool, remark.bytes, "<a/>")), HR_MOST_WORD_BYTES - 10,
                    HR_MOST_WORD_BYTES);
}

static const char *words_in(const rig *self, const char *bytes, size_t length)
{
    hr_strings words = {0};
    hr_file_write("words", bytes, length);
    hr_word_list_read(self->pool, "words", &words);
    hr_text out = {.pool = self->pool};
    HR_EACH (i, &words)
        hr_text_printf(&out, "[%s]", words.at[i]);
    return hr_text_string(&out);
}

#define WORDS_IN(self, literal) words_in(self, literal, sizeof(literal) - 1)

static void a_file_of_words_may_be_saved_in_many_ways(hr_pool *pool)
{
    rig *self = rig_new(pool);
    assert_string_equal(WORDS_IN(self, "# note\r\n\r\nab, #c;\"d e\"\tf\rg"),
                        "[ab][#c][d e][f][g]");
    assert_string_equal(WORDS_IN(self, "\xef\xbb\xbf# note\nx"), "[x]");
    assert_string_equal(WORDS_IN(self, "\xff\xfex\0\n\0\xe9\0"), "[x][\xc3\xa9]");
    assert_string_equal(WORDS_IN(self, "\xfe\xff\0x\0\n\0\xe9"), "[x][\xc3\xa9]");
    assert_string_equal(WORDS_IN(self, ""), "");
    assert_raises(self, HR_ERR_SYNTAX, "words:2: this is not text in UTF-8",
                  WORDS_IN(self, "ok\ncaf\xe9\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(names_and_keywords_are_heard),
        POOL_TEST(the_words_of_one_complaint_are_bounded),
        POOL_TEST(a_file_of_words_may_be_saved_in_many_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
