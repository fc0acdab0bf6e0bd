#include "app/paper/sheet-view.h"

#include "app/jobs/job-queue.h"
#include "app/paper/forms.h"
#include "app/signals.h"
#include "app/ui.h"
#include "base/number.h"
#include "figure/export.h"
#include "lang/edit/edit-appearance.h"
#include "lang/sheet.h"

#include <glib/gi18n.h>

#define TALLEST_PREVIEW 4000 /* pixels */
#define OUTLINE_WIDTH 2.0

typedef struct {
    SxSystem *system;
    SxSheet *sheet; /* the last one, and then the new one */
    int width;      /* of the image, in pixels */
    cairo_surface_t *image;
    GError *error;
} Job;

struct _SxSheetView {
    AdwBin parent_instance;

    SxSession *session;
    SxJobQueue *queue;
    SxSheet *sheet;
    cairo_surface_t *image;
    int drawn_width;
    guint current;    /* the panel that keys and the menu act on */
    gboolean showing; /* the controls are being set from the document */

    GtkDrawingArea *preview;
    GtkPopover *menu;
    GtkLabel *status;
    GtkWidget *done_button;
    GtkSpinButton *width;
    GtkSpinButton *height;
    GtkSpinButton *type_size;
    GtkSpinButton *columns;
    GtkCheckButton *letters;
};

G_DEFINE_FINAL_TYPE(SxSheetView, sx_sheet_view, ADW_TYPE_BIN)

static void
job_free(gpointer data)
{
    Job *job = data;

    sx_system_unref(job->system);
    g_clear_pointer(&job->sheet, sx_sheet_unref);
    g_clear_pointer(&job->image, cairo_surface_destroy);
    g_clear_error(&job->error);
    g_free(job);
}

static gboolean
run_job(gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    g_autoptr(SxSheet) previous = job->sheet;

    job->sheet =
        sx_export_compute_sheet(&(SxExport){0}, job->system, previous, cancellable, &job->error);
    if (job->sheet) {
        SxDrawing drawing = sx_export_sheet_drawing(job->sheet);
        double zoom = fmin(job->width / drawing.width, TALLEST_PREVIEW / drawing.height);

        job->image = sx_export_rasterize(&(SxExport){.width = (guint)lround(zoom * drawing.width),
                                                     .height = (guint)lround(zoom * drawing.height),
                                                     .zoom = zoom},
                                         &drawing);
    }
    return TRUE;
}

static int
find_live_panel(const SxDocument *document)
{
    for (guint i = 0; document && i < document->n_sheet_panels; i++) {
        if (document->sheet[i].live)
            return (int)i;
    }
    return -1;
}

static void
show_status(SxSheetView *self, const GError *error)
{
    int live = find_live_panel(sx_session_get_document(self->session));
    g_autofree char *following = g_strdup_printf(_("Panel (%c) follows the window."), 'a' + live);

    gtk_label_set_text(
        self->status,
        error ? error->message
        : live >= 0
            ? following
            : _("Click a panel to work on it again. Right-click to label, move or remove it."));
    sx_ui_set_class(self->status, "error", error != NULL);
    sx_ui_set_class(self->status, "dim-label", !error && live < 0);
    gtk_widget_set_visible(self->done_button, live >= 0);
}

/* After a failure the last sheet stays, dimmed. */
static void
on_job_done(gpointer result, gpointer data)
{
    SxSheetView *self = data;
    Job *job = result;

    show_status(self, job->error);
    gtk_widget_set_opacity(GTK_WIDGET(self->preview), job->error ? 0.4 : 1);
    if (job->error)
        return;
    g_clear_pointer(&self->sheet, sx_sheet_unref);
    g_clear_pointer(&self->image, cairo_surface_destroy);
    self->sheet = g_steal_pointer(&job->sheet);
    self->image = g_steal_pointer(&job->image);
    self->current = MIN(self->current, self->sheet->n_cells - 1);
    gtk_drawing_area_set_content_height(self->preview,
                                        cairo_image_surface_get_height(self->image) /
                                            gtk_widget_get_scale_factor(GTK_WIDGET(self)));
    gtk_widget_queue_draw(GTK_WIDGET(self->preview));
}

