/* SPDX-License-Identifier: MIT */
#include "xml/reread.h"

#include "xml/read.h"
#include "xml/write.h"

const hr_node *hr_xml_reread(hr_pool *pool, const hr_node *root, bool literal_names)
{
    hr_text text = {.pool = pool};
    hr_xml_write(&text, root);
    hr_read_options options = {
        .literal_names = literal_names, .keep_markup = true, .no_catalog = true};
    const hr_node *volatile result = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        result = hr_xml_parse(pool, "document", text.bytes, text.length, &options);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    return result;
}
