/* SPDX-License-Identifier: MIT */
/* Patterns for some of a pattern's words, or for some of their letters. */
#include "compare/contents.h"

static const hr_pattern **room_for_parts(hr_contents *contents, const hr_pattern *pattern)
{
    return HR_ARRAY(contents->pool, const hr_pattern *, pattern->count);
}

const hr_pattern *hr_keep_letters(hr_contents *contents, const hr_pattern *pattern,
                                  const hr_letters *set)
{
    const hr_facts *facts = hr_facts_of(contents, pattern);
    if (hr_letters_within(contents, facts->letters, set))
        return pattern;
    if (!hr_letters_within(contents, facts->required, set))
        return hr_nothing(contents->store);
    const hr_pattern **parts = room_for_parts(contents, pattern);
    HR_EACH (i, pattern)
        parts[i] = hr_keep_letters(contents, pattern->parts[i], set);
    return hr_contents_rebuild(contents, pattern, parts);
}

const hr_pattern *hr_drop_letters(hr_contents *contents, const hr_pattern *pattern,
                                  const hr_letters *set)
{
    return hr_keep_letters(
        contents, pattern,
        hr_letters_without(contents, hr_facts_of(contents, pattern)->letters, set));
}

static bool has_any(hr_contents *contents, const hr_pattern *pattern, const hr_letters *set)
{
    return hr_letters_meet(contents, hr_facts_of(contents, pattern)->letters, set);
}

const hr_pattern *hr_erase_letters(hr_contents *contents, const hr_pattern *pattern,
                                   const hr_letters *set)
{
    if (!has_any(contents, pattern, set))
        return pattern;
    if (pattern->count == 0)
        return hr_empty(contents->store);
    const hr_pattern **parts = room_for_parts(contents, pattern);
    HR_EACH (i, pattern)
        parts[i] = hr_erase_letters(contents, pattern->parts[i], set);
    return hr_contents_rebuild(contents, pattern, parts);
}

static const hr_pattern *require_in_repeat(hr_contents *contents, const hr_pattern *repeat,
                                           const hr_letters *set)
{
    const hr_pattern *body = repeat->parts[0], *with = hr_require_letters(contents, body, set);
    if (!with || repeat->max == 1)
        return with;
    if (with == body)
        return hr_repeat(contents->store, body, repeat->min ? repeat->min : 1, repeat->max);
    if (repeat->max != HR_UNBOUNDED || repeat->min > 1)
        return NULL;
    const hr_pattern *parts[] = {
        hr_contents_repeat(contents, hr_drop_letters(contents, body, set), 0, HR_UNBOUNDED), with,
        hr_contents_repeat(contents, body, 0, HR_UNBOUNDED)};
    return hr_contents_join(contents, HR_SEQUENCE, parts, HR_COUNT(parts));
}

const hr_pattern *hr_require_letters(hr_contents *contents, const hr_pattern *pattern,
                                     const hr_letters *set)
{
    if (!has_any(contents, pattern, set))
        return hr_nothing(contents->store);
    if (hr_letters_meet(contents, hr_facts_of(contents, pattern)->required, set))
        return pattern;
    if (pattern->kind == HR_REPEAT)
        return require_in_repeat(contents, pattern, set);
    const hr_pattern **parts = room_for_parts(contents, pattern);
    size_t holders = 0;
    HR_EACH (i, pattern) {
        bool holds = pattern->kind == HR_CHOICE || has_any(contents, pattern->parts[i], set);
        parts[i] = holds ? hr_require_letters(contents, pattern->parts[i], set) : pattern->parts[i];
        holders += holds;
        if (!parts[i] || (holders > 1 && pattern->kind != HR_CHOICE))
            return NULL;
    }
    return hr_contents_rebuild(contents, pattern, parts);
}

static const hr_pattern *silence(hr_contents *contents, const hr_pattern *pattern)
{
    if (pattern->nullable || pattern->kind == HR_NOTHING)
        return pattern->nullable ? hr_empty(contents->store) : pattern;
    if (hr_pattern_is_leaf(pattern) && pattern->index >= contents->letters.count)
        return pattern;
    hr_slot *slot = hr_map_slot(contents->pool, &contents->silenced, pattern->id);
    if (!slot->constant) {
        slot->constant = hr_pattern_leaf(contents->store, HR_SYMBOL,
                                         contents->letters.count + contents->silent.count);
        HR_PUSH(contents->pool, &contents->silent, pattern);
    }
    return slot->constant;
}

const hr_pattern *hr_project(hr_contents *contents, const hr_pattern *pattern,
                             const hr_letters *set)
{
    if (!has_any(contents, pattern, set))
        return silence(contents, pattern);
    if (hr_letters_within(contents, hr_facts_of(contents, pattern)->letters, set))
        return pattern;
    if (pattern->kind == HR_REPEAT)
        return hr_contents_repeat(contents, hr_project(contents, pattern->parts[0], set),
                                  pattern->min, pattern->max);
    /* Where their order means nothing, all the other parts become one letter. */
    hr_pattern_list parts = {0}, others = {0};
    contents->work += pattern->count;
    HR_EACH (i, pattern) {
        const hr_pattern *part = pattern->parts[i];
        if (pattern->kind == HR_SEQUENCE || has_any(contents, part, set))
            HR_PUSH(contents->pool, &parts, hr_project(contents, part, set));
        else if (pattern->kind == HR_CHOICE || !part->nullable)
            HR_PUSH(contents->pool, &others, part);
    }
    if (others.count)
        HR_PUSH(contents->pool, &parts,
                silence(contents,
                        hr_pattern_join(contents->store, pattern->kind, others.at, others.count)));
    return hr_contents_join(contents, pattern->kind, parts.at, parts.count);
}

const hr_pattern *hr_erase_silent(hr_contents *contents, const hr_pattern *pattern)
{
    if (!hr_facts_of(contents, pattern)->has_silent)
        return pattern;
    if (pattern->count == 0)
        return hr_empty(contents->store);
    const hr_pattern **parts = room_for_parts(contents, pattern);
    HR_EACH (i, pattern)
        parts[i] = hr_erase_silent(contents, pattern->parts[i]);
    return hr_contents_rebuild(contents, pattern, parts);
}
