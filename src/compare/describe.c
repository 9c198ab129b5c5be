/* SPDX-License-Identifier: MIT */
/* Differences in words. A word of letters is explained by the smallest change that B would take. */
#include "compare/comparison.h"
#include "xml/write.h"

#include <string.h>

enum {
    LONGEST_QUOTE = 60,
    MOST_LISTED = 6,
    LONGEST_WORD_EXPLAINED = 80
};

static const char *quoted(hr_pool *pool, const char *text)
{
    hr_text out = {.pool = pool};
    hr_text_char(&out, '"');
    for (; *text && (out.length < LONGEST_QUOTE || (*text & 0xc0) == 0x80); text++) {
        const char *escape = *text == '\n'   ? "\\n"
                             : *text == '\t' ? "\\t"
                             : *text == '\r' ? "\\r"
                             : *text == '"'  ? "\\\""
                                             : NULL;
        hr_text_append(&out, escape ? escape : text, escape ? 2 : 1);
    }
    hr_text_add(&out, *text ? "...\"" : "\"");
    return out.bytes;
}

static const char *listed(hr_pool *pool, const hr_strings *items, const char *conjunction)
{
    hr_text out = {.pool = pool};
    for (size_t i = 0; i < items->count && i < MOST_LISTED; i++)
        hr_text_printf(&out, "%s%s",
                       i == 0                  ? ""
                       : i + 1 == items->count ? conjunction
                                               : ", ",
                       items->at[i]);
    if (items->count > MOST_LISTED)
        hr_text_printf(&out, "%s%zu more", conjunction, items->count - MOST_LISTED);
    return hr_text_string(&out);
}

static const char *attribute_name(hr_pool *pool, const hr_name *name)
{
    const char *prefix = strcmp(name->uri, HR_XML_URI) == 0   ? "xml"
                         : strcmp(name->uri, HR_XSI_URI) == 0 ? "xsi"
                                                              : NULL;
    return prefix ? hr_format(pool, "%s:%s", prefix, name->local) : hr_name_string(pool, name);
}

static const char *item_name(hr_pool *pool, hr_item_kind kind, const hr_name *name, bool many)
{
    const hr_node *markup = name ? hr_markup_node(pool, name) : NULL;
    if (markup)
        return markup->kind == HR_NODE_COMMENT ? "a comment"
               : markup->kind == HR_NODE_PI    ? "a processing instruction"
                                               : "a CDATA section";
    if (!name)
        return kind == HR_ITEM_BLANK ? "white space" : "text";
    if (many)
        return hr_format(pool, "an %s of any other name%s%s",
                         kind == HR_ITEM_ELEMENT ? "element" : "attribute",
                         *name->uri ? " in " : "",
                         strstr(name->uri, HR_FOREIGN_URI) ? "another namespace" : name->uri);
    return kind == HR_ITEM_ELEMENT ? hr_format(pool, "<%s>", name->local)
                                   : hr_format(pool, "attribute %s", attribute_name(pool, name));
}

static const char *letter_name(const hr_contents *contents, size_t index)
{
    const hr_item_class *letter = &contents->letters.at[index];
    return item_name(contents->pool, letter->kind, letter->name, letter->many);
}

static bool has_namesake(const hr_contents *contents, size_t index)
{
    HR_EACH (other, &contents->letters)
        if (other != index &&
            contents->letters.at[other].group == contents->letters.at[index].group)
            return true;
    return false;
}

/* With its value or its form, where that is what sets it apart. */
static const char *letter_in_full(const hr_contents *contents, size_t index)
{
    const hr_item_class *letter = &contents->letters.at[index];
    const hr_node *node = letter->node;
    if (node && letter->kind == HR_ITEM_SOLE && hr_is_blank(node->text))
        return *node->text ? "only white space" : "no content";
    if (!node || letter->many || !(letter->partial || has_namesake(contents, index)) ||
        node->kind > HR_NODE_TEXT)
        return letter_name(contents, index);
    if (node->kind == HR_NODE_TEXT)
        return hr_format(contents->pool, "the text %s", quoted(contents->pool, node->text));
    if (node->kind == HR_NODE_ATTRIBUTE)
        return hr_format(contents->pool, "%s=%s", attribute_name(contents->pool, node->name),
                         quoted(contents->pool, node->text));
    const char *xml = node->size < LONGEST_QUOTE ? hr_xml_string(contents->pool, node) : NULL;
    return xml && strlen(xml) <= LONGEST_QUOTE && !strpbrk(xml, "\r\n")
               ? xml
               : hr_format(contents->pool, "a certain <%s>", node->name->local);
}

