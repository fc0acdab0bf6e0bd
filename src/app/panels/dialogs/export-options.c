#include "app/panels/dialogs/export-options.h"

#include "app/signals.h"
#include "app/ui.h"

#include <math.h>

#define MM_PER_INCH 25.4
#define POINTS_PER_INCH 72.0
#define PRINT_DPI 600.0
#define MOST_PRINT_PIXELS 6000.0 /* a side; a poster has fewer to the inch */
#define CUSTOM_SIDE_UNITS 500.0  /* the shorter side of a figure that has no size on paper */

typedef struct {
    double width; /* in millimetres */
    double height;
    double dpi;
    double text_points;
} Paper;

/* In the order of the list in the template, which ends with the two sizes that are typed. */
static const Paper papers[] = {
    {85, 80, 600, 8},         /* one journal column */
    {178, 125, 300, 9},       /* two */
    {338.67, 190.5, 144, 15}, /* a slide */
};

enum {
    SIZE_IN_MILLIMETRES = G_N_ELEMENTS(papers),
    SIZE_IN_PIXELS,
};

struct _SxExportOptions {
    AdwBin parent_instance;

    AdwComboRow *plot;
    AdwComboRow *size;
    GtkWidget *paper_row;
    GtkSpinButton *paper_width;
    GtkSpinButton *paper_height;
    GtkSpinButton *type_size;
    GtkWidget *custom_row;
    GtkSpinButton *width;
    GtkSpinButton *height;
    AdwComboRow *format; /* in the order of SxFormat */
    GtkSwitch *caption;
    GtkSwitch *dark;
    GtkWidget *enclose_row;
    GtkSwitch *enclose;

    SxPlot plots[SX_N_PLOTS]; /* those that are listed */
    guint n_plots;
};

SX_DEFINE_TEMPLATE_WIDGET(SxExportOptions, sx_export_options, ADW_TYPE_BIN)

static SxExport
sized_for(const Paper *paper)
{
    return (SxExport){
        .width = (guint)lround(paper->width / MM_PER_INCH * paper->dpi),
        .height = (guint)lround(paper->height / MM_PER_INCH * paper->dpi),
        .dpi = paper->dpi,
        .zoom = paper->text_points / POINTS_PER_INCH * paper->dpi / SX_TICK_LABEL_SIZE,
    };
}

/* Its width on paper tells sx_export_options_set() that it was typed. */
static SxExport
sized_as_typed(SxExportOptions *self)
{
    Paper paper = {gtk_spin_button_get_value(self->paper_width),
                   gtk_spin_button_get_value(self->paper_height),
                   .text_points = gtk_spin_button_get_value(self->type_size)};

    paper.dpi =
        fmin(PRINT_DPI, floor(MOST_PRINT_PIXELS * MM_PER_INCH / fmax(paper.width, paper.height)));

    SxExport choices = sized_for(&paper);
    choices.paper_width = paper.width;
    choices.paper_height = paper.height;
    return choices;
}

static void
on_changed(SxExportOptions *self)
{
    /* The template sets off notifications while it is still being built. */
    if (self->n_plots == 0)
        return;

    /* A sheet has its own size, and no caption. */
    gboolean single = self->plots[adw_combo_row_get_selected(self->plot)] != SX_PLOT_SHEET;
    guint size = adw_combo_row_get_selected(self->size);

    gtk_widget_set_visible(GTK_WIDGET(self->size), single);
    gtk_widget_set_visible(gtk_widget_get_ancestor(GTK_WIDGET(self->caption), ADW_TYPE_ACTION_ROW),
                           single);
    gtk_widget_set_visible(self->paper_row, single && size == SIZE_IN_MILLIMETRES);
    gtk_widget_set_visible(self->custom_row, single && size == SIZE_IN_PIXELS);
    gtk_widget_set_sensitive(self->enclose_row,
                             adw_combo_row_get_selected(self->format) != SX_FORMAT_PDF);
    g_signal_emit_by_name(self, "changed");
}

