/* The matrix is split into groups of variables that all influence each other. Each group is solved
 * by itself, so that the huge multiplier of an invasion does not drown those of the others. */
#include "numerics/floquet.h"

/* Beside a multiplier above HUGE_MULTIPLIER, one below this share of it is only its error. */
#define RESOLUTION 1e-8
#define HUGE_MULTIPLIER 1e6

/* Warshall's transitive closure. */
gboolean *
sx_floquet_find_influences(guint n, const double *matrix)
{
    gboolean *moves = g_new0(gboolean, (gsize)n * n);

    for (guint k = 0; k < n * n; k++)
        moves[k] = matrix[k] != 0 || k % (n + 1) == 0;
    for (guint via = 0; via < n; via++) {
        for (guint i = 0; i < n; i++) {
            for (guint j = 0; moves[i * n + via] && j < n; j++)
                moves[i * n + j] |= moves[via * n + j];
        }
    }
    return moves;
}

static gboolean
solve_group(guint n, const double *monodromy, const guint *members, guint count,
            double complex *values)
{
    g_autofree double *block = g_new(double, (gsize)count *count);
    double largest = 0;

    for (guint k = 0; k < count * count; k++)
        block[k] = monodromy[members[k / count] * n + members[k % count]];
    if (!sx_eigen_solve(count, block, NULL, values, NULL))
        return FALSE;
    for (guint k = 0; k < count; k++)
        largest = MAX(largest, cabs(values[k]));
    for (guint k = 0; k < count && largest > HUGE_MULTIPLIER; k++)
        values[k] = cabs(values[k]) < RESOLUTION * largest ? 0 : values[k];
    return TRUE;
}

guint
sx_floquet_list_group(guint n, const gboolean *influences, guint first, guint *members)
{
    guint count = 0;

    for (guint i = 0; i < n; i++) {
        if (influences[first * n + i] && influences[i * n + first])
            members[count++] = i;
    }
    return members[0] == first ? count : 0;
}

gboolean
sx_floquet_multipliers(guint n, const double *monodromy, double complex *values)
{
    g_autofree gboolean *moves = sx_floquet_find_influences(n, monodromy);
    g_autofree guint *members = g_new0(guint, n);

    for (guint first = 0, found = 0; first < n; first++) {
        guint count = sx_floquet_list_group(n, moves, first, members);

        if (count == 0)
            continue;
        if (!solve_group(n, monodromy, members, count, values + found))
            return FALSE;
        found += count;
    }
    sx_eigen_sort_by_modulus(n, values);
    return TRUE;
}
