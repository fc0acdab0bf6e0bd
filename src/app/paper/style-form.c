/* The form for colours, widths and dashes, and for the look of the whole figure. */
#include "app/compat/widgets.h"
#include "app/panels/popovers/layer-guide.h"
#include "app/paper/form-dialog.h"
#include "app/paper/forms.h"
#include "base/number.h"
#include "lang/edit/edit-appearance.h"

#include <glib/gi18n.h>

#define MOST_LISTED 24 /* orbits or variables, besides the one that was pointed at */
#define MAX_TARGETS (5 * MOST_LISTED + SX_MAX_GRAPHS + SX_N_LAYERS + 8)
#define WIDTH_STEP 0.25

typedef struct {
    SxSession *session;
    SxStyleTarget targets[MAX_TARGETS];
    guint n_targets;
    gboolean showing; /* the controls are being set from the document */

    GtkDropDown *target;
    GtkCheckButton *has_color;
    GtkWidget *color;
    GtkSpinButton *width;
    GtkDropDown *dash;
    GtkDropDown *font;
    GtkDropDown *legend;
    GtkSwitch *monochrome;
} StyleForm;

static char *
name_target(const SxDocument *document, SxStyleTarget target)
{
    if (target.index == SX_WHOLE_LAYER)
        return g_strdup(sx_layer_title(target.layer));
    switch (target.layer) {
    case SX_LAYER_ORBITS:
        return g_strdup_printf(_("Orbit %d"), target.index + 1);
    case SX_LAYER_GRAPH:
        return g_strdup_printf(_("Graph %d"), target.index + 1);
    case SX_LAYER_CONTOURS:
        return g_strdup_printf(_("Contour %d"), target.index + 1);
    case SX_LAYER_REGIONS:
        return g_strdup_printf(_("Region %d"), target.index + 1);
    case SX_LAYER_BASINS:
        return g_strdup_printf(_("Basin %d"), target.index + 1);
    case SX_LAYER_CYCLES:
        return g_strdup(target.index ? _("Stable Cycles") : _("Unstable Cycles"));
    case SX_LAYER_MANIFOLDS:
        return g_strdup(target.index ? _("Stable Manifolds") : _("Unstable Manifolds"));
    default:
        return g_strdup_printf(_("Nullcline and Series of %s"),
                               sx_model_coordinate_name(&document->model, target.index));
    }
}

static guint
offer(StyleForm *self, SxLayer layer, int index)
{
    for (guint i = 0; i < self->n_targets; i++) {
        if (self->targets[i].layer == layer && self->targets[i].index == index)
            return i;
    }
    self->targets[self->n_targets] = (SxStyleTarget){layer, index};
    return self->n_targets++;
}

/* The plain ones have no lines or marks of their own. */
static gboolean
is_stylable(SxLayer layer, SxSession *session)
{
    const SxLayerSet plain = {{[SX_LAYER_LEGEND] = TRUE,
                               [SX_LAYER_PARTICLES] = TRUE,
                               [SX_LAYER_SURVIVAL] = TRUE,
                               [SX_LAYER_CONFIDENCE] = TRUE}};
    SxPlane plane = sx_session_get_plane(session);

    return !plain.has[layer] &&
           sx_layer_guide_applicable(sx_session_get_system(session), &plane).has[layer];
}

static void
offer_items(StyleForm *self, SxLayer layer)
{
    const SxStudy *study = &sx_session_get_document(self->session)->study;
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    const GPtrArray *basins =
        layer == SX_LAYER_BASINS && portrait && portrait->basins ? portrait->basins->basins : NULL;
    guint count = layer == SX_LAYER_CONTOURS  ? study->n_contours
                  : layer == SX_LAYER_REGIONS ? study->n_regions
                                              : 0;

    if (layer == SX_LAYER_CYCLES || layer == SX_LAYER_MANIFOLDS) {
        offer(self, layer, TRUE);
        offer(self, layer, FALSE);
    }
    for (guint i = 0; i < MIN(count, MOST_LISTED); i++)
        offer(self, layer, (int)i);
    for (guint i = 0; i < MIN(sx_count(basins), MOST_LISTED); i++) {
        const SxBasin *basin = basins->pdata[i];

        if (basin->share > 0 && basin->attractor->kind != SX_ATTRACTOR_UNDECIDED)
            offer(self, layer, (int)basin->number);
    }
}

