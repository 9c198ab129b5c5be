/* SPDX-License-Identifier: MIT */
/* Putting the pinned values into a query. */
#include "infer/dependency/state.h"

#include <string.h>

hr_dependent *hr_dependent_of(const hr_dependency *dependency, uint64_t key)
{
    HR_EACH (i, &dependency->members)
        if (dependency->members.at[i].key == key)
            return &dependency->members.at[i];
    return NULL;
}

size_t hr_count_items(const hr_node *element, const hr_term *term)
{
    size_t own = 0, below = 0;
    HR_EACH (i, element) {
        own += element->items[i]->kind == term->kind &&
               hr_value_key(element->name, element->items[i]->name) == term->key;
        below += term->local && below ? 0 : hr_count_items(element->items[i], term);
    }
    return term->local && own ? own : own + below;
}

/* Whether the two are the same but for their digits. */
static bool look_alike(const char *a, const char *b)
{
    while (*a && *b) {
        size_t own = strspn(a, "0123456789"), other = strspn(b, "0123456789");
        if (!own != !other || (!own && *a != *b))
            return false;
        a += own ? own : 1;
        b += own ? other : 1;
    }
    return *a == *b;
}

/* The number as the text would spell it, without the further digits that would change it. */
static const char *respelled(hr_pool *pool, const char *text, const char *pin)
{
    hr_numeral own = hr_numeral_read(text), wanted = hr_numeral_read(pin);
    if (own.plain && wanted.plain && own.decimals && pin[wanted.end])
        return pin;
    const char *rest = text + own.end + strspn(text + own.end, "0123456789"), *exponent = "";
    size_t sign = *rest == 'e' || *rest == 'E' ? 1U + (rest[1] == '+' || rest[1] == '-') : 0;
    if (sign && strspn(rest + sign, "0123456789")) {
        exponent = hr_format(pool, "%.*s0", (int)sign, rest);
        rest += sign + strspn(rest + sign, "0123456789");
    }
    return hr_numeral_write(pool, hr_format(pool, "%.*s%s%s", (int)own.end, text, exponent, rest),
                            wanted.amount);
}

static const char *pinned(hr_pool *pool, const hr_dependent *member, const hr_node *scope,
                          size_t occurrence, const char *text)
{
    size_t last = member->pins.count - 1;
    const char *pin = member->pins.at[occurrence < last ? occurrence : last];
    hr_numeral own = hr_numeral_read(text), base = hr_numeral_read(pin);
    hr_amount amount = hr_amount_add(
        base.amount, occurrence > last ? (long long)(occurrence - last) : 0, member->step);
    HR_EACH (i, &member->terms) {
        const hr_term *term = &member->terms.at[i];
        long long more = (long long)hr_count_items(scope, term) - (long long)term->count;
        amount = hr_amount_add(amount, more, term->amount);
    }
    pin = amount == base.amount ? pin : hr_numeral_write(pool, pin, amount);
    if (member->kind && !hr_value_accepts(member->kind, text, strlen(text)))
        return text;
    if (member->opaque)
        return pin;
    if (!own.found || own.amount < member->least || own.amount > member->most)
        return text;
    return member->kind || (!base.plain && look_alike(text, pin)) ? pin
                                                                  : respelled(pool, text, pin);
}

/* The nearest element that is a scope of the dependency, and how often each member has been met. */
struct scope {
    const hr_node *element;
    size_t *occurrences;
};

static const hr_node *pin_element(const hr_dependency *dependency, hr_pool *pool,
                                  const hr_node *element, struct scope scope)
{
    if (hr_name_equal(element->name, dependency->scope))
        scope = (struct scope){element, HR_ARRAY(pool, size_t, dependency->members.count)};
    const hr_node **items = NULL;
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const hr_dependent *member =
            scope.element && item->text && item->kind <= HR_NODE_CDATA
                ? hr_dependent_of(dependency, hr_value_key(element->name, item->name))
                : NULL;
        if (item->kind == HR_NODE_ELEMENT) {
            item = pin_element(dependency, pool, item, scope);
        } else if (member) {
            size_t occurrence = scope.occurrences[member - dependency->members.at]++;
            const char *text = pinned(pool, member, scope.element, occurrence, item->text);
            item = strcmp(text, item->text) ? hr_leaf(pool, item->kind, item->name, text) : item;
        }
        if (item != element->items[i] && !items)
            items = hr_copy(pool, element->items, element->count, sizeof *items);
        if (items)
            items[i] = item;
    }
    return items ? hr_element(pool, element->name, items, element->count) : element;
}

const hr_node *hr_dependencies_pin(const hr_dependencies *all, hr_pool *pool, const hr_node *root)
{
    HR_EACH (i, &all->known)
        root = pin_element(&all->known.at[i], pool, root, (struct scope){0});
    return root;
}

const hr_node *hr_dependencies_repair(const hr_dependencies *all, const hr_identity *identity,
                                      hr_pool *pool, const hr_node *root)
{
    const hr_node *pinned = all ? hr_dependencies_pin(all, pool, root) : root;
    const hr_node *repaired = hr_identity_repair(identity, pool, pinned);
    return pinned == root || hr_oracle_accepts(all->oracle, repaired)
               ? repaired
               : hr_identity_repair(identity, pool, root);
}
