/* SPDX-License-Identifier: MIT */
#include "export/words.h"

#include "base/hash.h"
#include "value/value.h"

#include <inttypes.h>
#include <string.h>

static const char *joined(hr_pool *pool, const hr_strings *members, size_t most, const char *last)
{
    hr_text text = {.pool = pool};
    size_t shown = members->count > most + 1 ? most : members->count;
    for (size_t i = 0; i < shown; i++)
        hr_text_printf(&text, "%s%s",
                       i == 0                   ? ""
                       : i + 1 < members->count ? ", "
                                                : last,
                       members->at[i]);
    if (shown < members->count)
        hr_text_printf(&text, "%s%zu more", last, members->count - shown);
    return hr_text_string(&text);
}

const char *hr_words_list(hr_pool *pool, const hr_strings *members, size_t most)
{
    return joined(pool, members, most, " and ");
}

const char *hr_words_origin(hr_pool *pool, const hr_origin *origin)
{
    if (!origin->algorithm)
        return "This model was not learned.";
    const char *claim = "Incomplete: a budget ran out";
    if (origin->claim == HR_CLAIM_EXACT)
        claim = "Exact: the teacher confirmed it";
    else if (origin->claim == HR_CLAIM_TESTED)
        claim = hr_format(pool, "It then passed %" PRIu64 " fresh tests", origin->tests);
    static const char *const references[] = {
        [HR_REFERENCE_NONE] = "",
        [HR_REFERENCE_EQUAL] = " The rules are those of the schema.",
        [HR_REFERENCE_APPROXIMATE] = " The rules approximate those of the schema."};
    return hr_format(pool, "Learned from %s in %" PRIu64 " distinct queries. %s.%s",
                     origin->teachers.count
                         ? hr_words_list(pool, &origin->teachers, origin->teachers.count)
                         : "a teacher",
                     origin->queries, claim, references[origin->reference]);
}

const char *hr_words_field(hr_pool *pool, const hr_field *field)
{
    hr_text text = {.pool = pool};
    if (field->parent)
        hr_text_printf(&text, "%s/", field->parent->local);
    if (field->element || field->parent || !field->attribute)
        hr_text_printf(&text, "%s%s", field->element ? field->element->local : "*",
                       field->attribute ? "/" : "");
    if (field->attribute)
        hr_text_printf(&text, "@%s%s", strcmp(field->attribute->uri, HR_XML_URI) == 0 ? "xml:" : "",
                       field->attribute->local);
    return text.bytes;
}

static const char *fields_in_words(hr_pool *pool, const hr_fields *fields)
{
    hr_strings words = {0};
    hr_map seen = {0};
    HR_EACH (i, fields) {
        const char *word = hr_words_field(pool, &fields->at[i]);
        if (hr_map_add(pool, &seen, hr_hash_string(word)))
            HR_PUSH(pool, &words, word);
    }
    return hr_words_list(pool, &words, 12);
}

const char *hr_words_scope(hr_pool *pool, const hr_key *key)
{
    if (key->scope == HR_SCOPE_ELEMENT)
        return hr_format(pool, "in each %s", key->within->local);
    return key->scope == HR_SCOPE_SIBLINGS ? "among siblings" : "in the document";
}

const char *hr_words_key(hr_pool *pool, const hr_key *key)
{
    hr_text text = {.pool = pool};
    hr_text_printf(&text, "%s %s: %s", key->unique ? "Unique" : "Declared",
                   hr_words_scope(pool, key), fields_in_words(pool, &key->fields));
    if (key->references.count)
        hr_text_printf(&text, "; referred to%s by %s", key->declared_first ? " later" : "",
                       fields_in_words(pool, &key->references));
    hr_text_char(&text, '.');
    return text.bytes;
}

static const char *paths_in_words(hr_pool *pool, const hr_path_key *key)
{
    hr_strings fields = {0};
    HR_EACH (i, &key->fields)
        HR_PUSH(pool, &fields, hr_paths_string(pool, &key->fields.at[i], NULL));
    const char *selector = hr_paths_string(pool, &key->selector, NULL);
    if (fields.count == 1 && strcmp(fields.at[0], ".") == 0)
        return selector;
    return hr_format(pool, "%s of %s", hr_words_list(pool, &fields, fields.count), selector);
}

