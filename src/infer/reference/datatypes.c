/* SPDX-License-Identifier: MIT */
/* Validators depart from XML Schema's datatypes in a few ways, each of which holds for a whole
 * datatype. So every value of the model is tried for each of them. A *bend* is a change to one form
 * with some probes. It is adopted if the form is wrong on a probe, and the changed form on none. */
#include "infer/reference/conformance.h"
#include "value/decimal.h"
#include "value/value_code.h"

#include <string.h>

#define ANYTHING "[\\s\\S]*"
#define SEXTET "[A-Za-z0-9+/]"
#define NO_SEXTETS "[^A-Za-z0-9+/]*"
#define NOISE "[^A-Za-z0-9+/=]*"

enum {
    MANY_DIGITS = 60,
    LARGEST_COUNT = 400 /* that a pattern spells out */
};

/* What the bends of one class have asked and found, so that its other sites need only confirm it.
 */
struct answer {
    const char *text;
    bool allowed;
};

struct adopted {
    const char *what, *datatype, *text;
    bool allowed;
};

struct outcome {
    const hr_value *value;
    HR_VEC(struct answer) answers;
    HR_VEC(struct adopted) bends;
};

struct bending {
    const hr_value_site *site;
    hr_pool *pool;
    struct outcome *outcome;
    const hr_value *original; /* the site's class, or that of its items */
    const char *rest;         /* NULL, or for an item, what makes a list of it */
    const hr_value *value;    /* as bent so far */
    size_t index;             /* of the form */
    const char *member;       /* of the form */
};

/* A form in place of the old one, and perhaps another beside it. */
struct bend {
    hr_form form, extra;
    hr_strings probes;
};

static bool has(const hr_value *value, const char *text)
{
    return hr_value_accepts(value, text, strlen(text));
}

static const char *whole_text(const struct bending *bending, const char *text)
{
    return hr_format(bending->pool, "%s%s", text, bending->rest ? bending->rest : "");
}

static bool allows(struct bending *bending, const char *text)
{
    const char *whole = whole_text(bending, text);
    bool expected = has(bending->site->value, whole);
    bool allowed = hr_value_site_allows(bending->site, whole, expected);
    HR_PUSH(bending->pool, &bending->outcome->answers, (struct answer){whole, allowed});
    return allowed == expected ? has(bending->original, text) : allowed;
}

static void probe(struct bending *bending, struct bend *bend, const char *before, const char *after)
{
    HR_PUSH(bending->pool, &bend->probes,
            hr_format(bending->pool, "%s%s%s", before, bending->member, after));
}

static void exclude(struct bending *bending, struct bend *bend, const char *pattern)
{
    HR_VEC(hr_form) forms = {0};
    for (size_t i = 0; bend->form.excluded && i < bend->form.excluded->count; i++)
        HR_PUSH(bending->pool, &forms, bend->form.excluded->forms[i]);
    HR_PUSH(bending->pool, &forms, (hr_form){.type = "string", .pattern = pattern});
    bend->form.excluded = hr_value_new(bending->pool, forms.at, forms.count);
}

static const hr_value_code *code_of(const struct bending *bending)
{
    return &bending->value->code[bending->index];
}

/* Each of these fills in a bend, and returns what the validator would be doing. It returns NULL if
 * the bend does not suit the form, or is plainly not needed. */
typedef const char *bend_fn(struct bending *bending, struct bend *bend);

static bool is_wrong_on(struct bending *bending, const char *before, const char *after)
{
    const char *text = hr_format(bending->pool, "%s%s%s", before, bending->member, after);
    return allows(bending, text) != has(bending->value, text);
}

static bool probe_space(struct bending *bending, struct bend *bend)
{
    if (bending->rest || code_of(bending)->any ||
        (!is_wrong_on(bending, " ", "") && !is_wrong_on(bending, "", " ")))
        return false;
    probe(bending, bend, " ", " ");
    probe(bending, bend, " ", "");
    probe(bending, bend, "", " ");
    probe(bending, bend, "\n\t", "\n");
    const char *blank = strchr(bending->member, ' ');
    if (blank)
        HR_PUSH(bending->pool, &bend->probes,
                hr_format(bending->pool, "%.*s %s", (int)(blank - bending->member), bending->member,
                          blank));
    return true;
}

