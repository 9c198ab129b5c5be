/* SPDX-License-Identifier: MIT */
/* The questions of one value task, and their answers. No text is asked twice. */
#ifndef HR_INFER_VALUE_PROBE_H
#define HR_INFER_VALUE_PROBE_H

#include "base/map.h"
#include "infer/value/learn.h"

typedef struct hr_answer {
    const char *text;
    size_t length;
    bool accepted;
    bool given;   /* by the task */
    bool waived;  /* accepted, but the search for a form that has it is over */
    bool overrun; /* accepted only because the validator miscounts: see value_quirk.h */
} hr_answer;

typedef struct hr_probe {
    hr_pool *pool; /* lasts as long as the task; texts that are asked must too */
    const hr_value_task *task;
    const hr_effort *effort;
    hr_catalogue_part catalogue; /* the built-in entries, after the user's forms */
    hr_strings user_words;       /* with the words and examples of the user's catalogue */
    hr_random random;
    HR_VEC(hr_answer) answers;
    hr_map numbers; /* 1 + the index of a text's answer */
    size_t asked, limit;
    unsigned depth; /* 1 for the items of a list */
} hr_probe;

hr_probe *hr_probe_new(hr_pool *pool, const hr_value_task *task);

bool hr_probe_spent(const hr_probe *probe);

/* NULL if the text has no answer yet. Valid until the next question. */
const hr_answer *hr_probe_recall(const hr_probe *probe, const char *text);
/* Once the limit is reached, a new text counts as rejected, and is not recorded. So does NULL. */
bool hr_probe_ask(hr_probe *probe, const char *text);
bool hr_probe_askf(hr_probe *probe, const char *format, ...) HR_PRINTF(2, 3);
void hr_probe_ask_all(hr_probe *probe, const char *const *texts, size_t count);
/* Whether the teacher has really rejected the text. */
bool hr_probe_refuses(hr_probe *probe, const char *text);
/* Asks about every one of the texts, without counting them against the limit. */
void hr_probe_ask_freely(hr_probe *probe, const hr_strings *texts);
/* Does so for each literal of the class, and a member from each branch of its patterns. */
void hr_probe_ask_branches(hr_probe *probe, const hr_value *value);

/* Whether the class need not agree with the answer: see value_quirk.h. */
bool hr_answer_excused(const hr_answer *answer, const hr_value *value);
/* Whether the class agrees with every other answer so far. */
bool hr_probe_agrees(const hr_probe *probe, const hr_value *value);
/* The shortest rejected text that the class has other than by a quirk, or NULL. */
const char *hr_probe_overshoot(const hr_probe *probe, const hr_value *value);
/* Asks about the texts, and stops with false soon after an answer that the class disagrees with. */
bool hr_probe_test(hr_probe *probe, const hr_value *value, const hr_strings *texts);

/* How white space is treated around `member`, an accepted text that has none at its ends. */
hr_whitespace hr_probe_space(hr_probe *probe, const char *member);
/* The text with its white space collapsed. */
const char *hr_probe_collapse(hr_probe *probe, const char *text);

typedef const char *hr_sized_text(void *user, size_t size);
/* The last accepted size on the way from `accepted` to `rejected`, in either direction. */
size_t hr_probe_bisect(hr_probe *probe, hr_sized_text *make, void *user, size_t accepted,
                       size_t rejected);
/* The largest accepted size from `accepted` up, or SIZE_MAX if `far` is accepted. */
size_t hr_probe_largest(hr_probe *probe, hr_sized_text *make, void *user, size_t accepted,
                        size_t far);

#endif
