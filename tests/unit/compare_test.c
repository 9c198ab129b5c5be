/* SPDX-License-Identifier: MIT */
#include "pool_test.h"
#include "random_grammar.h"

#include "compare/compare.h"
#include "model/file/file.h"
#include "model/run/match.h"
#include "model/tidy.h"
#include "testgen/generate.h"
#include "xml/read.h"
#include "xml/write.h"

#include <hedgerow/diff.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t rounds(size_t usual)
{
    const char *factor = getenv("HEDGEROW_TEST_FACTOR");
    return usual * (factor ? strtoul(factor, NULL, 10) : 1);
}

static const char *model_text(hr_pool *pool, const hr_model *model)
{
    hr_text text = {.pool = pool};
    hr_model_write(&text, model);
    return text.bytes;
}

/* Every element of up to `size` nodes, over a few names and texts. */
static hr_nodes all_small_elements(hr_pool *pool, uint32_t size)
{
    hr_nodes elements = {0}, leaves = {0};
    for (const char *name = "abcd"; *name; name++)
        HR_PUSH(pool, &elements,
                hr_element(pool, hr_name_new(pool, "", hr_strndup(pool, name, 1)), NULL, 0));
    for (const char *text = "x7 "; *text; text++)
        HR_PUSH(pool, &leaves, hr_leaf(pool, HR_NODE_TEXT, NULL, hr_strndup(pool, text, 1)));
    for (const char *name = "pqrs"; *name; name++)
        HR_PUSH(pool, &leaves,
                hr_leaf(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, "", hr_strndup(pool, name, 1)),
                        "x"));
    for (uint32_t wanted = 2; wanted <= size; wanted++) {
        size_t smaller = elements.count;
        for (size_t i = 0; i < smaller; i++) {
            const hr_node *element = elements.at[i];
            for (size_t j = 0; j < leaves.count + smaller; j++) {
                const hr_node *item =
                    j < leaves.count ? leaves.at[j] : elements.at[j - leaves.count];
                if (element->size + item->size > wanted)
                    break;
                if (element->size + item->size == wanted &&
                    (item->kind != HR_NODE_ATTRIBUTE || (element->count == element->attributes &&
                                                         !hr_node_attribute(element, item->name))))
                    HR_PUSH(pool, &elements,
                            hr_node_splice(pool, element, element->count, 0, item));
            }
        }
    }
    return elements;
}

static const hr_pattern *mutate(dice *d, const hr_pattern *pattern)
{
    hr_patterns *store = d->model->patterns;
    if (pattern->count == 0 || roll(d, 4) == 0) {
        if (pattern->kind == HR_ATTRIBUTE || roll(d, 3) == 0)
            return random_pattern(d, (unsigned)roll(d, 2));
        if (pattern->count > 1)
            return hr_pattern_join(store, (hr_pattern_kind)(HR_CHOICE + roll(d, 3)), pattern->parts,
                                   pattern->count);
        return hr_repeat(store, pattern, (uint32_t)roll(d, 2), pattern->has_attributes ? 1 : 2);
    }
    if (pattern->kind == HR_REPEAT)
        return pattern->has_attributes && pattern->max > 1
                   ? hr_empty(store)
                   : hr_pattern_pair(store, HR_CHOICE, pattern, mutate(d, pattern->parts[0]));
    const hr_pattern **parts = hr_copy(d->pool, pattern->parts, pattern->count, sizeof *parts);
    size_t at = roll(d, pattern->count);
    parts[at] = mutate(d, parts[at]);
    return hr_pattern_join(store, pattern->kind, parts, pattern->count);
}

static hr_model *grammar_of(dice *d, hr_pool *pool, uint64_t seed, bool mutated)
{
    *d = (dice){.pool = pool, .random = {seed, 0}, .namespaces = seed % 2};
    hr_model *model = random_grammar(d);
    for (size_t changes = mutated ? 1 + roll(d, 2) : 0; changes > 0; changes--) {
        hr_rule *rule = &model->rules.at[roll(d, model->rules.count)];
        if (roll(d, 8) == 0)
            rule->refuses ^= 1U << roll(d, 4);
        else
            rule->content = mutate(d, rule->content);
    }
    return model;
}

/* Counted repeats of namesakes in nested interleaves have automata past the comparison's limit. */
static bool is_large(hr_pool *pool, const hr_model *model)
{
    HR_EACH (i, &model->rules) {
        hr_pattern_list leaves = {0};
        hr_pattern_leaves(pool, model->rules.at[i].content, &leaves);
        if (leaves.count > 9)
            return true;
    }
    return false;
}

