/* SPDX-License-Identifier: MIT */
#include "check/validator.h"

#include "check/wording.h"

#include <string.h>

/* Clues only sharpen messages, so their number can be bounded. */
#define MAX_CLUES_OF_ELEMENT 256
#define MAX_CLUES 16384

static bool make_clue_room(hr_validator *validator)
{
    size_t count = validator->clues.count;
    if (count >= MAX_CLUES)
        return false;
    HR_PUSH(validator->pool, &validator->run->kept, NULL);
    HR_PUSH(validator->pool, &validator->clues, (hr_clue){0});
    return true;
}

/* Returns the new clue, or NULL if none is needed or there is no room. */
static inline hr_clue *leave_clue(hr_validator *validator, hr_run_state *before,
                                  const hr_name *name)
{
    hr_run *run = validator->run;
    size_t count = validator->clues.count;
    if (run->top->state == before || count - validator->level->clues >= MAX_CLUES_OF_ELEMENT ||
        (count == validator->clues.capacity && !make_clue_room(validator)))
        return NULL;
    validator->clues.count = run->kept.count = count + 1;
    run->kept.at[count] = before;
    hr_clue *clue = &validator->clues.at[count];
    clue->name = name;
    clue->is_child = false;
    return clue;
}

static inline void leave_child_clue(hr_validator *validator, hr_run_state *before,
                                    const hr_name *name, uint32_t line)
{
    hr_clue *clue = leave_clue(validator, before, name);
    if (clue) {
        clue->is_child = true;
        clue->line = line;
    }
}

/* The level after the current one, to be filled in before it is entered. */
static inline hr_level *next_level(hr_validator *validator)
{
    if (validator->levels.count == validator->levels.capacity) {
        HR_PUSH(validator->pool, &validator->levels, (hr_level){0});
        validator->level = &validator->levels.at[--validator->levels.count - 1];
    }
    return validator->level + 1;
}

static inline __attribute__((always_inline)) void check_text(hr_validator *validator,
                                                             const hr_xml_text *text, bool last)
{
    hr_edge *edge = hr_run_text_edge(validator->run, text->length, text->blank, last);
    if (text->continued) {
        hr_long_text_end(validator, text, edge);
        return;
    }
    if (text->cut && ((edge && edge->tests.count) || validator->level->text_in_key))
        hr_xml_need_whole(validator->parser, text);
    if (edge && !hr_run_text(validator->run, edge, text->bytes, text->length))
        hr_fault_text(validator, text);
    if (validator->level->text_in_key)
        hr_keys_text(validator->keys, text->bytes, text->length);
}

static inline void check_attribute(hr_validator *validator, const hr_xml_tag *tag,
                                   const hr_xml_attribute *attribute)
{
    const hr_name_symbol *symbol = hr_validator_symbol(validator, attribute->name);
    hr_run_state *before = validator->run->top->state;
    bool sound = hr_run_attribute(validator->run, symbol, attribute->value, attribute->length);
    hr_clue *clue = sound && before->attributes_decide
                        ? leave_clue(validator, before, &attribute->name->name)
                        : NULL;
    if (clue) {
        bool fits = attribute->length <= sizeof clue->value;
        clue->length = (unsigned char)(fits ? attribute->length : sizeof clue->value + 1);
        memcpy(clue->value, attribute->value, fits ? attribute->length : sizeof clue->value);
    }
    if (!sound)
        symbol = hr_fault_attribute(validator, tag, attribute);
    if (symbol->in_key)
        hr_keys_attribute(validator->keys, symbol, &attribute->name->name, attribute->value,
                          attribute->length, sound);
}

static uint64_t pack_place(hr_place place)
{
    return (uint64_t)place.line << 32 | place.column;
}