static const char *keeps_space(struct bending *bending, struct bend *bend)
{
    if (!probe_space(bending, bend) || bend->form.item)
        return NULL;
    bool text =
        strcmp(bend->form.type, "token") == 0 || strcmp(bend->form.type, "normalizedString") == 0;
    bend->form.type = text ? "string" : bend->form.type;
    bend->form.space = HR_SPACE_KEEP;
    return text && !bend->form.literals.count ? "counts the white space in a value"
                                              : "refuses white space around a value";
}

static const char *refuses_padding(struct bending *bending, struct bend *bend)
{
    if (!probe_space(bending, bend))
        return NULL;
    bool before = is_wrong_on(bending, " ", ""), after = is_wrong_on(bending, "", " ");
    exclude(bending, bend,
            !after    ? "\\s" ANYTHING
            : !before ? ANYTHING "\\s"
                      : "\\s" ANYTHING "|" ANYTHING "\\s");
    return "refuses white space around a value";
}

static const char *refuses_line_ends(struct bending *bending, struct bend *bend)
{
    if (!code_of(bending)->item || bending->rest)
        return NULL;
    probe(bending, bend, "", hr_format(bending->pool, "\n%s", bending->member));
    probe(bending, bend, "", "\t");
    probe(bending, bend, "", hr_format(bending->pool, " \r%s", bending->member));
    exclude(bending, bend, "\\s*\\S[^\\t\\n\\r]*[\\t\\n\\r]" ANYTHING);
    return "refuses tabs and line ends in a list";
}

static const char *ignores_space(struct bending *bending, struct bend *bend)
{
    bend->form.space = HR_SPACE_COLLAPSE;
    return probe_space(bending, bend) ? "ignores white space around a value" : NULL;
}

static const char *refuses_sign(struct bending *bending, struct bend *bend)
{
    if (code_of(bending)->type->family != HR_TYPE_INTEGER || !is_wrong_on(bending, "+", ""))
        return NULL;
    probe(bending, bend, "+", "");
    probe(bending, bend, "-", "");
    HR_PUSH(bending->pool, &bend->probes, "-0");
    exclude(bending, bend, "\\s*[+\\-]" ANYTHING);
    return "refuses a sign before a value";
}

/* A member of the class with so many digits, or NULL. */
static const char *long_number(struct bending *bending, int digits)
{
    hr_pool *pool = bending->pool;
    hr_decimal number;
    if (!hr_decimal_read(bending->member, strlen(bending->member), false, &number))
        return NULL;
    int places = digits - (int)number.whole_length;
    for (int way = 0; way < (places > 0 ? 4 : 2); way++) {
        const char *text = hr_decimal_add(pool, way < 2 ? "0" : bending->member, way % 2 ? -1 : 1,
                                          hr_decimal_power(pool, way < 2 ? digits - 1 : -places));
        if (has(bending->value, text) && hr_decimal_read(text, strlen(text), false, &number) &&
            number.whole_length + number.fraction_length == (size_t)digits)
            return text;
    }
    return NULL;
}

static const char *limits_digits(struct bending *bending, struct bend *bend)
{
    size_t stated = code_of(bending)->total_digits;
    int low = 1, high = stated < MANY_DIGITS ? (int)stated : MANY_DIGITS;
    const char *text =
        hr_datatype_is_decimal(code_of(bending)->type) ? long_number(bending, high) : NULL;
    if (!text || allows(bending, text))
        return NULL;
    HR_PUSH(bending->pool, &bend->probes, text);
    while (high - low > 1) {
        int middle = (low + high) / 2;
        if (!(text = long_number(bending, middle)))
            return NULL;
        *(allows(bending, text) ? &low : &high) = middle;
        HR_PUSH(bending->pool, &bend->probes, text);
    }
    bend->form.total_digits = hr_format(bending->pool, "%d", low);
    return hr_format(bending->pool, "refuses more than %d digits in a value", low);
}