/* Checks the result against the matchers, and returns it. */
static hr_inclusion cross_check(dice *own, const hr_model *a, const hr_model *b,
                                const hr_nodes *small)
{
    hr_pool *pool = own->pool;
    hr_matcher *in_a = hr_matcher_new(pool, a), *in_b = hr_matcher_new(pool, b);
    hr_inclusion_result included = hr_model_included(pool, a, b, NULL);
    HR_EACH (i, &included.differences) {
        const char *xml = hr_xml_string(pool, included.differences.at[i].witness);
        const hr_node *root = hr_xml_parse(pool, "witness", xml, strlen(xml),
                                           &(hr_read_options){.keep_markup = true});
        if (!hr_matcher_accepts(in_a, root) || hr_matcher_accepts(in_b, root))
            fail_msg("%s is no witness for\n%s%s", xml, model_text(pool, a), model_text(pool, b));
    }
    for (size_t i = 0; included.inclusion == HR_INCLUDED && i < small->count + 60; i++) {
        const hr_node *root = i < small->count ? small->at[i] : random_element(own, 0, 3);
        if (hr_matcher_accepts(in_a, root) && !hr_matcher_accepts(in_b, root))
            fail_msg("%s was missed for\n%s%s", hr_xml_string(pool, root), model_text(pool, a),
                     model_text(pool, b));
    }
    if (included.inclusion == HR_UNDECIDED && getenv("HEDGEROW_TEST_VERBOSE"))
        printf("%s: %s\n%s%s", included.undecided.at[0].place, included.undecided.at[0].what,
               model_text(pool, a), model_text(pool, b));
    return included.inclusion;
}

static void agrees_with_brute_force(hr_pool *outer)
{
    hr_nodes small = all_small_elements(outer, 4);
    size_t results[3] = {0, 0, 0}, count = rounds(150);
    for (uint64_t seed = 0; seed < count; seed++) {
        hr_pool *pool = hr_pool_new(outer);
        dice first, second;
        const hr_model *a = grammar_of(&first, pool, seed, false),
                       *b = grammar_of(&second, pool, seed, true);
        if (is_large(pool, a) || is_large(pool, b)) {
            hr_pool_free(pool);
            continue;
        }
        results[cross_check(&first, a, b, &small)]++;
        results[cross_check(&second, b, a, &small)]++;
        const hr_model *tidy = hr_model_tidy(pool, a);
        hr_inclusion both[] = {cross_check(&first, a, tidy, &(hr_nodes){0}),
                               cross_check(&first, tidy, a, &(hr_nodes){0})};
        if (both[0] == HR_NOT_INCLUDED || both[1] == HR_NOT_INCLUDED)
            fail_msg("tidying changed\n%s%s", model_text(pool, a), model_text(pool, tidy));
        results[HR_UNDECIDED] += both[0] == HR_UNDECIDED || both[1] == HR_UNDECIDED;
        hr_pool_free(pool);
    }
    assert_in_range(results[HR_INCLUDED], count / 4, 2 * count);
    assert_in_range(results[HR_NOT_INCLUDED], count / 4, 2 * count);
    assert_in_range(results[HR_UNDECIDED], 0, count / 100);
}

static void generated_documents_are_as_claimed(hr_pool *outer)
{
    size_t faults = 0, count = rounds(60);
    for (uint64_t seed = 0; seed < count; seed++) {
        dice d;
        hr_pool *pool = hr_pool_new(outer);
        const hr_model *model = grammar_of(&d, pool, seed, true);
        hr_generator *generator = hr_generator_new(pool, model);
        hr_matcher *matcher = hr_matcher_new(pool, model);
        hr_nodes documents = {0};
        assert_true(hr_generate_covering(generator, pool, HR_COVER_PLACES, SIZE_MAX, &documents));
        for (size_t i = 0; documents.count && i < 10; i++)
            HR_PUSH(pool, &documents, hr_generate_random(generator, pool, &d.random));
        HR_EACH (i, &documents) {
            assert_true(hr_matcher_accepts(matcher, documents.at[i]));
            hr_faulty faulty =
                hr_generate_fault(generator, pool, documents.at[i], i % HR_FAULT_KINDS, &d.random);
            assert_false(faulty.root && hr_matcher_accepts(matcher, faulty.root));
            faults += faulty.root != NULL;
        }
        hr_pool_free(pool);
    }
    assert_true(faults > count);
}

