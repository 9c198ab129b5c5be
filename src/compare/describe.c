/* SPDX-License-Identifier: MIT */
/* Differences in words. A word of letters is explained by the smallest change that B would take. */
#include "compare/comparison.h"
#include "pattern/derive.h"
#include "xml/write.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_QUOTE = 60,
    MOST_LISTED = 6,
    LONGEST_WORD_EXPLAINED = 80
};

const char *hr_quoted_briefly(hr_pool *pool, const char *text)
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

const char *hr_list_briefly(hr_pool *pool, const hr_strings *items, const char *conjunction)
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

const char *hr_items_in_words(hr_pool *pool, const hr_items *items, const char *conjunction)
{
    hr_strings words = {0};
    HR_EACH (i, items)
        HR_PUSH(pool, &words, items->at[i].words);
    return hr_list_briefly(pool, &words, conjunction);
}

const char *hr_type_local(const char *type)
{
    const char *brace = strrchr(type, '}');
    return brace ? brace + 1 : type;
}

static const char *attribute_name(hr_pool *pool, const hr_name *name)
{
    const char *prefix = strcmp(name->uri, HR_XML_URI) == 0   ? "xml"
                         : strcmp(name->uri, HR_XSI_URI) == 0 ? "xsi"
                                                              : NULL;
    return prefix ? hr_format(pool, "%s:%s", prefix, name->local) : hr_name_string(pool, name);
}

const char *hr_named_item_in_words(hr_pool *pool, hr_node_kind kind, const hr_name *name)
{
    return kind == HR_NODE_ELEMENT ? hr_format(pool, "<%s>", name->local)
                                   : hr_format(pool, "attribute %s", attribute_name(pool, name));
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
    return hr_named_item_in_words(
        pool, kind == HR_ITEM_ELEMENT ? HR_NODE_ELEMENT : HR_NODE_ATTRIBUTE, name);
}

hr_item hr_item_of(hr_pool *pool, hr_item_kind kind, const hr_name *name, bool many)
{
    return (hr_item){.kind = kind == HR_ITEM_ELEMENT     ? HR_NODE_ELEMENT
                             : kind == HR_ITEM_ATTRIBUTE ? HR_NODE_ATTRIBUTE
                                                         : HR_NODE_TEXT,
                     .name = many ? NULL : name,
                     .words = item_name(pool, kind, name, many)};
}

/* Adds the letter under these words, or for NULL under its name. */
static void add_item(const hr_contents *contents, hr_items *items, size_t index, const char *words)
{
    const hr_item_class *letter = &contents->letters.at[index];
    hr_item item = hr_item_of(contents->pool, letter->kind, letter->name, letter->many);
    item.words = words ? words : item.words;
    HR_PUSH(contents->pool, items, item);
}

/* One for each name. */
static hr_items items_among(hr_contents *contents, const hr_letters *letters)
{
    hr_items items = {0};
    hr_letters *seen = hr_letters_new(contents);
    HR_EACH (letter, &contents->letters) {
        size_t group = contents->letters.at[letter].group;
        if (hr_letters_have(letters, letter) && !hr_letters_have(seen, group)) {
            hr_letters_add(seen, group);
            add_item(contents, &items, letter, NULL);
        }
    }
    return items;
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
        return hr_format(contents->pool, "the text %s",
                         hr_quoted_briefly(contents->pool, node->text));
    if (node->kind == HR_NODE_ATTRIBUTE)
        return hr_format(contents->pool, "%s=%s", attribute_name(contents->pool, node->name),
                         hr_quoted_briefly(contents->pool, node->text));
    const char *xml = node->size < LONGEST_QUOTE ? hr_xml_string(contents->pool, node) : NULL;
    return xml && strlen(xml) <= LONGEST_QUOTE && !strpbrk(xml, "\r\n")
               ? xml
               : hr_format(contents->pool, "a certain <%s>", node->name->local);
}

hr_difference hr_describe_letter(const hr_pairing *pairing, size_t letter, bool root)
{
    hr_contents *contents = pairing->contents;
    const hr_item_class *item = &contents->letters.at[letter];
    bool known_name = pairing->questions.at[letter]->candidates.count || item->kind == HR_ITEM_SOLE;
    hr_difference difference = {.cause = root ? HR_CAUSE_ROOT : HR_CAUSE_PRESENCE};
    add_item(contents, &difference.items, letter,
             known_name && !root && item->kind != HR_ITEM_SOLE ? letter_in_full(contents, letter)
                                                               : NULL);
    if (root)
        difference.what = hr_format(
            contents->pool, "the root may be %s%s%s", letter_name(contents, letter),
            *item->name->uri && !item->many ? " in " : "", item->many ? "" : item->name->uri);
    else
        difference.what = hr_format(contents->pool, "may have %s",
                                    (known_name ? letter_in_full : letter_name)(contents, letter));
    if (item->kind == HR_ITEM_SOLE && item->node)
        difference.value = item->node->text;
    return difference;
}

