/* SPDX-License-Identifier: MIT */
/* Recording where the validator departs from its schema, whether or not the model follows it. */
#include "compare/compare.h"
#include "infer/reference/conformance.h"
#include "xml/write.h"

#include <string.h>

enum {
    MOST_CAVEATS = 20
};

static hr_caveat describe(const hr_conformance *self, hr_pool *pool, const hr_finding *finding,
                          const char *what)
{
    hr_caveat caveat = {.place = hr_format(pool, "/%s", finding->document->name->local),
                        .what = hr_strdup(pool, what)};
    *(finding->accepted ? &caveat.accepted : &caveat.rejected) =
        hr_xml_string(pool, finding->document);
    if (finding->subject.rule == HR_NO_RULE)
        return caveat;
    const hr_pattern *leaf = finding->leaf;
    const hr_name *name =
        leaf && leaf->kind == HR_ATTRIBUTE ? self->generator->attribute_names[leaf->index] : NULL;
    caveat.place =
        hr_format(pool, "%s%s%s", hr_rule_path(self->generator, pool, finding->subject.rule),
                  name ? "/@" : "", name ? name->local : "");
    const hr_type *type = finding->subject.type;
    const hr_annotation *about = type && type->about.file
                                     ? &type->about
                                     : &self->model->rules.at[finding->subject.rule].about;
    caveat.file = about->file;
    caveat.line = about->line;
    return caveat;
}

void hr_note_departure(hr_conformance *self, const hr_finding *finding, const char *what,
                       const char *datatype)
{
    size_t at = 0;
    while (at < self->departures.count && strcmp(self->departures.at[at].first.what, what) != 0)
        at++;
    if (at == self->departures.count)
        HR_PUSH(self->pool, &self->departures,
                (hr_departure){.first = describe(self, self->pool, finding, what)});
    hr_departure *departure = &self->departures.at[at];
    departure->places++;
    if (datatype && !hr_strings_contain(&departure->datatypes, datatype))
        HR_PUSH(self->pool, &departure->datatypes, hr_strdup(self->pool, datatype));
}

void hr_note_doubt(hr_conformance *self, const hr_finding *finding, const char *what)
{
    hr_model *model = self->model;
    if (finding->subject.rule != HR_NO_RULE)
        model->rules.at[finding->subject.rule].support = HR_SUPPORT_WEAK;
    if (!hr_map_add(self->pool, &self->doubted, hr_subject_key(finding->subject, finding->leaf)) ||
        model->caveats.count >= MOST_CAVEATS)
        return;
    hr_caveat caveat = describe(self, self->round, finding, what);
    hr_model_add_caveat(model, &model->caveats, &caveat);
}

void hr_list_departures(hr_conformance *self)
{
    HR_EACH (i, &self->departures) {
        const hr_departure *departure = &self->departures.at[i];
        hr_text what = {.pool = self->pool};
        hr_text_printf(&what, "the validator %s", departure->first.what);
        if (departure->datatypes.count)
            hr_text_printf(&what, " of %s",
                           hr_list_briefly(self->pool, &departure->datatypes, " and "));
        if (departure->places > 1)
            hr_text_printf(&what, ", here and in %zu more place%s", departure->places - 1,
                           departure->places > 2 ? "s" : "");
        hr_caveat caveat = departure->first;
        caveat.what = what.bytes;
        hr_model_add_caveat(self->model, &self->model->departures, &caveat);
    }
}
