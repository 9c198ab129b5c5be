/* SPDX-License-Identifier: MIT */
#include "teacher/diagnostics.h"

#include <string.h>
#include <strings.h>

enum {
    LONGEST_WORD = 64,
    SHORTEST_ECHOED_LINE = 8
};

/* After one of these, the rest of the sentence says what the validator wants. */
static const char list_cues[] = " accepts allowed be choices choose either expect expected "
                                "expecting expects lacks missing need needs one options permitted "
                                "require required requires supported use valid ";
/* After one of these comes a name. */
static const char name_cues[] = " attribute attributes child children element elements keyword "
                                "option property tag ";
/* These end what a list cue began. */
static const char end_cues[] = " because but found got instead ";
static const char common_words[] =
    " a after an and any are as at before by can cannot column contain content declared defined "
    "did do does empty end end-tag equal error exactly failed for from given has have here in "
    "inside integer invalid is it its least line match matching may more most must no non-empty "
    "not nothing number of on only or present set should specified start-tag than that the there "
    "this to used value values warning was were when which with within without yet ";
static const char file_endings[] = " c cc cpp dtd go h jar java js json log pl py rb rnc rng rs "
                                   "sch sh so txt xml xsd xsl ";

struct word {
    const char *start;
    size_t length;
};

struct listener {
    const char *document;
    hr_text words;
    unsigned brackets;
    bool in_list, after_name_cue;
};

static bool is_letter(char byte)
{
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_' || (byte & 0x80);
}

static bool is_word_byte(char byte)
{
    return is_letter(byte) || (byte >= '0' && byte <= '9') || (byte && strchr(".:-", byte));
}

static bool is_listed(const char *list, struct word word)
{
    for (const char *at = list; at[1]; at = strchr(at + 1, ' '))
        if (strncasecmp(at + 1, word.start, word.length) == 0 && at[1 + word.length] == ' ')
            return true;
    return false;
}

/* The length of the letter at `at` in UTF-8, or 0 for punctuation and for anything malformed. */
static size_t letter_length(const unsigned char *at)
{
    size_t length = *at >= 0xf0 ? 0 : *at >= 0xe3 ? 3 : *at == 0xe2 ? 0 : *at >= 0xe0 ? 3 : 2;
    for (size_t i = 1; i < length; i++)
        if ((at[i] & 0xc0) != 0x80)
            return 0;
    bool malformed = (*at == 0xe0 && at[1] < 0xa0) || (*at == 0xed && at[1] >= 0xa0) ||
                     (*at == 0xef && at[1] == 0xbf);
    return *at < 0xc3 || malformed ? 0 : length;
}

static size_t quote_length(const char *at)
{
    static const char *const quotes[] = {"\"",       "`",        "\xc2\xab", "\xc2\xbb",
                                         u8"\u2018", u8"\u2019", u8"\u201c", u8"\u201d",
                                         u8"\u201e", u8"\u300c", u8"\u300d"};
    for (size_t i = 0; i < HR_COUNT(quotes); i++)
        if (strncmp(at, quotes[i], strlen(quotes[i])) == 0)
            return strlen(quotes[i]);
    return 0;
}

/* The line between two blanks, with one kind of quote, and without colours and {namespaces}. */
static const char *tidy_line(hr_pool *pool, const char *at)
{
    hr_text line = {.pool = pool};
    hr_text_char(&line, ' ');
    while (*at) {
        size_t quote = quote_length(at), letter = letter_length((const unsigned char *)at);
        size_t braced = *at == '{' ? strcspn(at + 1, "{}'\" ,|") + 1 : 0;
        if (*at == '\033' && at[1] == '[') {
            at += 2 + strspn(at + 2, "0123456789;");
            at += *at != '\0';
        } else if (braced && at[braced] == '}' && memchr(at, ':', braced)) {
            at += braced + 1;
        } else if (letter && !quote) {
            hr_text_append(&line, at, letter);
            at += letter;
        } else {
            hr_text_append(&line, quote ? "'" : *at >= ' ' && *at <= '~' ? at : " ", 1);
            at += quote ? quote : 1;
        }
    }
    hr_text_char(&line, ' ');
    return line.bytes;
}

