#include "app/panels/model/source-view.h"

struct _SxSourceView {
    GtkSourceView parent_instance;
};

G_DEFINE_FINAL_TYPE(SxSourceView, sx_source_view, GTK_SOURCE_TYPE_VIEW)

/* It does nothing unless a part of the bar has asked for it. */
static void
allocate_again(GtkWidget *bar)
{
    GtkAllocation allocation;

    /* The calls that replace this one leave the margins out. */
    G_GNUC_BEGIN_IGNORE_DEPRECATIONS
    gtk_widget_get_allocation(bar, &allocation);
    G_GNUC_END_IGNORE_DEPRECATIONS
    if (gtk_widget_get_mapped(bar))
        gtk_widget_size_allocate(bar, &allocation, -1);
}

/* A text view highlights and wraps its lines as late as while it is drawn. If its size changes
 * then, the scroll bars lose their layout just before their own turn, and GTK skips them with a
 * warning. */
static void
sx_source_view_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW(gtk_widget_get_parent(widget));

    GTK_WIDGET_CLASS(sx_source_view_parent_class)->snapshot(widget, snapshot);
    allocate_again(gtk_scrolled_window_get_vscrollbar(scroller));
    allocate_again(gtk_scrolled_window_get_hscrollbar(scroller));
}

static void
sx_source_view_class_init(SxSourceViewClass *klass)
{
    GTK_WIDGET_CLASS(klass)->snapshot = sx_source_view_snapshot;
}

static void
sx_source_view_init(SxSourceView *self)
{
}