static void
add_targets(StyleForm *self, SxFormDialog *dialog, SxStyleTarget first)
{
    const SxDocument *document = sx_session_get_document(self->session);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; i < MIN(document->study.n_starts, MOST_LISTED); i++)
        offer(self, SX_LAYER_ORBITS, (int)i);
    for (guint i = 0;
         i < MIN(document->model.n_variables + document->series->n_coordinates, MOST_LISTED); i++)
        offer(self, SX_LAYER_NULLCLINES,
              (int)(i < document->model.n_variables
                        ? i
                        : document->series->coordinates[i - document->model.n_variables]));
    for (guint i = 0; i < document->graph.n_formulas; i++)
        offer(self, SX_LAYER_GRAPH, (int)i);
    for (SxLayer layer = 0; layer < SX_N_LAYERS; layer++) {
        if (!sx_document_get_layers(document).has[layer] || !is_stylable(layer, self->session))
            continue;
        offer(self, layer, SX_WHOLE_LAYER);
        offer_items(self, layer);
    }

    guint chosen = offer(self, first.layer, first.index);
    for (guint i = 0; i < self->n_targets; i++) {
        g_autofree char *name = name_target(document, self->targets[i]);
        g_strv_builder_add(builder, name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    self->target =
        sx_form_dialog_add_choice(dialog, _("Style Of"), (const char *const *)names, chosen);
}

static void
show_rule(StyleForm *self)
{
    SxStyleRule rule = sx_document_find_style(
        sx_session_get_document(self->session),
        self->targets[gtk_drop_down_get_selected(self->target)], (SxStyleRule){0});
    SxColor color =
        rule.has_color ? sx_theme_adopt(sx_theme_get(FALSE), rule.rgb) : sx_theme_get(FALSE)->alert;

    self->showing = TRUE;
    gtk_check_button_set_active(self->has_color, rule.has_color);
    g_object_set(self->color, "rgba",
                 &(GdkRGBA){(float)color.red, (float)color.green, (float)color.blue, 1}, NULL);
    gtk_spin_button_set_value(self->width, rule.width > 0 ? rule.width : 1);
    gtk_drop_down_set_selected(self->dash, rule.dash);
    self->showing = FALSE;
}

static void
apply_rule(StyleForm *self)
{
    g_autoptr(GdkRGBA) color = NULL;

    if (self->showing)
        return;
    g_object_get(self->color, "rgba", &color, NULL);

    SxStyleRule rule = {self->targets[gtk_drop_down_get_selected(self->target)],
                        gtk_check_button_get_active(self->has_color),
                        sx_color_pack((SxColor){color->red, color->green, color->blue, 1}) &
                            0xffffff,
                        sx_number_round(gtk_spin_button_get_value(self->width), 1e-6),
                        gtk_drop_down_get_selected(self->dash)};
    sx_session_apply(self->session,
                     sx_edit_set_style(sx_session_get_document(self->session), &rule));
}

static void
on_color_set(StyleForm *self)
{
    if (self->showing)
        return;
    if (gtk_check_button_get_active(self->has_color))
        apply_rule(self);
    gtk_check_button_set_active(self->has_color, TRUE);
}

static void
apply_look(StyleForm *self)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxFigureSettings figure = document->figure;
    guint font = gtk_drop_down_get_selected(self->font);

    if (font == GTK_INVALID_LIST_POSITION)
        return;
    figure.font = font == 0
                      ? NULL
                      : gtk_string_object_get_string(gtk_drop_down_get_selected_item(self->font));
    figure.legend = gtk_drop_down_get_selected(self->legend);
    figure.monochrome = gtk_switch_get_active(self->monochrome);
    sx_session_apply(self->session, sx_edit_set_figure(document, &figure));
}