/* A model whose root <r> has this content. Rule "eN" is an empty <eN>. */
static hr_model *model_of(hr_pool *pool, const char *content, const char *more)
{
    hr_text text = {.pool = pool};
    hr_text_printf(&text,
                   "<hedgerow-model version='1'><start><element rule='r'/></start><rule id='r' "
                   "name='r'>%s</rule>",
                   content);
    for (int i = 0; i < 100; i++)
        hr_text_printf(&text, "<rule id='e%d' name='e%d'/>", i, i);
    hr_text_printf(&text,
                   "%s<value id='any'><form type='string' space='keep'/></value>"
                   "<value id='x'><form type='string' space='keep'><literal is='x'/></form></value>"
                   "<value id='y'><form type='string' space='keep'><literal is='y'/></form></value>"
                   "<value id='xy'><form type='string' space='keep'><literal is='x'/><literal "
                   "is='y'/></form></value>"
                   "</hedgerow-model>",
                   more);
    return hr_model_parse(pool, "model", text.bytes, text.length);
}

/* Optional children and attributes, with numbers from `first` up to `end`. */
static const char *options(hr_pool *pool, int first, int end)
{
    hr_text text = {.pool = pool};
    for (int i = first; i < end; i++)
        hr_text_printf(
            &text, "<element rule='e%d' occurs='?'/><attribute name='a%d' value='any' occurs='?'/>",
            i, i);
    return text.bytes;
}

/* One line for each difference. */
static const char *lines_of(hr_pool *pool, const hr_model *a, const hr_model *b)
{
    hr_inclusion_result included = hr_model_included(pool, a, b, NULL);
    hr_text text = {.pool = pool};
    HR_EACH (i, &included.differences)
        hr_text_printf(&text, "%s: %s\n", included.differences.at[i].place,
                       included.differences.at[i].what);
    HR_EACH (i, &included.undecided)
        hr_text_printf(&text, "undecided: %s\n", included.undecided.at[i].what);
    return hr_text_string(&text);
}

static void assert_lines(hr_pool *pool, const char *a, const char *b, const char *forth,
                         const char *back)
{
    const hr_model *first = model_of(pool, a, ""), *second = model_of(pool, b, "");
    assert_string_equal(lines_of(pool, first, second), forth);
    assert_string_equal(lines_of(pool, second, first), back);
}

static void any_order_costs_little(hr_pool *pool)
{
    const char *rest = options(pool, 2, 100),
               *all = hr_format(pool, "<interleave>%s</interleave>", options(pool, 0, 100));
    assert_lines(pool, all, hr_format(pool, "<interleave>%s</interleave>", options(pool, 1, 100)),
                 "/r: may have <e0>\n/r: may have attribute a0\n", "");
    assert_lines(pool, all, options(pool, 0, 100), "/r: may have <e1> before <e0>\n", "");
    const char *factored = hr_format(pool,
                                     "<interleave><attribute name='k' value='xy'/><element "
                                     "rule='e0' occurs='?'/>%s</interleave>",
                                     rest);
    const char *by_cases =
        "<choice><interleave><attribute name='k' value='x'/>%s%s</interleave>"
        "<interleave><attribute name='k' value='xy'/><element rule='e0'/>%s</interleave>"
        "<interleave><attribute name='k' value='y'/>%s</interleave></choice>";
    assert_lines(pool, factored, hr_format(pool, by_cases, "", rest, rest, rest), "", "");
    assert_lines(pool, factored,
                 hr_format(pool, by_cases, "<element rule='e0'/>", rest, rest, rest),
                 "/r: may have k=\"x\" without <e0>\n", "");
    hr_text some = {.pool = pool};
    for (int i = 0; i < 30; i++)
        hr_text_printf(&some, "<interleave><element rule='e%d'/>%s</interleave>", i,
                       options(pool, i + 1, 31));
    assert_lines(
        pool,
        hr_format(pool, "<interleave><element rule='e0'/>%s</interleave>", options(pool, 1, 31)),
        hr_format(pool, "<choice>%s</choice>", some.bytes), "", "/r: may lack <e0>\n");
}

static void differences_are_put_in_words(hr_pool *pool)
{
    assert_lines(pool, "<element rule='e0' occurs='0..100'/>",
                 "<element rule='e0' occurs='1..99'/>",
                 "/r: may lack <e0>\n/r: may have <e0> 100 times\n", "");
    assert_lines(
        pool, "<attribute name='k' value='xy'/>", "<attribute name='k' value='x' occurs='?'/>",
        "/r: attribute k may be \"y\"; the other expects \"x\"\n", "/r: may lack attribute k\n");
    assert_lines(pool, "<element rule='e0' occurs='?'/><element rule='e1' occurs='?'/>",
                 "<choice occurs='?'><element rule='e0'/><element rule='e1'/></choice>",
                 "/r: may have <e0> with <e1>\n", "");
    assert_lines(pool, "<text/>", "<data value='any'/>", "", "");
    assert_lines(pool, "<text/>", "", "/r: may have text\n", "");
    assert_lines(
        pool,
        "<attribute value='any' occurs='*'><wildcard><namespace uri=''/></wildcard></attribute>",
        "<attribute name='k' value='any' occurs='?'/><attribute value='any' "
        "occurs='*'><wildcard><namespace uri=''/><except name='k'/></wildcard></attribute>",
        "", "");
}

