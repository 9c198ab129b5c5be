/* SPDX-License-Identifier: MIT */
#include "base/hash.h"

#include <string.h>
#include <xxhash.h>

uint64_t hr_hash_bytes(const void *bytes, size_t length)
{
    return XXH3_64bits(bytes, length);
}

uint64_t hr_hash_string(const char *text)
{
    return XXH3_64bits(text, strlen(text));
}