/* `first` is NULL for an element that is not being checked; any other must have proved sound. */
static void show_tag_to_keys(hr_validator *validator, const hr_xml_tag *tag,
                             const hr_run_state *first)
{
    hr_keys_open(validator->keys, hr_validator_symbol(validator, tag->name), &tag->name->name,
                 pack_place(tag->place), first);
    HR_EACH (i, tag) {
        const hr_name_symbol *symbol = hr_validator_symbol(validator, tag->at[i].name);
        if (symbol->in_key)
            hr_keys_attribute(validator->keys, symbol, &tag->at[i].name->name, tag->at[i].value,
                              tag->at[i].length, first != NULL);
    }
    hr_keys_end_tag(validator->keys);
}

/* Values inside a skipped element are still noted, or references to them would be reported. */
__attribute__((noinline)) static void skip_element(hr_validator *validator, const hr_xml_tag *tag)
{
    validator->skipping++;
    if (validator->keys && !validator->report.truncated)
        show_tag_to_keys(validator, tag, NULL);
}

static void check_start(void *user, const hr_xml_text *before, const hr_xml_tag *tag)
{
    hr_validator *validator = user;
    hr_run *run = validator->run;
    if (validator->skipping || validator->report.truncated) {
        skip_element(validator, tag);
        return;
    }
    if (!before->blank || run->top->state->refuses & HR_REFUSES_SPACE ||
        validator->level->text_in_key)
        check_text(validator, before, false);
    hr_level *child = next_level(validator);
    *child = (hr_level){.name = &tag->name->name,
                        .symbol = hr_validator_symbol(validator, tag->name),
                        .place = tag->place,
                        .wrong_uri = validator->level->wrong_uri,
                        .misnamed = validator->level->misnamed};
    hr_run_state *first = hr_run_first(run, child->symbol);
    if (validator->excuses.count > validator->level->excuses)
        hr_fault_amend(validator, child);
    if (!first && !(first = hr_fault_child(validator, child))) {
        run->top->has_children = true;
        skip_element(validator, tag);
        return;
    }
    hr_run_push(run, first);
    child->clues = validator->clues.count;
    child->excuses = validator->excuses.count;
    if (validator->keys)
        hr_keys_open(validator->keys, child->symbol, child->name, pack_place(tag->place), first);
    validator->levels.count++;
    validator->level = child;

    HR_EACH (i, tag)
        check_attribute(validator, tag, &tag->at[i]);
    hr_run_state *unclosed = run->top->state;
    if (!hr_run_close_tag(run))
        hr_fault_missing_attribute(validator);
    else if (unclosed->attributes_decide)
        leave_clue(validator, unclosed, NULL);
    if (validator->keys)
        child->text_in_key = hr_keys_end_tag(validator->keys);
}

/* The rules that the current element is taken to match: after a fault, all that it might have. */
static inline hr_run_state *finish_element(hr_validator *validator, const hr_xml_text *before)
{
    hr_run *run = validator->run;
    check_text(validator, before, true);
    while (validator->excuses.count > validator->level->excuses)
        hr_run_count(run, validator->excuses.at[--validator->excuses.count].symbol);
    hr_run_state *matched = hr_run_matched(run);
    if (!matched->count)
        hr_fault_incomplete(validator, before);
    if (validator->level->faulty)
        return run->top->first;
    HR_EACH (i, matched)
        validator->used[matched->at[i].rule] = true;
    return matched;
}

static void check_end(void *user, const hr_xml_text *before)
{
    hr_validator *validator = user;
    hr_run *run = validator->run;
    if (validator->report.truncated)
        return;
    if (validator->skipping) {
        validator->skipping--;
        if (validator->keys) {
            hr_keys_text(validator->keys, before->bytes, before->length);
            hr_keys_close(validator->keys, false);
        }
        return;
    }
    hr_run_state *matched = finish_element(validator, before);
    const hr_level *child = validator->level--;
    validator->levels.count--;
    validator->clues.count = run->kept.count = child->clues;
    hr_run_pop(run);
    hr_run_state *parent = run->top->state;
    if (!child->detached && hr_run_child(run, matched))
        leave_child_clue(validator, parent, child->name, child->place.line);
    if (validator->keys)
        hr_keys_close(validator->keys, !child->faulty);
}

