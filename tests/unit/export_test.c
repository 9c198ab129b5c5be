/* SPDX-License-Identifier: MIT */
/* Random models, exported and run by libxml2: a schema must accept whatever its model does, and
 * nothing else unless it gave a warning. */
#include "base/file.h"
#include "model/file/file.h"
#include "model/run/match.h"
#include "pool_test.h"
#include "random_grammar.h"
#include "xml/write.h"

#include <hedgerow/export.h>
#include <libxml/parser.h>
#include <libxml/relaxng.h>
#include <libxml/xmlschemas.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct language {
    const char *format;
    void *(*load)(const char *path);
    bool (*accepts)(void *schema, xmlDoc *document);
    void (*release)(void *schema);
};

static void *load_rng(const char *path)
{
    xmlRelaxNGParserCtxt *parser = xmlRelaxNGNewParserCtxt(path);
    xmlRelaxNG *schema = xmlRelaxNGParse(parser);
    xmlRelaxNGFreeParserCtxt(parser);
    return schema;
}

static bool rng_accepts(void *schema, xmlDoc *document)
{
    xmlRelaxNGValidCtxt *validator = xmlRelaxNGNewValidCtxt(schema);
    int status = xmlRelaxNGValidateDoc(validator, document);
    xmlRelaxNGFreeValidCtxt(validator);
    return status == 0;
}

static void release_rng(void *schema)
{
    xmlRelaxNGFree(schema);
}

static void *load_xsd(const char *path)
{
    xmlSchemaParserCtxt *parser = xmlSchemaNewParserCtxt(path);
    xmlSchema *schema = xmlSchemaParse(parser);
    xmlSchemaFreeParserCtxt(parser);
    return schema;
}

static bool xsd_accepts(void *schema, xmlDoc *document)
{
    xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema);
    int status = xmlSchemaValidateDoc(validator, document);
    xmlSchemaFreeValidCtxt(validator);
    return status == 0;
}

static void release_xsd(void *schema)
{
    xmlSchemaFree(schema);
}

static void *load_dtd(const char *path)
{
    return xmlParseDTD(NULL, (const xmlChar *)path);
}

static bool dtd_accepts(void *schema, xmlDoc *document)
{
    xmlValidCtxt *validator = xmlNewValidCtxt();
    int valid = xmlValidateDtd(validator, document, schema);
    xmlFreeValidCtxt(validator);
    return valid == 1;
}

static void release_dtd(void *schema)
{
    xmlFreeDtd(schema);
}

static void keep_warning(void *user, hr_log_level level, const char *message)
{
    if (level == HR_LOG_WARNING || strstr(message, "libxml2"))
        hr_text_printf(user, "%s\n", message);
}

#if LIBXML_VERSION >= 21200
static void keep_complaint(void *user, const xmlError *error)
#else
static void keep_complaint(void *user, xmlError *error)
#endif
{
    hr_text_add(user, error->message);
}

struct trial {
    const struct language *language;
    const char *folder;
    size_t exact, accepted, rejected;
};

static void judge_documents(struct trial *trial, dice *d, void *schema, bool exact,
                            const char *path)
{
    hr_matcher *matcher = hr_matcher_new(d->pool, d->model);
    for (int i = 0; i < 30; i++) {
        const hr_node *root = random_element(d, 0, 3);
        /* A DTD leaves the root's name to the document. */
        if (root->size > 20 ||
            (!d->namespaces && !hr_name_equal(root->name, d->model->rules.at[0].names.name)))
            continue;
        const char *text = hr_xml_string(d->pool, root);
        xmlDoc *document = xmlReadMemory(text, (int)strlen(text), NULL, NULL, 0);
        bool wanted = hr_matcher_accepts(matcher, root);
        bool got = trial->language->accepts(schema, document);
        xmlFreeDoc(document);
        trial->accepted += wanted;
        trial->rejected += exact && !wanted;
        if (wanted != got && (wanted || exact)) {
            hr_text model = {.pool = d->pool};
            hr_model_write(&model, d->model);
            fail_msg("seed %d: the schema %s %s\n%s\n%s", (int)d->random.seed,
                     got ? "accepts" : "rejects", text, model.bytes,
                     hr_file_read(d->pool, path, 1 << 20).bytes);
        }
    }
}

static void try_seed(struct trial *trial, hr_pool *pool, uint64_t seed)
{
    const struct language *language = trial->language;
    dice d = {
        .pool = pool, .random = {seed, 0}, .namespaces = seed % 2 && language->load != load_dtd};
    const hr_model *model = random_grammar(&d);
    const char *path = hr_format(pool, "%s/s.%s", trial->folder, language->format);
    hr_text warnings = {.pool = pool}, complaints = {.pool = pool};
    hr_context *context = hr_context_new();
    hr_context_set_log(context, HR_LOG_INFO, keep_warning, &warnings);
    if (hr_model_export(context, model, language->format, path, NULL) != HR_OK)
        fail_msg("seed %d: %s", (int)seed, hr_error_message(context));
    hr_context_free(context);

    xmlSetStructuredErrorFunc(&complaints, keep_complaint);
    void *schema = language->load(path);
    if (!schema)
        fail_msg("seed %d: %s\n%s", (int)seed, hr_text_string(&complaints),
                 hr_file_read(pool, path, 1 << 20).bytes);
    trial->exact += !warnings.length;
    /* The export says where it, or libxml2, cannot help rejecting too much. */
    if (!strstr(hr_text_string(&warnings), "narrower") &&
        !strstr(hr_text_string(&warnings), "libxml2"))
        judge_documents(trial, &d, schema, !warnings.length, path);
    language->release(schema);
    xmlSetStructuredErrorFunc(NULL, NULL);
    assert_null(strstr(hr_text_string(&complaints), "determinist"));
}

static void try_language(hr_pool *parent, const struct language *language)
{
    const char *temporary = getenv("TMPDIR");
    char *folder = hr_format(parent, "%s/hedgerow-XXXXXX", temporary ? temporary : "/tmp");
    struct trial trial = {.language = language, .folder = mkdtemp(folder)};
    assert_non_null(trial.folder);
    for (uint64_t seed = 0; seed < 500; seed++) {
        hr_pool *pool = hr_pool_new(parent);
        try_seed(&trial, pool, seed);
        hr_pool_free(pool);
    }
    static const char *const files[] = {"s.rng", "s.dtd", "s.xsd", "s-ns.xsd", "s-local.xsd"};
    for (size_t i = 0; i < HR_COUNT(files); i++)
        unlink(hr_format(parent, "%s/%s", folder, files[i]));
    assert_int_equal(rmdir(folder), 0);
    assert_true(trial.exact > 150 && trial.accepted > 5000 && trial.rejected > 1000);
}

static void relax_ng_only_widens(hr_pool *pool)
{
    try_language(pool, &(struct language){"rng", load_rng, rng_accepts, release_rng});
}

static void xml_schema_only_widens(hr_pool *pool)
{
    try_language(pool, &(struct language){"xsd", load_xsd, xsd_accepts, release_xsd});
}

static void a_dtd_only_widens(hr_pool *pool)
{
    try_language(pool, &(struct language){"dtd", load_dtd, dtd_accepts, release_dtd});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(relax_ng_only_widens),
        POOL_TEST(xml_schema_only_widens),
        POOL_TEST(a_dtd_only_widens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
