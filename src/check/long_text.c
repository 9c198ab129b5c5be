/* SPDX-License-Identifier: MIT */
/* Text that is too long to keep. The classes that the current state could ask about each follow it
 * as a stream, and their verdicts then choose the edge's outcome. */
#include "check/validator.h"
#include "value/value_stream.h"

/* More than a message quotes. */
#define OPENING_KEPT 100

struct streamed_test {
    uint32_t value;
    hr_value_stream *stream;
};

struct hr_long_text {
    HR_VEC(struct streamed_test) tests;
    hr_text opening; /* from the first character that is not blank */
};

static bool begin_long_text(hr_validator *validator)
{
    hr_pool *pool = validator->text_pool;
    hr_pool_clear(pool);
    struct hr_long_text *text = validator->long_text = HR_NEW(pool, struct hr_long_text);
    text->opening.pool = pool;
    /* The edges for text differ in where they lead, not in their tests. */
    const hr_edge *edge = hr_run_text_edge(validator->run, 1, false, false);
    HR_EACH (i, &edge->tests) {
        uint32_t value = edge->tests.at[i];
        hr_value_stream *stream =
            hr_value_stream_new(pool, validator->model->values.at[value], &validator->scope);
        if (!stream)
            return false;
        HR_PUSH(pool, &text->tests, (struct streamed_test){value, stream});
    }
    return true;
}

bool hr_long_text_add(void *user, const hr_xml_text *piece)
{
    hr_validator *validator = user;
    if (validator->skipping || validator->report.truncated)
        return true;
    if (!piece->continued && (validator->level->text_in_key || !begin_long_text(validator)))
        return false;
    struct hr_long_text *text = validator->long_text;
    HR_EACH (i, &text->tests)
        hr_value_stream_add(text->tests.at[i].stream, piece->bytes, piece->length);
    size_t length = piece->length, room = OPENING_KEPT - text->opening.length;
    const char *solid = hr_trim_blanks(piece->bytes, &length);
    hr_text_append(&text->opening, solid, length < room ? length : room);
    return true;
}

void hr_long_text_end(hr_validator *validator, const hr_xml_text *end, hr_edge *edge)
{
    hr_run *run = validator->run;
    hr_long_text_add(validator, end);
    struct hr_long_text *text = validator->long_text;
    HR_EACH (i, &text->tests)
        run->states->verdicts[text->tests.at[i].value] =
            hr_value_stream_end(text->tests.at[i].stream);
    hr_xml_text opening = *end;
    opening.bytes = hr_text_string(&text->opening);
    opening.length = text->opening.length;
    if (edge &&
        !hr_run_move_to(run, hr_edge_follow_verdicts(run->states, run->top->state, edge, NULL)))
        hr_fault_text(validator, &opening);
}
