#include "figure/layer-tables.h"

#include "base/number.h"
#include "io/export/table.h"
#include "model/structure/lattice.h"

char *
sx_bands_table_format(const SxPortrait *portrait)
{
    static const char *const levels[SX_BAND_LEVELS] = {"05", "25", "50", "75", "95"};
    const SxModel *model = sx_system_get_model(portrait->system);
    const SxSpread *spread = portrait->spread;

    if (!spread)
        return NULL;

    GString *table = g_string_new("t");
    for (guint k = 0; k < spread->n_bands * SX_BAND_LEVELS; k++)
        g_string_append_printf(
            table, ",%s_q%s",
            sx_model_coordinate_name(model, spread->bands[k / SX_BAND_LEVELS].coordinate),
            levels[k % SX_BAND_LEVELS]);
    for (guint frame = 0; frame < spread->snapshots->n_frames; frame++) {
        double time = model->start_time + sx_snapshots_time(spread->snapshots, frame);

        g_string_append_printf(table, "\n%s", sx_number_format(time).text);
        for (guint k = 0; k < spread->n_bands * SX_BAND_LEVELS; k++)
            sx_table_append_number(
                table, spread->bands[k / SX_BAND_LEVELS].quantiles[frame][k % SX_BAND_LEVELS]);
    }
    return g_string_free(g_string_append_c(table, '\n'), FALSE);
}

static void
append_axis_name(GString *table, const SxModel *model, const SxAxis *axis)
{
    g_string_append_printf(table, "%s%s,", axis->log ? "log10_" : "",
                           sx_model_coordinate_name(model, axis->coordinate));
}

static void
append_centre(GString *table, SxRange range, guint cell, guint count)
{
    double width = (range.hi - range.lo) / count;

    g_string_append_printf(
        table, "%s,",
        sx_number_format(sx_number_round(range.lo + (cell + 0.5) * width, 1e-6 * width)).text);
}

/* Against time there is only one column of cells, and the density is that of the one variable. */
char *
sx_density_table_format(const SxPortrait *portrait)
{
    const SxModel *model = sx_system_get_model(portrait->system);
    const SxDensity *density = portrait->density;
    gboolean is_planar = portrait->plane.x.coordinate != SX_COORDINATE_TIME;

    if (!density)
        return NULL;

    GString *table = g_string_new(NULL);
    double area = (density->y.hi - density->y.lo) / density->rows *
                  (is_planar ? (density->x.hi - density->x.lo) / density->columns : 1);

    if (is_planar)
        append_axis_name(table, model, &portrait->plane.x);
    append_axis_name(table, model, &portrait->plane.y);
    g_string_append(table, "density\n");
    for (guint k = 0; k < density->columns * density->rows; k++) {
        if (is_planar)
            append_centre(table, density->x, k % density->columns, density->columns);
        append_centre(table, density->y, k / density->columns, density->rows);
        g_string_append_printf(table, "%s\n",
                               sx_number_format(sx_density_get_share(density, k) / area).text);
    }
    return g_string_free(table, FALSE);
}

char *
sx_profile_table_format(const SxPortrait *portrait)
{
    g_autoptr(SxLattice) lattice = sx_lattice_find(sx_system_get_model(portrait->system));

    if (!lattice || sx_count(portrait->trajectories) == 0)
        return NULL;

    const SxSummary *summary =
        sx_orbit_get_summary(sx_trajectory_at(portrait->trajectories, 0)->orbit);
    GString *table = g_string_new("site");
    for (guint f = 0; f < lattice->n_fields; f++)
        g_string_append_printf(table, ",%s", lattice->names[f]);
    for (guint site = 0; site < lattice->n_sites; site++) {
        g_string_append_printf(table, "\n%d", lattice->first_index + (int)site);
        for (guint f = 0; f < lattice->n_fields; f++)
            sx_table_append_number(table,
                                   summary->variables[sx_lattice_member(lattice, f, site)].final);
    }
    return g_string_free(g_string_append_c(table, '\n'), FALSE);
}
