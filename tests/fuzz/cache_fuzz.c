/* SPDX-License-Identifier: MIT */
/* Any file is refused, or opens as a cache that takes a new answer and gives it back. A line that
 * ends in "!" gets a true check instead, since no fuzzer would find one. */
#include "teacher/cache.h"
#include "teacher/cache_read.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static hr_text sign_lines(hr_pool *pool, const char *bytes, size_t length)
{
    hr_text file = {.pool = pool};
    uint64_t section = 0;
    for (size_t i = 0, start = 0; i < length; i++) {
        if (bytes[i] != '\n')
            continue;
        bool sign = i > start && bytes[i - 1] == '!';
        size_t kept = i - start - sign;
        uint64_t hash = hr_cache_line_hash(bytes[start] == 'T' ? 0 : section, bytes + start, kept);
        section = sign && bytes[start] == 'T' ? hash : section;
        hr_text_append(&file, bytes + start, kept);
        hr_text_add(&file, sign ? hr_format(pool, " %08" PRIx32 "\n", (uint32_t)hash) : "\n");
        start = i + 1;
    }
    hr_text_append(&file, bytes, length % 16 < length ? length % 16 : 0);
    return file;
}

static void use_cache(hr_context *context, int descriptor, const char *path, const char *bytes,
                      size_t length)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_text file = sign_lines(pool, bytes, length);
    if (write(descriptor, file.bytes, file.length) != (ssize_t)file.length)
        abort();
    hr_named_file named = {.path = "", .hash = 2};
    const hr_fingerprint fingerprint = {.teachers = 1, .files = {&named, 1, 1}};
    hr_cache_add(hr_cache_open(pool, context, path, &fingerprint, hr_memo_new(pool)), 7, HR_REJECT,
                 "new words");
    hr_pool_clear(pool);

    hr_memo *memo = hr_memo_new(pool);
    const hr_cache *cache = hr_cache_open(pool, context, path, &fingerprint, memo);
    hr_verdict verdict;
    if (hr_memo_look_up(memo, 7, false, &verdict) != HR_MEMO_RECALLED || verdict != HR_REJECT ||
        strcmp(hr_cache_words(cache, 7), "new words") != 0)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    char path[] = "/tmp/hedgerow-fuzz-XXXXXX";
    int descriptor = mkstemp(path);
    hr_context *context = hr_context_new();
    if (descriptor < 0 || !context)
        abort();
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        use_cache(context, descriptor, path, (const char *)bytes, length);
    hr_status status = hr_guard_end(&guard);
    hr_context_free(context);
    close(descriptor);
    unlink(path);
    if (status != HR_OK && status != HR_ERR_SYNTAX && status != HR_ERR_VERSION)
        abort();
    return 0;
}
