#include "figure/page/legend.h"

#include <glib/gi18n.h>
#include <math.h>

#define TIME_DIGITS 4

#define TEXT_SIZE 13.5
#define SMALL_TEXT_SIZE 11.5
#define SAMPLE_WIDTH 22.0
#define TEXT_INDENT (SAMPLE_WIDTH + 6)
#define COLUMN_GAP 16.0
#define INSET 5.0
#define GROUND_OPACITY 0.9

typedef struct {
    SxStyle style;
    SxText *text;
    SxText *key; /* or NULL */
    SxColor key_color;
} Entry;

struct SxLegend {
    GArray *entries;
};

static void
entry_clear(gpointer entry)
{
    sx_text_free(((Entry *)entry)->text);
    g_clear_pointer(&((Entry *)entry)->key, sx_text_free);
}

SxLegend *
sx_legend_new(void)
{
    SxLegend *self = g_new(SxLegend, 1);

    self->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(self->entries, entry_clear);
    return self;
}

void
sx_legend_free(SxLegend *self)
{
    g_array_unref(self->entries);
    g_free(self);
}

SxText *
sx_legend_add(SxLegend *self, SxStyle style, const char *name)
{
    Entry entry = {style, sx_text_new_plain(TEXT_SIZE, name)};

    g_array_append_val(self->entries, entry);
    return entry.text;
}

guint
sx_legend_n_entries(const SxLegend *self)
{
    return self->entries->len;
}

static Entry *
entry_at(const SxLegend *self, guint index)
{
    return &g_array_index(self->entries, Entry, index);
}

static gboolean
same_entry(const Entry *a, const Entry *b)
{
    return sx_style_equal(&a->style, &b->style) && sx_text_equal(a->text, b->text) &&
           sx_text_equal(a->key, b->key) && sx_color_equal(a->key_color, b->key_color);
}

gboolean
sx_legend_equal(const SxLegend *a, const SxLegend *b)
{
    if (!a || !b)
        return a == b;

    gboolean equal = a->entries->len == b->entries->len;
    for (guint i = 0; equal && i < a->entries->len; i++)
        equal = same_entry(entry_at(a, i), entry_at(b, i));
    return equal;
}

SxText *
sx_legend_add_keyed(SxLegend *self, SxStyle style, const char *key, SxColor color, const char *name)
{
    Entry entry = {style, sx_text_new_plain(TEXT_SIZE, name),
                   sx_text_new_plain(style.fill.alpha > 0 ? SMALL_TEXT_SIZE : TEXT_SIZE, key),
                   color};

    g_array_append_val(self->entries, entry);
    return entry.text;
}

void
sx_legend_add_states(SxLegend *self, const SxModel *model, const SxTheme *theme)
{
    for (guint i = 0; i < MIN(model->n_states, SX_THEME_N_STATES); i++)
        sx_text_add_name(sx_legend_add(self, (SxStyle){{sx_theme_state_color(theme, i), 5}}, ""),
                         model->states[i]);
}

void
sx_legend_add_lost(SxLegend *legend, double share)
{
    if (share > 0)
        sx_text_add_share(sx_legend_add(legend, (SxStyle){0}, _("paths ended")), share);
}

gboolean
sx_legend_add_early_end(SxLegend *self, const SxTrajectory *trajectory, gboolean timed)
{
    const SxSummary *summary = sx_orbit_get_summary(trajectory->orbit);

    if (summary->end == SX_END_TIME || summary->end >= SX_END_STOPPED ||
        (summary->end == SX_END_TOO_LONG && trajectory->unfinished))
        return FALSE;

    /* Translators: %s is a phrase such as “runs out of steps”. */
    g_autofree char *note = g_strdup_printf(_("an orbit %s"), sx_end_describe(summary->end));
    SxText *text = sx_legend_add(self, (SxStyle){0}, note);

    if (timed) {
        sx_text_add(text, SX_TEXT_PLAIN, " (");
        sx_text_add_name(text, "t");
        sx_text_add(text, SX_TEXT_PLAIN, " = ");
        sx_text_add_number(text, summary->time, TIME_DIGITS);
        sx_text_add(text, SX_TEXT_PLAIN, ")");
    }
    return TRUE;
}

static double
column_width(const SxLegend *self, guint first, guint rows)
{
    double widest = 0;

    for (guint i = first; i < MIN(first + rows, self->entries->len); i++)
        widest = fmax(widest, sx_text_width(entry_at(self, i)->text));
    return TEXT_INDENT + widest;
}

static double
total_width(const SxLegend *self, guint rows)
{
    double width = -COLUMN_GAP;

    for (guint first = 0; first < self->entries->len; first += rows)
        width += column_width(self, first, rows) + COLUMN_GAP;
    return width;
}

