/* SPDX-License-Identifier: MIT */
/* What a learned model promises, on random programs: see docs/evidence.md. HEDGEROW_SEEDS, as in
 * "100-199", chooses other programs. */
#include "random_program.h"
#include "teacher_rig.h"

#include "model/run/match.h"
#include "teacher/transcript.h"
#include "xml/preorder.h"

#include <hedgerow/learn.h>

enum {
    HELD_OUT = 20
};

/* The program under study, and all that it has been asked. */
static struct {
    program program;
    hr_pool *pool;
    hr_strings asked[2]; /* by verdict */
} study;

static void *open_program(const hr_host *host, const char *argument, const hr_setting *settings,
                          size_t count)
{
    (void)host, (void)argument, (void)settings, (void)count;
    return &study;
}

static bool judge(void *instance, hr_query *queries, size_t count)
{
    (void)instance;
    for (size_t i = 0; i < count; i++) {
        bool accepted = program_accepts(&study.program, study.pool, queries[i].root);
        queries[i].verdict = accepted ? HR_ACCEPT : HR_REJECT;
        HR_PUSH(study.pool, &study.asked[accepted], hr_xml_string(study.pool, queries[i].root));
    }
    return true;
}

static void close_program(void *instance)
{
    (void)instance;
}

static const hr_plugin plugin = {.version = HR_PLUGIN_VERSION,
                                 .name = "program",
                                 .open = open_program,
                                 .judge = judge,
                                 .close = close_program};

static void start_study(rig *self, uint64_t seed)
{
    memset(&study, 0, sizeof study);
    study.program = program_draw(seed);
    study.pool = hr_pool_new(self->pool);
    rig_reset(self);
    hr_teacher_set_jobs(self->teacher, 1);
    assert_int_equal(hr_teacher_add_plugin(self->context, self->teacher, &plugin, NULL), HR_OK);
}

static void free_model(void *model)
{
    hr_model_free(model);
}

static const hr_model *learn(rig *self, uint64_t seed, long samples, hr_status wanted)
{
    hr_learning *learning;
    hr_random random = {seed, 0};
    assert_int_equal(hr_learning_new(self->context, &learning), HR_OK);
    for (long i = 0; i < samples; i++) {
        const char *path = hr_format(study.pool, "%ld.xml", i);
        rig_write(path, program_document(&study.program, study.pool, &random, 3 - i % 3, FIELDS));
        assert_int_equal(hr_learning_add_samples(self->context, learning, path), HR_OK);
    }
    hr_model *model;
    hr_status status = hr_learn(self->context, learning, self->teacher, &model);
    hr_learning_free(learning);
    assert_int_equal(status, wanted);
    hr_pool_defer(study.pool, free_model, model);
    return model;
}

static const hr_node *parse(hr_pool *pool, const char *xml)
{
    return hr_xml_parse(pool, "test", xml, strlen(xml), &(hr_read_options){.keep_markup = true});
}

static bool names_a_place_in(hr_pool *pool, const hr_model *model, const hr_node *root)
{
    hr_preorder nodes = hr_preorder_of(pool, root);
    HR_EACH (i, &model->caveats)
        HR_EACH (at, &nodes)
            if (strcmp(model->caveats.at[i].place, hr_preorder_path(pool, &nodes, at)) == 0)
                return true;
    return false;
}

/* The model accepts what the teacher has accepted, and has a caveat for whatever else differs. */
static void check_verdicts(uint64_t seed, const hr_model *model, hr_matcher *matcher)
{
    hr_pool *pool = hr_pool_new(study.pool);
    for (size_t accepted = 0; accepted < 2; accepted++) {
        HR_EACH (i, &study.asked[accepted]) {
            const hr_node *root = parse(pool, study.asked[accepted].at[i]);
            if (hr_matcher_accepts(matcher, root) != accepted &&
                !names_a_place_in(pool, model, root))
                fail_msg("seed %llu: no caveat for %s", (unsigned long long)seed,
                         study.asked[accepted].at[i]);
            hr_pool_clear(pool);
        }
        study.asked[accepted].count = 0;
    }
    HR_EACH (i, &model->caveats) {
        const hr_caveat *caveat = &model->caveats.at[i];
        assert_true(program_accepts(&study.program, pool, parse(pool, caveat->accepted)));
        assert_false(program_accepts(&study.program, pool, parse(pool, caveat->rejected)));
    }
}

