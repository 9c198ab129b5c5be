/* SPDX-License-Identifier: MIT */
/* Any pattern is refused, or means the same to its automaton, to PCRE2 and in strict syntax. */
#include "value/regex/regex_code.h"
#include "value/regex/regex_pcre.h"
#include "value/regex/regex_sample.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void compare_matchers(const char *bytes, size_t length)
{
    hr_pool *pool = hr_pool_new(NULL);
    const hr_regex *regex = hr_regex_new(pool, hr_strndup(pool, bytes, length));
    if (regex->steps.count > 500)
        return;
    const hr_regex *strict = hr_regex_new(pool, hr_regex_source(regex));
    hr_text source = {.pool = pool};
    hr_regex_write_pcre2(&source, regex);
    const hr_pcre *pcre = hr_pcre_new(pool, source.bytes, false);
    hr_random random = {0, 0};
    for (size_t i = 0; i < 8; i++) {
        const char *text = hr_regex_sample(pool, regex, &random);
        size_t size = strlen(text);
        size -= i % 2 && size && !(text[size - 1] & 0x80);
        bool matches = hr_regex_simulate(regex, text, size);
        if (hr_regex_matches(strict, text, size) != matches ||
            (pcre &&
             hr_pcre_match(pcre, text, size) == (matches ? HR_PCRE_NO_MATCH : HR_PCRE_MATCH)))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hr_guard guard;
    hr_error error;
    if (HR_TRY(&guard, &error))
        compare_matchers((const char *)bytes, length);
    hr_guard_end(&guard);
    return 0;
}
