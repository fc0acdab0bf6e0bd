#include "io/file.h"
#include "lang/capacity.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/xattr.h>
#include <unistd.h>

typedef struct {
    char *path;
} Folder;

static void
make_folder(Folder *folder, gconstpointer data)
{
    folder->path = g_dir_make_tmp("separatrix-XXXXXX", NULL);
    g_assert_nonnull(folder->path);
}

static GFile *
new_file(const Folder *folder, const char *name)
{
    return g_file_new_build_filename(folder->path, name, NULL);
}

static void
remove_folder(Folder *folder, gconstpointer data)
{
    g_autoptr(GDir) listing = g_dir_open(folder->path, 0, NULL);
    for (const char *name; (name = g_dir_read_name(listing));) {
        g_autoptr(GFile) file = new_file(folder, name);
        g_assert_true(g_file_delete(file, NULL, NULL));
    }
    g_assert_cmpint(g_rmdir(folder->path), ==, 0);
    g_free(folder->path);
}

static gboolean
write_text(GFile *file, const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sx_file_write(file, bytes, error);
}

static void
assert_holds(GFile *file, const char *expected)
{
    g_autofree char *text = sx_file_read_text(file, NULL);
    g_assert_cmpstr(text, ==, expected);
}

static void
test_encodings(Folder *folder, gconstpointer data)
{
    static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
    static const char *const texts[] = {
        "\ufefftitle “é”\nx' = 2 – x²\n",
        "title “é”\r\nx' = 2 – x²\r\n\x1a",
        "title “é”\rx' = 2 – x²\r",
    };
    g_autoptr(GFile) file = new_file(folder, "model.phase");

    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++) {
        /* UTF-32 is known by its mark alone, and Windows-1252 has none. */
        gsize first = g_str_has_prefix(encodings[i], "WINDOWS");
        gsize end = g_str_has_prefix(encodings[i], "UTF-32") ? 1 : G_N_ELEMENTS(texts);
        for (gsize j = first; j < end; j++) {
            gsize length;
            g_autofree char *bytes =
                g_convert(texts[j], -1, encodings[i], "UTF-8", NULL, &length, NULL);
            g_assert_true(g_file_set_contents(g_file_peek_path(file), bytes, length, NULL));
            assert_holds(file, "title “é”\nx' = 2 – x²\n");
        }
    }
}

/* Statistics of letters would take the first for Latin-1, and the second has a byte that
 * Windows-1252 leaves undefined. */
static void
test_few_accents(Folder *folder, gconstpointer data)
{
    static const char prose[] = "# the rate of growth of the prey and the death of the predator in "
                                "the model\ntitle \"é\"\n";
    g_autoptr(GFile) file = new_file(folder, "model.phase");

    g_assert_true(write_text(file, prose, NULL));
    assert_holds(file, prose);
    g_assert_true(write_text(file, "# \x81 \xe9\n", NULL));
    assert_holds(file, "# \xc2\x81 é\n");
}

static void
assert_unreadable(GFile *file, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(sx_file_read_text(file, &error));
    g_assert_nonnull(strstr(error->message, g_file_peek_path(file)));
    g_assert_nonnull(strstr(error->message, words));
}

static void
test_unreadable(Folder *folder, gconstpointer data)
{
    static const char picture[] = "GIF89a\1\0\1\0\x80\xff\xff\xff\xff";
    g_autoptr(GFile) file = new_file(folder, "model.phase");
    g_autoptr(GFile) parent = g_file_get_parent(file);

    assert_unreadable(file, g_strerror(ENOENT));
    assert_unreadable(parent, g_strerror(EISDIR));
    g_assert_true(g_file_set_contents(g_file_peek_path(file), picture, sizeof picture, NULL));
    assert_unreadable(file, "not a text file");
    g_assert_cmpint(truncate(g_file_peek_path(file), 8 * SX_MAX_TEXT_BYTES), ==, 0);
    assert_unreadable(file, "too large");
}

#define URN "\"urn:separatrix:document:1\""

/* Each holds “x' = 1”, as some tool rewrites it. */
static void
test_rewritten_figures(Folder *folder, gconstpointer data)
{
    static const char *const figures[] = {
        "\ufeff<?xml version='1.0'?><svg xmlns:separatrix=" URN
        "><separatrix:document>eCcgPSAx</separatrix:document></svg>",
        "<ns0:svg xmlns:ns0='http://www.w3.org/2000/svg' xmlns:ns1=" URN
        "><ns1:document>eCcgPSAx</ns1:document></ns0:svg>",
        "\n<!-- <separatrix:document>eA==</separatrix:document> -->\n<svg><document id='a' "
        "xmlns=" URN ">\n  eCcg&#10;<![CDATA[PSAx]]>\n</document\n></svg>",
        "<!DOCTYPE svg [<!ENTITY ns 'http://www.w3.org/2000/svg'>]><svg "
        "xmlns='&ns;'><document>eA==</document><s:document xmlns:s=" URN
        ">eCcgPSAx</s:document></svg>",
    };
    g_autoptr(GFile) file = new_file(folder, "figure.svg");

    for (gsize i = 0; i < G_N_ELEMENTS(figures); i++) {
        g_assert_true(write_text(file, figures[i], NULL));
        assert_holds(file, "x' = 1");
    }

    gsize length;
    g_autofree char *wide = g_convert(figures[0], -1, "UTF-16LE", "UTF-8", NULL, &length, NULL);
    g_assert_true(g_file_set_contents(g_file_peek_path(file), wide, length, NULL));
    assert_holds(file, "x' = 1");
}

