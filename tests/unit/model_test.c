/* SPDX-License-Identifier: MIT */
/* The model file, the labels in it, and tidying. */
#include "base/file.h"
#include "model/file.h"
#include "model/labels.h"
#include "model/match.h"
#include "model/tidy.h"
#include "pool_test.h"
#include "random_grammar.h"
#include "xml/write.h"

#include <hedgerow/model.h>
#include <stdlib.h>
#include <string.h>

static const char *written(hr_pool *pool, const hr_model *model)
{
    hr_text text = {.pool = pool};
    hr_model_write(&text, model);
    return text.bytes;
}

static const hr_model *parsed(hr_pool *pool, const char *text)
{
    return hr_model_parse(pool, "test.hrm", text, strlen(text));
}

static const char *kept_file(hr_pool *pool)
{
    const char *top = getenv("top_srcdir");
    return hr_file_read(pool, hr_format(pool, "%s/tests/models/version-1.hrm", top ? top : "."),
                        1 << 20)
        .bytes;
}

static void tidying_and_saving_keep_the_language(hr_pool *parent)
{
    size_t accepted = 0, rejected = 0, merged = 0;
    for (uint64_t seed = 0; seed < 1000; seed++) {
        hr_pool *pool = hr_pool_new(parent);
        dice d = {.pool = pool, .random = {seed, 0}, .namespaces = seed % 2};
        const hr_model *raw = random_grammar(&d), *tidy = hr_model_tidy(pool, raw);
        const char *text = written(pool, raw), *tidy_text = written(pool, tidy);
        assert_string_equal(written(pool, parsed(pool, text)), text);
        assert_string_equal(written(pool, parsed(pool, tidy_text)), tidy_text);
        hr_matcher *wanted = hr_matcher_new(pool, raw);
        hr_matcher *others[] = {hr_matcher_new(pool, tidy),
                                hr_matcher_new(pool, parsed(pool, text))};
        merged += tidy->rules.count < raw->rules.count;
        for (int i = 0; i < 40; i++) {
            const hr_node *document = random_element(&d, 0, 3);
            if (document->size > 25)
                continue;
            bool valid = hr_matcher_accepts(wanted, document);
            ++*(valid ? &accepted : &rejected);
            for (size_t j = 0; j < HR_COUNT(others); j++)
                if (hr_matcher_accepts(others[j], document) != valid)
                    fail_msg("seed %d: %s\n%s\n%s", (int)seed, hr_xml_string(pool, document), text,
                             tidy_text);
        }
        hr_pool_free(pool);
    }
    assert_true(accepted > 5000 && rejected > 5000 && merged > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(tidying_and_saving_keep_the_language),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
