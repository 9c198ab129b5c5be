/* SPDX-License-Identifier: MIT */
/* What changed, in the words of release notes. A clause about the old side *covers* those about the
 * new side that only tell the same change from there. */
#include "base/hash.h"
#include "diff/study.h"

#include <inttypes.h>
#include <string.h>

static bool is_breaking(const hr_clause_draft *draft)
{
    return draft->evidence->side == HR_DIFF_A;
}

static const hr_pattern *content_of(const hr_clause_draft *draft, hr_diff_side side)
{
    return draft->locus->holders[side].content;
}

/* Whether the version has the item there at all. */
static bool is_known(const hr_clause_draft *draft, hr_diff_side side, const hr_item *item)
{
    const hr_items *items = &draft->difference->contrast->items[side != draft->evidence->side];
    HR_EACH (i, items)
        if (items->at[i].kind == item->kind && hr_name_equal(items->at[i].name, item->name))
            return true;
    return false;
}

static size_t position_of(const hr_clause_draft *draft, const hr_item *item)
{
    const hr_contrast *contrast = draft->difference->contrast;
    size_t at = 0;
    while (contrast && at < contrast->items[0].count &&
           strcmp(contrast->items[0].at[at].words, item->words) != 0)
        at++;
    return at;
}

static uint64_t cover_key(const hr_pattern *new_content, const char *words)
{
    return hr_hash_mix(new_content->id, hr_hash_string(words));
}

static void cover(const hr_clause_draft *draft, const hr_pattern *new_content, const char *words)
{
    hr_map_add(draft->study->pool, &draft->study->covered, cover_key(new_content, words));
}

static bool is_covered(const hr_clause_draft *draft, const char *words)
{
    return hr_map_find(&draft->study->covered, cover_key(content_of(draft, HR_DIFF_B), words));
}

/* What covers the news that an item which is gone is no longer required. */
static const char *gone_words(const hr_clause_draft *draft, const hr_item *item)
{
    return hr_format(draft->study->pool, "no %s", item->words);
}

static bool say(hr_clause_draft *draft, hr_phrase phrase, const hr_item *item)
{
    draft->clause.phrase = phrase;
    draft->item = item;
    if (item) {
        HR_PUSH(draft->study->pool, &draft->clause.items, item->words);
        draft->clause.position = position_of(draft, item);
    }
    return true;
}

/* The comparison's own words, with "may" in the tense of a change. They tell only a part of it. */
static bool say_what_may(hr_clause_draft *draft, const char *kind)
{
    const hr_difference *difference = draft->difference;
    const char *what = difference->what, *may = strstr(what, "may ");
    if (may && draft->evidence->proved && !draft->study->changelog->plain)
        what = hr_format(draft->study->pool, "%.*smay %s %s", (int)(may - what), what,
                         is_breaking(draft) ? "no longer" : "now", may + strlen("may "));
    draft->clause.detail = difference->contrast ? difference->contrast->hash : 0;
    if (difference->values[0])
        draft->clause.detail =
            hr_hash_mix(difference->values[0]->hash, difference->values[1]->hash);
    return say(draft, (hr_phrase){.kind = kind, .lead = what}, NULL);
}

static bool say_presence(hr_clause_draft *draft)
{
    const hr_item *item = draft->difference->items.at;
    bool breaking = is_breaking(draft);
    if (item->name && hr_name_is_xsi(item->name, "nil"))
        return say(draft,
                   (hr_phrase){.kind = breaking ? "removed" : "added",
                               .lead = breaking ? "may no longer be nil" : "may now be nil"},
                   NULL);
    bool markup = item->name && *item->name->local == '#';
    if (!item->name || markup || is_known(draft, !draft->evidence->side, item))
        return say_what_may(draft, "content");
    if (!breaking)
        return !is_covered(draft, item->words) &&
               say(draft, (hr_phrase){"added", "", " was added", " were added"}, item);
    cover(draft, content_of(draft, HR_DIFF_B), gone_words(draft, item));
    hr_fate fate = hr_fate_of(draft->study, draft->locus, item, draft->difference->place);
    if (!fate.content)
        return say(draft, (hr_phrase){"removed", "", " was removed", " were removed"}, item);
    cover(draft, fate.content, fate.heir.words);
    bool moved = strcmp(fate.kind, "moved") == 0;
    const char *many =
        moved ? hr_format(draft->study->pool, " were%s", fate.words + strlen(" was")) : NULL;
    return say(draft, (hr_phrase){fate.kind, "", fate.words, many}, item);
}

