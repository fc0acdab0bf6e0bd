#include "program.h"

#include <sys/wait.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

void
sx_program_test_init(int *argc, char ***argv)
{
#ifdef __SANITIZE_ADDRESS__
    /* GLib keeps the names of each test's folders. The program has a leak check of its own. */
    __lsan_disable();
#endif
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
}

static const char *
folder(void)
{
    g_assert_no_errno(g_mkdir_with_parents(g_get_home_dir(), 0700));
    return g_get_home_dir();
}

void
sx_program_write(const char *name, const char *text)
{
    g_autofree char *path = g_build_filename(folder(), name, NULL);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

GBytes *
sx_program_read(const char *name)
{
    g_autoptr(GFile) file = g_file_new_build_filename(folder(), name, NULL);

    return g_file_load_bytes(file, NULL, NULL, NULL);
}

static GStrv
environment(void)
{
    g_autofree char *programs = g_test_build_filename(G_TEST_BUILT, "..", "src", NULL);
    g_autofree char *path = g_strconcat(programs, ":", g_getenv("PATH"), NULL);
    GStrv variables = g_get_environ();

    variables = g_environ_setenv(variables, "PATH", path, TRUE);
    variables = g_environ_setenv(variables, "HOME", folder(), TRUE);
    variables = g_environ_setenv(variables, "XDG_CACHE_HOME", g_get_user_cache_dir(), TRUE);
    variables = g_environ_unsetenv(variables, "G_MESSAGES_DEBUG");
    variables = g_environ_unsetenv(variables, "LANGUAGE");
    variables = g_environ_unsetenv(variables, "DISPLAY");
    return g_environ_unsetenv(variables, "WAYLAND_DISPLAY");
}

SxRun *
sx_program_run(const char *command)
{
    const char *argv[] = {"/bin/sh", "-c", command, NULL};
    g_auto(GStrv) variables = environment();
    g_autoptr(GError) error = NULL;
    SxRun *self = g_new0(SxRun, 1);
    int status = 0;

    g_spawn_sync(folder(), (char **)argv, variables, G_SPAWN_DEFAULT, NULL, NULL, &self->out,
                 &self->err, &status, &error);
    g_assert_no_error(error);
    g_assert_true(WIFEXITED(status));
    self->status = WEXITSTATUS(status);
    return self;
}

void
sx_run_free(SxRun *self)
{
    g_free(self->out);
    g_free(self->err);
    g_free(self);
}

char *
sx_program_output(const char *command)
{
    g_autoptr(SxRun) run = sx_program_run(command);

    if (run->status != 0 || *run->err)
        g_error("“%s” ended with status %d: %s", command, run->status, run->err);
    return g_steal_pointer(&run->out);
}

JsonNode *
sx_program_json(const char *command)
{
    g_autofree char *text = sx_program_output(command);
    g_autoptr(GError) error = NULL;
    JsonNode *root = json_from_string(text, &error);

    g_assert_no_error(error);
    g_assert_nonnull(root);
    return root;
}

void
sx_assert_contains(const char *text, const char *words)
{
    if (!strstr(text, words))
        g_error("“%s” is missing from: %s", words, text);
}

void
sx_assert_fails(const char *command, int status, const char *words)
{
    g_autoptr(SxRun) run = sx_program_run(command);

    if (run->status != status)
        g_error("“%s” ended with status %d, not %d: %s", command, run->status, status, run->err);
    g_assert_cmpstr(run->out, ==, "");
    sx_assert_contains(run->err, words);
}

JsonNode *
sx_json_at(JsonNode *root, const char *path)
{
    g_auto(GStrv) steps = g_strsplit(path, "/", -1);
    JsonNode *node = root;

    for (guint i = 0; steps[i]; i++) {
        if (JSON_NODE_HOLDS_ARRAY(node))
            node = json_array_get_element(json_node_get_array(node),
                                          (guint)g_ascii_strtoull(steps[i], NULL, 10));
        else
            node = json_object_get_member(json_node_get_object(node), steps[i]);
        if (!node)
            g_error("the JSON has no %s", path);
    }
    return node;
}

double
sx_json_number_at(JsonNode *root, const char *path)
{
    JsonNode *node = sx_json_at(root, path);
    GType type = json_node_get_value_type(node);

    g_assert_true(type == G_TYPE_DOUBLE || type == G_TYPE_INT64);
    return json_node_get_double(node);
}

const char *
sx_json_string_at(JsonNode *root, const char *path)
{
    return json_node_get_string(sx_json_at(root, path));
}

guint
sx_json_size_at(JsonNode *root, const char *path)
{
    JsonNode *node = sx_json_at(root, path);

    if (JSON_NODE_HOLDS_ARRAY(node))
        return json_array_get_length(json_node_get_array(node));
    return json_object_get_size(json_node_get_object(node));
}
