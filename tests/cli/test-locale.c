#include "program.h"

#define FRENCH "LOCPATH=\"$HOME\" LC_ALL=fr_FR.UTF-8 "

static const char model[] =
    "x' = α - x\ny' = -y/2\nparam α = 0.25\n"
    "var x in [-1, 1]\nvar y in [-1, 1]\norbit x = 0.5, y = 0.5\ntime 1.5\n";

static void
test_decimal_comma(void)
{
    static const char *const commands[] = {
        "separatrix orbit m.phase --every 0.5 --time 2.5 --tolerance 0.000001",
        "separatrix orbit m.phase --summary --from x=0.5",
        "separatrix analyze m.phase",
        "separatrix convert m.phase --set α=0.75",
        "separatrix render m.phase -o a.svg && cat a.svg",
    };

    /* Made here, since few systems have such a locale installed. */
    g_free(sx_program_output("localedef -i fr_FR -f UTF-8 ./fr_FR.UTF-8"));
    g_autofree char *point = sx_program_output(FRENCH "locale decimal_point");
    g_assert_cmpstr(point, ==, ",\n");

    sx_program_write("m.phase", model);
    for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
        g_autofree char *command = g_strconcat(FRENCH "LANGUAGE=en ", commands[i], NULL);
        g_autofree char *french = sx_program_output(command);
        g_autofree char *plain = sx_program_output(commands[i]);

        g_assert_cmpstr(french, ==, plain);
    }

    sx_program_write("wrong.phase", "x' = k\n");
    sx_assert_fails(FRENCH "separatrix analyze wrong.phase", 2, "wrong.phase:1:6: nom inconnu");
    g_autofree char *figure =
        sx_program_output(FRENCH "separatrix render m.phase -o a.svg && cat a.svg");
    sx_assert_contains(figure, "nœud stable");
    sx_assert_contains(figure, "= 0.25");
}

static void
test_ascii_locale(void)
{
    sx_program_write("modèle.phase", model);
    g_autofree char *text = sx_program_output("LC_ALL=C separatrix convert modèle.phase --set α=2");

    sx_assert_contains(text, "param α = 2");
    sx_assert_fails("LC_ALL=C separatrix convert modèle.phase --set growth=2", 2, "“α”");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/locale/decimal-comma", test_decimal_comma);
    g_test_add_func("/cli/locale/ascii-locale", test_ascii_locale);
    return g_test_run();
}
