/* Runs a target on seeded mutants of its inputs. `-m thorough` tries a hundred times as many. */
#include "target.h"

#include "base/setup.h"

#include <string.h>

#define MUTANTS 8000

static const char *const fragments[] = {
    "\n",
    " ",
    "(",
    ")",
    "[",
    "]",
    ",",
    ";",
    ":",
    "=",
    "'",
    "\"",
    "#",
    "\\",
    "+",
    "-",
    "*",
    "/",
    "^",
    "<",
    ".",
    "0",
    "0,5",
    "1e-500",
    "1e308",
    "e",
    "t",
    "x",
    "dt",
    "²",
    "⁻",
    "₁",
    "ẋ",
    "\u0307",
    "“",
    "−",
    "\xff",
    "\r",
    " in ",
    " log",
    " if ",
    " then ",
    " else ",
    " and ",
    " not ",
    "max(",
    "f(u) = ",
    "\t",
    "_",
    "..",
    "[i]",
    " dt",
    " dW",
    "sum(i, ",
    "{",
    "}",
    "|",
    "&",
    "$",
    "%",
    "_+",
    "_{",
    "''",
    "ẍ",
    "(0)",
    "(t)",
    "/dt",
    "d^2",
    " sin ",
    "\\\\",
    "\\frac",
    "\\dot",
    "\\sqrt",
    "\\left(",
    "\\right.",
    "\\text{",
    "\\quad ",
    "\\alpha",
    "\\begin{cases}",
    "\\begin{align}",
    "\\end{align}",
    "\nparam ",
    "\nvar ",
    "\nview ",
    "\norbit ",
    "\ntime ",
    "\nshow past",
    "\npreset \"P\": ",
    "\nseparatrix 1",
    "\nmethod rk4 step 1",
    "\nwhen x > 1: x = 0",
    "\nextinct x below 1",
};

static void
mutate(GString *text, GRand *random)
{
    gsize at = g_rand_int_range(random, 0, (int)text->len + 1);
    gsize from = g_rand_int_range(random, 0, (int)text->len + 1);
    gsize length = g_rand_int_range(random, 1, g_rand_boolean(random) ? 3 : 40);
    g_autofree char *piece = g_strndup(text->str + from, length);

    switch (g_rand_int_range(random, 0, 8)) {
    case 0:
        g_string_truncate(text, at);
        break;
    case 1:
    case 2:
        g_string_erase(text, at, MIN(length, text->len - at));
        break;
    case 3:
        g_string_insert(text, at, piece);
        break;
    default:
        g_string_insert(text, at, fragments[g_rand_int_range(random, 0, G_N_ELEMENTS(fragments))]);
    }
}

static void
test_seeds(void)
{
    g_auto(GStrv) seeds = sx_fuzz_seeds();
    for (char **seed = seeds; *seed; seed++)
        g_assert_true(sx_fuzz_read((const guint8 *)*seed, strlen(*seed)));
}

static void
test_mutants(void)
{
    g_auto(GStrv) seeds = sx_fuzz_seeds();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    guint n_seeds = g_strv_length(seeds);
    guint count = MUTANTS * (g_test_thorough() ? 100 : 1);
    guint n_accepted = 0;

    for (guint i = 0; i < count; i++) {
        g_autoptr(GString) mutant = g_string_new(seeds[g_rand_int_range(random, 0, (int)n_seeds)]);
        for (int left = g_rand_int_range(random, 1, 4); left > 0; left--)
            mutate(mutant, random);
        n_accepted += sx_fuzz_read((const guint8 *)mutant->str, mutant->len);
    }

    /* Both outcomes must be common, or the mutants have tested little. */
    g_assert_cmpuint(n_accepted, >, count / 50);
    g_assert_cmpuint(count - n_accepted, >, count / 50);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/fuzz/seeds", test_seeds);
    g_test_add_func("/fuzz/mutants", test_mutants);
    return g_test_run();
}
