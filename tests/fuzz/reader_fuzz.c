/* SPDX-License-Identifier: MIT */
/* The reader agrees with Expat and libxml2 on any bytes, wherever its buffer ends. */
#include "../unit/peer_readers.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static void compare_readers(const char *bytes, size_t length)
{
    bool well_formed;
    const char *account = disagreement(hr_pool_new(NULL), bytes, length, 1 + length / 2 % 37,
                                       length % 2, &well_formed);
    if (account) {
        fputs(account, stderr);
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        compare_readers((const char *)bytes, length);
    if (hr_guard_end(&guard) != HR_OK)
        abort();
    return 0;
}