const char *hr_words_path_key(hr_pool *pool, const hr_model *model, size_t key)
{
    const hr_path_key *own = &model->path_keys.at[key];
    if (own->kind == HR_PATH_KEYREF)
        return hr_format(pool, "Within it, %s must match %s.", paths_in_words(pool, own),
                         paths_in_words(pool, &model->path_keys.at[own->refers]));
    return hr_format(pool, "Unique%s within it: %s.",
                     own->kind == HR_PATH_KEY ? " and required" : "", paths_in_words(pool, own));
}

const char *hr_words_assertions(hr_pool *pool, const hr_model *model)
{
    size_t counts[HR_CAPTURE_BEYOND + 1] = {0}, all = model->assertions.count;
    HR_EACH (i, &model->assertions)
        counts[model->assertions.at[i].capture]++;
    if (!all)
        return NULL;
    size_t partly = counts[HR_CAPTURE_PARTLY];
    return hr_format(pool, "Of %zu assertion%s, the rules enforce %zu%s.", all, all == 1 ? "" : "s",
                     counts[HR_CAPTURE_WHOLE],
                     partly ? hr_format(pool, ", and %zu more in part", partly) : "");
}

const char *hr_words_capture(hr_capture capture)
{
    static const char *const words[] = {[HR_CAPTURE_UNKNOWN] = "not known to be enforced",
                                        [HR_CAPTURE_WHOLE] = "enforced",
                                        [HR_CAPTURE_PARTLY] = "partly enforced",
                                        [HR_CAPTURE_NONE] = "not enforced",
                                        [HR_CAPTURE_BEYOND] =
                                            "beyond any grammar, and so not enforced"};
    return words[capture];
}

const char *hr_words_assertion_id(hr_pool *pool, const hr_assertion *assertion)
{
    const hr_annotation *about = &assertion->about;
    if (about->label || !about->file)
        return about->label ? about->label : "an assertion";
    return hr_format(pool, "%s:%" PRIu64, about->file, about->line);
}

const char *hr_words_value(hr_pool *pool, const hr_value *value)
{
    hr_text text = {.pool = pool};
    hr_value_describe(&text, value);
    hr_text_char(&text, '.');
    if (*text.bytes >= 'a' && *text.bytes <= 'z')
        *text.bytes = (char)(*text.bytes - 'a' + 'A');
    return text.bytes;
}

const char *hr_words_refusal(hr_pool *pool, unsigned refuses)
{
    static const char *const things[] = {"white space", "comments", "PIs", "CDATA sections"};
    hr_strings words = {0};
    for (unsigned bit = 0; bit < HR_COUNT(things); bit++)
        if (refuses >> bit & 1)
            HR_PUSH(pool, &words, things[bit]);
    return joined(pool, &words, words.count, " or ");
}

const char *hr_words_counts(hr_pool *pool, uint32_t min, uint32_t max)
{
    if (max == HR_UNBOUNDED)
        return hr_format(pool, "at least %" PRIu32, min);
    if (min == 0 || min == max)
        return hr_format(pool, "%s %" PRIu32, min ? "exactly" : "at most", max);
    return hr_format(pool, "%" PRIu32 " to %" PRIu32, min, max);
}

const char *hr_words_wildcard(hr_pool *pool, const hr_name_class *names)
{
    hr_strings uris = {0}, except = {0};
    HR_EACH (i, &names->uris)
        HR_PUSH(pool, &uris, *names->uris.at[i] ? names->uris.at[i] : "no namespace");
    HR_EACH (i, &names->except)
        HR_PUSH(pool, &except, names->except.at[i]->local);
    hr_text text = {.pool = pool};
    hr_text_add(&text, "any name");
    bool qualified = names->others && uris.count == 1 && !*names->uris.at[0];
    if (qualified)
        hr_text_add(&text, " in a namespace");
    else if (uris.count)
        hr_text_printf(&text, " %s %s", names->others ? "but those in" : "in",
                       joined(pool, &uris, uris.count, " or "));
    if (except.count)
        hr_text_printf(&text, ", except %s", hr_words_list(pool, &except, except.count));
    return text.bytes;
}