const char *hr_describe_letter(const hr_pairing *pairing, size_t letter, bool root)
{
    hr_pool *pool = pairing->contents->pool;
    const hr_item_class *item = &pairing->contents->letters.at[letter];
    if (root)
        return hr_format(pool, "the root may be %s%s%s", letter_name(pairing->contents, letter),
                         *item->name->uri && !item->many ? " in " : "",
                         item->many ? "" : item->name->uri);
    bool known_name = pairing->questions.at[letter]->candidates.count || item->kind == HR_ITEM_SOLE;
    return hr_format(pool, "may have %s",
                     (known_name ? letter_in_full : letter_name)(pairing->contents, letter));
}

const char *hr_describe_absence(const hr_pairing *pairing, size_t group)
{
    return hr_format(pairing->contents->pool, "may lack %s", letter_name(pairing->contents, group));
}

/* The word with `removed` letters at `at` replaced by `leaf`, or by nothing for NULL. */
static hr_pattern_list spliced(hr_pool *pool, const hr_pattern_list *word, size_t at,
                               size_t removed, const hr_pattern *leaf)
{
    hr_pattern_list result = {0};
    for (size_t i = 0; i <= word->count; i++) {
        if (i == at && leaf)
            HR_PUSH(pool, &result, leaf);
        if (i < word->count && (i < at || i >= at + removed))
            HR_PUSH(pool, &result, word->at[i]);
    }
    return result;
}

static bool b_takes(const hr_pairing *pairing, const hr_pattern_list *word, size_t at,
                    size_t removed, const hr_pattern *leaf)
{
    hr_pattern_list changed = spliced(pairing->contents->pool, word, at, removed, leaf);
    return hr_contents_accept(pairing->contents, pairing->b, &changed);
}

static uint32_t group_at(const hr_pairing *pairing, const hr_pattern_list *word, size_t at)
{
    return pairing->contents->letters.at[word->at[at]->index].group;
}

static size_t count_in(const hr_pairing *pairing, const hr_pattern_list *word, size_t group)
{
    size_t count = 0;
    HR_EACH (i, word)
        count += group_at(pairing, word, i) == group;
    return count;
}

static const char *as_order(const hr_pairing *pairing, const hr_pattern_list *word)
{
    const hr_contents *contents = pairing->contents;
    for (size_t distance = 1; distance < word->count && word->count <= LONGEST_WORD_EXPLAINED / 2;
         distance++) {
        for (size_t i = 0, j = distance; j < word->count; i++, j++) {
            if (word->at[i]->kind == HR_ATTRIBUTE || word->at[j]->kind == HR_ATTRIBUTE)
                continue;
            hr_pattern_list later = spliced(contents->pool, word, i, 1, NULL);
            hr_pattern_list earlier = spliced(contents->pool, word, j, 1, NULL);
            if (b_takes(pairing, &later, j, 0, word->at[i]) ||
                b_takes(pairing, &earlier, i, 0, word->at[j]))
                return hr_format(contents->pool, "may have %s before %s",
                                 letter_in_full(contents, word->at[i]->index),
                                 letter_in_full(contents, word->at[j]->index));
        }
    }
    return NULL;
}

/* Whether the word would show the same with another letter of that name. */
static bool is_arbitrary(const hr_pairing *pairing, const hr_pattern_list *word, size_t at)
{
    hr_contents *contents = pairing->contents;
    size_t own = word->at[at]->index;
    if (!has_namesake(contents, own))
        return !contents->letters.at[own].partial;
    HR_EACH (letter, &contents->letters) {
        if (contents->letters.at[letter].group != group_at(pairing, word, at))
            continue;
        hr_pattern_list changed =
            spliced(contents->pool, word, at, 1, hr_leaf_for_letter(contents, letter));
        if (!hr_contents_accept(contents, pairing->a, &changed) ||
            hr_contents_accept(contents, pairing->b, &changed))
            return false;
    }
    return true;
}