static bool occurs_in(const char *text, struct word word)
{
    for (const char *at = text; (at = strchr(at, *word.start)); at++)
        if (strncmp(at, word.start, word.length) == 0 && !is_word_byte(at[word.length]) &&
            (at == text || at[-1] == ':' || !is_word_byte(at[-1])))
            return true;
    return false;
}

static bool is_file_name(struct word word)
{
    const char *end = word.start + word.length;
    if (word.start[-1] == '\\' || end[*end == ':'] == '\\' || (*end == '/' && end[1] != '>') ||
        (word.start[-1] == '/' && word.start[-2] != '<'))
        return true;
    for (const char *dot = word.start; dot < end; dot++) {
        struct word ending = {dot + 1, strcspn(dot + 1, ".:' )")};
        if (*dot == '.' && ending.length && is_listed(file_endings, ending))
            return true;
    }
    return false;
}

static char neighbour(const char *at, int step, const char *line)
{
    while (at > line && *at == ' ')
        at += step;
    return *at;
}

/* Whether the punctuation around it marks it as a name. */
static bool stands_out(const struct listener *listener, const char *line, struct word word)
{
    const char *start = word.start, *end = start + word.length;
    char before = neighbour(start - 1, -1, line), after = neighbour(end, 1, line);
    if ((start[-1] == '\'' && *end == '\'') || strchr("@|", start[-1]) || *end == '|')
        return true;
    if ((start[-1] == '<' || start[-1] == '/') && (after == '>' || after == '/'))
        return true;
    return (listener->brackets || before == '|' || after == '|') && strchr("([{,|", before) &&
           after && strchr(")]},|?*+", after);
}

static void hear_word(struct listener *listener, const char *line, struct word word)
{
    bool marked = stands_out(listener, line, word), wanted = marked;
    bool cued = listener->in_list || listener->after_name_cue;
    listener->after_name_cue = !marked && is_listed(name_cues, word);
    if (!marked && is_listed(list_cues, word))
        listener->in_list = true;
    else if (!marked && is_listed(end_cues, word))
        listener->in_list = false;
    else if (!marked && !listener->after_name_cue)
        wanted = cued && !is_listed(common_words, word) && !memchr(word.start, '.', word.length);

    hr_text *words = &listener->words;
    if (!wanted || !is_letter(*word.start) || word.length > LONGEST_WORD || is_file_name(word) ||
        words->length + word.length >= HR_MOST_WORD_BYTES || occurs_in(listener->document, word) ||
        occurs_in(hr_text_string(words), word))
        return;
    hr_text_add(words, words->length ? " " : "");
    hr_text_append(words, word.start, word.length);
}

static void hear_line(struct listener *listener, const char *line)
{
    listener->brackets = 0;
    listener->in_list = listener->after_name_cue = false;
    for (const char *at = line; *at;) {
        struct word word = {at, 0};
        while (is_word_byte(at[word.length]))
            word.length++;
        size_t run = word.length;
        while (word.length && strchr(".:-", at[word.length - 1]))
            word.length--;
        /* The ends of "doesn't" and "element(s)" are no words. */
        if (word.length && !(strchr("'(", at[-1]) && is_letter(at[-2])))
            hear_word(listener, line, word);
        if (run > word.length && at[word.length] == '.')
            listener->in_list = false;
        listener->brackets += strchr("([{", *at) != NULL;
        listener->brackets -= listener->brackets && strchr(")]}", *at);
        at += run ? run : 1;
    }
}

const char *hr_mine_diagnostic(hr_pool *pool, const char *remark, const char *document)
{
    struct listener listener = {.document = document, .words = {.pool = pool}};
    for (const char *at = remark; *(at += strspn(at, " \t\r\n"));) {
        size_t length = strcspn(at, "\r\n");
        const char *line = hr_strndup(pool, at, length);
        if (length < SHORTEST_ECHOED_LINE || !strstr(document, line))
            hear_line(&listener, tidy_line(pool, line));
        at += length;
    }
    return listener.words.bytes;
}