/* Whether each of the old version's elements there has an item that is gone, and that the new
 * one stands for. Then it is no news that the new one is required. */
static bool succeeds_a_required_item(const hr_clause_draft *draft, const hr_item *item)
{
    const hr_items *old = &draft->difference->contrast->items[0];
    HR_EACH (i, old) {
        if (is_known(draft, HR_DIFF_B, &old->at[i]) ||
            !hr_is_required(draft->study, HR_DIFF_A, content_of(draft, HR_DIFF_A), &old->at[i]))
            continue;
        hr_fate fate = hr_fate_of(draft->study, draft->locus, &old->at[i], NULL);
        if (fate.content && fate.heir.kind == item->kind &&
            hr_name_equal(fate.heir.name, item->name))
            return true;
    }
    return false;
}

static bool say_absence(hr_clause_draft *draft)
{
    hr_pool *pool = draft->study->pool;
    const hr_items *items = &draft->difference->items;
    bool breaking = is_breaking(draft), known = false, told = true;
    HR_EACH (i, items) {
        known |= is_known(draft, draft->evidence->side, &items->at[i]);
        told &= is_covered(draft, gone_words(draft, &items->at[i]));
    }
    if (!breaking && told)
        return false;
    HR_EACH (i, items)
        if (breaking && !is_known(draft, HR_DIFF_A, &items->at[i]))
            cover(draft, content_of(draft, HR_DIFF_B), items->at[i].words);
    if (items->count == 1 && items->at[0].kind == HR_NODE_TEXT)
        return say(
            draft,
            (hr_phrase){.kind = "content",
                        .lead = breaking ? "may no longer have children" : "may now have children"},
            NULL);
    if (items->count > 1) {
        HR_EACH (i, items)
            draft->clause.detail += hr_hash_string(items->at[i].words);
        return say(draft,
                   (hr_phrase){.kind = breaking ? "required" : "optional",
                               .lead = hr_format(pool, "one of %s is %s required",
                                                 hr_items_in_words(pool, items, " or "),
                                                 breaking ? "now" : "no longer")},
                   NULL);
    }
    if (!breaking)
        return say(draft, (hr_phrase){"optional", "", " is now optional", " are now optional"},
                   items->at);
    if (known || !items->at[0].name || hr_name_is_xsi(items->at[0].name, "type"))
        return say(draft, (hr_phrase){"required", "", " is now required", " are now required"},
                   items->at);
    return !succeeds_a_required_item(draft, items->at) &&
           say(draft,
               (hr_phrase){"required", "", " was added, and is required",
                           " were added, and are required"},
               items->at);
}

static const char *count_in_words(hr_pool *pool, uint64_t count)
{
    return count == HR_ANY_NUMBER ? "unbounded" : hr_format(pool, "%" PRIu64, count);
}

static bool say_count(hr_clause_draft *draft)
{
    hr_pool *pool = draft->study->pool;
    const hr_difference *difference = draft->difference;
    uint64_t old = difference->bounds[!is_breaking(draft)];
    uint64_t new = difference->bounds[is_breaking(draft)];
    const char *limit = new == HR_ANY_NUMBER                 ? ""
                        : difference->cause == HR_CAUSE_MORE ? "at most "
                                                             : "at least ";
    say(draft,
        (hr_phrase){.kind = "count",
                    .lead = hr_format(pool, "number of %s%s %s%s, was %s",
                                      hr_items_in_words(pool, &difference->items, " and "),
                                      difference->tangled ? " in a row" : "", limit,
                                      count_in_words(pool, new), count_in_words(pool, old))},
        NULL);
    draft->item = difference->items.count == 1 ? difference->items.at : NULL;
    return true;
}

static bool say_order(hr_clause_draft *draft)
{
    hr_pool *pool = draft->study->pool;
    const hr_item *items = draft->difference->items.at;
    if (!is_breaking(draft))
        return !is_covered(draft, hr_format(pool, "%s %s", items[0].words, items[1].words)) &&
               say_what_may(draft, "order");
    cover(draft, content_of(draft, HR_DIFF_B),
          hr_format(pool, "%s %s", items[1].words, items[0].words));
    return say_what_may(draft, "order");
}

