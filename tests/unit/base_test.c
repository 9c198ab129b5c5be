/* SPDX-License-Identifier: MIT */
/* Pools, guards, maps, text, files and trees. */
#include "base/file.h"
#include "base/map.h"
#include "base/random.h"
#include "pool_test.h"
#include "xml/tree.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char cleanup_order[8];

static void note_cleanup(void *letter)
{
    strncat(cleanup_order, letter, 1);
}

static void children_go_first_and_then_the_newest_cleanup(hr_pool *pool)
{
    cleanup_order[0] = '\0';
    hr_pool *parent = hr_pool_new(pool), *child = hr_pool_new(parent), *moved = hr_pool_new(parent);
    hr_pool_defer(parent, note_cleanup, "c");
    hr_pool_defer(child, note_cleanup, "a");
    hr_pool_defer(parent, note_cleanup, "b");
    hr_pool_defer(moved, note_cleanup, "d");
    hr_pool_move(moved, NULL);
    hr_pool_clear(parent);
    assert_string_equal(cleanup_order, "abc");
    hr_pool_free(parent);
    hr_pool_free(moved);
    assert_string_equal(cleanup_order, "abcd");
}

static void memory_is_zeroed_and_aligned_after_reuse(hr_pool *pool)
{
    for (size_t size = 1; size < 300000; size = 3 * size + 1) {
        unsigned char *bytes = hr_alloc(pool, size, 1);
        assert_int_equal((uintptr_t)bytes % _Alignof(max_align_t), 0);
        assert_true(bytes[0] == 0 && bytes[size - 1] == 0);
        memset(bytes, 0xff, size);
        hr_pool_clear(pool);
    }
}

static hr_error caught(void (*action)(hr_pool *pool, const char *path), const char *path)
{
    static hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        action(hr_pool_new(NULL), path);
    assert_int_not_equal(hr_guard_end(&guard), HR_OK);
    return error;
}

static void raise_with_place(hr_pool *pool, const char *path)
{
    hr_pool_defer(pool, note_cleanup, "x");
    hr_raise_at(HR_ERR_SYNTAX, path, 3, 7, "bad %s", "%s");
}

static void ask_too_much(hr_pool *pool, const char *path)
{
    hr_alloc(pool, SIZE_MAX / 2, strlen(path));
}

static void a_raise_unwinds_to_the_nearest_guard(hr_pool *pool)
{
    (void)pool;
    cleanup_order[0] = '\0';
    hr_guard *outer = hr_guard_current();
    hr_error error = caught(raise_with_place, "f.xml");
    assert_string_equal(error.message, "f.xml:3:7: bad %s");
    assert_int_equal(error.status, HR_ERR_SYNTAX);
    assert_string_equal(cleanup_order, "x");
    assert_ptr_equal(hr_guard_current(), outer);
    assert_int_equal(caught(ask_too_much, "four").status, HR_ERR_MEMORY);
}

static void a_map_agrees_with_an_array(hr_pool *pool)
{
    uint64_t counts[500] = {0};
    hr_map map = {0};
    hr_random random = {1, 0};
    for (size_t i = 0; i < 800; i++) {
        size_t key = i == 3 ? 0 : hr_random_below(&random, HR_COUNT(counts));
        assert_int_equal(hr_map_add(pool, &map, (uint64_t)key << 40), counts[key]++ == 0);
        hr_map_slot(pool, &map, (uint64_t)key << 40)->number++;
    }
    for (size_t key = 0; key < HR_COUNT(counts); key++) {
        const hr_slot *slot = hr_map_find(&map, (uint64_t)key << 40);
        assert_int_equal(slot ? slot->number : 0, counts[key]);
    }
}

static void text_grows_and_is_cut(hr_pool *pool)
{
    hr_text text = {.pool = pool};
    assert_string_equal(hr_text_string(&text), "");
    hr_text_printf(&text, "%5000d", 7);
    hr_text_char(&text, '!');
    assert_string_equal(text.bytes + 4998, " 7!");
    hr_text_cut(&text, 1);
    hr_text_add(&text, "x");
    assert_string_equal(hr_text_string(&text), " x");
}

static void read_three_bytes(hr_pool *pool, const char *path)
{
    hr_file_read(pool, path, 3);
}

static void write_a_byte(hr_pool *pool, const char *path)
{
    (void)pool;
    hr_file_write(path, "x", 1);
}

static void files_are_replaced_whole(hr_pool *pool)
{
    char *folder = hr_format(pool, "%s/base-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    assert_non_null(mkdtemp(folder));
    const char *file = hr_format(pool, "%s/a file", folder),
               *link = hr_format(pool, "%s/link", folder);
    hr_file_write(file, "old", 3);
    assert_int_equal(symlink("a file", link), 0);
    hr_file_write(link, "n\0ew", 4);
    struct stat status;
    assert_true(lstat(link, &status) == 0 && S_ISLNK(status.st_mode));
    assert_memory_equal(hr_file_read(pool, file, 4).bytes, "n\0ew", 5);
    assert_int_equal(caught(read_three_bytes, file).status, HR_ERR_LIMIT);
    assert_int_equal(caught(read_three_bytes, folder).status, HR_ERR_IO);
    hr_error error = caught(write_a_byte, hr_format(pool, "%s/absent/file", folder));
    assert_non_null(strstr(error.message, "absent/file"));
    /* The folder can only go if no temporary file was left in it. */
    assert_true(unlink(link) == 0 && unlink(file) == 0 && rmdir(folder) == 0);
}

static void trees_share_and_hash_by_content(hr_pool *pool)
{
    const hr_name *a = hr_name_new(pool, "", "a"), *other = hr_name_new(pool, "urn:x", "a");
    assert_true(hr_name_equal(a, hr_name_new(pool, "", "a")) && !hr_name_equal(a, other));
    assert_string_equal(hr_name_string(pool, other), "{urn:x}a");
    const hr_node *items[] = {
        hr_leaf(pool, HR_NODE_TEXT, NULL, "x"), hr_leaf(pool, HR_NODE_COMMENT, NULL, "-"),
        hr_leaf(pool, HR_NODE_ATTRIBUTE, other, "v"), hr_leaf(pool, HR_NODE_CDATA, NULL, "y")};
    const hr_node *node = hr_element(pool, a, items, HR_COUNT(items));
    assert_true(node->attributes == 1 && node->size == 5 && node->items[0] == items[2]);
    assert_ptr_equal(hr_node_attribute(node, other), items[2]);
    assert_null(hr_node_attribute(node, a));
    assert_string_equal(hr_node_text(pool, node), "xy");
    assert_int_equal(hr_node_copy(pool, node)->hash, node->hash);

    const hr_node *larger = hr_node_splice(pool, node, 2, 1, node);
    assert_true(hr_node_has_elements(larger) && !hr_node_has_elements(node));
    assert_int_not_equal(larger->hash, node->hash);
    assert_int_equal(hr_node_splice(pool, larger, 2, 1, items[1])->hash, node->hash);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        POOL_TEST(children_go_first_and_then_the_newest_cleanup),
        POOL_TEST(memory_is_zeroed_and_aligned_after_reuse),
        POOL_TEST(a_raise_unwinds_to_the_nearest_guard),
        POOL_TEST(a_map_agrees_with_an_array),
        POOL_TEST(text_grows_and_is_cut),
        POOL_TEST(files_are_replaced_whole),
        POOL_TEST(trees_share_and_hash_by_content),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