/* The rules that an element without child elements matches; none if something is wrong. */
static inline __attribute__((always_inline)) hr_run_state *
match_leaf(hr_validator *validator, hr_run_state *state, const hr_xml_tag *tag, const char *text,
           size_t length, bool *keyed)
{
    hr_run *run = validator->run;
    HR_EACH (i, tag) {
        const hr_xml_attribute *attribute = &tag->at[i];
        const hr_name_symbol *symbol = hr_validator_symbol(validator, attribute->name);
        *keyed |= symbol->in_key;
        state = hr_run_after(run, state, symbol, attribute->value, attribute->length);
    }
    state = state->closed ? state->closed : hr_state_close(run->states, state);
    hr_edge *edge = length ? hr_run_solid_edge(run, state)
                           : hr_edge_of(run->states, state, HR_MOVE_TEXT, HR_RUN_EMPTY, NULL);
    state = hr_run_target(run, state, edge, NULL, text, length);
    return state->ended ? state->ended : hr_state_end(run->states, state);
}

__attribute__((noinline)) static void show_leaf_to_keys(hr_validator *validator,
                                                        const hr_xml_tag *tag,
                                                        const hr_run_state *first, const char *text,
                                                        size_t length)
{
    show_tag_to_keys(validator, tag, first);
    hr_keys_text(validator->keys, text, length);
    hr_keys_close(validator->keys, true);
}

/* Most elements are valid leaves, which need no frame, level or clues of their own. Nothing changes
 * until that is certain, so anything else can be left to check_start and check_end. */
static bool check_leaf(void *user, const hr_xml_text *before, const hr_xml_tag *tag,
                       const char *text, size_t length)
{
    hr_validator *validator = user;
    hr_run *run = validator->run;
    if (validator->skipping || validator->faults.count >= validator->max_faults ||
        validator->level->faulty || validator->level->text_in_key || !validator->level->name)
        return false;
    if (run->states->count != run->states_weighed)
        hr_run_weigh(run);
    hr_run_state *parent = run->top->state;
    if (!before->blank) {
        const hr_edge *solid = hr_run_solid_edge(run, parent);
        if (solid->tests.count)
            return false;
        parent = solid->outcome.target;
    } else if (parent->refuses & HR_REFUSES_SPACE) {
        return false;
    }
    hr_name_symbol *symbol = hr_validator_symbol(validator, tag->name);
    hr_edge *open = hr_edge_of(run->states, parent, HR_MOVE_OPEN, symbol->id, symbol);
    if (open->counted && symbol->seen_in == run->top->serial)
        return false;
    bool keyed = symbol->keyed | run->symbols->all_keyed;
    hr_run_state *matched = match_leaf(validator, open->outcome.target, tag, text, length, &keyed);
    if (matched != open->last_matched) {
        if (!matched->count || matched->has_required)
            return false;
        HR_EACH (i, matched)
            validator->used[matched->at[i].rule] = true;
        open->last_after =
            hr_edge_of(run->states, parent, HR_MOVE_CHILD, matched->id, matched)->outcome.target;
        open->last_matched = matched;
    }
    if (open->counted)
        hr_run_count(run, symbol);
    run->top->has_children = true;
    run->top->state = open->last_after;
    leave_child_clue(validator, parent, &tag->name->name, tag->place.line);
    if (keyed)
        show_leaf_to_keys(validator, tag, open->outcome.target, text, length);
    return true;
}

static void check_markup(void *user, const hr_xml_text *before, hr_node_kind kind,
                         const char *target, const char *content, size_t length)
{
    (void)before, (void)target, (void)content, (void)length;
    hr_validator *validator = user;
    if (!validator->skipping && !validator->report.truncated &&
        !hr_run_markup(validator->run, kind))
        hr_fault_markup(validator, kind);
}

