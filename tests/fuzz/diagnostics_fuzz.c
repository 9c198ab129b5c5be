/* SPDX-License-Identifier: MIT */
/* Whatever a program prints, the words taken from it fit on a cache's line and are text in XML. */
#include "teacher/diagnostics.h"
#include "xml/read.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void mine(hr_pool *pool, const char *bytes, size_t length)
{
    const char *words =
        hr_mine_diagnostic(pool, hr_strndup(pool, bytes, length), "<a b=\"c\">text</a>");
    if (!words)
        return;
    if (strlen(words) > HR_MOST_WORD_BYTES || strpbrk(words, "\r\n"))
        abort();
    const char *xml = hr_format(pool, "<a>%s</a>", words);
    hr_xml_parse(pool, "words", xml, strlen(xml), NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        mine(hr_pool_new(NULL), (const char *)bytes, length);
    if (hr_guard_end(&guard) != HR_OK)
        abort();
    return 0;
}
