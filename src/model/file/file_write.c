/* SPDX-License-Identifier: MIT */
/* Writing a model file: the order of the parts, and those that stand beside the rules. */
#include "model/file/file.h"
#include "model/file/file_parts.h"

static void write_origin(hr_file_writer *writer, const hr_origin *origin)
{
    hr_print_open(&writer->xml, "origin");
    hr_print_attribute(&writer->xml, "algorithm", origin->algorithm);
    hr_print_attribute(&writer->xml, "claim", hr_claim_words[origin->claim]);
    hr_print_attribute(&writer->xml, "reference", hr_reference_words[origin->reference]);
    hr_file_write_number(writer, "seed", origin->seed);
    hr_file_write_number(writer, "queries", origin->queries);
    hr_file_write_number(writer, "tests", origin->tests);
    HR_EACH (i, &origin->teachers)
        hr_print_leaf(&writer->xml, "teacher", origin->teachers.at[i]);
    hr_print_close(&writer->xml);
}

static void write_caveats(hr_file_writer *writer, const char *element, const hr_caveats *caveats)
{
    HR_EACH (i, caveats) {
        const hr_caveat *caveat = &caveats->at[i];
        hr_print_open(&writer->xml, element);
        hr_print_attribute(&writer->xml, "place", caveat->place);
        hr_print_attribute(&writer->xml, "what", caveat->what);
        hr_file_write_annotation(writer,
                                 &(hr_annotation){.file = caveat->file, .line = caveat->line});
        hr_file_write_text(writer, "accepted", caveat->accepted);
        hr_file_write_text(writer, "rejected", caveat->rejected);
        hr_print_close(&writer->xml);
    }
}

static void write_assertion(hr_file_writer *writer, size_t index)
{
    const hr_assertion *assertion = &writer->model->assertions.at[index];
    hr_print_open(&writer->xml, "assertion");
    hr_print_attribute(&writer->xml, "id", writer->assertion_ids[index]);
    hr_print_attribute(&writer->xml, "capture", hr_capture_words[assertion->capture]);
    hr_print_attribute(&writer->xml, "reason", assertion->reason);
    hr_print_attribute(&writer->xml, "context", assertion->context);
    hr_print_attribute(&writer->xml, "test", assertion->test);
    hr_file_write_annotation(writer, &assertion->about);
    hr_print_close(&writer->xml);
}

static void write_example(hr_file_writer *writer, const hr_example *example)
{
    hr_print_open(&writer->xml, "example");
    hr_file_write_name(writer, "element", example->element, writer->uri);
    hr_file_write_name(writer, "attribute", example->attribute, "");
    hr_print_attribute(&writer->xml, "text", example->text);
    hr_print_close(&writer->xml);
}

static void name_keys_and_assertions(hr_file_writer *writer)
{
    const hr_model *model = writer->model;
    hr_labels keys = {.pool = writer->pool}, assertions = {.pool = writer->pool};
    writer->key_ids = HR_ARRAY(writer->pool, const char *, model->path_keys.count);
    writer->assertion_ids = HR_ARRAY(writer->pool, const char *, model->assertions.count);
    HR_EACH (i, &model->path_keys) {
        const char *label = model->path_keys.at[i].about.label;
        writer->key_ids[i] = hr_label_take(&keys, label ? label : "key");
    }
    HR_EACH (i, &model->assertions) {
        const char *label = model->assertions.at[i].about.label;
        writer->assertion_ids[i] = hr_label_take(&assertions, label ? label : "assertion");
    }
}

static void write_head(hr_file_writer *writer)
{
    const hr_model *model = writer->model;
    hr_printer *xml = &writer->xml;
    hr_file_write_number(writer, "version", HR_MODEL_VERSION);
    hr_print_attribute(xml, "namespace", *writer->uri ? writer->uri : NULL);
    hr_file_write_flag(writer, "literal-names", model->literal_names);
    hr_file_write_annotation(
        writer, &(hr_annotation){model->about.label, NULL, model->about.file, model->about.line});
    write_origin(writer, &model->origin);
    hr_file_write_text(writer, "documentation", model->about.documentation);
    HR_EACH (i, &model->prefixes) {
        hr_print_open(xml, "prefix");
        hr_print_attribute(xml, "name", model->prefixes.at[i].prefix);
        hr_print_attribute(xml, "uri", model->prefixes.at[i].uri);
        hr_print_close(xml);
    }
    HR_EACH (i, &model->ignored) {
        hr_print_open(xml, "ignored");
        hr_file_write_name(writer, "attribute", model->ignored.at[i], "");
        hr_print_close(xml);
    }
}

void hr_model_write(hr_text *out, const hr_model *model)
{
    hr_pool *pool = hr_pool_new(out->pool);
    const hr_name *first = model->rules.count ? model->rules.at[0].names.name : NULL;
    hr_file_writer writer = {.pool = pool,
                             .model = model,
                             .outline = hr_outline_new(pool, model),
                             .uri = first ? first->uri : "",
                             .xml = {.out = out}};
    name_keys_and_assertions(&writer);
    hr_print_declaration(&writer.xml);
    hr_print_open(&writer.xml, HR_FILE_ROOT);
    write_head(&writer);
    hr_file_write_rules(&writer);
    hr_file_write_values(&writer);
    hr_file_write_keys(&writer);
    HR_EACH (i, &model->assertions)
        write_assertion(&writer, i);
    HR_EACH (i, &model->examples)
        write_example(&writer, &model->examples.at[i]);
    write_caveats(&writer, "departure", &model->departures);
    write_caveats(&writer, "approximation", &model->approximations);
    write_caveats(&writer, "caveat", &model->caveats);
    hr_print_close(&writer.xml);
    hr_pool_free(pool);
}
