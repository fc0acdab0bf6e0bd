#include "app/help/help-window.h"

#include "app/help/help-page.h"
#include "app/ui.h"

#define PAGE_KEY "sx-page"
#define METHODS "/org/separatrix/Separatrix/manual/methods"

/* The pages on the methods follow these. */
static const char *const first_pages[] = {
    "tutorial.md", "syntax.md",   "window.md", "panels.md", "figures.md", "paper.md",
    "language.md", "notation.md", "xppaut.md", "sbml.md",   "scripts.md", "command-line.md",
};

struct _SxHelpWindow {
    AdwApplicationWindow parent_instance;

    GtkEditable *search;
    GtkListBox *pages;
    GtkScrolledWindow *scroller;
    AdwClamp *clamp;
    GtkWidget *back;

    GPtrArray *visited; /* targets; the last is shown */
    guint scroll_tick;
    guint frames_waited;
};

G_DEFINE_FINAL_TYPE(SxHelpWindow, sx_help_window, ADW_TYPE_APPLICATION_WINDOW)

static const char *
page_of(GtkListBoxRow *row)
{
    return g_object_get_data(G_OBJECT(row), PAGE_KEY);
}

static const char *
get_target(SxHelpWindow *self)
{
    return self->visited->pdata[self->visited->len - 1];
}

/* Ticks come before layout, so a heading has its place only at the second. */
static gboolean
scroll_to_anchor(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    SxHelpWindow *self = SX_HELP_WINDOW(widget);
    const char *anchor = strchr(get_target(self), '#');
    GtkWidget *heading =
        anchor ? sx_help_page_find_heading(adw_clamp_get_child(self->clamp), anchor + 1) : NULL;
    graphene_rect_t bounds = {0};

    if (self->frames_waited++ == 0)
        return G_SOURCE_CONTINUE;
    gtk_adjustment_set_value(
        gtk_scrolled_window_get_vadjustment(self->scroller),
        heading && gtk_widget_compute_bounds(heading, GTK_WIDGET(self->clamp), &bounds)
            ? bounds.origin.y
            : 0);
    self->scroll_tick = 0;
    return G_SOURCE_REMOVE;
}

static char *
strip_anchor(const char *target)
{
    return g_strndup(target, strcspn(target, "#"));
}

static void
show_target(SxHelpWindow *self)
{
    g_autofree char *page = strip_anchor(get_target(self));
    GtkListBoxRow *row;

    adw_clamp_set_child(self->clamp, sx_help_page_new(page));
    for (int i = 0; (row = gtk_list_box_get_row_at_index(self->pages, i)); i++) {
        if (g_str_equal(page_of(row), page))
            break;
    }
    gtk_list_box_select_row(self->pages, row);
    gtk_widget_set_sensitive(self->back, self->visited->len > 1);
    self->frames_waited = 0;
    if (!self->scroll_tick)
        self->scroll_tick =
            gtk_widget_add_tick_callback(GTK_WIDGET(self), scroll_to_anchor, NULL, NULL);
}

static void
visit(SxHelpWindow *self, const char *target)
{
    g_autofree char *page = strip_anchor(target);
    g_autofree char *text = sx_help_read(page);

    if (text) {
        g_ptr_array_add(self->visited, g_strdup(target));
        show_target(self);
    }
}

static void
on_back(SxHelpWindow *self)
{
    g_ptr_array_set_size(self->visited, (int)self->visited->len - 1);
    show_target(self);
}

static void
on_row_activated(SxHelpWindow *self, GtkListBoxRow *row)
{
    visit(self, page_of(row));
}

static gboolean
matches_search(GtkListBoxRow *row, gpointer self)
{
    const char *query = gtk_editable_get_text(SX_HELP_WINDOW(self)->search);
    g_autofree char *text = *query ? sx_help_read(page_of(row)) : NULL;

    return !text || g_str_match_string(query, text, TRUE);
}

/* A page begins with its title. */
static void
add_page(SxHelpWindow *self, const char *page)
{
    g_autofree char *text = sx_help_read(page);
    g_autofree char *title = g_strndup(text + 2, strcspn(text + 2, "\n"));
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0F, "wrap", TRUE, NULL);

    gtk_list_box_append(self->pages, label);
    g_object_set_data_full(G_OBJECT(gtk_widget_get_parent(label)), PAGE_KEY, g_strdup(page),
                           g_free);
}

static int
compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void
divide_pages(GtkListBoxRow *row, GtkListBoxRow *before, gpointer data)
{
    gboolean divides = before && strchr(page_of(row), '/') && !strchr(page_of(before), '/');

    gtk_list_box_row_set_header(row,
                                divides ? gtk_separator_new(GTK_ORIENTATION_HORIZONTAL) : NULL);
}

static void
sx_help_window_finalize(GObject *object)
{
    g_ptr_array_unref(SX_HELP_WINDOW(object)->visited);
    G_OBJECT_CLASS(sx_help_window_parent_class)->finalize(object);
}

static void
sx_help_window_class_init(SxHelpWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_help_window_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/help-window.ui");
    gtk_widget_class_bind_template_child(widget_class, SxHelpWindow, search);
    gtk_widget_class_bind_template_child(widget_class, SxHelpWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, SxHelpWindow, scroller);
    gtk_widget_class_bind_template_child(widget_class, SxHelpWindow, clamp);
    gtk_widget_class_bind_template_child(widget_class, SxHelpWindow, back);
    gtk_widget_class_bind_template_callback(widget_class, on_back);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    gtk_widget_class_bind_template_callback(widget_class, gtk_list_box_invalidate_filter);
}

static void
sx_help_window_init(SxHelpWindow *self)
{
    g_auto(GStrv) methods = g_resources_enumerate_children(METHODS, 0, NULL);

    sx_ui_install_css();
    gtk_widget_init_template(GTK_WIDGET(self));
    self->visited = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(first_pages); i++)
        add_page(self, first_pages[i]);
    qsort(methods, g_strv_length(methods), sizeof *methods, compare_names);
    for (char **name = methods; *name; name++) {
        g_autofree char *page = g_strconcat("methods/", *name, NULL);

        add_page(self, page);
    }
    gtk_list_box_set_filter_func(self->pages, matches_search, self, NULL);
    gtk_list_box_set_header_func(self->pages, divide_pages, NULL, NULL);
}

SxHelpWindow *
sx_help_window_present(GtkApplication *application, const char *target)
{
    const GList *link = gtk_application_get_windows(application);

    while (link && !SX_IS_HELP_WINDOW(link->data))
        link = link->next;

    SxHelpWindow *self =
        link ? link->data : g_object_new(SX_TYPE_HELP_WINDOW, "application", application, NULL);
    visit(self, target);
    if (self->visited->len == 0)
        visit(self, first_pages[0]);
    gtk_window_present(GTK_WINDOW(self));
    return self;
}