static const char *lacking_all(hr_pool *pool, const hr_items *items)
{
    return hr_format(pool, "may lack %s%s", items->count > 1 ? "all of " : "",
                     hr_items_in_words(pool, items, " and "));
}

hr_difference hr_describe_absence(const hr_pairing *pairing, const hr_letters *letters)
{
    hr_items items = items_among(pairing->contents, letters);
    return (hr_difference){.cause = HR_CAUSE_ABSENCE,
                           .items = items,
                           .what = lacking_all(pairing->contents->pool, &items)};
}

hr_difference hr_describe_excess(const hr_pairing *pairing, const hr_excess *excess)
{
    hr_pool *pool = pairing->contents->pool;
    hr_items items = items_among(pairing->contents, excess->letters);
    uint64_t count = excess->fewer ? excess->bounds[0] : excess->bounds[1] + 1;
    return (hr_difference){.cause = excess->fewer ? HR_CAUSE_FEWER : HR_CAUSE_MORE,
                           .items = items,
                           .bounds = {excess->bounds[0], excess->bounds[1]},
                           .what = !count ? lacking_all(pool, &items)
                                          : hr_format(pool, "may have %s %s%" PRIu64 " time%s",
                                                      hr_items_in_words(pool, &items, " or "),
                                                      excess->fewer ? "only " : "", count,
                                                      count == 1 ? "" : "s")};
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

/* Two children that B would take the other way round, or none. */
static hr_items misplaced_items(const hr_pairing *pairing, const hr_pattern_list *word)
{
    hr_items items = {0};
    const hr_contents *contents = pairing->contents;
    for (size_t distance = 1; distance < word->count && word->count <= LONGEST_WORD_EXPLAINED / 2;
         distance++) {
        for (size_t i = 0, j = distance; j < word->count; i++, j++) {
            if (word->at[i]->kind == HR_ATTRIBUTE || word->at[j]->kind == HR_ATTRIBUTE)
                continue;
            hr_pattern_list later = spliced(contents->pool, word, i, 1, NULL);
            hr_pattern_list earlier = spliced(contents->pool, word, j, 1, NULL);
            if (b_takes(pairing, &later, j, 0, word->at[i]) ||
                b_takes(pairing, &earlier, i, 0, word->at[j])) {
                size_t first = word->at[i]->index, second = word->at[j]->index;
                add_item(contents, &items, first, letter_in_full(contents, first));
                add_item(contents, &items, second, letter_in_full(contents, second));
                return items;
            }
        }
    }
    return items;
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
static hr_items notable_items(const hr_pairing *pairing, const hr_pattern_list *word)
{
    hr_contents *contents = pairing->contents;
    hr_items items = {0};
    hr_letters *seen = hr_letters_new(contents);
    HR_EACH (i, word) {
        size_t group = group_at(pairing, word, i);
        if (hr_letters_have(seen, group))
            continue;
        size_t count = count_in(pairing, word, group);
        hr_letters_add(seen, group);
        bool always =
            hr_drop_letters(contents, pairing->a, hr_letters_in_group(contents, group))->kind ==
            HR_NOTHING;
        bool arbitrary = word->count > LONGEST_WORD_EXPLAINED || is_arbitrary(pairing, word, i);
        if (count > 1)
            add_item(
                contents, &items, group,
                hr_format(contents->pool, "%s %zu times", letter_name(contents, group), count));
        else if (!always || !arbitrary)
            add_item(contents, &items, group,
                     arbitrary && contents->letters.at[group].name
                         ? letter_name(contents, group)
                         : letter_in_full(contents, word->at[i]->index));
    }
    return items;
}

/* The items of which one more would satisfy B. */
static hr_items missing_items(const hr_pairing *pairing, const hr_pattern_list *word)
{
    hr_contents *contents = pairing->contents;
    hr_items items = {0};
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
        add_item(contents, &items, letter,
                 hr_format(contents->pool, "%s%s", count_in(pairing, word, group) ? "another " : "",
                           (leaf->kind == HR_ATTRIBUTE ? letter_in_full : letter_name)(contents,
                                                                                       letter)));
    }
    return items;
}

static bool fails_by_attributes(const hr_pairing *pairing, const hr_pattern_list *word)
{
    const hr_pattern *rest = pairing->b;
    HR_EACH (i, word)
        if (word->at[i]->kind == HR_ATTRIBUTE)
            rest = hr_after_letter(pairing->contents, rest, word->at[i]);
    return hr_derive_close(pairing->contents->store, rest)->kind == HR_NOTHING;
}

static void keep_attributes(hr_items *items)
{
    size_t kept = 0;
    HR_EACH (i, items)
        if (items->at[i].kind == HR_NODE_ATTRIBUTE)
            items->at[kept++] = items->at[i];
    items->count = kept;
}

hr_difference hr_describe_word(const hr_pairing *pairing, const hr_pattern_list *word, bool root)
{
    hr_pool *pool = pairing->contents->pool;
    if (root)
        return hr_describe_letter(pairing, word->at[0]->index, true);
    hr_items has = misplaced_items(pairing, word);
    if (has.count)
        return (hr_difference){
            .cause = HR_CAUSE_ORDER,
            .items = has,
            .what = hr_format(pool, "may have %s before %s", has.at[0].words, has.at[1].words)};
    has = notable_items(pairing, word);
    if (fails_by_attributes(pairing, word))
        keep_attributes(&has);
    hr_items lacks = missing_items(pairing, word);
    hr_difference difference = {.cause = HR_CAUSE_MIX, .items = has, .lacking = lacks};
    if (has.count && lacks.count) {
        difference.what =
            hr_format(pool, "may have %s without %s", hr_items_in_words(pool, &has, " and "),
                      hr_items_in_words(pool, &lacks, " or "));
    } else if (has.count) {
        difference.what =
            hr_format(pool, "may have %s%s",
                      hr_items_in_words(pool, &has, has.count > 2 ? " and " : " with "),
                      has.count > 2 ? " together" : "");
    } else if (lacks.count) {
        return (hr_difference){
            .cause = HR_CAUSE_ABSENCE, .items = lacks, .what = lacking_all(pool, &lacks)};
    } else {
        HR_EACH (i, word)
            if (pairing->contents->letters.at[word->at[i]->index].kind != HR_ITEM_SOLE)
                add_item(pairing->contents, &has, word->at[i]->index, NULL);
        difference.what =
            has.count ? hr_format(pool, "may have just %s", hr_items_in_words(pool, &has, " and "))
                      : "may be empty";
    }
    return difference;
}

static bool is_blank_class(hr_comparison *comparison, const hr_value *value)
{
    return hr_value_is_enumeration(value) &&
           hr_value_within(comparison->pool, value, hr_side_class(&comparison->b, HR_CLASS_BLANK),
                           NULL) == HR_INCLUDED;
}

/* The candidate that a schema would name: beside it, B may only let the element be empty. */
static const hr_value *chief_candidate(hr_comparison *comparison,
                                       const hr_inclusion_query *question, const hr_value *all)
{
    const hr_value *chief = NULL;
    HR_EACH (i, &question->candidates) {
        const hr_value *value = comparison->b.values.at[question->candidates.at[i]];
        if (is_blank_class(comparison, value))
            continue;
        if (chief)
            return all;
        chief = value;
    }
    return chief ? chief : all;
}

static const char *value_in_words(hr_comparison *comparison, const hr_difference *difference,
                                  const hr_value *other)
{
    hr_pool *pool = comparison->pool;
    const hr_value *own = difference->values[0];
    hr_strings texts = {0};
    HR_EACH (i, own) {
        const hr_strings *literals = &own->forms[i].literals;
        for (size_t j = 0; difference->value && j < literals->count; j++)
            if (!hr_value_has(other, literals->at[j]))
                HR_PUSH(pool, &texts, hr_quoted_briefly(pool, literals->at[j]));
    }
    if (difference->value && !texts.count)
        HR_PUSH(pool, &texts, hr_quoted_briefly(pool, difference->value));
    hr_text out = {.pool = pool};
    hr_text_printf(&out, "%s may be %s", difference->items.at[0].words,
                   hr_list_briefly(pool, &texts, " or "));
    if (!difference->value)
        hr_value_describe(&out, hr_value_declared(own));
    hr_text_printf(&out, "; %s expects ", comparison->options.other);
    if (difference->items.at[0].kind == HR_NODE_TEXT && is_blank_class(comparison, other))
        hr_text_add(&out, "none");
    else
        hr_value_describe(&out, hr_value_declared(other));
    return out.bytes;
}

hr_difference hr_describe_outsider(hr_comparison *comparison, const hr_inclusion_query *question,
                                   const hr_node *outsider)
{
    hr_pool *pool = comparison->pool;
    hr_difference difference = {.cause = HR_CAUSE_CONTENT};
    HR_PUSH(pool, &difference.items,
            hr_item_of(pool, question->kind, question->name, question->many));
    if (question->kind == HR_ITEM_ELEMENT) {
        difference.what = hr_format(pool, "may have %s with content that %s has no rule for",
                                    difference.items.at[0].words, comparison->options.other);
        return difference;
    }
    const hr_value *other = hr_candidates_class(comparison, question);
    difference.cause = HR_CAUSE_VALUE;
    difference.values[0] = comparison->a.values.at[question->subject];
    difference.values[1] = chief_candidate(comparison, question, other);
    difference.value = outsider ? outsider->text : NULL;
    difference.what = value_in_words(comparison, &difference, other);
    difference.only_by_schema = !outsider && hr_ask_values(comparison, *question)->only_by_schema;
    if (difference.only_by_schema)
        difference.what = hr_format(
            pool, "%s; the schemas differ here, but their validators do not", difference.what);
    return difference;
}
