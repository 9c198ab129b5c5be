/* SPDX-License-Identifier: MIT */
/* A bare host for one schema plugin, for tests and benchmarks.
 *
 *     probe PLUGIN.so SCHEMA reference [NAME=VALUE...]   prints the model text, with these settings
 *     probe PLUGIN.so SCHEMA fingerprint */
#include "base/hash.h"

#include <dlfcn.h>
#include <hedgerow/plugin.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    MOST_SETTINGS = 8
};

static void print_message(void *self, const char *message)
{
    (void)self;
    fprintf(stderr, "%s\n", message);
}

static void add_to_fingerprint(void *self, const void *bytes, size_t length)
{
    uint64_t *fingerprint = self;
    *fingerprint = hr_hash_mix(*fingerprint, hr_hash_bytes(bytes, length));
}

static bool never(void *self)
{
    (void)self;
    return false;
}

static const hr_plugin *load(const char *path, const char *schema)
{
    void *library = dlopen(path, RTLD_NOW);
    const hr_plugin *(*entry)(void);
    if (!library || !(*(void **)&entry = dlsym(library, "hr_plugin_entry")))
        return NULL;
    const hr_plugin *chosen = entry()->choose ? entry()->choose(schema) : NULL;
    return chosen ? chosen : entry();
}

int main(int count, char **words)
{
    const hr_plugin *plugin = count > 3 ? load(words[1], words[2]) : NULL;
    if (!plugin) {
        fputs("usage: probe PLUGIN.so SCHEMA reference|fingerprint [NAME=VALUE...]\n", stderr);
        return 2;
    }
    hr_setting settings[MOST_SETTINGS];
    size_t setting_count = 0;
    for (int i = 4; i < count && setting_count < MOST_SETTINGS; i++) {
        char *sign = strchr(words[i], '=');
        if (sign)
            *sign = '\0';
        settings[setting_count++] = (hr_setting){words[i], sign ? sign + 1 : ""};
    }
    uint64_t fingerprint = 0;
    const hr_host host = {.version = HR_PLUGIN_VERSION,
                          .self = &fingerprint,
                          .error = print_message,
                          .warn = print_message,
                          .fingerprint = add_to_fingerprint,
                          .cancelled = never};
    void *instance = plugin->open(&host, words[2], settings, setting_count);
    if (!instance)
        return 2;
    const char *text;
    size_t length;
    bool done = strcmp(words[3], "fingerprint") == 0
                    ? printf("%016" PRIx64 "\n", fingerprint) > 0
                    : plugin->reference(instance, &text, &length) && text &&
                          fwrite(text, 1, length, stdout) == length;
    plugin->close(instance);
    return done ? 0 : 2;
}
