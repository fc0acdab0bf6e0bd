#include "app/application.h"
#include "base/platform/platform.h"
#include "base/setup.h"
#include "cli/cli.h"

#include <glib/gi18n.h>
#include <locale.h>

/* A program that runs where it was built has its catalogs in the build folder. */
static char *
find_catalogs(void)
{
    g_autofree char *program = sx_platform_find_program();
    g_autofree char *folder = program ? g_path_get_dirname(program) : NULL;
    g_autofree char *built = folder ? g_build_filename(folder, "..", "po", NULL) : NULL;

    return g_strdup(built && g_file_test(built, G_FILE_TEST_IS_DIR) ? built : SX_LOCALE_DIR);
}

static void
set_up_language(void)
{
    setlocale(LC_ALL, "");

    /* The C locale is what cron jobs and containers get by default. As ASCII, it would refuse
     * --set α=1 and garble messages. */
    if (g_strcmp0(setlocale(LC_CTYPE, NULL), "C") == 0)
        setlocale(LC_CTYPE, "C.UTF-8");

    g_autofree char *catalogs = find_catalogs();
    bindtextdomain(GETTEXT_PACKAGE, catalogs);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}

int
main(int argc, char **argv)
{
    set_up_language();
    sx_process_setup();

    g_auto(GStrv) arguments = sx_platform_get_arguments(argv);
    int count = (int)g_strv_length(arguments);

    if (sx_cli_handles(count, arguments))
        return sx_cli_run(count, arguments);
    return sx_application_run(argc, argv);
}
