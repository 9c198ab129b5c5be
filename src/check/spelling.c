/* SPDX-License-Identifier: MIT */
/* The guesses of survey.h at what was meant. */
#include "check/survey.h"
#include "value/value.h"

#include <string.h>

#define LONGEST_WORD 64

struct nearest {
    const char *word;
    size_t length;
    size_t distance; /* of the best so far, or the first that is too far */
};

static int fold_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static size_t least_of(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours, with case left aside. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = least_of(least_of(above[j], row[j - 1]) + 1,
                              above[j - 1] + (fold_case(a[i - 1]) != fold_case(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least_of(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

/* About one slip in four letters is taken for a misspelling. */
static struct nearest begin_nearest(const char *word, size_t length)
{
    return (struct nearest){word, length, length < 2 ? 1 : least_of((length + 2) / 4, 3) + 1};
}

static bool is_nearer(struct nearest *nearest, const char *other)
{
    size_t length = strlen(other);
    if (length > LONGEST_WORD || nearest->length > LONGEST_WORD)
        return false;
    size_t distance = edit_distance(nearest->word, nearest->length, other, length);
    if (distance >= nearest->distance || 2 * distance >= (length > 2 ? length + 1 : 3))
        return false;
    nearest->distance = distance;
    return true;
}

/* Names have prefixes only in literal documents. */
static const char *without_prefix(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static const hr_name *leaf_name(const hr_validator *validator, const hr_pattern *leaf)
{
    bool named = leaf->kind == HR_SYMBOL || leaf->kind == HR_ATTRIBUTE;
    return named ? hr_leaf_names(validator->model, leaf)->name : NULL;
}

const hr_pattern *hr_survey_namesake(hr_validator *validator, const hr_pattern_list *leaves,
                                     const hr_name *name)
{
    const hr_pattern *namesake = NULL;
    HR_EACH (i, leaves) {
        const hr_name *other = leaf_name(validator, leaves->at[i]);
        if (hr_name_equal(other, name))
            return NULL;
        if (!namesake && other && strcmp(other->local, name->local) == 0)
            namesake = leaves->at[i];
    }
    return namesake;
}

const hr_pattern *hr_survey_near_name(hr_validator *validator, const hr_pattern_list *leaves,
                                      const hr_name *name)
{
    const char *word = without_prefix(name->local);
    struct nearest nearest = begin_nearest(word, strlen(word));
    const hr_pattern *best = NULL;
    HR_EACH (i, leaves) {
        const hr_name *other = leaf_name(validator, leaves->at[i]);
        if (other && is_nearer(&nearest, without_prefix(other->local)))
            best = leaves->at[i];
    }
    return best;
}

const char *hr_survey_near_literal(hr_validator *validator, const hr_pattern_list *leaves,
                                   const char *value, size_t length)
{
    /* One number is no misspelling of another. */
    if (length == 0 || strchr("0123456789+-.", *value))
        return NULL;
    struct nearest nearest = begin_nearest(value, length);
    const char *best = NULL;
    HR_EACH (i, leaves) {
        const hr_value *allowed = hr_leaf_class(validator->model, leaves->at[i]);
        HR_EACH (j, allowed)
            HR_EACH (k, &allowed->forms[j].literals)
                if (is_nearer(&nearest, allowed->forms[j].literals.at[k]))
                    best = allowed->forms[j].literals.at[k];
    }
    return best;
}
