/* SPDX-License-Identifier: MIT */
/* The last word on values: the respelled edges of each class go to the validator, and one that the
 * model still misjudges is a caveat. Learning the class again would trade a type and its bounds for
 * a pattern that knows only the spellings that were tried. */
#include "infer/reference/conformance.h"
#include "value/value_code.h"

struct audit {
    hr_pool *pool, *scratch;
    hr_map done; /* classes, with the kind of leaf */
};

static const hr_value *audit_site(void *user, const hr_value_site *site)
{
    struct audit *audit = user;
    hr_conformance *self = site->conformance;
    const hr_value *declared = hr_value_declared(site->value);
    if (!hr_map_add(audit->pool, &audit->done,
                    hr_hash_mix(hr_hash_mix(site->value->hash, declared->hash), site->leaf->kind)))
        return NULL;
    hr_pool_clear(audit->scratch);
    hr_strings texts = {0};
    hr_value_respellings(audit->scratch, declared, &texts);
    HR_EACH (i, &texts) {
        const hr_node *document = hr_value_site_document(site, audit->scratch, texts.at[i]);
        if (!hr_conformance_misjudges(self, document))
            continue;
        hr_note_doubt(self,
                      &(hr_finding){site->subject, site->leaf, document,
                                    hr_oracle_accepts(self->job->oracle, document)},
                      "the validator reads some spellings of this value in its own way");
        break;
    }
    return NULL;
}

hr_refutation hr_test_spellings(void *hypothesis, size_t budget)
{
    (void)budget;
    struct audit audit = {.pool = hr_pool_new(NULL), .scratch = hr_pool_new(NULL)};
    hr_survey_sites(hypothesis, &(hr_site_survey){audit_site, &audit, NULL});
    return (hr_refutation){0};
}