double
sx_legend_column_width(const SxLegend *self)
{
    return column_width(self, 0, self->entries->len);
}

guint
sx_legend_rows_needed(const SxLegend *self, double width)
{
    guint rows = MIN(1, self->entries->len);

    while (rows < self->entries->len && total_width(self, rows) > width)
        rows++;
    return rows;
}

SxStyle *
sx_legend_get_style(SxLegend *self, guint index)
{
    return &entry_at(self, index)->style;
}

void
sx_legend_merge(SxLegend *self, const SxLegend *other)
{
    guint n_own = self->entries->len;

    for (guint i = 0; i < other->entries->len; i++) {
        Entry entry = *entry_at(other, i);
        gboolean known = FALSE;

        for (guint k = 0; k < n_own; k++)
            known |= same_entry(entry_at(self, k), &entry);
        if (known)
            continue;
        entry.text = sx_text_copy(entry.text);
        entry.key = entry.key ? sx_text_copy(entry.key) : NULL;
        g_array_append_val(self->entries, entry);
    }
}

static void
fit_entries(SxLegend *self, double width, guint max_rows)
{
    gboolean crowded = sx_legend_rows_needed(self, width) > max_rows;

    for (guint i = 0; i < self->entries->len; i++) {
        if (crowded)
            sx_text_set_size(entry_at(self, i)->text, SMALL_TEXT_SIZE);
        sx_text_fit(entry_at(self, i)->text, width - TEXT_INDENT);
    }
    for (guint kept = self->entries->len;
         kept > 1 && sx_legend_rows_needed(self, width) > max_rows;) {
        g_array_set_size(self->entries, --kept);
        sx_legend_add(self, (SxStyle){0}, "…");
    }
}

void
sx_legend_draw(const SxLegend *legend, SxCanvas *canvas, SxRect rect, double centre,
               const SxTheme *theme)
{
    guint max_rows = (guint)fmax(0, rect.height / SX_LEGEND_ROW_HEIGHT + 0.01);

    if (max_rows == 0 || rect.width < fmin(2 * TEXT_INDENT, sx_legend_column_width(legend)))
        return;

    g_autoptr(SxLegend) self = sx_legend_new();
    sx_legend_merge(self, legend);
    fit_entries(self, rect.width, max_rows);

    guint rows = MAX(sx_legend_rows_needed(self, rect.width), 1);
    double width = total_width(self, rows);
    double x = fmax(rect.x, fmin(centre - width / 2, rect.x + rect.width - width));

    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = entry_at(self, i);
        double top = rect.y + i % rows * SX_LEGEND_ROW_HEIGHT;
        double baseline = top + SX_LEGEND_ROW_HEIGHT / 2 + 0.28 * entry->text->size;

        if (i > 0 && i % rows == 0)
            x += column_width(self, i - rows, rows) + COLUMN_GAP;
        sx_style_draw_sample(&entry->style, canvas,
                             (SxRect){x, top, SAMPLE_WIDTH, SX_LEGEND_ROW_HEIGHT}, theme);
        if (entry->key)
            sx_canvas_text(canvas, entry->key, (SxAnchor){{x + SAMPLE_WIDTH / 2, baseline}, 0.5},
                           entry->key_color);
        sx_canvas_text(canvas, entry->text, (SxAnchor){{x + TEXT_INDENT, baseline}}, theme->ink);
    }
}

void
sx_legend_draw_inside(const SxLegend *self, SxCanvas *canvas, SxRect area, SxLegendPlace corner,
                      const SxTheme *theme)
{
    double rows = fmin(self->entries->len, floor((area.height - 3 * INSET) / SX_LEGEND_ROW_HEIGHT));

    if (rows < 1)
        return;

    SxRect box = {area.x + INSET, area.y + INSET,
                  fmin(total_width(self, (guint)rows) + 1 + 2 * INSET, area.width - 2 * INSET),
                  rows * SX_LEGEND_ROW_HEIGHT + INSET};
    if (corner == SX_LEGEND_TOP_RIGHT || corner == SX_LEGEND_BOTTOM_RIGHT)
        box.x += area.width - 2 * INSET - box.width;
    if (corner == SX_LEGEND_BOTTOM_LEFT || corner == SX_LEGEND_BOTTOM_RIGHT)
        box.y += area.height - 2 * INSET - box.height;

    sx_canvas_rectangle(canvas, box);
    sx_canvas_fill(canvas, sx_color_fade(theme->paper, GROUND_OPACITY));
    sx_canvas_rectangle(canvas, box);
    sx_canvas_stroke(canvas, (SxStroke){theme->field, sx_canvas_hairline(canvas)});
    sx_legend_draw(
        self, canvas,
        (SxRect){box.x + INSET, box.y + INSET / 2, box.width - 2 * INSET, box.height - INSET}, 0,
        theme);
}
