/* SPDX-License-Identifier: MIT */
/* Characters share a letter until some context tells them apart; then learning starts over, on the
 * answers that it has. */
#include "infer/value/value_automaton.h"

#include "infer/value/forms.h"
#include "learn/words.h"
#include "value/regex/char_set.h"

#include <string.h>

enum {
    MOST_STATES = 120,
    MOST_RESTARTS = 30,
    FIRST_CONTEXTS = 16,
    LONGEST_TEST = 70,
    SHORTEST_LIMIT = 10,
    TEST_BATCH = 32,
    QUERIES = 40000
};

struct self {
    hr_spelling spelling;
    hr_probe *probe;
    size_t limit; /* on the probe's queries */
    bool split, failed;
};

const char *hr_spelling_text(const hr_spelling *spelling, const hr_word *word, hr_random *random)
{
    hr_text text = {.pool = spelling->probe->pool};
    HR_EACH (i, word) {
        hr_chars chars = spelling->letters.at[word->at[i]];
        for (size_t n = random ? hr_random_below(random, hr_chars_count(chars)) : 0; n; n--)
            chars.bits[!chars.bits[0]] &= chars.bits[!chars.bits[0]] - 1;
        size_t half = !chars.bits[0];
        hr_char_append(&text, hr_test_char(64 * half + (size_t)__builtin_ctzll(chars.bits[half])));
    }
    return hr_text_string(&text);
}

static bool is_normal(const hr_spelling *spelling, const char *text)
{
    return spelling->space == HR_SPACE_KEEP || !*text ||
           (!strpbrk(text, "\t\n\r") && *text != ' ' && text[strlen(text) - 1] != ' ' &&
            !strstr(text, "  "));
}

static bool counts(const hr_spelling *spelling, const char *text)
{
    return is_normal(spelling, text) && hr_char_count(text, strlen(text)) <= spelling->longest;
}

void hr_spelling_ask(const hr_spelling *spelling, hr_strings *texts)
{
    size_t kept = 0;
    HR_EACH (i, texts)
        if (counts(spelling, texts->at[i]))
            texts->at[kept++] = texts->at[i];
    texts->count = kept;
    hr_probe_ask_all(spelling->probe, texts->at, kept);
}

static bool is_member(struct self *s, const char *text)
{
    return is_normal(&s->spelling, text) && hr_probe_ask(s->probe, text);
}

/* Splits the letters by which characters may stand at the bytes from `start` to `end`. */
static void split_letters(struct self *s, const char *text, size_t start, size_t end)
{
    hr_spelling *spelling = &s->spelling;
    hr_strings texts = {0};
    const char *by_char[HR_TEST_CHARS];
    for (size_t i = 0; i < HR_TEST_CHARS; i++) {
        hr_text varied = {.pool = s->probe->pool};
        hr_text_append(&varied, text, start);
        hr_char_append(&varied, hr_test_char(i));
        hr_text_add(&varied, text + end);
        HR_PUSH(s->probe->pool, &texts, by_char[i] = varied.bytes);
    }
    hr_spelling_ask(spelling, &texts);
    for (size_t letter = 0, count = spelling->letters.count; letter < count; letter++) {
        hr_chars sides[2] = {{{0}}, {{0}}};
        for (size_t i = 0; i < HR_TEST_CHARS; i++)
            if (spelling->letter_of[i] == letter)
                hr_chars_add(&sides[is_member(s, by_char[i])], i);
        if (!hr_chars_count(sides[0]) || !hr_chars_count(sides[1]))
            continue;
        for (size_t i = 0; i < HR_TEST_CHARS; i++)
            if (hr_chars_have(sides[1], i))
                spelling->letter_of[i] = (uint32_t)spelling->letters.count;
        spelling->letters.at[letter] = sides[0];
        HR_PUSH(s->probe->pool, &spelling->letters, sides[1]);
        s->split = true;
    }
}

