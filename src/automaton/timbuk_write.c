/* SPDX-License-Identifier: MIT */
#include "automaton/timbuk.h"

#include "base/hash.h"
#include "base/map.h"

#include <string.h>

static bool is_timbuk_name(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!hr_timbuk_is_name_byte(*at))
            return false;
    return *name && !strstr(name, "->");
}

static void write_symbols(hr_text *out, const hr_shape *shape)
{
    hr_map seen = {0};
    hr_text_add(out, "Ops");
    HR_EACH (i, shape) {
        const hr_symbol *symbol = &shape->symbols[i];
        if (!is_timbuk_name(symbol->name))
            hr_raise(HR_ERR_INEXACT, "Timbuk cannot spell the symbol \"%s\"", symbol->name);
        if (!hr_map_add(out->pool, &seen, hr_hash_mix(hr_hash_string(symbol->name), symbol->arity)))
            hr_raise(HR_ERR_INEXACT, "Timbuk cannot hold two symbols named \"%s\" of one arity",
                     symbol->name);
        hr_text_printf(out, " %s:%u", symbol->name, (unsigned)symbol->arity);
    }
}

void hr_timbuk_write(hr_text *out, const hr_nta *nta)
{
    write_symbols(out, nta->shape);
    hr_text_add(out, "\n\nAutomaton A\nStates");
    HR_EACH (state, &nta->final)
        hr_text_printf(out, " q%zu", state);
    hr_text_add(out, "\nFinal States");
    HR_EACH (state, &nta->final)
        if (nta->final.at[state])
            hr_text_printf(out, " q%zu", state);
    hr_text_add(out, "\nTransitions\n");
    HR_EACH (i, &nta->transitions) {
        const hr_layer *layer = &nta->transitions.at[i].layer;
        hr_text_add(out, nta->shape->symbols[layer->symbol].name);
        HR_EACH (j, layer)
            hr_text_printf(out, "%cq%u", j ? ',' : '(', (unsigned)layer->children[j]);
        hr_text_printf(out, "%s -> q%u\n", layer->count ? ")" : "",
                       (unsigned)nta->transitions.at[i].target);
    }
}

hr_nta *hr_nta_from_automaton(hr_pool *pool, const hr_automaton *automaton)
{
    if (!hr_shape_is_ranked(automaton->shape))
        hr_raise(HR_ERR_INEXACT, "Timbuk holds only automata on ranked trees");
    hr_nta *nta = HR_NEW(pool, hr_nta);
    nta->shape = automaton->shape;
    HR_EACH (state, &automaton->outputs) {
        if (automaton->outputs.at[state] > 1)
            hr_raise(HR_ERR_INEXACT, "Timbuk holds only the outputs 0 and 1, not %u",
                     (unsigned)automaton->outputs.at[state]);
        HR_PUSH(pool, &nta->final, automaton->outputs.at[state] == 1);
    }
    HR_EACH (id, &automaton->layers)
        if (automaton->targets.at[id] != HR_DEAD)
            HR_PUSH(pool, &nta->transitions,
                    (hr_nta_transition){hr_layers_get(&automaton->layers, id),
                                        automaton->targets.at[id]});
    return nta;
}
