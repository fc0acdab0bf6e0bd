#include "app/panels/findings/finding-row.h"

#include "app/compat/widgets.h"
#include "app/panels/model/equations-view.h"
#include "app/ui.h"
#include "figure/symbol.h"

#define SKETCH_HEIGHT 130
#define MATH_SCALE 0.88 /* of the size of the equations */

struct _SxFindingRow {
    GtkListBoxRow parent_instance;

    GtkDrawingArea *symbol;
    GtkLabel *title;
    GtkLabel *subtitle;
    GtkLabel *meaning;
    GtkLabel *warning;
    GtkGrid *details;
    SxEquationsView *math;
    GtkDrawingArea *sketch;
    AdwBin *slot;

    SxSession *session;
    const SxTopic *topic;
    SxPortrait *portrait; /* that the item indexes; the session may have a newer one */
    SxItem item;
    SxMathFunc typeset;
    SxSketchFunc draw_sketch;
    SxStyle style; /* in the light theme; it tells when the symbol changes */
};

G_DEFINE_FINAL_TYPE(SxFindingRow, sx_finding_row, GTK_TYPE_LIST_BOX_ROW)

static void
draw_symbol(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    SxFindingRow *self = data;
    const SxPortrait *portrait = self->portrait;
    const SxTheme *theme = sx_theme_get(sx_ui_is_dark());

    if (!self->topic->style) {
        sx_symbol_draw(cr, portrait, self->item, theme, width, height);
        return;
    }

    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(cr);
    SxStyle style = self->topic->style(portrait, self->item.index, theme);
    sx_style_draw_sample(&style, canvas, (SxRect){0, 0, width, height}, theme);
}

static void
draw_sketch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    SxFindingRow *self = data;
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(cr);

    self->draw_sketch(self->portrait, self->item.index,
                      &(SxSketch){canvas, sx_theme_get(sx_ui_is_dark()), {0, 0, width, height}});
}

static SxTypeset *
typeset_math(gpointer data, double font_size, double max_width)
{
    SxFindingRow *self = data;

    return self->typeset(self->portrait, self->item.index, MATH_SCALE * font_size, max_width);
}

static void
on_enter(SxFindingRow *self)
{
    sx_selection_set_hovered(sx_session_get_selection(self->session), self->item);
}

static void
on_leave(SxFindingRow *self)
{
    SxItem hovered = sx_selection_get_hovered(sx_session_get_selection(self->session));

    if (sx_item_equal(hovered, self->item))
        sx_selection_set_hovered(sx_session_get_selection(self->session), (SxItem){SX_ITEM_NONE});
}

static void
sx_finding_row_finalize(GObject *object)
{
    g_clear_pointer(&SX_FINDING_ROW(object)->portrait, sx_portrait_unref);
    G_OBJECT_CLASS(sx_finding_row_parent_class)->finalize(object);
}

static void
sx_finding_row_class_init(SxFindingRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_finding_row_finalize;
    g_type_ensure(SX_TYPE_EQUATIONS_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("finding-row.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, symbol);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, title);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, subtitle);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, meaning);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, warning);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, details);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, math);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, sketch);
    gtk_widget_class_bind_template_child(widget_class, SxFindingRow, slot);
    gtk_widget_class_bind_template_callback(widget_class, on_enter);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
}

static void
sx_finding_row_init(SxFindingRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->symbol, draw_symbol, self, NULL);
    sx_ui_watch_dark(self->symbol, G_CALLBACK(gtk_widget_queue_draw));
    gtk_drawing_area_set_draw_func(self->sketch, draw_sketch, self, NULL);
    sx_ui_watch_dark(self->sketch, G_CALLBACK(gtk_widget_queue_draw));
}

SxFindingRow *
sx_finding_row_new(SxSession *session, const SxTopic *topic)
{
    SxFindingRow *self = g_object_new(SX_TYPE_FINDING_ROW, NULL);

    self->session = sx_session_keep_for(session, self);
    self->topic = topic;
    self->item.kind = topic->kind;
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(self), topic->kind != SX_ITEM_NONE);
    gtk_widget_set_visible(GTK_WIDGET(self->symbol), topic->kind != SX_ITEM_NONE || topic->style);
    return self;
}