static void
refresh(SxSheetView *self)
{
    SxSystem *system = sx_session_get_system(self->session);
    GtkWidget *preview = GTK_WIDGET(self->preview);

    if (!system || sx_document_of(system)->n_sheet_panels == 0) {
        sx_job_queue_cancel(self->queue);
        g_clear_pointer(&self->sheet, sx_sheet_unref);
        return;
    }
    if (!gtk_widget_get_mapped(preview) || self->drawn_width == 0)
        return;

    Job *job = g_new(Job, 1);
    *job = (Job){sx_system_ref(system), self->sheet ? sx_sheet_ref(self->sheet) : NULL,
                 self->drawn_width * gtk_widget_get_scale_factor(preview)};
    sx_job_queue_submit(self->queue, job);
}

static void
on_resize(SxSheetView *self, int width)
{
    if (width == self->drawn_width)
        return;
    self->drawn_width = width;
    refresh(self);
}

/* The widget's units to one of the figure's. */
static double
get_zoom(SxSheetView *self)
{
    return cairo_image_surface_get_width(self->image) / self->sheet->width /
           gtk_widget_get_scale_factor(GTK_WIDGET(self));
}

static void
draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    SxSheetView *self = data;
    int scale = gtk_widget_get_scale_factor(GTK_WIDGET(area));

    if (!self->sheet)
        return;
    cairo_surface_set_device_scale(self->image, scale, scale);
    cairo_set_source_surface(cr, self->image, 0, 0);
    cairo_paint(cr);
    for (guint i = 0; i < self->sheet->n_cells; i++) {
        SxRect cell = self->sheet->cells[i].cell;
        SxColor color = sx_theme_get(FALSE)->highlight;
        double zoom = get_zoom(self);
        gboolean focused = i == self->current && gtk_widget_has_visible_focus(GTK_WIDGET(area));

        if (!self->sheet->document->sheet[i].live && !focused)
            continue;
        cairo_set_dash(cr, (double[]){3 * OUTLINE_WIDTH}, focused ? 1 : 0, 0);
        cairo_rectangle(cr, zoom * cell.x, zoom * cell.y, zoom * cell.width, zoom * cell.height);
        cairo_set_source_rgb(cr, color.red, color.green, color.blue);
        cairo_set_line_width(cr, OUTLINE_WIDTH);
        cairo_stroke(cr);
    }
}

/* FALSE while the picture lags behind the document. */
static gboolean
shows_document(SxSheetView *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    return self->sheet && document && document->n_sheet_panels == self->sheet->n_cells;
}

static void
make_current(SxSheetView *self, guint index)
{
    g_autofree char *name = g_strdup_printf(_("Panel (%c)"), 'a' + index);

    self->current = index;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->preview), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   name, -1);
    gtk_widget_queue_draw(GTK_WIDGET(self->preview));
}

static void
revive(SxSheetView *self, guint index)
{
    const SxDocument *document = sx_session_get_document(self->session);
    SxSheetPanel panel = document->sheet[index];
    SxItem subject = sx_sheet_panel_subject(&panel);

    if (!panel.live && !sx_session_apply(self->session, sx_edit_revive_panel(document, index)))
        return;
    sx_selection_set_selected(sx_session_get_selection(self->session), subject);
    gtk_widget_activate_action(GTK_WIDGET(self), "panes.show", "i", (int)panel.plot);
}

static void
show_menu(SxSheetView *self, double x, double y)
{
    GtkWidget *widget = GTK_WIDGET(self);

    gtk_widget_action_set_enabled(widget, "sheet.earlier", self->current > 0);
    gtk_widget_action_set_enabled(widget, "sheet.later", self->current + 1 < self->sheet->n_cells);
    sx_ui_pop_up_at(self->menu, GTK_WIDGET(self->preview), x, y);
}

