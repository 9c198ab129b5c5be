/* SPDX-License-Identifier: MIT */
/* The public interface to automata. */
#include "automaton/public.h"

#include "automaton/timbuk.h"
#include "base/file.h"

hr_automaton *hr_ta_publish(const hr_automaton *automaton)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_automaton *copy = hr_ta_copy(pool, automaton);
    copy->shape = hr_shape_copy(pool, automaton->shape);
    hr_pool_move(pool, NULL);
    return copy;
}

static hr_automaton *with_states(const hr_shape *shape, const hr_output *outputs, size_t count)
{
    if (count >= HR_DEAD)
        hr_raise(HR_ERR_LIMIT, "too many states to number");
    hr_automaton *automaton = hr_ta_new(hr_pool_new(NULL), shape);
    for (size_t i = 0; i < count; i++)
        hr_ta_add_state(automaton, outputs[i]);
    return automaton;
}

hr_status hr_automaton_new(hr_context *context, const hr_shape *shape, const hr_output *outputs,
                           size_t count, hr_automaton **automaton)
{
    HR_RETURN_GUARDED(context, *automaton = hr_ta_publish(with_states(shape, outputs, count)));
}

void hr_automaton_free(hr_automaton *automaton)
{
    if (automaton)
        hr_pool_free(automaton->pool);
}

static void require_state(const hr_automaton *automaton, hr_state state)
{
    if (state != HR_DEAD && state >= automaton->outputs.count)
        hr_raise(HR_ERR_USAGE, "the automaton has no state %lu", (unsigned long)state);
}

static hr_layer checked_layer(const hr_automaton *automaton, size_t symbol,
                              const hr_state *children, size_t count)
{
    hr_require_layer(automaton->shape, symbol, count);
    hr_pool *pool = hr_pool_new(NULL);
    hr_ids buffer = {0};
    for (size_t i = 0; i < count; i++) {
        require_state(automaton, children[i]);
        hr_ids_push(pool, &buffer, children[i]);
    }
    return hr_shape_layer(automaton->shape, (uint32_t)symbol, &buffer);
}

static void set_checked(hr_automaton *automaton, hr_layer layer, hr_state target)
{
    require_state(automaton, target);
    HR_EACH (i, &layer)
        if (layer.children[i] == HR_DEAD)
            hr_raise(HR_ERR_USAGE, "no transition can lead out of HR_DEAD");
    hr_ta_set(automaton, layer, target);
}

hr_status hr_automaton_set_transition(hr_context *context, hr_automaton *automaton, size_t symbol,
                                      const hr_state *children, size_t count, hr_state target)
{
    HR_RETURN_GUARDED(
        context, set_checked(automaton, checked_layer(automaton, symbol, children, count), target));
}

hr_status hr_automaton_step(hr_context *context, const hr_automaton *automaton, size_t symbol,
                            const hr_state *children, size_t count, hr_state *target)
{
    HR_RETURN_GUARDED(context, *target = hr_ta_step(
                                   automaton, checked_layer(automaton, symbol, children, count)));
}

const hr_shape *hr_automaton_shape(const hr_automaton *automaton)
{
    return automaton->shape;
}

size_t hr_automaton_state_count(const hr_automaton *automaton)
{
    return automaton->outputs.count;
}

hr_status hr_automaton_size(hr_context *context, const hr_automaton *automaton, size_t *size)
{
    HR_RETURN_GUARDED(context, *size = hr_ta_size(automaton, hr_pool_new(NULL)));
}

hr_output hr_automaton_output(const hr_automaton *automaton, hr_state state)
{
    return state < automaton->outputs.count ? automaton->outputs.at[state] : 0;
}

static hr_output run_checked(const hr_automaton *automaton, hr_forest *forest, hr_tree tree)
{
    hr_require_shape(automaton->shape, forest->shape);
    hr_require_tree(forest, tree);
    hr_pool *pool = hr_pool_new(NULL);
    hr_subtrees set = hr_forest_subtrees(forest, pool, tree);
    return hr_ta_output(automaton, hr_ta_run_all(pool, automaton, &set)[set.count - 1]);
}

hr_status hr_automaton_run(hr_context *context, const hr_automaton *automaton, hr_forest *forest,
                           hr_tree tree, hr_output *output)
{
    HR_RETURN_GUARDED(context, *output = run_checked(automaton, forest, tree));
}

hr_status hr_automaton_trim(hr_context *context, const hr_automaton *automaton,
                            hr_automaton **trimmed)
{
    HR_RETURN_GUARDED(context, *trimmed = hr_ta_publish(hr_ta_trim(hr_pool_new(NULL), automaton)));
}

hr_status hr_automaton_minimise(hr_context *context, const hr_automaton *automaton,
                                hr_automaton **minimal)
{
    HR_RETURN_GUARDED(context,
                      *minimal = hr_ta_publish(hr_ta_minimise(hr_pool_new(NULL), automaton)));
}

hr_status hr_automaton_product(hr_context *context, const hr_automaton *a, const hr_automaton *b,
                               hr_combine_fn *combine, void *user, hr_automaton **product)
{
    HR_RETURN_GUARDED(
        context, *product = hr_ta_publish(hr_ta_product(hr_pool_new(NULL), a, b, combine, user)));
}

static hr_tree compare_checked(const hr_automaton *a, const hr_automaton *b, hr_forest *forest)
{
    hr_require_shape(a->shape, forest->shape);
    /* Equivalent states would only multiply the pairs to go through. */
    hr_pool *pool = hr_pool_new(NULL);
    return hr_ta_difference(hr_ta_minimise(pool, a), hr_ta_minimise(pool, b), forest, pool);
}

hr_status hr_automaton_compare(hr_context *context, const hr_automaton *a, const hr_automaton *b,
                               hr_forest *forest, hr_tree *counterexample)
{
    HR_RETURN_GUARDED(context, *counterexample = compare_checked(a, b, forest));
}

static hr_automaton *load_timbuk(const char *path)
{
    hr_pool *pool = hr_pool_new(NULL);
    return hr_ta_publish(hr_nta_determinise(pool, hr_timbuk_read(pool, path), path));
}

hr_status hr_automaton_load_timbuk(hr_context *context, const char *path, hr_automaton **automaton)
{
    HR_RETURN_GUARDED(context, *automaton = load_timbuk(path));
}

static void save_timbuk(const hr_automaton *automaton, const char *path)
{
    hr_text text = {.pool = hr_pool_new(NULL)};
    hr_timbuk_write(&text, hr_nta_from_automaton(text.pool, automaton));
    hr_file_write(path, text.bytes, text.length);
}

hr_status hr_automaton_save_timbuk(hr_context *context, const hr_automaton *automaton,
                                   const char *path)
{
    HR_RETURN_GUARDED(context, save_timbuk(automaton, path));
}
