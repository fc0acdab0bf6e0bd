#include "base/platform/platform.h"

#include <glib/gstdio.h>

static void
test_code(void)
{
#if defined(__x86_64__)
    static const guint8 code[] = {0xb8, 42, 0, 0, 0, 0xc3}; /* mov eax, 42; ret */
#elif defined(__aarch64__)
    static const guint32 code[] = {0x52800540, 0xd65f03c0}; /* mov w0, 42; ret */
#else
    static const guint8 code[] = {42};
#endif
    gpointer copy = sx_platform_code_new(code, sizeof code);

    if (!copy) {
        g_test_skip("The system grants no executable memory");
        return;
    }
    g_assert_cmpmem(copy, sizeof code, code, sizeof code);
    if (sizeof code > 1)
        g_assert_cmpint(((int (*)(void))copy)(), ==, 42);
    sx_platform_code_free(copy, sizeof code);
}

static void
test_lock(void)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "α.lock", NULL);

    for (int i = 0; i < 2; i++) {
        SxFileLock *lock = sx_platform_lock_new(path);

        g_assert_nonnull(lock);
        g_assert_null(sx_platform_lock_new(path));
        sx_platform_lock_free(lock);
    }
    g_assert_no_errno(g_rmdir(folder));
    g_assert_null(sx_platform_lock_new(path));
}

/* tests/io/test-file.c has what only Unix can show: owners, links and full disks. */
static void
test_save(void)
{
    static const char *const texts[] = {"one\nline\r\n", "less", ""};
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "α.phase", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GBytes) contents = g_bytes_new_static(texts[i], strlen(texts[i]));
        g_autofree char *saved = NULL;

        g_assert_cmpint(sx_platform_save_file(path, contents), ==, 0);
        g_assert_true(g_file_get_contents(path, &saved, NULL, NULL));
        g_assert_cmpstr(saved, ==, texts[i]);
    }
    g_assert_no_errno(g_unlink(path));
    g_assert_no_errno(g_rmdir(folder));

    g_autoptr(GBytes) nothing = g_bytes_new(NULL, 0);
    g_assert_cmpint(sx_platform_save_file(path, nothing), ==, ENOENT);
}

static void
test_program(void)
{
    g_autofree char *program = sx_platform_find_program();

    g_assert_true(g_path_is_absolute(program));
    g_assert_nonnull(strstr(program, "test-platform"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/platform/code", test_code);
    g_test_add_func("/platform/lock", test_lock);
    g_test_add_func("/platform/save", test_save);
    g_test_add_func("/platform/program", test_program);
    return g_test_run();
}