/* What the word has that not every word of A does. */
static hr_strings notable_items(const hr_pairing *pairing, const hr_pattern_list *word)
{
    hr_contents *contents = pairing->contents;
    hr_strings items = {0};
    hr_letters *seen = hr_letters_new(contents);
    HR_EACH (i, word) {
        size_t group = group_at(pairing, word, i), count = count_in(pairing, word, group);
        if (hr_letters_have(seen, group))
            continue;
        hr_letters_add(seen, group);
        bool always =
            hr_drop_letters(contents, pairing->a, hr_letters_in_group(contents, group))->kind ==
            HR_NOTHING;
        bool arbitrary = word->count > LONGEST_WORD_EXPLAINED || is_arbitrary(pairing, word, i);
        if (count > 1)
            HR_PUSH(contents->pool, &items,
                    hr_format(contents->pool, "%s %zu times", letter_name(contents, group), count));
        else if (!always || !arbitrary)
            HR_PUSH(contents->pool, &items,
                    arbitrary && contents->letters.at[group].name
                        ? letter_name(contents, group)
                        : letter_in_full(contents, word->at[i]->index));
    }
    return items;
}

/* The items of which one more would satisfy B. */
static hr_strings missing_items(const hr_pairing *pairing, const hr_pattern_list *word)
{
    hr_contents *contents = pairing->contents;
    hr_strings items = {0};
    hr_letters *found = hr_letters_new(contents);
    for (size_t letter = 0;
         letter < contents->letters.count && word->count <= LONGEST_WORD_EXPLAINED; letter++) {
        const hr_pattern *leaf = hr_leaf_for_letter(contents, letter);
        size_t group = contents->letters.at[letter].group, at = 0;
        size_t last = leaf->kind == HR_ATTRIBUTE ? 0 : word->count;
        while (!hr_letters_have(found, group) && at <= last && !b_takes(pairing, word, at, 0, leaf))
            at++;
        if (at > last || hr_letters_have(found, group))
            continue;
        hr_letters_add(found, group);
        HR_PUSH(contents->pool, &items,
                hr_format(
                    contents->pool, "%s%s", count_in(pairing, word, group) ? "another " : "",
                    (leaf->kind == HR_ATTRIBUTE ? letter_in_full : letter_name)(contents, letter)));
    }
    return items;
}

const char *hr_describe_word(const hr_pairing *pairing, const hr_pattern_list *word, bool root)
{
    hr_pool *pool = pairing->contents->pool;
    if (root)
        return hr_describe_letter(pairing, word->at[0]->index, true);
    const char *order = as_order(pairing, word);
    if (order)
        return order;
    hr_strings has = notable_items(pairing, word), lacks = missing_items(pairing, word);
    if (has.count && lacks.count)
        return hr_format(pool, "may have %s without %s", listed(pool, &has, " and "),
                         listed(pool, &lacks, " or "));
    if (has.count > 2)
        return hr_format(pool, "may have %s together", listed(pool, &has, " and "));
    if (has.count)
        return hr_format(pool, "may have %s", listed(pool, &has, " with "));
    if (lacks.count)
        return hr_format(pool, "may lack %s%s", lacks.count > 1 ? "all of " : "",
                         listed(pool, &lacks, " and "));
    HR_EACH (i, word)
        HR_PUSH(pool, &has, letter_name(pairing->contents, word->at[i]->index));
    return has.count ? hr_format(pool, "may have just %s", listed(pool, &has, " and "))
                     : "may be empty";
}

const char *hr_describe_value(hr_comparison *comparison, const hr_inclusion_query *question,
                              const hr_node *outsider)
{
    hr_pool *pool = comparison->pool;
    const hr_value *own = comparison->a.values.at[question->subject];
    const hr_value *other = hr_candidates_class(comparison, question);
    hr_strings texts = {0};
    HR_EACH (i, own) {
        const hr_strings *literals = &own->forms[i].literals;
        for (size_t j = 0; outsider && j < literals->count; j++)
            if (!hr_value_accepts(other, literals->at[j], strlen(literals->at[j])))
                HR_PUSH(pool, &texts, quoted(pool, literals->at[j]));
    }
    if (outsider && !texts.count)
        HR_PUSH(pool, &texts, quoted(pool, outsider->text));
    hr_text out = {.pool = pool};
    hr_text_printf(&out, "%s may be %s",
                   item_name(pool, question->kind, question->name, question->many),
                   listed(pool, &texts, " or "));
    if (!outsider)
        hr_value_describe(&out, own);
    hr_text_printf(&out, "; %s expects ", comparison->options.other);
    if (other->hash == hr_side_class(&comparison->b, HR_CLASS_BLANK)->hash ||
        other->hash == hr_side_class(&comparison->b, HR_CLASS_EMPTY)->hash)
        hr_text_add(&out, "none");
    else
        hr_value_describe(&out, other);
    return out.bytes;
}