static void
on_click(SxSheetView *self, int n_press, double x, double y, GtkGestureSingle *gesture)
{
    int index = shows_document(self)
                    ? sx_sheet_pick(self->sheet, (SxPoint){x / get_zoom(self), y / get_zoom(self)})
                    : -1;

    if (index < 0)
        return;
    make_current(self, index);
    gtk_widget_grab_focus(GTK_WIDGET(self->preview));
    if (gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY)
        show_menu(self, x, y);
    else
        revive(self, index);
}

static void
on_panel_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    SxSheetView *self = SX_SHEET_VIEW(widget);
    const SxDocument *document = sx_session_get_document(self->session);
    guint index = self->current;
    guint other = g_str_equal(action, "sheet.earlier") ? index - 1 : index + 1;

    if (!document || index >= document->n_sheet_panels)
        return;
    if (g_str_equal(action, "sheet.label"))
        sx_label_form_present(widget, self->session, index);
    else if (g_str_equal(action, "sheet.remove"))
        sx_session_apply(self->session, sx_edit_remove_panel(document, index));
    else if (other < document->n_sheet_panels &&
             sx_session_apply(self->session, sx_edit_swap_panels(document, index, other)))
        make_current(self, other);
}

static gboolean
on_key(SxSheetView *self, guint key, guint code, GdkModifierType modifiers)
{
    GtkWidget *widget = GTK_WIDGET(self);
    gboolean shifted = (modifiers & GDK_SHIFT_MASK) != 0;
    int step =
        (key == GDK_KEY_Right || key == GDK_KEY_Down) - (key == GDK_KEY_Left || key == GDK_KEY_Up);

    if (!shows_document(self))
        return FALSE;

    SxRect cell = self->sheet->cells[self->current].cell;
    if (step != 0 && shifted)
        on_panel_action(widget, step < 0 ? "sheet.earlier" : "sheet.later", NULL);
    else if (step != 0)
        make_current(self, CLAMP((int)self->current + step, 0, (int)self->sheet->n_cells - 1));
    else if (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter || key == GDK_KEY_space)
        revive(self, self->current);
    else if (key == GDK_KEY_Delete || key == GDK_KEY_F2)
        on_panel_action(widget, key == GDK_KEY_F2 ? "sheet.label" : "sheet.remove", NULL);
    else if (key == GDK_KEY_Menu || (key == GDK_KEY_F10 && shifted))
        show_menu(self, get_zoom(self) * (cell.x + cell.width / 2),
                  get_zoom(self) * (cell.y + cell.height / 2));
    else
        return FALSE;
    return TRUE;
}

static void
on_done(SxSheetView *self)
{
    sx_session_apply(self->session, sx_edit_fix_panels(sx_session_get_document(self->session)));
}

static double
read_amount(GtkSpinButton *button)
{
    return sx_number_round(gtk_spin_button_get_value(button), 1e-6);
}

static void
on_setting_changed(SxSheetView *self)
{
    const SxDocument *document = self->session ? sx_session_get_document(self->session) : NULL;

    if (self->showing || !document)
        return;

    SxFigureSettings figure = document->figure;
    double height = read_amount(self->height);

    /* Steps lead from 0, which is automatic, to a square sheet, and from the least height back. */
    if (height > 0 && height < SX_FIGURE_SIDES.lo)
        height = figure.height == 0 ? read_amount(self->width) : 0;
    figure.width = read_amount(self->width);
    figure.height = height;
    figure.type_size = read_amount(self->type_size);
    figure.columns = gtk_spin_button_get_value_as_int(self->columns);
    figure.unlettered = !gtk_check_button_get_active(self->letters);
    sx_session_nudge(self->session, sx_edit_set_figure(document, &figure));
}