static int
compare_names(gconstpointer a, gconstpointer b)
{
    return g_utf8_collate(*(const char *const *)a, *(const char *const *)b);
}

/* The document's font is listed even if it is not installed. */
static void
add_fonts(StyleForm *self, SxFormDialog *dialog, const char *present)
{
    PangoContext *context = gtk_widget_get_pango_context(GTK_WIDGET(dialog));
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    g_autofree PangoFontFamily **families = NULL;
    guint chosen = 0;
    int count;

    pango_context_list_families(context, &families, &count);
    for (int i = 0; i < count; i++)
        g_ptr_array_add(names, (gpointer)pango_font_family_get_name(families[i]));
    if (present && !g_ptr_array_find_with_equal_func(names, present, g_str_equal, NULL))
        g_ptr_array_add(names, (gpointer)present);
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_insert(names, 0, (gpointer)C_("style", "Usual"));
    if (present)
        g_ptr_array_find_with_equal_func(names, present, g_str_equal, &chosen);
    self->font =
        sx_form_dialog_add_choice(dialog, _("Font"), (const char *const *)names->pdata, chosen);
}

static void
add_line_controls(StyleForm *self, SxFormDialog *dialog)
{
    const char *const dashes[SX_N_DASHES + 1] = {C_("style", "Usual"), _("Solid"), _("Dashed"),
                                                 _("Dotted")};
    GtkBox *colors = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));

    self->has_color = GTK_CHECK_BUTTON(gtk_check_button_new_with_label(C_("colour", "Own")));
    self->color = sx_color_button_new();
    gtk_box_append(colors, GTK_WIDGET(self->has_color));
    gtk_box_append(colors, self->color);
    sx_form_dialog_add(dialog, _("Colour"), GTK_WIDGET(colors));
    self->width = sx_form_dialog_add(
        dialog, _("Times the Usual Width"),
        gtk_spin_button_new_with_range(SX_LINE_WIDTHS.lo, SX_LINE_WIDTHS.hi, WIDTH_STEP));
    gtk_spin_button_set_digits(self->width, 2);
    self->dash = sx_form_dialog_add_choice(dialog, _("Dashes"), dashes, 0);
}

void
sx_style_form_present(GtkWidget *origin, SxSession *session, SxStyleTarget target)
{
    const char *const places[SX_N_LEGEND_PLACES + 1] = {
        _("Automatic"), _("Below"),       _("At the Right"), _("Top Left"),
        _("Top Right"), _("Bottom Left"), _("Bottom Right")};
    const SxFigureSettings *figure = &sx_session_get_document(session)->figure;
    SxFormDialog *dialog = sx_form_dialog_new(origin, session, _("Style"));
    StyleForm *self = sx_form_dialog_new_state(dialog, sizeof *self);

    self->session = session;
    add_targets(self, dialog, target);
    add_line_controls(self, dialog);
    sx_form_dialog_begin_group(dialog, _("Whole Figure"));
    add_fonts(self, dialog, figure->font);
    self->legend = sx_form_dialog_add_choice(dialog, _("Legend"), places, figure->legend);
    self->monochrome = sx_form_dialog_add_switch(dialog, _("Black and White"), figure->monochrome);
    show_rule(self);

    g_signal_connect_swapped(self->target, "notify::selected", G_CALLBACK(show_rule), self);
    g_signal_connect_swapped(self->has_color, "toggled", G_CALLBACK(apply_rule), self);
    g_signal_connect_swapped(self->color, "notify::rgba", G_CALLBACK(on_color_set), self);
    g_signal_connect_swapped(self->width, "value-changed", G_CALLBACK(apply_rule), self);
    g_signal_connect_swapped(self->dash, "notify::selected", G_CALLBACK(apply_rule), self);
    g_signal_connect_swapped(self->font, "notify::selected", G_CALLBACK(apply_look), self);
    g_signal_connect_swapped(self->legend, "notify::selected", G_CALLBACK(apply_look), self);
    g_signal_connect_swapped(self->monochrome, "notify::active", G_CALLBACK(apply_look), self);
    gtk_window_present(GTK_WINDOW(dialog));
}