/* False if the text has a character that is not a test character. */
static bool spell(const struct self *s, hr_pool *pool, const hr_answer *answer, hr_word *word)
{
    word->count = 0;
    for (const char *at = answer->text, *end = at + answer->length; at < end;) {
        uint32_t c = hr_char_next(&at, end);
        size_t number = hr_test_char_number(c);
        if (hr_test_char(number) != c)
            return false;
        HR_PUSH(pool, word, s->spelling.letter_of[number]);
    }
    return true;
}

/* Tries every character wherever an accepted text has a new pair of letters. */
static void find_first_letters(struct self *s)
{
    hr_probe *probe = s->probe;
    hr_map pairs = {0};
    for (size_t i = 0, count = probe->answers.count; i < count && pairs.count < FIRST_CONTEXTS;
         i++) {
        hr_answer answer = probe->answers.at[i];
        if (!answer.accepted || !counts(&s->spelling, answer.text))
            continue;
        uint64_t previous = HR_TEST_CHARS;
        for (const char *at = answer.text, *end = at + answer.length; at < end;) {
            const char *start = at;
            uint64_t letter = s->spelling.letter_of[hr_test_char_number(hr_char_next(&at, end))];
            if (pairs.count < FIRST_CONTEXTS &&
                hr_map_add(probe->pool, &pairs, previous << 8 | letter))
                split_letters(s, answer.text, (size_t)(start - answer.text),
                              (size_t)(at - answer.text));
            previous = letter;
        }
    }
}

/* The text and its word have different verdicts, so one character on the way between them does it.
 */
static void split_on_the_way(struct self *s, hr_answer answer, const hr_word *word)
{
    const char *rest = answer.text;
    for (size_t done = 1; done <= word->count; done++) {
        hr_char_next(&rest, answer.text + answer.length);
        const char *head = hr_spelling_text(&s->spelling, &(hr_word){word->at, done, done}, NULL);
        const char *text = hr_format(s->probe->pool, "%s%s", head, rest);
        if (is_member(s, text) != answer.accepted) {
            size_t start = strlen(head) - 1;
            while ((head[start] & 0xC0) == 0x80)
                start--;
            split_letters(s, text, start, strlen(head));
            break;
        }
    }
    s->failed |= !s->split;
}

static void ask_words(void *user, const hr_word *words, size_t count, bool *accepted)
{
    struct self *s = user;
    const char **texts = HR_ARRAY(s->probe->pool, const char *, count);
    for (size_t i = 0; i < count; i++) {
        const char *text = hr_spelling_text(&s->spelling, &words[i], NULL);
        texts[i] = is_normal(&s->spelling, text) ? text : NULL;
    }
    hr_probe_ask_all(s->probe, texts, count);
    for (size_t i = 0; i < count; i++)
        accepted[i] = hr_probe_ask(s->probe, texts[i]);
}

/* The shortest answer from `first` on that the automaton gets wrong, or SIZE_MAX. */
static size_t find_mistake(struct self *s, hr_pool *pool, const hr_dfa *dfa, size_t first)
{
    size_t found = SIZE_MAX, shortest = SIZE_MAX;
    hr_word word = {0};
    for (size_t i = first; i < s->probe->answers.count; i++) {
        const hr_answer *answer = &s->probe->answers.at[i];
        if (answer->length < shortest && spell(s, pool, answer, &word) &&
            hr_dfa_accepts(dfa, &word) != answer->accepted && counts(&s->spelling, answer->text)) {
            found = i;
            shortest = answer->length;
        }
    }
    return found;
}

static bool refute(void *user, hr_pool *pool, const hr_dfa *dfa, hr_word *counterexample)
{
    struct self *s = user;
    size_t mistake = find_mistake(s, pool, dfa, 0);
    for (unsigned pass = 0; mistake == SIZE_MAX; pass++) {
        hr_strings texts = {0};
        if (!hr_spelling_tests(pool, &s->spelling, dfa, pass, &texts))
            return false;
        for (size_t done = 0; done < texts.count && mistake == SIZE_MAX; done += TEST_BATCH) {
            size_t first = s->probe->answers.count, rest = texts.count - done;
            hr_spelling_ask(&s->spelling, &(hr_strings){texts.at + done,
                                                        rest < TEST_BATCH ? rest : TEST_BATCH, 0});
            mistake = find_mistake(s, pool, dfa, first);
        }
    }
    if ((s->failed = hr_probe_spent(s->probe)))
        return false;
    hr_answer answer = s->probe->answers.at[mistake];
    spell(s, pool, &answer, counterexample);
    if (is_member(s, hr_spelling_text(&s->spelling, counterexample, NULL)) == answer.accepted)
        return true;
    split_on_the_way(s, answer, counterexample);
    return false;
}

