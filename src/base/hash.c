/* SPDX-License-Identifier: MIT */
#include "base/hash.h"

#include <string.h>

#ifdef HR_EMBEDDED
/* An exported validator does without xxHash. Its hashes never leave the process. */
uint64_t hr_hash_bytes(const void *bytes, size_t length)
{
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, length - at < 8 ? length - at : 8);
        hash = hr_hash_mix(hash, word);
    }
    return hash;
}
#else
#include <xxhash.h>

uint64_t hr_hash_bytes(const void *bytes, size_t length)
{
    return XXH3_64bits(bytes, length);
}
#endif

uint64_t hr_hash_string(const char *text)
{
    return hr_hash_bytes(text, strlen(text));
}