static bool has_another_default(const hr_clause_draft *draft)
{
    const hr_typing *old = &draft->study->models[0]->rules.at[draft->locus->holders[0].rule].typing;
    const hr_typing *new = &draft->study->models[1]->rules.at[draft->locus->holders[1].rule].typing;
    if (!old->default_value || !new->default_value)
        return old->default_value != new->default_value;
    return old->fixed != new->fixed ||
           (old->fixed && strcmp(old->default_value, new->default_value) != 0);
}

static bool say_value(hr_clause_draft *draft)
{
    hr_study *study = draft->study;
    hr_clause *clause = &draft->clause;
    const hr_item *item = draft->difference->items.at;
    const hr_value *values[] = {draft->difference->values[!is_breaking(draft)],
                                draft->difference->values[is_breaking(draft)]};
    const char *old = values[0]->notes.about.label, *new = values[1]->notes.about.label;
    const hr_type *type = draft->locus->holders[HR_DIFF_B].type;
    bool text = item->kind == HR_NODE_TEXT;
    hr_describe_value_change(study->pool, clause, values, draft->difference->value);
    if (text && has_another_default(draft)) {
        /* It is told once, and not again for each type that xsi:type may name. */
        const hr_holder *holders = draft->locus->holders;
        uint64_t key = hr_hash_mix((uint64_t)holders[0].rule << 32 | holders[1].rule, clause->side);
        clause->heading = hr_element_heading(study, draft->locus);
        return hr_map_add(study->pool, &study->covered, key) || !draft->locus->cast;
    }
    if (hr_is_own_label(new) && old && strcmp(old, new) == 0) {
        draft->use =
            text ? draft->use : hr_format(study->pool, "%s of %s", item->words, draft->use);
        clause->heading = (hr_heading){.name = new, .about = values[1]->notes.about};
        return true;
    }
    if (text && !draft->locus->cast && !(type && type->content->has_attributes) &&
        (hr_is_own_label(old) || hr_is_own_label(new)))
        clause->heading = hr_element_heading(study, draft->locus);
    if (!text)
        clause->phrase.lead = hr_format(study->pool, "%s: %s", item->words, clause->phrase.lead);
    draft->item = item;
    return true;
}

bool hr_repeats_its_type(const hr_study *study, const hr_locus *locus, hr_diff_side side)
{
    const hr_holder *holder = &locus->holders[side];
    return locus->cast && holder->type &&
           holder->type == study->models[side]->rules.at[holder->rule].typing.type;
}

static bool has_type(const hr_model *model, const char *local)
{
    HR_EACH (i, &model->types)
        if (model->types.at[i]->name && strcmp(model->types.at[i]->name->local, local) == 0)
            return true;
    return false;
}

static bool say_type(hr_clause_draft *draft)
{
    hr_study *study = draft->study;
    hr_clause *clause = &draft->clause;
    const char *local = hr_type_local(draft->locus->cast);
    clause->heading = (hr_heading){.name = "xsi:type"};
    clause->phrase =
        (hr_phrase){"type", is_breaking(draft) ? "may no longer name " : "may now name ", "", ""};
    HR_PUSH(study->pool, &clause->items, local);
    if (is_breaking(draft) && hr_repeats_its_type(study, draft->locus, HR_DIFF_A))
        hr_study_note(study, "a document may name an element's own type in xsi:type, so a type's "
                             "name counts; if none does, give --no-type-names");
    /* A type that is still there is lost to these elements only. */
    if (is_breaking(draft) && has_type(study->models[HR_DIFF_B], local))
        clause->detail = hr_hash_string(draft->use);
    return true;
}

static bool holds_only(const hr_clause_draft *draft, hr_diff_side side, bool children)
{
    unsigned kinds = hr_leaf_kinds(draft->study, side, content_of(draft, side));
    bool has_children = kinds & 1U << HR_SYMBOL,
         has_text = kinds & (1U << HR_TEXT | 1U << HR_VALUE);
    return has_children == children && has_text != children;
}