struct pump {
    hr_pool *pool;
    const char *text;
    size_t place;
};

static const char *pumped(void *user, size_t length)
{
    const struct pump *pump = user;
    hr_text text = {.pool = pump->pool};
    hr_text_append(&text, pump->text, pump->place);
    for (size_t i = hr_char_count(pump->text, strlen(pump->text)); i < length; i++)
        hr_text_char(&text, pump->text[pump->place]);
    hr_text_add(&text, pump->text + pump->place);
    return text.bytes;
}

/* A limit on the whole length would multiply the states, so it is found first: it is where texts of
 * different shapes all stop growing. SIZE_MAX if there is none. */
static size_t find_length_limit(struct self *s)
{
    hr_probe *probe = s->probe;
    size_t limit = 0, witnesses = 0, longest = 0, last_length = 0;
    for (size_t i = 0, count = probe->answers.count; i < count; i++) {
        hr_answer answer = probe->answers.at[i];
        if (!answer.accepted || !answer.length || !is_normal(&s->spelling, answer.text))
            continue;
        size_t length = hr_char_count(answer.text, answer.length);
        struct pump pump = {probe->pool, answer.text, witnesses % 2 ? 0 : answer.length - 1};
        longest = length > longest ? length : longest;
        if (witnesses == 6 || i > 400 || length == last_length || answer.text[pump.place] <= ' ' ||
            answer.text[pump.place] & 0x80)
            continue;
        size_t most = hr_probe_largest(probe, pumped, &pump, length, 5000);
        last_length = length;
        if (most > length && limit && most != limit)
            return SIZE_MAX;
        witnesses += most > length;
        limit = most > length ? most : limit;
    }
    return witnesses > 1 && limit >= longest && limit >= SHORTEST_LIMIT ? limit : SIZE_MAX;
}

static hr_dfa *learn_automaton(struct self *s)
{
    hr_chars all = {{0}};
    for (size_t i = 0; i < HR_TEST_CHARS; i++)
        hr_chars_add(&all, i);
    HR_PUSH(s->probe->pool, &s->spelling.letters, all);
    find_first_letters(s);
    for (size_t restart = 0; restart < MOST_RESTARTS && !s->failed; restart++) {
        hr_word_teacher teacher = {s->spelling.letters.count, ask_words, refute, s, MOST_STATES};
        s->split = false;
        hr_dfa *dfa = hr_learn_words(s->probe->pool, &teacher);
        if (!s->split)
            return s->failed ? NULL : dfa;
    }
    return NULL;
}

void hr_propose_automaton(hr_probe *probe, const char *seed, hr_forms *out)
{
    struct self s = {.spelling.probe = probe, .probe = probe, .limit = probe->limit};
    seed = hr_probe_collapse(probe, seed);
    s.spelling.space = hr_probe_ask(probe, seed) ? hr_probe_space(probe, seed) : HR_SPACE_KEEP;
    size_t limit = find_length_limit(&s);
    s.spelling.longest = limit < LONGEST_TEST ? limit : LONGEST_TEST;
    probe->limit = probe->asked + QUERIES < s.limit ? probe->asked + QUERIES : s.limit;
    hr_dfa *dfa = learn_automaton(&s);
    probe->limit = s.limit;
    hr_form form = {.type = "string", .space = s.spelling.space};
    form.pattern = dfa ? hr_spelling_pattern(&s.spelling, dfa) : NULL;
    form.max_length = limit == SIZE_MAX ? NULL : hr_format(probe->pool, "%zu", limit);
    if (form.pattern)
        HR_PUSH(probe->pool, out, form);
}
