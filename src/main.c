#include "app/application.h"
#include "cli/cli.h"
#include "solve/setup.h"

#include <glib/gi18n.h>
#include <locale.h>

static void
set_up_language(void)
{
    setlocale(LC_ALL, "");

    /* The C locale is what cron jobs and containers get by default. As ASCII, it would refuse
     * --set α=1 and garble messages. */
    if (g_strcmp0(setlocale(LC_CTYPE, NULL), "C") == 0)
        setlocale(LC_CTYPE, "C.UTF-8");

    bindtextdomain(GETTEXT_PACKAGE, SX_LOCALE_DIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}

int
main(int argc, char **argv)
{
    set_up_language();
    sx_solve_setup();

    if (sx_cli_handles(argc, argv))
        return sx_cli_run(argc, argv);
    return sx_application_run(argc, argv);
}