/* Valid documents that it has not seen are accepted, and the plain faults are rejected. */
static void check_held_out(uint64_t seed, hr_matcher *matcher)
{
    hr_random random = {~seed, 0};
    trait kind = study.program.trait;
    for (long i = 0; i < HELD_OUT + TOTAL; i++) {
        enum field spoiled = i < HELD_OUT ? FIELDS : (enum field)(i - HELD_OUT);
        const char *xml = program_document(&study.program, study.pool, &random, 1 + i % 9, spoiled);
        const hr_node *root = parse(study.pool, xml);
        if (spoiled == NOTE && kind != SWITCH)
            continue;
        assert_int_equal(program_accepts(&study.program, study.pool, root), spoiled == FIELDS);
        if (hr_matcher_accepts(matcher, root) != (spoiled == FIELDS))
            fail_msg("seed %llu: the model misjudges %s", (unsigned long long)seed, xml);
    }
}

static void check_program(rig *self, uint64_t seed)
{
    start_study(self, seed);
    rig_write("words", "gift\nsmall\ncolour\n");
    /* The second run knows all that the first does, and more. */
    for (long samples = 4; samples <= 8; samples += 4) {
        if (samples == 8 || study.program.trait == SWITCH)
            assert_int_equal(hr_teacher_read_words(self->context, self->teacher, "words"), HR_OK);
        const hr_model *model = learn(self, seed, samples, HR_OK);
        hr_matcher *matcher = hr_matcher_new(study.pool, model);
        check_verdicts(seed, model, matcher);
        check_held_out(seed, matcher);
        if ((model->caveats.count > 0) != (study.program.trait > SWITCH))
            fail_msg("seed %llu: %zu caveats", (unsigned long long)seed, model->caveats.count);
    }
    hr_pool_free(study.pool);
}

static void random_programs_are_learned_honestly(hr_pool *pool)
{
    rig *self = rig_new(pool);
    const char *seeds = getenv("HEDGEROW_SEEDS");
    char *end = NULL;
    uint64_t first = seeds ? strtoull(seeds, &end, 10) : 0;
    uint64_t last = !seeds ? TRAITS - 1 : *end ? strtoull(end + 1, NULL, 10) : first;
    for (uint64_t seed = first; seed <= last; seed++)
        check_program(self, seed);
}

static void a_run_that_is_cut_short_keeps_to_its_verdicts(hr_pool *pool)
{
    rig *self = rig_new(pool);
    for (uint64_t queries = 30; queries < 1000; queries *= 3) {
        start_study(self, queries);
        hr_teacher_set_max_queries(self->teacher, queries);
        const hr_model *model = learn(self, queries, 3, HR_ERR_BUDGET);
        hr_matcher *matcher = hr_matcher_new(study.pool, model);
        HR_EACH (i, &study.asked[true])
            assert_true(hr_matcher_accepts_shape(matcher, parse(pool, study.asked[true].at[i])));
        check_verdicts(queries, model, matcher);
    }
}

static void add_hash(void *sum, const hr_node *document, bool accepted)
{
    *(uint64_t *)sum += hr_hash_mix(document->hash, accepted);
}

static void the_transcript_has_each_question_once(hr_pool *pool)
{
    rig *self = rig_new(pool);
    for (int run = 0; run < 2; run++) {
        start_study(self, PLAIN);
        assert_int_equal(hr_teacher_set_cache(self->context, self->teacher, "cache"), HR_OK);
        hr_oracle *oracle = rig_open(self);
        uint64_t wanted = 0, found = 0;
        hr_random random = {1, 0};
        for (long i = 0; i < 600; i++) {
            const char *xml =
                i % 2 ? program_document(&study.program, pool, &random, 1 + i % 7, FIELDS)
                      : hr_format(pool,
                                  "<a xmlns:p='urn:p' q='p:%ld'><b/><b/><!--c--><?p i?>"
                                  "<![CDATA[x]]>\xc3\xa9</a>",
                                  i);
            rig_ask(self, xml);
            add_hash(&wanted, parse(pool, xml), rig_ask(self, xml) == HR_ACCEPT);
        }
        for (size_t share = 0; share < 3; share++)
            hr_transcript_read(oracle, share, 3, add_hash, &found);
        assert_int_equal(found, wanted);
        assert_int_equal(study.asked[true].count == 0, run == 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(the_transcript_has_each_question_once),
        POOL_TEST(random_programs_are_learned_honestly),
        POOL_TEST(a_run_that_is_cut_short_keeps_to_its_verdicts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
