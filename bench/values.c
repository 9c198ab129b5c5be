/* SPDX-License-Identifier: MIT */
/* Learns datatypes from libxml2 and reports queries and errors. With -v, also each class.
 * Usage: values [-v] [PART OF A TYPE'S NAME] */
#include "../tests/unit/value_teacher.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static const char *const everyday_types[] = {
    "string",
    "token",
    "boolean",
    "int",
    "integer",
    "decimal",
    "double",
    "float",
    "unsignedInt",
    "unsignedByte",
    "nonNegativeInteger",
    "positiveInteger",
    "long",
    "dateTime",
    "date",
    "time",
    "gYear",
    "gYearMonth",
    "duration",
    "anyURI",
    "language",
    "NCName",
    "Name",
    "NMTOKEN",
    "NMTOKENS",
    "QName",
    "hexBinary",
    "base64Binary",
    "string;minLength=1",
    "string;maxLength=255",
    "token;minLength=1;maxLength=35",
    "anyURI;maxLength=100",
    "hexBinary;length=4",
    "decimal;minInclusive=-180.0;maxExclusive=180.0",
    "decimal;minExclusive=0",
    "decimal;fractionDigits=2",
    "decimal;totalDigits=18;fractionDigits=5;minInclusive=0",
    "double;minInclusive=0;maxInclusive=1",
    "float;minExclusive=0;maxInclusive=100",
    "nonNegativeInteger;maxInclusive=1023",
    "int;enumeration=1;enumeration=2;enumeration=8",
    "dateTime;minInclusive=2000-01-01T00:00:00Z",
    "dateTime;pattern=.*Z",
    "string;enumeration=2d;enumeration=3d;enumeration=none;enumeration=two words",
    "token;enumeration=true;enumeration=True;enumeration=TRUE;enumeration=false",
    "positiveInteger OR token;enumeration=unbounded",
    "date OR string;length=0",
    "LIST double",
    "LIST;length=3 decimal",
    "LIST token;enumeration=red;enumeration=green",
    "string;pattern=[A-Z]{2}-[0-9]+",
    "string;pattern=[a-zA-Z_][a-zA-Z0-9_]{0,62}",
    "string;pattern=[a-z]+(\\.[a-z]+)*;maxLength=40",
    "string;pattern=#[0-9a-fA-F]{6}|#[0-9a-fA-F]{3}",
    "token;pattern=[0-9]+(\\.[0-9]+)?(px|pt|em|%)",
    "string;pattern=[^@]+@[^.]+\\..+",
    "string;pattern=\\w+",
    "string;pattern=[A-Z]{3}",
    "string;pattern=[\xD0\xB0-\xD1\x8F]+",
    "string;pattern=[tT][rR][uU][eE]|[fF][aA][lL][sS][eE]",
    "string;pattern=(/[a-z0-9]+)+",
    "string;pattern=[0-9]{4}-[0-9]{3}[0-9X]",
    "string;pattern=([a-z]+=[0-9]+)?"};

enum way {
    HINTED,
    NEW,
    KNOWN,
    SLOW_NEW,
    SLOW_KNOWN,
    WAYS
};

static const char *const way_names[] = {"hinted", "new", "known", "slow, new", "slow, known"};

struct tally {
    size_t types, queries, most, trials, wrong;
    double seconds;
};

struct bench {
    const char *part;
    bool verbose;
    struct tally tallies[WAYS];
};

static void measure(struct bench *bench, const char *name, const hr_hint_type *type, bool xsd)
{
    if (!strstr(name, bench->part))
        return;
    hr_pool *pool = hr_pool_new(NULL);
    value_teacher *teacher = value_teacher_new(pool, type, xsd);
    const hr_value *last = NULL;
    for (enum way way = HINTED; teacher && way < WAYS; way++) {
        hr_value_task task = {
            .effort = &hr_efforts[way < SLOW_NEW ? HR_FAST_TEACHER : HR_SLOW_TEACHER], .seed = way};
        if (way == HINTED)
            HR_PUSH(pool, &task.hinted, hr_value_from_hint(pool, type));
        if (way == KNOWN || way == SLOW_KNOWN)
            HR_PUSH(pool, &task.likely, last);
        clock_t start = clock();
        lesson result = learn_from(pool, teacher, task);
        if (!result.value)
            break;
        last = way == NEW ? result.value : last;
        struct tally *tally = &bench->tallies[way];
        tally->types++;
        tally->queries += result.queries;
        tally->most = result.queries > tally->most ? result.queries : tally->most;
        tally->trials += result.trials;
        tally->wrong += result.wrong;
        tally->seconds += (double)(clock() - start) / CLOCKS_PER_SEC;
        hr_text text = {.pool = pool};
        hr_value_describe(&text, result.value);
        if (bench->verbose)
            printf("%s\t%s\t%zu\t%zu\t%s\t%s\n", name, way_names[way], result.queries, result.wrong,
                   result.mistake ? result.mistake : "", text.bytes);
    }
    hr_pool_free(pool);
}

static void report(struct bench *bench, const char *set)
{
    for (size_t way = 0; way < WAYS && bench->tallies[way].types; way++) {
        const struct tally *t = &bench->tallies[way];
        printf("%-9s %-14s %5zu %12zu %12zu %8.2f %8.2f\n", set, way_names[way], t->types,
               t->queries / t->types, t->most, 100.0 * (double)t->wrong / (double)t->trials,
               t->seconds);
    }
    memset(bench->tallies, 0, sizeof bench->tallies);
}

static void run(struct bench *bench)
{
    hr_pool *pool = hr_pool_new(NULL);
    printf("set       class          types mean queries most queries  %% wrong    CPU s\n");
    for (size_t i = 0; i < HR_COUNT(everyday_types); i++)
        measure(bench, everyday_types[i], parse_type(pool, everyday_types[i]), true);
    report(bench, "everyday");
    hr_random random = {1, 0};
    for (size_t i = 0; i < 60; i++) {
        const char *type = random_type(pool, &random);
        measure(bench, type, parse_type(pool, type), true);
    }
    report(bench, "random");
    named_types types = types_of_grammar(pool, "/usr/share/libvirt/schemas/basictypes.rng");
    HR_EACH (i, &types)
        measure(bench, types.at[i].name, types.at[i].type, false);
    report(bench, "grammar");
}

int main(int argc, char **argv)
{
    struct bench bench = {"", false, {{0}}};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "-v") == 0)
            bench.verbose = true;
        else
            bench.part = argv[i];
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    hr_guard guard;
    hr_error error;
    if (HR_TRY(&guard, &error))
        run(&bench);
    if (hr_guard_end(&guard) == HR_OK)
        return 0;
    fprintf(stderr, "values: %s\n", error.message);
    return 2;
}
