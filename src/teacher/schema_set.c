/* SPDX-License-Identifier: MIT */
#include "teacher/schema_set.h"

#include "base/error.h"
#include "xml/read.h"

#include <string.h>
#include <sys/stat.h>

static const char *read_target(hr_pool *pool, const char *path)
{
    hr_pool *scratch = hr_pool_new(NULL);
    const hr_node *root = hr_xml_read(scratch, path, NULL);
    const hr_node *target = hr_node_attribute(root, hr_name_new(scratch, "", "targetNamespace"));
    const char *uri = hr_strdup(pool, target ? target->text : "");
    hr_pool_free(scratch);
    return uri;
}

/* NULL for a file that cannot be read. Its plugin will say why. */
static const char *target_of(hr_pool *pool, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return NULL;
    const char *volatile uri = NULL;
    hr_guard guard;
    hr_error error;
    if (HR_TRY(&guard, &error))
        uri = read_target(pool, path);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    return uri;
}

static bool is_other_target(hr_pool *pool, const char *path, const char *uri)
{
    const char *own = target_of(pool, path);
    return own && strcmp(own, uri) != 0;
}

static bool lacks_namespace(hr_pool *pool, const hr_member *set, const char *uri)
{
    HR_EACH (i, &set->settings) {
        const hr_setting *setting = &set->settings.at[i];
        if (strcmp(setting->name, "import") == 0 && !is_other_target(pool, setting->value, uri))
            return false;
    }
    return is_other_target(pool, set->argument, uri);
}

bool hr_schema_set_join(hr_teacher *teacher, const hr_member *member)
{
    if (strcmp(member->plugin->name, "xsd") != 0)
        return false;
    HR_EACH (i, &teacher->members) {
        hr_member *set = &teacher->members.at[i];
        const char *uri =
            set->plugin == member->plugin ? target_of(teacher->pool, member->argument) : NULL;
        if (uri && lacks_namespace(teacher->pool, set, uri)) {
            HR_PUSH(teacher->pool, &set->settings, (hr_setting){"import", member->argument});
            return true;
        }
    }
    return false;
}