static const char *holding_in_words(const hr_clause_draft *draft, hr_diff_side side)
{
    hr_pool *pool = draft->study->pool;
    const hr_type *type = draft->locus->holders[side].type;
    const hr_items *items = &draft->difference->contrast->items[side != draft->evidence->side];
    hr_strings children = {0};
    HR_EACH (i, items)
        if (items->at[i].kind == HR_NODE_ELEMENT)
            HR_PUSH(pool, &children, items->at[i].words);
    const char *words = children.count ? hr_list_briefly(pool, &children, ", ") : "text";
    return type && type->about.label ? hr_format(pool, "%s (%s)", words, type->about.label) : words;
}

/* Text in place of children, or the reverse, is one change however many differences it makes. */
static bool say_new_nature(hr_clause_draft *draft)
{
    draft->clause.heading = hr_element_heading(draft->study, draft->locus);
    draft->clause.detail = draft->difference->contrast->hash;
    if (is_breaking(draft))
        cover(draft, content_of(draft, HR_DIFF_B), "");
    else if (is_covered(draft, ""))
        return false;
    return say(draft,
               (hr_phrase){.kind = "replaced",
                           .lead = hr_format(draft->study->pool, "now holds %s; held %s",
                                             holding_in_words(draft, HR_DIFF_B),
                                             holding_in_words(draft, HR_DIFF_A))},
               NULL);
}

/* Whether a wildcard's elements have a type in just the version that accepts fewer of them. */
static bool is_skipped_by_one(const hr_clause_draft *draft)
{
    hr_diff_side side = draft->evidence->side;
    const hr_holder *holders = draft->locus->holders;
    return !draft->study->models[side]->rules.at[holders[side].rule].names.name &&
           !draft->study->models[!side]->rules.at[holders[!side].rule].names.name &&
           !holders[side].type && holders[!side].type &&
           draft->study->models[!side]->rules.at[holders[!side].rule].typing.undeclared;
}

bool hr_put_into_words(hr_clause_draft *draft)
{
    static const char *const kinds[] = {
        [HR_CAUSE_OTHER] = "other",      [HR_CAUSE_ROOT] = "root",
        [HR_CAUSE_PRESENCE] = "content", [HR_CAUSE_ABSENCE] = "required",
        [HR_CAUSE_MORE] = "count",       [HR_CAUSE_FEWER] = "count",
        [HR_CAUSE_VALUE] = "value",      [HR_CAUSE_TYPE] = "type",
        [HR_CAUSE_ORDER] = "order",      [HR_CAUSE_MIX] = "content",
        [HR_CAUSE_CONTENT] = "content",  [HR_CAUSE_KEY] = "key"};
    hr_cause cause = draft->difference->cause;
    if (!draft->evidence->proved || draft->study->changelog->plain) {
        draft->clause.heading.name = draft->difference->place;
        return say_what_may(draft, draft->evidence->proved ? kinds[cause] : "undecided");
    }
    if (cause == HR_CAUSE_ROOT) {
        draft->clause.heading.name = "the root";
        draft->clause.detail = draft->difference->items.at[0].name
                                   ? hr_hash_string(draft->difference->items.at[0].name->uri)
                                   : 0;
        return say(
            draft,
            (hr_phrase){"root", is_breaking(draft) ? "may no longer be " : "may now be ", "", ""},
            draft->difference->items.at);
    }
    if (draft->locus && is_skipped_by_one(draft)) {
        draft->clause.detail = draft->difference->contrast->hash;
        return say(draft,
                   (hr_phrase){.kind = "content",
                               .lead = is_breaking(draft)
                                           ? "is now validated where it is declared or has xsi:type"
                                           : "is no longer validated"},
                   NULL);
    }
    for (int children = 0; children <= 1 && draft->locus && cause != HR_CAUSE_TYPE; children++)
        if (holds_only(draft, HR_DIFF_A, children) && holds_only(draft, HR_DIFF_B, !children))
            return say_new_nature(draft);
    switch (draft->locus ? cause : HR_CAUSE_OTHER) {
    case HR_CAUSE_PRESENCE:
        return say_presence(draft);
    case HR_CAUSE_ABSENCE:
        return say_absence(draft);
    case HR_CAUSE_MORE:
    case HR_CAUSE_FEWER:
        return say_count(draft);
    case HR_CAUSE_VALUE:
        return say_value(draft);
    case HR_CAUSE_TYPE:
        return say_type(draft);
    case HR_CAUSE_ORDER:
        return say_order(draft);
    default:
        return say_what_may(draft, kinds[cause]);
    }
}