/* Has the extra form take the patterns of the old one, and this one. */
static void add_spelling(struct bending *bending, struct bend *bend, const char *pattern)
{
    bend->extra = (hr_form){.type = "string", .space = bend->form.space, .pattern = pattern};
    if (bend->form.pattern)
        HR_PUSH(bending->pool, &bend->extra.more_patterns, bend->form.pattern);
    HR_EACH (i, &bend->form.more_patterns)
        HR_PUSH(bending->pool, &bend->extra.more_patterns, bend->form.more_patterns.at[i]);
}

static const char *allows_empty_exponent(struct bending *bending, struct bend *bend)
{
    hr_family family = code_of(bending)->type->family;
    if ((family != HR_TYPE_FLOAT && family != HR_TYPE_DOUBLE) || bend->form.min || bend->form.max ||
        bend->form.literals.count)
        return NULL;
    static const char *const probes[] = {"1e", "-2.5E+", ".5e-", "e", "1e+-"};
    for (size_t i = 0; i < HR_COUNT(probes); i++)
        HR_PUSH(bending->pool, &bend->probes, probes[i]);
    add_spelling(bending, bend, "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)[eE][+\\-]?");
    return "accepts an exponent without digits in a value";
}

static const char *skips_noise(struct bending *bending, struct bend *bend)
{
    const hr_value_code *code = code_of(bending);
    if (code->type->family != HR_TYPE_BASE64 || bend->form.literals.count ||
        code->min_length > LARGEST_COUNT || !is_wrong_on(bending, "_", ""))
        return NULL;
    probe(bending, bend, "_", "");
    probe(bending, bend, "", "-\xC3\xA9");
    probe(bending, bend, "A_", "");
    HR_PUSH(bending->pool, &bend->probes, "_");
    add_spelling(bending, bend,
                 NOISE "((" SEXTET NOISE "){4})*((" SEXTET NOISE "){2}[AEIMQUYcgkosw048]" NOISE
                       "=" NOISE "|" SEXTET NOISE "[AQgw]" NOISE "=" NOISE "=" NOISE ")?");
    /* Four sextets are three bytes. Against a large maximum, the noise counts too. */
    const char *most = code->max_length < SIZE_MAX / 8
                           ? hr_format(bending->pool, "%zu", (4 * code->max_length + 3) / 3)
                           : NULL;
    bool spelled = code->max_length <= LARGEST_COUNT;
    bend->extra.max_length = spelled ? NULL : most;
    if (code->min_length || spelled)
        HR_PUSH(bending->pool, &bend->extra.more_patterns,
                hr_format(bending->pool, NO_SEXTETS "(" SEXTET NO_SEXTETS "){%zu,%s}",
                          (4 * code->min_length + 2) / 3, spelled ? most : ""));
    return "skips what is not of the alphabet in a value";
}

static const char *allows_empty_list(struct bending *bending, struct bend *bend)
{
    if (!code_of(bending)->item || bending->rest)
        return NULL;
    HR_PUSH(bending->pool, &bend->probes, "");
    HR_PUSH(bending->pool, &bend->probes, " ");
    bend->extra = (hr_form){.type = "string", .space = HR_SPACE_COLLAPSE, .max_length = "0"};
    return "accepts an empty list as a value";
}

static const hr_value *with_form(struct bending *bending, const struct bend *bend)
{
    HR_VEC(hr_form) forms = {0};
    HR_EACH (i, bending->value)
        HR_PUSH(bending->pool, &forms, i == bending->index ? bend->form : bending->value->forms[i]);
    if (bend->extra.type)
        HR_PUSH(bending->pool, &forms, bend->extra);
    return hr_value_new(bending->pool, forms.at, forms.count);
}