static void
test_other_xml(Folder *folder, gconstpointer data)
{
    static const char *const cases[][2] = {
        {"<?xml version='1.0'?><cellml><model/></cellml>", "neither SVG nor SBML"},
        {"<html><body/></html>", "neither SVG nor SBML"},
        {"\ufeff<svg/>", "does not carry"},
        {"<svg>\n<g>\n</svg>", "broken near line 3"},
    };
    g_autoptr(GFile) file = new_file(folder, "file");

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_true(write_text(file, cases[i][0], NULL));
        assert_unreadable(file, cases[i][1]);
    }
    g_assert_true(write_text(file, "<DATE>,<CLOSE>\n1,2\n", NULL));
    assert_holds(file, "<DATE>,<CLOSE>\n1,2\n");
}

static void
test_keeps_permissions(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) file = new_file(folder, "model.phase");
    g_assert_true(write_text(file, "", NULL));
    assert_holds(file, "");
    g_assert_cmpint(g_chmod(g_file_peek_path(file), 0640), ==, 0);

    GStatBuf status;
    g_assert_true(write_text(file, "new", NULL));
    assert_holds(file, "new");
    g_assert_cmpint(g_stat(g_file_peek_path(file), &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
}

#define ACL "system.posix_acl_access"

/* Read and write for the owner and user 1234, and nothing for the group. */
static const char acl[] = "\2\0\0\0"
                          "\1\0\6\0\xff\xff\xff\xff"
                          "\2\0\6\0\xd2\4\0\0"
                          "\4\0\0\0\xff\xff\xff\xff"
                          "\x10\0\6\0\xff\xff\xff\xff"
                          "\x20\0\0\0\xff\xff\xff\xff";

static void
test_keeps_attributes(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) file = new_file(folder, "model.phase");
    g_autoptr(GFile) plain = new_file(folder, "plain.phase");
    const char *path = g_file_peek_path(file);
    char value[64];

    g_assert_true(write_text(file, "old", NULL));
    g_assert_true(write_text(plain, "old", NULL));
    if (setxattr(path, ACL, acl, sizeof acl - 1, 0) != 0 ||
        setxattr(path, "user.tag", "red", 3, 0) != 0) {
        g_test_skip("The file system has no ACLs or no extended attributes");
        return;
    }
    g_assert_true(write_text(file, "new", NULL));
    assert_holds(file, "new");
    int size = (int)getxattr(path, ACL, value, sizeof value);
    g_assert_cmpmem(value, size, acl, sizeof acl - 1);
    size = (int)getxattr(path, "user.tag", value, sizeof value);
    g_assert_cmpmem(value, size, "red", 3);

    g_assert_no_errno(setxattr(folder->path, "system.posix_acl_default", acl, sizeof acl - 1, 0));
    g_assert_true(write_text(plain, "new", NULL));
    g_assert_cmpint(getxattr(g_file_peek_path(plain), ACL, value, sizeof value), ==, -1);
}

static void
test_keeps_hard_links(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) file = new_file(folder, "model.phase");
    g_autoptr(GFile) twin = new_file(folder, "twin.phase");
    static const char *const texts[] = {"a longer text", "short", ""};

    g_assert_true(write_text(file, "old", NULL));
    g_assert_no_errno(link(g_file_peek_path(file), g_file_peek_path(twin)));
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_assert_true(write_text(file, texts[i], NULL));
        assert_holds(twin, texts[i]);
    }
}

/* Permissions do not bind root, so root writes as nobody. */
static gboolean
write_as_user(GFile *file, const char *text)
{
    uid_t usual = geteuid();

    g_assert_no_errno(seteuid(usual == 0 ? 65534 : usual));
    gboolean written = write_text(file, text, NULL);
    g_assert_no_errno(seteuid(usual));
    return written;
}

static void
test_obeys_the_file_and_not_its_folder(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) file = new_file(folder, "model.phase");
    GStatBuf status;

    g_assert_true(write_text(file, "old", NULL));
    g_assert_no_errno(g_chmod(g_file_peek_path(file), 0666));
    g_assert_no_errno(g_chmod(folder->path, 0555));
    g_assert_true(write_as_user(file, "new"));
    assert_holds(file, "new");

    g_assert_no_errno(g_chmod(folder->path, 0777));
    g_assert_true(write_as_user(file, "shared"));
    g_assert_no_errno(g_stat(g_file_peek_path(file), &status));
    g_assert_cmpuint(status.st_uid, ==, geteuid());

    g_assert_no_errno(g_chmod(g_file_peek_path(file), 0444));
    g_assert_false(write_as_user(file, "refused"));
    assert_holds(file, "shared");
}

