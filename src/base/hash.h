/* SPDX-License-Identifier: MIT */
/* 64-bit hashes, the same on every machine. */
#ifndef HR_BASE_HASH_H
#define HR_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

uint64_t hr_hash_bytes(const void *bytes, size_t length);
uint64_t hr_hash_string(const char *text);

static inline uint64_t hr_hash_or_zero(const char *text)
{
    return text ? hr_hash_string(text) : 0;
}

/* The hash of a sequence, given the hash of its beginning and one more member. */
static inline uint64_t hr_hash_mix(uint64_t hash, uint64_t member)
{
    uint64_t x = (hash ^ (hash >> 32)) * 0xd6e8feb86659fd93U + member + 0x9e3779b97f4a7c15U;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

#endif