static void namesakes_are_told_apart(hr_pool *pool)
{
    const char *rules = "<rule id='nx' name='n'><data value='x'/></rule><rule id='ny' "
                        "name='n'><data value='y'/></rule>"
                        "<rule id='nxy' name='n'><data value='xy'/></rule>"
                        "<rule id='px' name='p'><element rule='nx'/></rule><rule id='py' "
                        "name='p'><element rule='ny'/></rule>"
                        "<rule id='pxy' name='p'><element rule='nxy'/></rule>";
    const hr_model *joined =
        model_of(pool, "<element rule='pxy'/><element rule='e0' occurs='?'/>", rules);
    const char *apart =
        "<choice><sequence><element rule='px'/><element rule='e0' occurs='?'/></sequence>"
        "<sequence><element rule='py'/><element rule='e0'%s/></sequence></choice>";
    assert_string_equal(
        lines_of(pool, joined, model_of(pool, hr_format(pool, apart, " occurs='?'"), rules)), "");
    assert_string_equal(lines_of(pool, joined, model_of(pool, hr_format(pool, apart, ""), rules)),
                        "/r: may have <p><n>y</n></p> without <e0>\n");
}

static void keys_count(hr_pool *pool)
{
    const char *content = "<element rule='i' occurs='*'/>";
    const char *rule = "<rule id='i' name='i'><attribute name='id' value='any' "
                       "occurs='?'/><attribute name='ref' value='any' occurs='?'/></rule>";
    const hr_model *plain = model_of(pool, content, rule);
    hr_model *keyed = model_of(pool, content, rule), *named = model_of(pool, content, rule);
    hr_field id = {.attribute = hr_name_new(pool, "", "id")},
             ref = {.attribute = hr_name_new(pool, "", "ref")};
    hr_key key = {.unique = true, .fields = {&id, 1, 1}, .references = {&ref, 1, 1}};
    hr_model_add_key(keyed, &key);
    id.element = ref.element = hr_name_new(pool, "", "i");
    hr_model_add_key(named, &key);
    assert_string_equal(lines_of(pool, plain, keyed),
                        "/r/i: attribute ref may refer to nothing in the document\n"
                        "/r/i: attribute id may repeat a value in the document\n");
    assert_string_equal(lines_of(pool, keyed, plain), "");
    assert_string_equal(lines_of(pool, keyed, named), "");
    assert_string_equal(lines_of(pool, named, keyed), "");
    named->keys.at[0].declared_first = true;
    assert_int_equal(hr_model_included(pool, keyed, named, NULL).inclusion, HR_NOT_INCLUDED);
}

static void the_public_interface_lists_both_sides(hr_pool *pool)
{
    const char *rule = "<rule id='i' name='i'><empty/></rule>";
    const hr_model *a = model_of(pool, "<element rule='i' occurs='1..'/>", rule);
    const hr_model *b = model_of(pool, "<element rule='i' occurs='0..50000'/>", rule);
    hr_context *context = hr_context_new();
    hr_diff *diff;
    assert_int_equal(hr_model_diff(context, a, b, NULL, &diff), HR_OK);
    assert_int_equal(hr_diff_verdict_for(diff, HR_DIFF_A), HR_DIFF_BEYOND);
    assert_int_equal(hr_diff_verdict_for(diff, HR_DIFF_B), HR_DIFF_BEYOND);
    assert_string_equal(hr_diff_entry_at(diff, 0)->what,
                        "may have <i> 50001 times, as a document with 50001 <i> at /r shows");
    assert_int_equal(hr_diff_entry_at(diff, 1)->side, HR_DIFF_B);
    assert_string_equal(hr_diff_entry_at(diff, 1)->witness, "<r/>");
    assert_null(hr_diff_entry_at(diff, 2));
    hr_diff_free(diff);
    hr_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {POOL_TEST(differences_are_put_in_words),
                                       POOL_TEST(any_order_costs_little),
                                       POOL_TEST(namesakes_are_told_apart),
                                       POOL_TEST(keys_count),
                                       POOL_TEST(the_public_interface_lists_both_sides),
                                       POOL_TEST(agrees_with_brute_force),
                                       POOL_TEST(generated_documents_are_as_claimed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