static void
test_follows_links(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) target = new_file(folder, "target");
    g_autoptr(GFile) link = new_file(folder, "link");
    g_autoptr(GFile) loop = new_file(folder, "loop");
    g_assert_true(g_file_make_symbolic_link(link, "target", NULL, NULL));
    g_assert_true(g_file_make_symbolic_link(loop, "loop", NULL, NULL));

    g_assert_true(write_text(link, "created", NULL));
    assert_holds(target, "created");
    g_assert_true(write_text(link, "replaced", NULL));
    assert_holds(target, "replaced");
    g_assert_false(write_text(loop, "lost", NULL));
}

static GFile *
new_descriptor_file(int descriptor)
{
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", descriptor);
    return g_file_new_for_path(path);
}

static void
test_writes_to_descriptors(Folder *folder, gconstpointer data)
{
    int ends[2];
    g_assert_cmpint(pipe(ends), ==, 0);
    g_autoptr(GFile) input = new_descriptor_file(ends[1]);
    char received[8] = "";
    g_assert_true(write_text(input, "piped", NULL));
    g_assert_cmpint(read(ends[0], received, sizeof received), ==, 5);
    g_assert_cmpstr(received, ==, "piped");
    close(ends[0]);
    close(ends[1]);

    /* As after `>> log` in a shell. */
    g_autoptr(GFile) log = new_file(folder, "log");
    g_assert_true(write_text(log, "old ", NULL));
    int descriptor = g_open(g_file_peek_path(log), O_WRONLY | O_APPEND, 0);
    g_autoptr(GFile) redirected = new_descriptor_file(descriptor);
    g_assert_true(write_text(redirected, "new", NULL));
    assert_holds(log, "old new");
    close(descriptor);
}

/* A limit of four bytes on the size of files stands in for a full disk. */
static void
assert_survives_failure(GFile *file, const char *old, const char *text)
{
    g_autoptr(GError) error = NULL;
    struct rlimit usual;

    g_assert_true(write_text(file, old, NULL));
    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max}), ==, 0);
    gboolean written = write_text(file, text, &error);
    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &usual), ==, 0);

    g_assert_false(written);
    g_assert_nonnull(strstr(error->message, "model.phase"));
    g_assert_nonnull(strstr(error->message, g_strerror(EFBIG)));
    assert_holds(file, old);
}

static void
test_failure_leaves_the_old_file(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) file = new_file(folder, "model.phase");
    g_autoptr(GFile) twin = new_file(folder, "twin.phase");

    assert_survives_failure(file, "old", "more than fits");

    /* With a hard link the file is overwritten, and that fails beyond its end or before it. */
    g_assert_no_errno(link(g_file_peek_path(file), g_file_peek_path(twin)));
    assert_survives_failure(file, "old", "more than fits");
    assert_survives_failure(file, "the old text is longer", "more than fits");
    g_assert_true(g_file_delete(twin, NULL, NULL));

    g_autoptr(GDir) listing = g_dir_open(folder->path, 0, NULL);
    g_assert_cmpstr(g_dir_read_name(listing), ==, "model.phase");
    g_assert_null(g_dir_read_name(listing));
}

static void
test_unwritable(Folder *folder, gconstpointer data)
{
    g_autoptr(GFile) orphan = new_file(folder, "missing/model.phase");
    g_autoptr(GFile) parent = new_file(folder, ".");
    g_autoptr(GError) error = NULL;

    g_assert_false(write_text(orphan, "text", &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
    g_clear_error(&error);
    g_assert_false(write_text(parent, "text", &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_IS_DIRECTORY);
}

static void
add_test(const char *path, void (*test)(Folder *, gconstpointer))
{
    g_test_add(path, Folder, NULL, make_folder, test, remove_folder);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_test("/file/encodings", test_encodings);
    add_test("/file/few-accents", test_few_accents);
    add_test("/file/unreadable", test_unreadable);
    add_test("/file/keeps-permissions", test_keeps_permissions);
    add_test("/file/rewritten-figures", test_rewritten_figures);
    add_test("/file/other-xml", test_other_xml);
    add_test("/file/keeps-attributes", test_keeps_attributes);
    add_test("/file/keeps-hard-links", test_keeps_hard_links);
    add_test("/file/obeys-the-file-and-not-its-folder", test_obeys_the_file_and_not_its_folder);
    add_test("/file/follows-links", test_follows_links);
    add_test("/file/writes-to-descriptors", test_writes_to_descriptors);
    add_test("/file/failure-leaves-the-old-file", test_failure_leaves_the_old_file);
    add_test("/file/unwritable", test_unwritable);
    return g_test_run();
}