static void try_bend(struct bending *bending, bend_fn *propose)
{
    struct bend bend = {.form = bending->value->forms[bending->index]};
    const char *what = propose(bending, &bend), *wrong = NULL;
    for (size_t i = 0; what && !wrong && i < bend.probes.count; i++)
        if (allows(bending, bend.probes.at[i]) != has(bending->value, bend.probes.at[i]))
            wrong = bend.probes.at[i];
    if (!wrong)
        return;
    const hr_value *bent = with_form(bending, &bend);
    /* Another form may be at fault too, and gets its turn. */
    const hr_value *alone =
        hr_value_new(bending->pool, (hr_form[]){bend.form, bend.extra}, bend.extra.type ? 2 : 1);
    HR_EACH (i, &bend.probes)
        if (allows(bending, bend.probes.at[i]) ? !has(bent, bend.probes.at[i])
                                               : has(alone, bend.probes.at[i]))
            return;
    if (has(alone, wrong) ==
        has(hr_value_new(bending->pool, &bending->value->forms[bending->index], 1), wrong))
        return;
    const hr_form *stated = &bending->original->forms[bending->index];
    HR_PUSH(bending->pool, &bending->outcome->bends,
            (struct adopted){what, stated->item ? NULL : stated->type, whole_text(bending, wrong),
                             has(alone, wrong)});
    bending->value = bent;
}

static const hr_value *bend_class(struct bending bending)
{
    static bend_fn *const bends[] = {keeps_space,  refuses_padding,   ignores_space,
                                     refuses_sign, limits_digits,     allows_empty_exponent,
                                     skips_noise,  allows_empty_list, refuses_line_ends};
    bending.value = bending.original;
    for (; bending.index < bending.original->count; bending.index++) {
        struct bend list = {.form = bending.value->forms[bending.index]};
        bending.member = hr_value_example(bending.pool, hr_value_new(bending.pool, &list.form, 1));
        if (!bending.member || !allows(&bending, bending.member))
            continue;
        if (list.form.item && !bending.rest) {
            list.form.item = bend_class(
                (struct bending){bending.site, bending.pool, bending.outcome, list.form.item,
                                 bending.member + strcspn(bending.member, " "), NULL, 0, NULL});
            bending.value = with_form(&bending, &list);
        }
        for (size_t i = 0; i < HR_COUNT(bends); i++)
            try_bend(&bending, bends[i]);
    }
    return bending.value;
}

struct tour {
    hr_pool *pool, *scratch;
    hr_map outcomes; /* the latest, by the hash of the class */
};

static bool holds_at(const struct outcome *outcome, const hr_value_site *site)
{
    HR_EACH (i, &outcome->answers) {
        const struct answer *answer = &outcome->answers.at[i];
        if (hr_value_site_allows(site, answer->text, has(site->value, answer->text)) !=
            answer->allowed)
            return false;
    }
    return true;
}

static const struct outcome *study(struct tour *tour, const hr_value_site *site)
{
    uint64_t key = hr_hash_mix(site->value->hash, site->leaf->kind);
    struct outcome *outcome = hr_map_get(&tour->outcomes, key);
    if (outcome && holds_at(outcome, site))
        return outcome;
    outcome = HR_NEW(tour->pool, struct outcome);
    outcome->value = bend_class((struct bending){
        .site = site, .pool = tour->pool, .outcome = outcome, .original = site->value});
    hr_map asked = {0};
    size_t kept = 0;
    HR_EACH (i, &outcome->answers)
        if (hr_map_add(tour->scratch, &asked, hr_hash_string(outcome->answers.at[i].text)))
            outcome->answers.at[kept++] = outcome->answers.at[i];
    outcome->answers.count = kept;
    return hr_map_slot(tour->pool, &tour->outcomes, key)->pointer = outcome;
}

static const hr_value *bend_site(void *user, const hr_value_site *site)
{
    struct tour *tour = user;
    hr_pool_clear(tour->scratch);
    const struct outcome *outcome = study(tour, site);
    HR_EACH (i, &outcome->bends) {
        const struct adopted *bend = &outcome->bends.at[i];
        hr_note_departure(site->conformance,
                          &(hr_finding){site->subject, site->leaf,
                                        hr_value_site_document(site, tour->scratch, bend->text),
                                        bend->allowed},
                          bend->what, bend->datatype);
    }
    return outcome->bends.count ? outcome->value : NULL;
}

hr_refutation hr_test_datatypes(void *hypothesis, size_t budget)
{
    (void)budget;
    struct tour tour = {.pool = hr_pool_new(NULL), .scratch = hr_pool_new(NULL)};
    size_t changes = hr_survey_sites(hypothesis, &(hr_site_survey){bend_site, &tour, NULL});
    if (changes)
        hr_conformance_refresh(hypothesis);
    return (hr_refutation){.counterexamples = changes};
}
