/* Samples with their names, in aligned columns or in one row. */
#pragma once

#include "figure/style.h"

#define SX_LEGEND_ROW_HEIGHT 18.0

typedef struct SxLegend SxLegend;

SxLegend *sx_legend_new(void);
void sx_legend_free(SxLegend *self);

/* Returns the entry's text, which starts as @name and may be added to. */
SxText *sx_legend_add(SxLegend *self, SxStyle style, const char *name);

/* An entry with the letters @key on its sample. */
SxText *sx_legend_add_keyed(SxLegend *self, SxStyle style, const char *key, SxColor color,
                            const char *name);

/* An entry for each state of the environment. */
void sx_legend_add_states(SxLegend *self, const SxModel *model, const SxTheme *theme);

/* Says what share of the paths a layer lacks, if any. */
void sx_legend_add_lost(SxLegend *legend, double share);

/* Says why and, with @timed, when the orbit of @trajectory stops before its time, if it does.
 * Whether it has added an entry. */
gboolean sx_legend_add_early_end(SxLegend *self, const SxTrajectory *trajectory, gboolean timed);

/* Adds copies of the entries of @other that it lacks. */
void sx_legend_merge(SxLegend *self, const SxLegend *other);

guint sx_legend_n_entries(const SxLegend *self);
SxStyle *sx_legend_get_style(SxLegend *self, guint index);

/* Either may be NULL. */
gboolean sx_legend_equal(const SxLegend *a, const SxLegend *b);

/* The width of the widest entry. */
double sx_legend_column_width(const SxLegend *self);
guint sx_legend_rows_needed(const SxLegend *self, double width);

/* Keeps within @rect by smaller type and, at worst, by ending in an ellipsis. It is centred
 * as near to @centre as that allows. */
void sx_legend_draw(const SxLegend *legend, SxCanvas *canvas, SxRect rect, double centre,
                    const SxTheme *theme);

/* As a column on a ground of its own, in that corner of @area. */
void sx_legend_draw_inside(const SxLegend *self, SxCanvas *canvas, SxRect area,
                           SxLegendPlace corner, const SxTheme *theme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxLegend, sx_legend_free)
