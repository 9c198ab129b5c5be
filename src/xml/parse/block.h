/* SPDX-License-Identifier: MIT */
/* Sixteen bytes at a time. The compiler's vector types do the comparing, with whatever instructions
 * the target has. Two steps have no such notation: they use SSE2 where there is one, and otherwise,
 * or with -DHR_PORTABLE_BLOCKS, plain C. */
#ifndef HR_XML_PARSE_BLOCK_H
#define HR_XML_PARSE_BLOCK_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define HR_BLOCK_SIZE 16
#define HR_BLOCK_ALL 0xffffU

/* Signed, so every byte beyond ASCII is below 0. A comparison gives -1 or 0 for each byte. */
typedef signed char hr_block __attribute__((vector_size(HR_BLOCK_SIZE)));
typedef unsigned char hr_unsigned_block __attribute__((vector_size(HR_BLOCK_SIZE)));

static inline hr_block hr_block_at(const char *at)
{
    hr_block block;
    memcpy(&block, at, sizeof block);
    return block;
}

/* Which bytes are from `first` to `last`. */
static inline hr_block hr_block_between(hr_block block, unsigned char first, unsigned char last)
{
    hr_unsigned_block shifted = (hr_unsigned_block)block + (unsigned char)(0x80 - first);
    return (hr_block)shifted < (signed char)(last - first - 0x7f);
}

/* hr_block_bits in plain C. The product gathers the top bit of each byte in its own top byte. */
__attribute__((unused)) static inline unsigned hr_block_bits_portably(hr_block truths)
{
    uint64_t words[2];
    memcpy(words, &truths, sizeof words);
    unsigned bits = 0;
    for (int i = 0; i < 2; i++) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        words[i] = __builtin_bswap64(words[i]);
#endif
        bits |= (unsigned)((words[i] & 0x8080808080808080U) * 0x0002040810204081U >> 56) << 8 * i;
    }
    return bits;
}

/* hr_block_narrow in plain C. */
__attribute__((unused)) static inline hr_block hr_block_narrow_portably(const char *at,
                                                                        bool big_endian)
{
    hr_block low = {0}, high = {0};
    for (int i = 0; i < HR_BLOCK_SIZE; i++) {
        low[i] = (signed char)at[2 * i + big_endian];
        high[i] = (signed char)at[2 * i + !big_endian];
    }
    return low | (high != 0);
}

#if defined(__SSE2__) && !defined(HR_PORTABLE_BLOCKS)
#include <emmintrin.h>
#define HR_SSE2_BLOCKS
#endif

/* The result of a comparison as one bit for each byte, the first byte's lowest. */
static inline unsigned hr_block_bits(hr_block truths)
{
#ifdef HR_SSE2_BLOCKS
    return (unsigned)_mm_movemask_epi8((__m128i)truths);
#else
    return hr_block_bits_portably(truths);
#endif
}

/* Sixteen units of UTF-16 as bytes. One beyond ASCII becomes some byte that is not above 0. */
static inline hr_block hr_block_narrow(const char *at, bool big_endian)
{
#ifdef HR_SSE2_BLOCKS
    __m128i first = (__m128i)hr_block_at(at), second = (__m128i)hr_block_at(at + HR_BLOCK_SIZE);
    if (big_endian) {
        first = _mm_or_si128(_mm_slli_epi16(first, 8), _mm_srli_epi16(first, 8));
        second = _mm_or_si128(_mm_slli_epi16(second, 8), _mm_srli_epi16(second, 8));
    }
    return (hr_block)_mm_packus_epi16(first, second);
#else
    return hr_block_narrow_portably(at, big_endian);
#endif
}

/* The position of the lowest bit, of which there must be one. */
static inline unsigned hr_first_bit(unsigned bits)
{
    return (unsigned)__builtin_ctz(bits);
}

static inline unsigned hr_last_bit(unsigned bits)
{
    return 31U - (unsigned)__builtin_clz(bits);
}

/* All the bits below the lowest; all of them if there is none. */
static inline unsigned hr_bits_before(unsigned bits)
{
    return ~bits & (bits - 1);
}

#endif
