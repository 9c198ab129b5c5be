/* SPDX-License-Identifier: MIT */
/* Faults in keys. */
#include "check/wording.h"

#include <string.h>

static const char *say_scope(hr_validator *validator, const hr_key *key)
{
    if (key->scope == HR_SCOPE_ELEMENT && key->within)
        return HR_SAY(validator, "within its <%s>", key->within->local);
    return key->scope == HR_SCOPE_SIBLINGS ? "among its siblings" : "in the document";
}

/* What a reference should name: 'an "id" attribute', or 'the "name" of some <part>'. */
static const char *say_target(hr_validator *validator, const hr_key *key)
{
    const hr_field *field = key->fields.at;
    bool one_element = key->fields.count && field->element;
    HR_EACH (i, &key->fields) {
        if (!hr_name_equal(field[i].attribute, field->attribute))
            return "a declared value";
        one_element &= hr_name_equal(field[i].element, field->element);
    }
    const char *owner = one_element ? HR_SAY(validator, "<%s>", field->element->local) : "element";
    if (!key->fields.count || !field->attribute)
        return HR_SAY(validator, "the text of some %s", owner);
    return HR_SAY(validator, "the \"%s\" of some %s", hr_say_attribute(validator, field->attribute),
                  owner);
}

/* As in 'key "isbn" (@code, part)'. */
static const char *say_path_key(hr_validator *validator, const hr_path_key *key)
{
    hr_text text = {.pool = validator->scratch};
    hr_text_add(&text, key->kind == HR_PATH_KEYREF ? "reference" : "key");
    if (key->about.label)
        hr_text_printf(&text, " %s",
                       hr_say_value(validator, key->about.label, strlen(key->about.label)));
    HR_EACH (i, &key->fields)
        hr_text_printf(&text, "%s%s", i ? ", " : " (",
                       hr_paths_string(validator->scratch, &key->fields.at[i], NULL));
    hr_text_char(&text, ')');
    return text.bytes;
}

static void fault_path_key(hr_validator *validator, hr_key_breach breach, const hr_key_use *use,
                           hr_place place, const char *other_line)
{
    const char *element = use->element->local, *key = say_path_key(validator, use->path_key);
    const char *value = hr_say_value(validator, use->value, strlen(use->value));
    if (breach == HR_KEY_DUPLICATE) {
        hr_fault_add(validator, place, "duplicate",
                     HR_SAY(validator, "duplicate value for %s of <%s>", key, element),
                     HR_SAY(validator, "duplicate value %s for %s of <%s>, first used on %s", value,
                            key, element, other_line));
    } else if (breach == HR_KEY_DANGLING) {
        const hr_path_key *target = &validator->model->path_keys.at[use->path_key->refers];
        hr_fault_add(
            validator, place, "reference",
            HR_SAY(validator, "%s of <%s> refers to nothing", key, element),
            HR_SAY(validator,
                   "%s of <%s> refers to %s, which is not defined; expected the %s of one %s", key,
                   element, value, say_path_key(validator, target),
                   hr_paths_string(validator->scratch, &target->selector, NULL)));
    } else {
        const char *lack = breach == HR_KEY_MISSING     ? "no"
                           : breach == HR_KEY_AMBIGUOUS ? "more than one"
                                                        : "no simple value in";
        const char *cause =
            HR_SAY(validator, "<%s> has %s %s for %s", element, lack, use->value, key);
        hr_fault_add(validator, place, "key", cause, cause);
    }
}

void hr_fault_key(void *user, hr_key_breach breach, const hr_key *key, const hr_key_use *use,
                  uint64_t first_place)
{
    hr_validator *validator = user;
    hr_pool_clear(validator->scratch);
    hr_place place = {(uint32_t)(use->place >> 32), (uint32_t)use->place};
    const char *other_line = hr_say_line(validator, (uint32_t)(first_place >> 32), place.line);
    if (use->path_key) {
        fault_path_key(validator, breach, use, place, other_line);
        return;
    }
    /* What a fragment refers to may be in the rest of its document. */
    if (validator->start && breach == HR_KEY_DANGLING && key->scope == HR_SCOPE_DOCUMENT)
        return;
    const char *value = hr_say_value(validator, use->value, strlen(use->value));
    const char *subject = HR_SAY(validator, "<%s>", use->element->local);
    if (use->attribute)
        subject = HR_SAY(validator, "attribute \"%s\" of %s",
                         hr_say_attribute(validator, use->attribute), subject);
    if (breach == HR_KEY_DUPLICATE)
        hr_fault_add(
            validator, place, "duplicate", HR_SAY(validator, "duplicate value for %s", subject),
            HR_SAY(validator, "duplicate value %s for %s, first used on %s; it must be unique %s",
                   value, subject, other_line, say_scope(validator, key)));
    else if (breach == HR_KEY_EARLY)
        hr_fault_add(validator, place, "reference", HR_SAY(validator, "%s refers ahead", subject),
                     HR_SAY(validator, "%s refers to %s before that is declared on %s", subject,
                            value, other_line));
    else
        hr_fault_add(validator, place, "reference",
                     HR_SAY(validator, "%s refers to nothing", subject),
                     HR_SAY(validator, "%s refers to %s, which is not defined; expected %s %s",
                            subject, value, say_target(validator, key), say_scope(validator, key)));
}
