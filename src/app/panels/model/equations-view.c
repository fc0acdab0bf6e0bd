#include "app/panels/model/equations-view.h"

#include "app/compat/widgets.h"
#include "app/ui.h"

#include <math.h>

#define FONT_SIZE 16.0
#define MIN_WIDTH 120

struct _SxEquationsView {
    GtkWidget parent_instance;

    SxTypesetFunc func;
    gpointer data;
    GDestroyNotify destroy;
    SxTypeset *typeset;
    int typeset_width;
    double typeset_size;
};

G_DEFINE_FINAL_TYPE(SxEquationsView, sx_equations_view, GTK_TYPE_WIDGET)

/* Returns the scale at which it fits: what cannot be broken into lines is shrunk. */
static double
set_to_width(SxEquationsView *self, int width, int *height)
{
    double size = FONT_SIZE * sx_ui_get_zoom(GTK_WIDGET(self));
    double natural_width;
    double natural_height;

    if (!self->typeset || self->typeset_width != width || self->typeset_size != size) {
        g_clear_pointer(&self->typeset, sx_typeset_free);
        self->typeset = self->func(self->data, size, width);
        self->typeset_size = size;
        self->typeset_width = width;
    }
    sx_typeset_get_size(self->typeset, &natural_width, &natural_height);

    double scale = natural_width > width ? width / natural_width : 1;
    *height = (int)ceil(natural_height * scale);
    return scale;
}

static GtkSizeRequestMode
sx_equations_view_get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
sx_equations_view_measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                          int *natural, int *minimum_baseline, int *natural_baseline)
{
    SxEquationsView *self = SX_EQUATIONS_VIEW(widget);

    *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? MIN_WIDTH : 0;
    if (orientation == GTK_ORIENTATION_VERTICAL && self->func && for_size > 0)
        set_to_width(self, for_size, minimum);
    *natural = *minimum;
}

static void
sx_equations_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    SxEquationsView *self = SX_EQUATIONS_VIEW(widget);
    int width = gtk_widget_get_width(widget);
    int height;
    GdkRGBA ink = sx_widget_get_color(widget);

    if (!self->func || width <= 0)
        return;

    double scale = set_to_width(self, width, &height);
    cairo_t *cr =
        gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, (float)width, (float)height));
    cairo_scale(cr, scale, scale);
    sx_typeset_draw(self->typeset, cr, (SxColor){ink.red, ink.green, ink.blue, ink.alpha});
    cairo_destroy(cr);
}

static void
clear_source(SxEquationsView *self)
{
    g_clear_pointer(&self->typeset, sx_typeset_free);
    if (self->data && self->destroy)
        self->destroy(self->data);
}

static void
sx_equations_view_finalize(GObject *object)
{
    clear_source(SX_EQUATIONS_VIEW(object));
    G_OBJECT_CLASS(sx_equations_view_parent_class)->finalize(object);
}

static void
sx_equations_view_class_init(SxEquationsViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_equations_view_finalize;
    widget_class->get_request_mode = sx_equations_view_get_request_mode;
    widget_class->measure = sx_equations_view_measure;
    widget_class->snapshot = sx_equations_view_snapshot;
    gtk_widget_class_set_css_name(widget_class, "equations");
}

static void
sx_equations_view_init(SxEquationsView *self)
{
}

void
sx_equations_view_set_source(SxEquationsView *self, SxTypesetFunc func, gpointer data,
                             GDestroyNotify destroy)
{
    clear_source(self);
    self->func = func;
    self->data = data;
    self->destroy = destroy;
    gtk_widget_queue_resize(GTK_WIDGET(self));
}

static SxTypeset *
typeset_document(gpointer document, double font_size, double max_width)
{
    return sx_typeset_new(document, font_size, max_width);
}

void
sx_equations_view_set_document(SxEquationsView *self, SxDocument *document)
{
    if (document != self->data)
        sx_equations_view_set_source(self, document ? typeset_document : NULL,
                                     document ? sx_document_ref(document) : NULL,
                                     (GDestroyNotify)sx_document_unref);
}