static gboolean
show_automatic(GtkSpinButton *button)
{
    gboolean automatic = gtk_spin_button_get_value(button) == 0;

    gtk_text_set_placeholder_text(GTK_TEXT(gtk_editable_get_delegate(GTK_EDITABLE(button))),
                                  _("auto"));
    if (automatic)
        gtk_editable_set_text(GTK_EDITABLE(button), "");
    return automatic;
}

static void
follow_session(SxSheetView *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    refresh(self);
    if (!document || document->n_sheet_panels == 0)
        return;

    const SxFigureSettings *figure = &document->figure;
    self->showing = TRUE;
    gtk_spin_button_set_value(self->width,
                              figure->width > 0 ? figure->width : SX_DEFAULT_FIGURE_WIDTH);
    gtk_spin_button_set_value(self->height, figure->height);
    gtk_spin_button_set_value(self->type_size,
                              figure->type_size > 0 ? figure->type_size : SX_DEFAULT_TYPE_SIZE);
    gtk_spin_button_set_value(self->columns, figure->columns);
    gtk_check_button_set_active(self->letters, !figure->unlettered);
    self->showing = FALSE;
}

static void
sx_sheet_view_dispose(GObject *object)
{
    SxSheetView *self = SX_SHEET_VIEW(object);

    if (self->session)
        g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_pointer(&self->queue, sx_job_queue_free);
    g_clear_pointer(&self->sheet, sx_sheet_unref);
    g_clear_pointer(&self->image, cairo_surface_destroy);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_sheet_view_parent_class)->dispose(object);
}

static void
sx_sheet_view_class_init(SxSheetViewClass *klass)
{
    static const char *const actions[] = {"sheet.label", "sheet.earlier", "sheet.later",
                                          "sheet.remove"};
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_sheet_view_dispose;
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        gtk_widget_class_install_action(widget_class, actions[i], NULL, on_panel_action);
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("sheet-view.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, preview);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, menu);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, status);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, done_button);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, width);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, height);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, type_size);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, columns);
    gtk_widget_class_bind_template_child(widget_class, SxSheetView, letters);
    gtk_widget_class_bind_template_callback(widget_class, on_click);
    gtk_widget_class_bind_template_callback(widget_class, on_done);
    gtk_widget_class_bind_template_callback(widget_class, on_key);
    gtk_widget_class_bind_template_callback(widget_class, gtk_widget_queue_draw);
    gtk_widget_class_bind_template_callback(widget_class, on_resize);
    gtk_widget_class_bind_template_callback(widget_class, on_setting_changed);
    gtk_widget_class_bind_template_callback(widget_class, refresh);
    gtk_widget_class_bind_template_callback(widget_class, show_automatic);
}

static void
sx_sheet_view_init(SxSheetView *self)
{
    static const SxJobFuncs funcs = {run_job, job_free};

    self->queue = sx_job_queue_new(&funcs, SX_PRIORITY_LOW, on_job_done, self);
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->preview, draw, self, NULL);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self->preview), "pointer");
    gtk_spin_button_set_range(self->width, SX_FIGURE_SIDES.lo, SX_FIGURE_SIDES.hi);
    gtk_spin_button_set_range(self->height, 0, SX_FIGURE_SIDES.hi);
    gtk_spin_button_set_range(self->type_size, SX_TYPE_SIZES.lo, SX_TYPE_SIZES.hi);
    gtk_spin_button_set_range(self->columns, 0, SX_MAX_SHEET_PANELS);
    show_automatic(self->height);
    show_automatic(self->columns);
}

GtkWidget *
sx_sheet_view_new(SxSession *session)
{
    SxSheetView *self = g_object_new(SX_TYPE_SHEET_VIEW, NULL);

    self->session = g_object_ref(session);
    sx_signal_connect(session, "notify::system", follow_session, self);
    follow_session(self);
    return GTK_WIDGET(self);
}