static GtkLabel *
detail_cell(SxFindingRow *self, int column, int line)
{
    GtkWidget *cell = gtk_grid_get_child_at(self->details, column, line);
    gboolean is_value = column == 1;

    if (!cell) {
        cell = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "valign", SX_ALIGN_BASELINE, "wrap",
                            TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", is_value,
                            "selectable", is_value, NULL);
        sx_ui_set_class(cell, "dim-label", !is_value);
        gtk_grid_attach(self->details, cell, column, line, 1, 1);
    }
    return GTK_LABEL(cell);
}

static void
show_details(SxFindingRow *self, const GPtrArray *details)
{
    int cells = details ? (int)details->len : 0;

    for (int i = 0; i < cells; i++)
        sx_ui_show_markup(detail_cell(self, i % 2, i / 2), details->pdata[i]);
    while (gtk_grid_get_child_at(self->details, 0, cells / 2))
        gtk_grid_remove_row(self->details, cells / 2);
    gtk_widget_set_visible(GTK_WIDGET(self->details), cells > 0);
}

static void
update_symbol(SxFindingRow *self)
{
    const SxTheme *theme = sx_theme_get(FALSE);
    SxStyle style = self->topic->style ? self->topic->style(self->portrait, self->item.index, theme)
                                       : sx_symbol_style(self->portrait, self->item, theme);

    if (!sx_style_equal(&style, &self->style))
        gtk_widget_queue_draw(GTK_WIDGET(self->symbol));
    self->style = style;
}

/* An open row has room for the sentence, and another gives it as its tooltip. */
static void
show_meaning(SxFindingRow *self, const char *meaning, gboolean open)
{
    g_autofree char *markup = open ? g_markup_escape_text(meaning, -1) : NULL;

    sx_ui_show_markup(self->meaning, markup);
    sx_ui_set_tooltip(self, open ? NULL : meaning);
}

void
sx_finding_row_show(SxFindingRow *self, SxPortrait *portrait, guint index,
                    const SxDescription *description)
{
    gboolean open = description->details != NULL;

    g_clear_pointer(&self->portrait, sx_portrait_unref);
    self->portrait = sx_portrait_ref(portrait);
    self->item.index = index;
    update_symbol(self);
    sx_ui_set_class(self, "open", open);
    sx_ui_show_markup(self->title, description->title->str);
    sx_ui_show_markup(self->warning, description->warning->str);
    /* The details repeat the subtitle, with more digits. */
    sx_ui_show_markup(self->subtitle, open ? NULL : description->subtitle->str);
    show_meaning(self, description->meaning, open);
    show_details(self, description->details);
    if (self->typeset || description->typeset)
        sx_equations_view_set_source(self->math, description->typeset ? typeset_math : NULL, self,
                                     NULL);
    self->typeset = description->typeset;
    gtk_widget_set_visible(GTK_WIDGET(self->math), description->typeset != NULL);
    self->draw_sketch = description->sketch;
    gtk_drawing_area_set_content_height(
        self->sketch, description->sketch_height > 0 ? description->sketch_height : SKETCH_HEIGHT);
    gtk_widget_set_visible(GTK_WIDGET(self->sketch), description->sketch != NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self->sketch));
}

SxItem
sx_finding_row_get_item(SxFindingRow *self)
{
    return self->item;
}

void
sx_finding_row_set_inspector(SxFindingRow *self, GtkWidget *inspector)
{
    GtkWidget *holder = inspector ? gtk_widget_get_parent(inspector) : NULL;

    if (inspector == adw_bin_get_child(self->slot))
        return;
    if (holder)
        adw_bin_set_child(ADW_BIN(holder), NULL);
    adw_bin_set_child(self->slot, inspector);
}
