#include "analysis/bifurcations/search-values.h"

#define N_SEARCHES 6
#define N_SEARCHES_IN_SPACE 4 /* where each costs far more */
#define MAX_SEARCHES 14
#define MAX_SEARCHES_IN_SURVEY 7
#define LEAST_GAP 1e-3 /* between special points, for a search between them */

static gboolean
has_search_between(const GArray *shares, double from, double to)
{
    for (guint k = 0; k < shares->len; k++) {
        if (g_array_index(shares, double, k) > from && g_array_index(shares, double, k) < to)
            return TRUE;
    }
    return FALSE;
}

GArray *
sx_search_values_choose(const SxDiagram *diagram, gboolean survey)
{
    const SxSweep *sweep = &diagram->sweep;
    const SxModel *model = sx_system_get_model(diagram->system);
    GArray *shares = g_array_new(FALSE, FALSE, sizeof(double));
    double own = sx_sweep_share(sweep, model->parameters[sweep->parameter].value), from = 0;
    guint count = model->n_variables > 2 || survey ? N_SEARCHES_IN_SPACE : N_SEARCHES;

    for (guint k = 0; k < count; k++) {
        double share = (k + G_PI / 7) / count;

        g_array_append_val(shares, share);
    }
    if (own >= 0 && own <= 1)
        g_array_append_val(shares, own);
    for (guint k = 0; k <= diagram->points->len &&
                      shares->len < (survey ? MAX_SEARCHES_IN_SURVEY : MAX_SEARCHES);
         k++) {
        double to = k < diagram->points->len
                        ? sx_sweep_share(sweep, sx_diagram_point(diagram, k)->value)
                        : 1;
        double middle = (from + to) / 2;

        if (to - from > LEAST_GAP && !has_search_between(shares, from, to))
            g_array_append_val(shares, middle);
        from = to;
    }
    return shares;
}