hr_validator *hr_validator_new(hr_pool *pool, const hr_model *model,
                               const hr_check_options *options)
{
    static const hr_xml_handler handler = {check_start, check_end, check_markup, hr_long_text_add,
                                           check_leaf};
    hr_read_options reading = {.literal_names = model->literal_names,
                               .entities_dtd = options->entities_dtd,
                               .no_catalog = options->no_catalog,
                               .load_external = options->load_external,
                               .xinclude = options->xinclude};
    hr_validator *validator = HR_NEW(pool, hr_validator);
    validator->pool = pool;
    validator->model = model;
    validator->start = options->root ? hr_fragment_start(pool, model, options->root) : NULL;
    validator->parser = hr_xml_parser_new(pool, &reading, &handler, validator);
    validator->run = hr_run_new(pool, model);
    validator->scope = hr_xml_scope(validator->parser);
    validator->run->symbols->scope = &validator->scope;
    validator->keys = hr_keys_new(pool, validator->run->symbols, hr_fault_key, validator);
    validator->max_faults = options->max_faults ? options->max_faults : SIZE_MAX;
    validator->used = HR_ARRAY(pool, bool, model->rules.count);
    validator->text_pool = hr_pool_new(pool);
    validator->scratch = hr_pool_new(pool);
    validator->report_pool = hr_pool_new(pool);
    return validator;
}

static void begin_report(hr_validator *validator, const char *path)
{
    hr_pool_clear(validator->report_pool);
    memset(&validator->faults, 0, sizeof validator->faults);
    validator->report = (hr_report){.path = hr_strdup(validator->report_pool, path)};
    validator->levels.count = validator->clues.count = validator->excuses.count = 0;
    validator->skipping = 0;
    HR_PUSH(validator->pool, &validator->levels, (hr_level){0});
    validator->level = validator->levels.at;
    hr_run_begin(validator->run, validator->start);
    if (validator->keys)
        hr_keys_begin(validator->keys);
}

static hr_status stream_guarded(hr_xml_parser *parser, const char *path, const char *bytes,
                                size_t length, hr_error *error)
{
    hr_guard guard;
    if (HR_TRY(&guard, error)) {
        if (bytes)
            hr_xml_stream_memory(parser, path, bytes, length);
        else
            hr_xml_stream_file(parser, path);
    }
    return hr_guard_end(&guard);
}

const hr_report *hr_validate(hr_validator *validator, const char *path, const char *bytes,
                             size_t length)
{
    begin_report(validator, path);
    hr_error error;
    hr_status status = stream_guarded(validator->parser, path, bytes, length, &error);
    if (status == HR_ERR_MEMORY)
        hr_raise_at(status, path, 0, 0, "out of memory");
    /* What seemed wrong before a missing end tag came to light is likely to be its echo. */
    if (status == HR_ERR_SYNTAX) {
        validator->faults.count = 0;
        validator->report.truncated = false;
    }
    if (status != HR_OK)
        hr_fault_from_error(validator, &error);
    validator->report.faults = validator->faults.at;
    validator->report.count = validator->faults.count;
    validator->report.finding = status != HR_OK && status != HR_ERR_SYNTAX ? HR_UNCHECKED
                                : validator->faults.count                  ? HR_INVALID
                                                                           : HR_VALID;
    return &validator->report;
}

const hr_report *hr_keeper_validate(hr_keeper *keeper, const char *path, const char *bytes,
                                    size_t length)
{
    /* While it works the validator belongs to the guard, which frees it if it raises. */
    hr_pool *loan = hr_pool_new(NULL);
    hr_validator *validator = keeper->validator;
    keeper->validator = NULL;
    if (validator)
        hr_pool_move(validator->pool, loan);
    else
        validator = hr_validator_new(hr_pool_new(loan), keeper->model, &keeper->options);
    const hr_report *report = hr_validate(validator, path, bytes, length);
    hr_pool_move(validator->pool, keeper->pool);
    hr_pool_free(loan);
    keeper->validator = validator;
    return report;
}
