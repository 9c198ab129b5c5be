/* SPDX-License-Identifier: MIT */
#include "infer/content/word.h"

#include "base/hash.h"
#include "pattern/derive.h"

#include <assert.h>
#include <string.h>

hr_word hr_word_copy(hr_pool *pool, const hr_word *word)
{
    return (hr_word){hr_copy(pool, word->at, word->count, sizeof *word->at), word->count,
                     word->count};
}

void hr_word_add_range(hr_pool *pool, hr_word *word, const hr_word *part, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++) {
        if (word->count < word->capacity)
            word->at[word->count++] = part->at[i];
        else
            HR_PUSH(pool, word, part->at[i]);
    }
}

void hr_word_add(hr_pool *pool, hr_word *word, const hr_word *part)
{
    hr_word_add_range(pool, word, part, 0, part->count);
}

hr_word hr_word_edit(hr_pool *pool, const hr_word *word, size_t at, size_t removed, uint32_t letter)
{
    assert(at + removed <= word->count);
    hr_word edited = {HR_ARRAY(pool, uint32_t, word->count + 1), 0, word->count + 1};
    hr_word_add_range(pool, &edited, word, 0, at);
    if (letter != HR_NO_LETTER)
        HR_PUSH(pool, &edited, letter);
    hr_word_add_range(pool, &edited, word, at + removed, word->count);
    return edited;
}

size_t hr_word_find(const hr_word *word, uint32_t letter)
{
    size_t at = 0;
    while (at < word->count && word->at[at] != letter)
        at++;
    return at;
}

bool hr_word_has(const hr_word *word, uint32_t letter)
{
    return hr_word_find(word, letter) < word->count;
}

static int compare_words(const void *first, const void *second)
{
    const hr_word *a = first, *b = second;
    if (a->count != b->count)
        return a->count < b->count ? -1 : 1;
    HR_EACH (i, a)
        if (a->at[i] != b->at[i])
            return a->at[i] < b->at[i] ? -1 : 1;
    return 0;
}

bool hr_word_equal(const hr_word *a, const hr_word *b)
{
    return compare_words(a, b) == 0;
}

uint64_t hr_word_hash(const hr_word *word)
{
    uint64_t hash = 1;
    HR_EACH (i, word)
        hash = hr_hash_mix(hash, word->at[i]);
    return hash;
}

void hr_words_sort(hr_words *words)
{
    hr_sort(words->at, words->count, sizeof *words->at, compare_words);
}

bool hr_word_normalise(const hr_content_alphabet *alphabet, hr_word *word)
{
    bool sound = true;
    size_t front = 0;
    HR_EACH (i, word) {
        uint32_t letter = word->at[i], slot = alphabet->at[letter].slot;
        if (alphabet->at[letter].ordered)
            continue;
        size_t to = front++;
        while (to > 0 && alphabet->at[word->at[to - 1]].slot > slot)
            to--;
        sound &= to == 0 || alphabet->at[word->at[to - 1]].slot != slot;
        memmove(word->at + to + 1, word->at + to, (i - to) * sizeof *word->at);
        word->at[to] = letter;
    }
    return sound;
}

size_t hr_word_first_gap(const hr_content_alphabet *alphabet, const hr_word *word)
{
    size_t gap = 0;
    while (gap < word->count && !alphabet->at[word->at[gap]].ordered)
        gap++;
    return gap;
}

hr_word hr_word_insert(hr_pool *pool, const hr_content_alphabet *alphabet, const hr_word *word,
                       size_t gap, uint32_t letter)
{
    if (alphabet->at[letter].ordered)
        return hr_word_edit(pool, word, gap, 0, letter);
    HR_EACH (i, word)
        if (alphabet->at[word->at[i]].slot == alphabet->at[letter].slot)
            return hr_word_edit(pool, word, i, 1, letter);
    hr_word longer = hr_word_edit(pool, word, 0, 0, letter);
    hr_word_normalise(alphabet, &longer);
    return longer;
}

const hr_pattern *hr_letter_leaf(hr_patterns *store, const hr_content_alphabet *alphabet,
                                 uint32_t letter)
{
    return hr_pattern_leaf(store, alphabet->at[letter].ordered ? HR_SYMBOL : HR_ATTRIBUTE, letter);
}

static bool is_letter(void *letter, const hr_pattern *leaf)
{
    return leaf->index == *(uint32_t *)letter;
}

bool hr_word_matches(hr_patterns *store, const hr_content_alphabet *alphabet,
                     const hr_pattern *pattern, const hr_word *word)
{
    HR_EACH (i, word)
        if (!alphabet->at[word->at[i]].ordered)
            pattern = hr_derive_attribute(store, pattern, is_letter, &word->at[i]);
    pattern = hr_derive_close(store, pattern);
    HR_EACH (i, word)
        if (alphabet->at[word->at[i]].ordered)
            pattern = hr_derive_child(store, pattern, is_letter, &word->at[i]);
    return pattern->nullable;
}