static void
sx_export_options_class_init(SxExportOptionsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    sx_signal_new(klass, "changed", G_TYPE_NONE);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                SX_PANELS_RESOURCE("export-options.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, plot);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, size);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, paper_row);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, paper_width);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, paper_height);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, type_size);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, custom_row);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, width);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, height);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, format);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, caption);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, dark);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, enclose_row);
    gtk_widget_class_bind_template_child(widget_class, SxExportOptions, enclose);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
}

void
sx_export_options_offer_plots(SxExportOptions *self, const SxDocument *document)
{
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

    for (SxPlot plot = 0; plot < SX_N_PLOTS; plot++) {
        if (sx_plot_suits(plot, document, NULL)) {
            self->plots[self->n_plots++] = plot;
            gtk_string_list_append(titles, sx_plot_title(plot));
        }
    }
    adw_combo_row_set_model(self->plot, G_LIST_MODEL(titles));

    /* With panels, the document's size is that of their sheet. */
    const SxFigureSettings *figure = &document->figure;
    if (figure->width == 0 || document->n_sheet_panels > 0)
        return;
    gtk_spin_button_set_value(self->paper_width, figure->width);
    gtk_spin_button_set_value(self->paper_height, figure->height > 0
                                                      ? figure->height
                                                      : SX_EXPORT_PAPER_ASPECT * figure->width);
    if (figure->type_size > 0)
        gtk_spin_button_set_value(self->type_size, figure->type_size);
    adw_combo_row_set_selected(self->size, SIZE_IN_MILLIMETRES);
}

SxExport
sx_export_options_get(SxExportOptions *self)
{
    guint size = adw_combo_row_get_selected(self->size);
    SxExport choices = {
        .width = gtk_spin_button_get_value_as_int(self->width),
        .height = gtk_spin_button_get_value_as_int(self->height),
    };

    if (size < G_N_ELEMENTS(papers))
        choices = sized_for(&papers[size]);
    else if (size == SIZE_IN_MILLIMETRES)
        choices = sized_as_typed(self);
    else
        choices.zoom = MIN(choices.width, choices.height) / CUSTOM_SIDE_UNITS;
    choices.plot = self->plots[adw_combo_row_get_selected(self->plot)];
    choices.format = adw_combo_row_get_selected(self->format);
    choices.uncaptioned = !gtk_switch_get_active(self->caption);
    choices.dark = gtk_switch_get_active(self->dark);
    choices.without_document = !gtk_switch_get_active(self->enclose);
    return choices;
}

void
sx_export_options_choose_plot(SxExportOptions *self, SxPlot plot)
{
    for (guint i = 0; i < self->n_plots; i++) {
        if (self->plots[i] == plot)
            adw_combo_row_set_selected(self->plot, i);
    }
}

void
sx_export_options_set(SxExportOptions *self, const SxExport *choices)
{
    guint size = 0;

    while (size < G_N_ELEMENTS(papers) && papers[size].dpi != choices->dpi)
        size++;
    if (choices->paper_width > 0) {
        size = SIZE_IN_MILLIMETRES;
        gtk_spin_button_set_value(self->paper_width, choices->paper_width);
        gtk_spin_button_set_value(self->paper_height, choices->paper_height);
        gtk_spin_button_set_value(self->type_size, choices->zoom * SX_TICK_LABEL_SIZE *
                                                       POINTS_PER_INCH / choices->dpi);
    } else if (size == G_N_ELEMENTS(papers)) {
        size = SIZE_IN_PIXELS;
        gtk_spin_button_set_value(self->width, choices->width);
        gtk_spin_button_set_value(self->height, choices->height);
    }
    adw_combo_row_set_selected(self->size, size);
    sx_export_options_choose_plot(self, choices->plot);
    adw_combo_row_set_selected(self->format, choices->format);
    gtk_switch_set_active(self->caption, !choices->uncaptioned);
    gtk_switch_set_active(self->dark, choices->dark);
    gtk_switch_set_active(self->enclose, !choices->without_document);
}
